/** Makes fields of the variables and the element attributes. Values are read a step at a time. */

import type { ReadContext } from "../../codec/format.ts";
import type { StoredArray } from "../../io/binary/stored_numbers.ts";
import { quoted, withThousands } from "../../io/wording.ts";
import { cellCount, nodeCount } from "../../mesh/blocks.ts";
import { borrow } from "../../mesh/fields.ts";
import { isRange, positionOf, sizeOf, toMembers, unionOf } from "../../mesh/members.ts";
import type { Field, Members, Mesh, Range } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { type Form, FORMS_ATTRIBUTE, joinComponents } from "./components.ts";
import { type Database, eachBatch, readColumn, UNWRITTEN } from "./database.ts";
import { KINDS, type SetKind } from "./extras.ts";
import type { ElementBlock } from "./read_blocks.ts";
import type { SetEntry } from "./read_sets.ts";

/** Each column of an array costs a pass over all of it. */
const MOST_COLUMNS = 1000;

/** One component on all nodes, a block or a set. */
interface Slab {
  readonly values: StoredArray;
  /** A set's are in the file's order, with -1 for one that was left out. */
  readonly places: Range | Int32Array;
  /** Where the first step starts among the values, and how far on the next does. */
  readonly first: number;
  readonly perStep: number;
  /** Several are interleaved, of which this is the one wanted. */
  readonly column?: { readonly of: number; readonly at: number };
}

interface Gathered extends Form, Pick<Field, "on" | "times"> {
  /** For each component. */
  readonly slabs: Slab[][];
}

export class FieldReader {
  /** By a field's name, the file's names for its components. */
  readonly componentNames: Map<string, string[]> = new Map();
  readonly #found = new Map<string, Gathered>();
  readonly #names = new Map<string, Set<string>>();

  constructor(
    readonly file: Database,
    readonly mesh: Mesh,
    readonly times: readonly number[],
    readonly context: ReadContext,
  ) {}

  /** Returns the names of the block's attributes. */
  async addAttributes(block: ElementBlock): Promise<string[]> {
    const { file } = this;
    const [name, of] = [`attrib${block.number}`, file.size(`num_att_in_blk${block.number}`)];
    if (!block.cells || !file.has(name)) return [];
    const values = file.array(name, of * sizeOf(block));
    this.#checkColumns(name, of);
    const labels = await file.texts(`attrib_name${block.number}`);
    const names = new Set<string>();
    for (let at = 0; at < of; at++) {
      let name = labels[at]?.trim() || `attribute_${at + 1}`;
      while (names.has(name)) name += `_${at + 1}`;
      names.add(name);
      const slab = { values, places: block, first: 0, perStep: 0, column: { of, at } };
      this.#add({ name, kind: "scalar", components: 1, on: "cell", times: [], slabs: [[slab]] });
    }
    return [...names];
  }

