/** Declares the variables and the element attributes. Each field is loaded once for a record. */

import type { BinaryWriter } from "../../io/binary/writer.ts";
import { cellCount, nodeCount } from "../../mesh/blocks.ts";
import { allTimes, denseValues, placeCount, stepAt, stepCount } from "../../mesh/fields.ts";
import { freshName } from "../../mesh/groups.ts";
import { isRange, listMembers, maskOf, memberAt, sizeOf } from "../../mesh/members.ts";
import type { Field, Members, Mesh, ScratchBuffer } from "../../mesh/model.ts";
import { FORMS_ATTRIBUTE, formsText, variablesOf } from "./components.ts";
import { headerOf, KINDS, roleOf } from "./extras.ts";
import type { Holder, PlannedBlock } from "./plan.ts";
import { attributeTest } from "./roles.ts";
import type { Body, Schema } from "./schema.ts";

/** One step's rows, of which the first is that of the node or cell `first`. */
interface Rows {
  readonly data: Float64Array;
  readonly components: number;
  readonly first: number;
}

/** Keeps the step that was last asked for, since its components are written one after another. */
class Loader {
  readonly #scratch: ScratchBuffer = {};
  #last?: { field: Field; step: number; rows: Rows };

  constructor(readonly mesh: Mesh) {}

