/** Finds cells by their hash. */

import { emptySlots } from "../../mesh/util/hash.ts";
import { AHEAD, prefetchRows, prefetchSlots } from "./prefetch.ts";

/** A slot has the hash beside the cell, so that a look-up waits for one place in memory. */
export class CellIndex {
  /** For each cell the next with the same hash, or -1. Absent while no hash repeats. */
  #next: Int32Array | undefined;
  readonly #slots: Int32Array;

  /** Holds the cells that have a 0 in `excluded`. */
  constructor(hashes: Int32Array, excluded: Uint8Array) {
    let count = 0;
    for (let cell = 0; cell < excluded.length; cell++) count += 1 - excluded[cell];
    const slots = this.#slots = emptySlots(2 * count + 1);
    // Backward, so that the cells of one hash are chained in their own order.
    for (let cell = hashes.length - 1; cell >= 0; cell--) {
      if (excluded[cell]) continue;
      if (cell % AHEAD === 0) this.#prefetch(hashes.subarray(Math.max(0, cell - AHEAD), cell));
      const at = slotOf(slots, hashes[cell]);
      if (slots[at] >= 0) (this.#next ??= new Int32Array(hashes.length).fill(-1))[cell] = slots[at];
      slots[at] = cell;
      slots[at + 1] = hashes[cell];
    }
  }

  /** For each hash that is not excluded the first cell that has it, and otherwise -1. */
  firstOfEach(hashes: Int32Array, excluded: Uint8Array): Int32Array {
    const slots = this.#slots;
    const first = new Int32Array(hashes.length);
    for (let i = 0; i < hashes.length; i++) {
      if (i % AHEAD === 0 && !excluded[i]) this.#prefetch(hashes.subarray(i, i + AHEAD));
      first[i] = excluded[i] ? -1 : slots[slotOf(slots, hashes[i])];
    }
    return first;
  }

  after(cell: number): number {
    return this.#next ? this.#next[cell] : -1;
  }

  /** The cell, and all after it that have its hash. */
  from(cell: number): number[] {
    const cells: number[] = [];
    for (; cell >= 0; cell = this.after(cell)) cells.push(cell);
    return cells;
  }

  /** Makes `after` quick for these cells. */
  prefetchAfter(cells: Int32Array): void {
    if (this.#next) prefetchRows(this.#next, 1, 0, cells);
  }

  #prefetch(hashes: Int32Array): void {
    prefetchSlots(this.#slots, this.#slots.length - 2, hashes);
  }
}

function slotOf(slots: Int32Array, hash: number): number {
  const mask = slots.length - 2;
  let at = hash & mask;
  while (slots[at] >= 0 && slots[at + 1] !== hash) at = (at + 2) & mask;
  return at;
}
