/** The sides of cells: the faces of solids, the edges of faces and the ends of lines. */

import { isFixed } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import type { CellBlock } from "../model.ts";

/** Reads the corners of a block's cells and sides, whatever its type, without allocating. */
export class SideWalker {
  /** What was last loaded. The array is reused, and replaced when a larger one is needed. */
  corners: Int32Array = new Int32Array(8);
  readonly #block: CellBlock;
  readonly #nodes: Int32Array;
  readonly #sides: readonly (readonly number[])[] = [];
  readonly #width: number = 0;
  readonly #cornerCount: number = 0;

  constructor(block: CellBlock) {
    this.#block = block;
    this.#nodes = block.nodes;
    if (!isFixed(block)) return;
    const info = cellInfo(block.type);
    this.#sides = info.sides;
    this.#width = info.nodeCount;
    this.#cornerCount = info.corners.length;
  }

  /** The number of sides of a cell. */
  count(index: number): number {
    if (this.#width > 0) return this.#sides.length;
    const block = this.#block;
    if (block.type === "polygon") return block.offsets[index + 1] - block.offsets[index];
    return block.type === "polyhedron" ? block.cellFaces[index + 1] - block.cellFaces[index] : 0;
  }

  /** Loads the corners of a side, pointing outward, and returns their number. */
  load(index: number, side: number): number {
    const block = this.#block;
    if (this.#width === 0 && block.type === "polyhedron") {
      const face = block.cellFaces[index] + side;
      return this.#copy(block.offsets[face], block.offsets[face + 1]);
    }
    const { corners } = this;
    if (this.#width === 0 && block.type === "polygon") {
      const start = block.offsets[index];
      corners[0] = this.#nodes[start + side];
      corners[1] = this.#nodes[start + (side + 1) % this.count(index)];
      return 2;
    }
    const local = this.#sides[side];
    const start = index * this.#width;
    for (let k = 0; k < local.length; k++) corners[k] = this.#nodes[start + local[k]];
    return local.length;
  }

  /** Loads the corners of a whole cell, and returns their number. A polyhedron's repeat. */
  loadCell(index: number): number {
    const block = this.#block;
    if (this.#width > 0 || isFixed(block)) {
      return this.#copy(index * this.#width, index * this.#width + this.#cornerCount);
    }
    const { offsets } = block;
    if (block.type === "polygon") return this.#copy(offsets[index], offsets[index + 1]);
    return this.#copy(offsets[block.cellFaces[index]], offsets[block.cellFaces[index + 1]]);
  }

  #copy(start: number, end: number): number {
    if (end - start > this.corners.length) this.corners = new Int32Array(2 * (end - start));
    for (let i = start; i < end; i++) this.corners[i - start] = this.#nodes[i];
    return end - start;
  }
}

/**
 * Removes, in place, each corner that repeats the one before it, as the sides of a collapsed
 * hexahedron have them. Returns how many are left.
 */
export function distinctCorners(corners: Int32Array, size: number): number {
  let kept = 1;
  for (let k = 1; k < size; k++) if (corners[k] !== corners[kept - 1]) corners[kept++] = corners[k];
  return kept > 1 && corners[kept - 1] === corners[0] ? kept - 1 : kept;
}
