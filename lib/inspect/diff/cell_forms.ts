/** Tells whether two cells on the same nodes are one cell, whichever node each starts from. */

import { isFixed } from "../../mesh/blocks.ts";
import { cellInfo, dimensionOf } from "../../mesh/cell_types.ts";
import type { CellBlock, FixedCellType } from "../../mesh/model.ts";
import { cornerWeights, referenceNodes } from "../../mesh/reference_cell.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { mix } from "../../mesh/util/hash.ts";

export const DIFFERENT = 0, FLIPPED = 1, SAME = 2;
export type Likeness = typeof DIFFERENT | typeof FLIPPED | typeof SAME;

/** For each node that is no corner, its weights on the corners, as whole numbers. */
function midNodeWeights(type: FixedCellType): number[][] {
  const { shape, corners } = cellInfo(type);
  return referenceNodes(type).slice(corners.length)
    // The offset keeps exact fractions away from a tie, which rounding errors would decide.
    .map((at) => cornerWeights(shape, at).map((weight) => Math.round(1e4 * weight + 0.123)));
}

/** The cells of a block, as hashes of how they join their nodes. */
export class CellForms {
  readonly #block: CellBlock;
  readonly #nodes: Int32Array;
  readonly #walker: SideWalker;
  readonly #dimension: number;
  readonly #width: number;
  readonly #weights: readonly number[][];

  constructor(block: CellBlock) {
    this.#block = block;
    this.#nodes = block.nodes;
    this.#walker = new SideWalker(block);
    this.#dimension = dimensionOf(block.type);
    this.#width = isFixed(block) ? cellInfo(block.type).nodeCount : 0;
    this.#weights = isFixed(block) ? midNodeWeights(block.type) : [];
  }

  likeness(index: number, other: CellForms, otherIndex: number): Likeness {
    if (this.#dimension !== other.#dimension) return DIFFERENT;
    if (this.#width > 0 && this.#block.type === other.#block.type) {
      const [at, otherAt] = [index * this.#width, otherIndex * this.#width];
      if (isSameRow(this.#nodes, at, other.#nodes, otherAt, this.#width)) return SAME;
      if (this.#block.type === "tetra4") {
        const sign = permutationSign(this.#nodes, at, other.#nodes, otherAt);
        if (sign !== 0) return sign > 0 ? SAME : FLIPPED;
      }
    }
    const form = other.form(otherIndex, false);
    if (this.form(index, false) === form) return SAME;
    return this.form(index, true) === form ? FLIPPED : DIFFERENT;
  }

  /**
   * A solid is its faces, a face its edges, each in its direction; mid-nodes are where they sit.
   */
  form(index: number, flipped: boolean): number {
    const walker = this.#walker;
    let sum = this.#midNodes(index);
    if (this.#dimension < 3) {
      const size = walker.loadCell(index);
      return (sum + outline(walker.corners, size, flipped)) | 0;
    }
    for (let side = 0, count = walker.count(index); side < count; side++) {
      const size = walker.load(index, side);
      sum = (sum + outline(walker.corners, size, flipped)) | 0;
    }
    return sum;
  }

  #midNodes(index: number): number {
    const nodes = this.#nodes;
    const start = index * this.#width;
    let sum = 0;
    for (let m = 0; m < this.#weights.length; m++) {
      const weights = this.#weights[m];
      let position = 0;
      for (let k = 0; k < weights.length; k++) {
        position = (position + Math.imul(weights[k], mix(nodes[start + k]))) | 0;
      }
      sum = (sum + mix(mix(position) ^ nodes[start + weights.length + m])) | 0;
    }
    return sum;
  }
}

function isSameRow(a: Int32Array, at: number, b: Int32Array, to: number, width: number): boolean {
  for (let k = 0; k < width; k++) if (a[at + k] !== b[to + k]) return false;
  return true;
}

/** 1 if four distinct nodes are an even permutation of four others, -1 if an odd one, or else 0. */
function permutationSign(a: Int32Array, at: number, b: Int32Array, to: number): number {
  let seen = 0;
  let odd = 0;
  for (let k = 0; k < 4; k++) {
    const node = a[at + k];
    const bit = +(b[to] === node) | +(b[to + 1] === node) << 1 | +(b[to + 2] === node) << 2 |
      +(b[to + 3] === node) << 3;
    if ((bit & (bit - 1)) !== 0) return 0;
    // 0x6996 holds the parity of each four bits: here, of the later positions already seen.
    odd ^= 0x6996 >> (seen & -bit) & 1;
    seen |= bit;
  }
  return seen === 15 ? 1 - 2 * odd : 0;
}

/** A hash of the directed edges of a polygon, or of the one edge of a line. */
function outline(corners: Int32Array, size: number, flipped: boolean): number {
  let sum = 0;
  for (let k = 0; k < (size === 2 ? 1 : size); k++) {
    const from = corners[k], to = corners[k + 1 < size ? k + 1 : 0];
    sum = (sum + (flipped ? mix(mix(to) + 3 * from | 0) : mix(mix(from) + 3 * to | 0))) | 0;
  }
  return mix(sum);
}