  async addNodal(): Promise<void> {
    const places = { start: 0, end: nodeCount(this.mesh) };
    await this.#addAll("nod", "node", (column, count, name) => {
      const own = `vals_nod_var${column + 1}`;
      if (!this.file.has(own)) return this.#shared("vals_nod_var", places, column, count);
      // meshio gives a variable a third axis for its components.
      const of = this.file.array(own).shape[2] ?? 1;
      this.#checkColumns(own, of);
      const slab = this.#slab(own, places, of);
      if (of === 1) return [slab];
      if (slab.values.length === 0) return [];
      const slabs = Array.from({ length: of }, (_, at) => [{ ...slab, column: { of, at } }]);
      const kind = of === 3 || of === this.mesh.dimension ? "vector" : "plain";
      this.#add({ name, kind, components: of, on: "node", times: this.times, slabs });
      return [];
    });
  }

  async addGlobal(): Promise<void> {
    const places = { start: 0, end: 1 };
    await this.#addAll(
      "glo",
      "global",
      (column, count) => this.#shared("vals_glo_var", places, column, count),
    );
  }

  /** A variable is only on the blocks or sets for which the file has an array. */
  async addOn(kind: SetKind, holders: readonly (ElementBlock | SetEntry)[]): Promise<void> {
    const { prefix, variables } = KINDS[kind];
    const pattern = new RegExp(`^vals_${variables}_var(\\d+)(?:${prefix}|es)(\\d+)$`);
    const byColumn = new Map<number, [string, Slab["places"]][]>();
    for (const name of this.file.unused) {
      const [, column, number] = pattern.exec(name) ?? [];
      const holder = holders[Number(number) - 1];
      if (!holder) continue;
      addToList(byColumn, Number(column) - 1, [
        name,
        "indices" in holder ? holder.indices : holder,
      ]);
    }
    await this.#addAll(
      variables,
      kind === "node set" ? "node" : "cell",
      (column) => byColumn.get(column)?.map(([name, places]) => this.#slab(name, places)) ?? [],
    );
  }

  /** Of the fields that blocks, or sets of one kind, have. */
  namesOn(kind: SetKind): ReadonlySet<string> {
    return this.#names.get(KINDS[kind].variables) ?? new Set();
  }

  fields(): Field[] {
    return Array.from(this.#found.values(), (found) => this.#fieldOf(found));
  }

  #checkColumns(name: string, count: number): void {
    if (count <= MOST_COLUMNS) return;
    throw this.file.error(name, `it is past the limit of ${withThousands(MOST_COLUMNS)} columns`);
  }

  #slab(name: string, places: Slab["places"], width = 1): Slab {
    const values = this.file.array(name);
    const perStep = sizeOf(places) * width;
    if (values.length === (values.shape[0] ?? 0) * perStep) {
      return { values, places, first: 0, perStep };
    }
    const reason = `expected ${withThousands(perStep)} values a step, found the shape ` +
      values.shape.join(" by ");
    throw this.file.error(name, reason);
  }

  /** A variable in an array that has all `count` of them, one after another in each step. */
  #shared(name: string, places: Range, column: number, count: number): Slab[] {
    if (!this.file.has(name)) return [];
    return [{ ...this.#slab(name, places, count), first: column * sizeOf(places) }];
  }

  async #addAll(
    word: string,
    on: Field["on"],
    slabsOf: (column: number, count: number, name: string) => Slab[],
  ): Promise<void> {
    const { file, times } = this;
    const list = `name_${word}_var`;
    const labels = await file.texts(list);
    const count = Math.max(labels.length, Math.min(file.size(`num_${word}_var`), file.unused.size));
    const taken = new Set<string>();
    const names = Array.from({ length: count }, (_, column) => {
      let name = labels[column]?.trim() || `${word}_var${column + 1}`;
      while (taken.has(name)) name += `_${column + 1}`;
      return taken.add(name), name;
    });
    const slabs = names.map((name, column) =>
      slabsOf(column, count, name).filter(({ values }) => values.length > 0)
    );
    const stated = file.label(list, FORMS_ATTRIBUTE);
    const repeats = new Map<string, number>();
    for (const { columns, ...form } of joinComponents(names, file.size("num_dim"), stated)) {
      if (columns.every((column) => slabs[column].length === 0)) continue;
      this.componentNames.set(form.name, columns.map((column) => names[column]));
      const repeat = repeats.get(form.name) ?? 0;
      repeats.set(form.name, repeat + 1);
      this.#add({ ...form, on, times, slabs: columns.map((column) => slabs[column]) }, repeat);
    }
    this.#names.set(word, new Set(repeats.keys()));
  }

  /** What has one name and form on blocks and on sets is one field. */
  #add(found: Gathered, repeat = 0): void {
    const { on, kind, components, times, name } = found;
    const key = [on, kind, components, times === this.times, repeat, name].join(" ");
    const known = this.#found.get(key);
    if (!known) this.#found.set(key, found);
    else found.slabs.forEach((slabs, c) => slabs.forEach((slab) => known.slabs[c].push(slab)));
  }

  #fieldOf({ slabs, ...about }: Gathered): Field {
    const { name, on, components } = about;
    const size = on === "global" ? 1 : on === "node" ? nodeCount(this.mesh) : cellCount(this.mesh);
    let covered: Members | undefined;
    const load: Field["load"] = async (step, scratch) => {
      const at = covered ??= unionOf(
        Array.from(new Set(slabs.flat().map(({ places }) => places)), membersOf),
      );
      const data = borrow(sizeOf(at) * components, scratch);
      for (const [component, all] of slabs.entries()) {
        // In netCDF-4, a variable that was not written for the last steps is shorter.
        const present = all.filter(({ values, perStep }) => (step + 1) * perStep <= values.length);
        const filled = present.reduce((sum, { places }) => sum + sizeOf(places), 0);
        if (filled !== sizeOf(at) || !present.every(isPlain)) {
          for (let i = component; i < data.length; i += components) data[i] = NaN;
        }
        for (const slab of present) {
          if (await readSlab(slab, step, at, [data, component, components])) continue;
          const message = `${this.file.source.name}: ${quoted(name)} has different values ` +
            "in two sets that share a place, or on two sides of a shell; the first was kept";
          this.context.unread(message, "fields", { isUsable: true });
        }
      }
      for (let i = -1; (i = data.indexOf(UNWRITTEN, i + 1)) >= 0;) data[i] = NaN;
      return { data, at: sizeOf(at) === size ? undefined : at };
    };
    return { ...about, load };
  }
}

function isPlain({ places, column }: Slab): boolean {
  return isRange(places) && !column;
}

function membersOf(places: Slab["places"]): Members {
  if (isRange(places)) return { start: places.start, end: places.end };
  return toMembers(places.filter((place) => place >= 0));
}

/** Returns false if a place had another value already. */
async function readSlab(
  slab: Slab,
  step: number,
  at: Members,
  [data, component, components]: readonly [Float64Array, number, number],
): Promise<boolean> {
  const { values, places, column: { of, at: wanted } = { of: 1, at: 0 } } = slab;
  const [start, count] = [slab.first + step * slab.perStep, sizeOf(places)];
  const firstRow = isRange(places) ? positionOf(at, places.start) : 0;
  if (isPlain(slab)) {
    await readColumn(values, start, count, [data, firstRow * components + component, components]);
    return true;
  }
  let agrees = true;
  await eachBatch(values, start, count * of, (batch, done) => {
    for (let i = (wanted + of - done % of) % of; i < batch.length; i += of) {
      const entry = (done + i - wanted) / of;
      const row = isRange(places) ? firstRow + entry : positionOf(at, places[entry]);
      if (row < 0) continue;
      const known = data[row * components + component];
      if (Number.isNaN(known)) data[row * components + component] = batch[i];
      else agrees &&= known === batch[i] || Number.isNaN(batch[i]);
    }
  });
  return agrees;
}