  async rows(field: Field, step: number): Promise<Rows> {
    if (this.#last?.field === field && this.#last.step === step) return this.#last.rows;
    const { components } = field;
    const values = await field.load(step, this.#scratch);
    const { at = { start: 0, end: 0 } } = values;
    const rows = isRange(at) ? { data: values.data, components, first: at.start } : {
      data: denseValues(values, components, placeCount(this.mesh, field)),
      components,
      first: 0,
    };
    this.#last = { field, step, rows };
    return rows;
  }

  /** The blocks and sets on whose cells a field has a value at some step. */
  async holdersOf(field: Field, cells: CellsOfHolders): Promise<Set<Holder>> {
    const filled = [...cells].filter(([, runs]) => runs.some((run) => sizeOf(run) > 0));
    const found = new Set<Holder>(filled.length === 1 ? [filled[0][0]] : []);
    for (let step = 0; step < stepCount(field) && found.size < filled.length; step++) {
      const rows = await this.rows(field, step);
      for (const [holder, runs] of filled) {
        if (!found.has(holder) && runs.some((run) => hasValue(rows, run))) found.add(holder);
      }
    }
    return found;
  }
}

type CellsOfHolders = ReadonlyMap<Holder, readonly Members[]>;

/** A shell in a side set is in a block too. Its values call for a variable on the first of them. */
function shareShells(
  mesh: Mesh,
  first: readonly Holder[],
  second: readonly Holder[],
): CellsOfHolders {
  const isTaken = maskOf(first.flatMap(({ runs }) => runs), second.length && cellCount(mesh));
  const rest = (run: Members): Members => listMembers(run).filter((cell) => !isTaken[cell]);
  return new Map([
    ...first.map((holder) => [holder, holder.runs] as const),
    ...second.map((holder) => [holder, holder.runs.map(rest)] as const),
  ]);
}

function hasValue({ data, components, first }: Rows, run: Members): boolean {
  for (let i = 0, size = sizeOf(run); i < size; i++) {
    const at = (memberAt(run, i) - first) * components;
    if (at < 0 || at >= data.length) continue;
    for (let c = 0; c < components; c++) if (!Number.isNaN(data[at + c])) return true;
  }
  return false;
}

function valueAt({ data, components, first }: Rows, place: number, component: number): number {
  const at = (place - first) * components + component;
  return at >= 0 && at < data.length ? data[at] : NaN;
}

async function writeColumn(
  out: BinaryWriter,
  rows: Rows,
  component: number,
  runs: readonly Members[],
): Promise<void> {
  for (const run of runs) {
    await out.rows(sizeOf(run), "r", (batch, count, done) => {
      for (let i = 0; i < count; i++) batch[i] = valueAt(rows, memberAt(run, done + i), component);
    });
  }
}

/** Returns the number of records. */
export async function addFields(
  schema: Schema,
  mesh: Mesh,
  blocks: readonly PlannedBlock[],
  sideSets: readonly Holder[],
): Promise<number> {
  const loader = new Loader(mesh);
  const all = allTimes(mesh);
  const times = all.length > 0 ? all : [0];
  const column =
    (field: Field, component: number, runs: readonly Members[]): Body => async (out, record) =>
      writeColumn(out, await loader.rows(field, stepAt(field, times[record])), component, runs);
  schema.add(
    "time_whole",
    "double",
    ["time_step"],
    (out, record) => out.reals(Float64Array.of(times[record]), 1),
  );

  const on = (place: Field["on"]): Field[] => mesh.fields.filter((field) => field.on === place);
  const globals = addNames(schema, mesh, "glo", on("global"));
  schema.add("vals_glo_var", "double", ["time_step", "num_glo_var"], async (out, record) => {
    for (const { field, component } of globals) {
      await column(field, component, [{ start: 0, end: 1 }])(out, record);
    }
  });
  const nodes = [{ start: 0, end: nodeCount(mesh) }];
  addNames(schema, mesh, "nod", on("node")).forEach(({ field, component }, i) => {
    const write = column(field, component, nodes);
    schema.add(`vals_nod_var${i + 1}`, "double", ["time_step", "num_nodes"], write);
  });

  const holders = new Map<Field, Set<Holder>>();
  const ofSideSets = (field: Field): boolean => headerOf(mesh)?.ofSideSets.has(field.name) ?? false;
  for (const [setsFirst, fields] of Map.groupBy(on("cell"), ofSideSets)) {
    const cells = setsFirst
      ? shareShells(mesh, sideSets, blocks)
      : shareShells(mesh, blocks, sideSets);
    for (const field of fields) holders.set(field, await loader.holdersOf(field, cells));
  }
  for (const field of addAttributes(schema, loader, blocks, holders)) holders.delete(field);
  for (const [kind, ofKind] of [["block", blocks], ["side set", sideSets]] as const) {
    const { prefix, count, variables: word } = KINDS[kind];
    const length = kind === "block" ? "num_el_in_blk" : "num_side_ss";
    const isOn = (field: Field, holder: Holder): boolean => holders.get(field)!.has(holder);
    const fields = [...holders.keys()].filter((field) => ofKind.some((one) => isOn(field, one)));
    const columns = addNames(schema, mesh, word, fields);
    const table = ofKind.flatMap((holder) => columns.map(({ field }) => +isOn(field, holder)));
    schema.ints(`${word}_var_tab`, [count, `num_${word}_var`], table);
    columns.forEach(({ field, component }, i) => {
      ofKind.forEach((holder, k) => {
        if (!isOn(field, holder)) return;
        const [name, write] = [
          `vals_${word}_var${i + 1}${prefix}${k + 1}`,
          column(field, component, holder.runs),
        ];
        schema.add(name, "double", ["time_step", length + (k + 1)], write);
      });
    });
  }
  const hasVariables = schema.variables.some(({ name }) => name.startsWith("vals_"));
  return hasVariables ? times.length : 0;
}

/** Declares the names of the fields' components, and returns those in the same order. */
function addNames(
  schema: Schema,
  mesh: Mesh,
  word: string,
  fields: readonly Field[],
): { field: Field; component: number }[] {
  const names = new Set<string>();
  const columns = fields.flatMap((field) => {
    const own = headerOf(mesh)?.components.get(field.name);
    return variablesOf(field).map(({ name, component }) => {
      names.add(freshName(own?.length === field.components ? own[component] : name, names));
      return { field, component };
    });
  });
  const count = schema.dimension(`num_${word}_var`, names.size);
  const forms = { [FORMS_ATTRIBUTE]: formsText(fields) };
  schema.texts(`name_${word}_var`, [count, "len_name"], [...names], forms);
  return columns;
}

/** Returns the fields that are attributes: those with values only on blocks that had them so. */
function addAttributes(
  schema: Schema,
  loader: Loader,
  blocks: readonly PlannedBlock[],
  holders: ReadonlyMap<Field, ReadonlySet<Holder>>,
): Field[] {
  const namesOf = ({ part }: PlannedBlock): readonly string[] => roleOf(part)?.attributes ?? [];
  const fields = [...holders.keys()].filter(attributeTest(loader.mesh)).filter((field) =>
    [...holders.get(field)!].every((holder) =>
      "part" in holder && namesOf(holder as PlannedBlock).includes(field.name)
    )
  );
  const byName = new Map(fields.toReversed().map((field) => [field.name, field]));
  blocks.forEach((block, i) => {
    const own = namesOf(block).flatMap((name) => byName.get(name) ?? []);
    if (block.size === 0 || own.length === 0) return;
    const count = schema.dimension(`num_att_in_blk${i + 1}`, own.length);
    schema.add(`attrib${i + 1}`, "double", [`num_el_in_blk${i + 1}`, count], async (out) => {
      const table = new Float64Array(block.size * own.length);
      for (const [k, field] of own.entries()) {
        const rows = await loader.rows(field, 0);
        let at = k;
        for (const run of block.runs) {
          for (let j = 0; j < sizeOf(run); j++, at += own.length) {
            table[at] = valueAt(rows, memberAt(run, j), 0);
          }
        }
      }
      await out.reals(table, 1);
    });
    const names = own.map(({ name }, k) => name === `attribute_${k + 1}` ? "" : name);
    schema.texts(`attrib_name${i + 1}`, [count, "len_name"], names);
  });
  return [...byName.values()];
}
