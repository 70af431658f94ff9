/** Arrays with a value for each node or cell of a zone, and perhaps ghost layers around them. */

import { productOf } from "../../../io/binary/stored_numbers.ts";
import { readReals, readRealsInto } from "../tree/arrays.ts";
import type { TreeNode } from "../tree/node.ts";

export class Extent {
  /** The ghost layers at the low and the high end of each axis. */
  readonly #rind: readonly number[];
  readonly #stored: readonly number[];

  /** `parent` holds the arrays. Its `Rind_t` stays unused, and so is reported, if it has layers. */
  constructor(parent: TreeNode, readonly size: readonly number[]) {
    const node = parent.find("Rind_t");
    const rind = this.#rind = node?.integers(2 * size.length) ?? [...size, ...size].fill(0);
    if (node && rind.some((layers) => layers < 0)) {
      throw node.error("a count of layers is negative");
    }
    if (node) node.isUsed = !rind.some(Boolean);
    this.#stored = size.map((count, axis) => count + rind[2 * axis] + rind[2 * axis + 1]);
  }

  /** The number of values in each array. */
  get count(): number {
    return productOf(this.#stored);
  }

  /** Puts the values that are no ghosts at `first`, `first + stride` and so on. */
  async read(array: TreeNode, out: Float64Array, first: number, stride: number): Promise<void> {
    array.expect(this.count);
    if (!this.#rind.some(Boolean)) return readRealsInto(array, out, first, stride);
    const values = await readReals(array);
    const [ni, nj = 1, nk = 1] = this.size;
    const [si, sj = 1] = this.#stored;
    const [i0, , j0 = 0, , k0 = 0] = this.#rind;
    for (let k = 0, to = first; k < nk; k++) {
      for (let j = 0; j < nj; j++) {
        const row = i0 + si * (j + j0 + sj * (k + k0));
        for (let i = 0; i < ni; i++, to += stride) out[to] = values[row + i];
      }
    }
  }
}
