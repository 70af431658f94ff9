/** Nodes that a file numbers itself, and the way from such numbers to indices. */

import { BadValue } from "../../io/errors.ts";
import { outOfRange, type RowLayout } from "../../io/number_reader.ts";
import { IdCollector, IdIndex } from "../../mesh/ids.ts";
import type { Ids, Points } from "../../mesh/model.ts";

/** Coordinates are taken as they are: `readMesh` warns of any that is not finite. */
export class NodeCollector {
  /** For a file that lists the ids apart from the coordinates. */
  readonly ids: IdCollector;
  #xyz: Float64Array;
  #filled = 0;

  /** `capacity` is the number of nodes expected; more are accepted. */
  constructor(capacity: number) {
    this.ids = new IdCollector(capacity);
    this.#xyz = new Float64Array(3 * capacity);
  }

  /** A row has an id if its layout starts with one, then x, y and any z. The rest is ignored. */
  addRows(batch: Float64Array, layout: RowLayout): void {
    const width = layout.length, x = layout.indexOf("r"), hasZ = layout[x + 2] === "r";
    const { ids } = this;
    let to = this.#filled;
    const xyz = this.#extend(batch.length / width);
    for (let at = x; at < batch.length; at += width, to += 3) {
      if (x > 0) ids.push(batch[at - 1]);
      xyz[to] = batch[at];
      xyz[to + 1] = batch[at + 1];
      if (hasZ) xyz[to + 2] = batch[at + 2];
    }
  }

  add(id: number, x: number, y: number, z: number): void {
    const at = this.#filled, xyz = this.#extend(1);
    this.ids.push(id);
    xyz[at] = x;
    xyz[at + 1] = y;
    xyz[at + 2] = z;
  }

  /** The nodes so far. */
  finish(): { points: Points; lookup: IdLookup } {
    const points = { xyz: this.#xyz.subarray(0, this.#filled), ids: this.ids.finish() };
    return { points, lookup: new IdLookup("node", points.ids, this.#filled / 3) };
  }

  #extend(count: number): Float64Array {
    this.#filled += 3 * count;
    if (this.#filled > this.#xyz.length) {
      const larger = new Float64Array(Math.max(this.#filled, 2 * this.#xyz.length));
      larger.set(this.#xyz);
      this.#xyz = larger;
    }
    return this.#xyz;
  }
}

export interface LookupOptions {
  /** The final index of each, where that is not its place in the file. */
  readonly reordered?: Int32Array;
  /** What the format calls an id, if not a number. */
  readonly term?: string;
}

/** Finds nodes or elements by the file's numbers. Without `ids`, those are 1 to `count`. */
export class IdLookup {
  readonly index: IdIndex;
  /** The first id that occurs twice, which a reader should refuse. */
  readonly repeated: number | undefined;
  /** Ids from 1 to this need no look-up. */
  readonly inOrder: number;
  readonly #reordered: Int32Array | undefined;
  readonly #term: string;

  constructor(
    readonly noun: "node" | "element",
    readonly ids: Ids | undefined,
    readonly count: number,
    options: LookupOptions = {},
  ) {
    this.index = new IdIndex(ids, count);
    this.repeated = ids?.[this.index.duplicate];
    this.inOrder = ids || options.reordered ? 0 : count | 0;
    this.#reordered = options.reordered;
    this.#term = options.term ?? "number";
  }

  /** Turns ids into indices, in place. Returns the position of the first unknown one, or -1. */
  toIndices(ids: Int32Array): number {
    const { inOrder } = this;
    for (let at = 0; at < ids.length; at++) {
      let index = (ids[at] - 1) | 0;
      if (index >>> 0 >= inOrder && (index = this.indexOf(ids[at])) < 0) return at;
      ids[at] = index;
    }
    return -1;
  }

  /** The index of an id, or -1. */
  indexOf(id: number): number {
    if (id > 0 && id <= this.inOrder) return id - 1;
    const found = this.index.find(id);
    return found >= 0 && this.#reordered ? this.#reordered[found] : found;
  }

  /** The index of an id that must exist. `position` is its place in the batch, for the error. */
  find(id: number, position: number): number {
    const found = this.indexOf(id);
    if (found >= 0) return found;
    const { noun } = this;
    throw new BadValue(
      position,
      this.ids
        ? `no ${noun} has the ${this.#term} ${id}`
        : outOfRange(`${noun} number`, id, this.count),
    );
  }

  /** `find` for `rows` values that stand `step` apart, each put `outStep` after the last. */
  findColumn(
    values: Int32Array,
    at: number,
    step: number,
    rows: number,
    out: Int32Array,
    to: number,
    outStep: number,
  ): void {
    const inOrder = this.inOrder | 0;
    const end = (at + rows * step) | 0;
    step |= 0;
    outStep |= 0;
    for (at |= 0, to |= 0; at < end; at = (at + step) | 0, to = (to + outStep) | 0) {
      const index = (values[at] - 1) | 0;
      out[to] = index >>> 0 < inOrder ? index : this.find(values[at], at) | 0;
    }
  }
}
