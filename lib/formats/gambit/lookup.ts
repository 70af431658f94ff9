/** From the file's node and element numbers to indices. */

import { BadValue } from "../../io/errors.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { IdIndex } from "../../mesh/ids.ts";
import type { Ids } from "../../mesh/model.ts";

export class Lookup {
  readonly index: IdIndex;

  /** `reordered` gives the final index of each, where that is not its place in the file. */
  constructor(
    readonly noun: "node" | "element",
    readonly ids: Ids | undefined,
    readonly count: number,
    readonly reordered?: Int32Array,
  ) {
    this.index = new IdIndex(ids, count);
  }

  /** `position` is that of the id in its batch, for the error. */
  find(id: number, position: number): number {
    const found = this.index.find(id);
    if (found >= 0) return this.reordered ? this.reordered[found] : found;
    const { noun } = this;
    throw new BadValue(
      position,
      this.ids ? `no ${noun} has the number ${id}` : outOfRange(`${noun} number`, id, this.count),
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
    const inOrder = this.ids || this.reordered ? 0 : this.count;
    for (const end = at + rows * step; at < end; at += step, to += outStep) {
      const index = (values[at] - 1) | 0;
      out[to] = index >>> 0 < inOrder ? index : this.find(values[at], at);
    }
  }

  /** Numbers of eight digits fill their columns and touch. Longer ones mean wider columns. */
  get mayTouch(): boolean {
    return this.index.largest >= 1e7 && this.index.largest < 1e8;
  }
}
