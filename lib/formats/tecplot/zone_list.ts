/** The zones read so far, and what a new one shares with them. */

import type { ReadContext } from "../../codec/format.ts";
import type { Source } from "../../io/source.ts";
import { counted, listed, printable, quoted, withThousands } from "../../io/wording.ts";
import { mix } from "../../mesh/util/hash.ts";
import { sameNumbers } from "../../mesh/util/number_lists.ts";
import { type Column, type Connectivity, type Shape, UNDEFINED_ITEM, type Zone } from "./zone.ts";

type Refuse = Zone["error"];

export class ZoneList {
  readonly zones: Zone[] = [];
  /** The latest zone with each fingerprint of its geometry, and of its cells alone. */
  readonly #byGeometry = new Map<string, Zone>();
  readonly #byCells = new Map<string, Connectivity>();

  constructor(readonly variables: readonly string[], readonly axes: readonly number[]) {}

  /** `from` counts from 1. */
  async sharedColumn(
    from: number,
    variable: number,
    shape: Shape,
    refuse: Refuse,
  ): Promise<Column | undefined> {
    const column = (await this.#earlier(from, refuse)).columns[variable];
    if (!column || column.count === countOn(column.on, shape)) return column;
    throw await refuse(
      `the zone has ${counted(countOn(column.on, shape), column.on)}, but shares ` +
        `${quoted(this.variables[variable])} with zone ${from}, ` +
        `which has ${withThousands(column.count)}`,
    );
  }

  async sharedCells(from: number, shape: Shape, refuse: Refuse): Promise<Connectivity> {
    const { cells } = await this.#earlier(from, refuse);
    if (keyOf(cells) === keyOf(shape)) return cells;
    throw await refuse(`the zone shares its cells with zone ${from}, of another type or size`);
  }

  /**
   * Solvers often repeat the mesh at each time. Here such a zone comes to share it, so that the
   * mesh is held once, and is known to stand still.
   */
  async add(zone: Zone): Promise<void> {
    const columns = [...zone.columns];
    const centred = this.axes.find((variable) => columns[variable]?.on === "cell");
    if (centred !== undefined) {
      const name = quoted(this.variables[centred]);
      throw await zone.error(`the coordinate ${name} is cell-centred, so the nodes have no place`);
    }
    const cellsKey = `${keyOf(zone.cells)} ${listsOf(zone.cells).map(fingerprint)}`;
    const known = this.#byCells.get(cellsKey);
    const cells = known && areEqual(listsOf(known), listsOf(zone.cells)) ? known : zone.cells;
    this.#byCells.set(cellsKey, cells);

    const own = await this.#coordinates(zone);
    const key = `${cellsKey} ${own.map(fingerprint)}`;
    const twin = this.#byGeometry.get(key);
    if (twin && areEqual(await this.#coordinates(twin), own)) {
      for (const variable of this.axes) {
        if (variable >= 0) columns[variable] = twin.columns[variable];
      }
    } else this.#byGeometry.set(key, zone);
    this.zones.push({ ...zone, cells, columns });
  }

  async #coordinates({ columns }: Zone): Promise<Float64Array[]> {
    const all: Float64Array[] = [];
    for (const variable of this.axes) all.push(await columns[variable]?.load() ?? NO_VALUES);
    return all;
  }

  async #earlier(number: number, refuse: Refuse): Promise<Zone> {
    const zone = this.zones[number - 1];
    if (zone) return zone;
    throw await refuse(`the zone shares data with zone ${number}, which does not come before it`);
  }
}

const NO_VALUES = new Float64Array(0);

export function countOn(on: Column["on"], { nodeCount, cellCount }: Shape): number {
  return on === "node" ? nodeCount : cellCount;
}

function keyOf({ type, nodeCount, cellCount, size }: Shape): string {
  return `${type.keyword} ${nodeCount} ${cellCount} ${size}`;
}

function listsOf({ elements, faces }: Connectivity): Int32Array[] {
  return elements ? [elements] : faces ? [faces.offsets, faces.nodes, faces.left, faces.right] : [];
}

/** Of a sample of the words, since equal lists are compared in full anyway. */
function fingerprint({ buffer, byteOffset, byteLength }: Int32Array | Float64Array): number {
  const words = new Int32Array(buffer, byteOffset, byteLength / 4);
  let hash = 0;
  for (let i = 0, step = words.length >> 8 | 1; i < words.length; i += step) {
    hash = mix(hash + words[i] | 0);
  }
  return hash;
}

function areEqual<T extends Int32Array | Float64Array>(a: readonly T[], b: readonly T[]): boolean {
  return a.every((list, i) => sameNumbers(list, b[i]));
}

/** What a file holds beside its zones. */
export class PassedOver {
  readonly #counts = new Map<string, number>();
  readonly #items = new Set<string>();

  add(noun: "text" | "geometry" | "label set" | "list of face neighbours"): void {
    this.#counts.set(noun, (this.#counts.get(noun) ?? 0) + 1);
  }

  addAuxiliary(name: string): void {
    if (name !== UNDEFINED_ITEM) this.#items.add(printable(name));
  }

  report({ name }: Source, { unread }: ReadContext): void {
    const found = [...this.#counts].map(([noun, count]) => `${noun} (${withThousands(count)})`);
    if (this.#items.size > 0) found.push(`auxiliary data (${listed([...this.#items])})`);
    if (found.length > 0) unread(`${name} has records that were not read: ${found.join(", ")}`);
  }
}

/** The variables, from 0, that a zone's `UNDEFINED_ITEM` lists. */
export function undefinedVariables(item = ""): Set<number> {
  return new Set(item.match(/\d+/g)?.map((number) => Number(number) - 1));
}

export const SOLUTION_ONLY =
  "this is a solution file, whose mesh is in a grid file; load both in Tecplot, and save them as one";
