/** Keeps what a sweep finds of a block of polyhedra, at one number a face, for a later pass. */

import type { PolyhedronBlock } from "../model.ts";
import type { SideBatch } from "./side_batches.ts";
import { SharedSides } from "./side_sweep.ts";

export class SidePartners {
  /** For each face, the earlier cell plus 1, times the winding. */
  readonly #partners: Int32Array;
  #shared = new SharedSides(0);

  /** `start` is the number of the block's first cell. */
  constructor(readonly block: PolyhedronBlock, readonly start: number) {
    this.#partners = new Int32Array(block.offsets.length);
  }

  save(batch: SideBatch, { count, sides, earlier, windings }: SharedSides): void {
    const partners = this.#partners, first = this.#firstFace(batch);
    for (let i = 0; i < count; i++) {
      partners[first + sides[i]] = Math.imul(earlier[i] + 1, windings[i]);
    }
  }

  /** Without the sides that two cells had already. The result is good until the next. */
  restore(batch: SideBatch): SharedSides {
    const { firstCell, cellCount, cellSides } = batch;
    if (cellSides[cellCount] > this.#shared.sides.length) {
      this.#shared = new SharedSides(2 * cellSides[cellCount]);
    }
    const partners = this.#partners, first = this.#firstFace(batch);
    const { sides, earlier, later, windings } = this.#shared;
    let count = 0;
    for (let i = 0, side = 0; i < cellCount; i++) {
      // A side with no partner is stored and then overwritten, since no branch could predict it.
      for (const end = cellSides[i + 1]; side < end; side++) {
        const partner = partners[first + side], sign = partner >> 31;
        sides[count] = side;
        earlier[count] = (partner ^ sign) - sign - 1;
        later[count] = firstCell + i;
        windings[count] = sign | 1;
        count += +(partner !== 0);
      }
    }
    this.#shared.count = count;
    return this.#shared;
  }

  #firstFace({ firstCell }: SideBatch): number {
    return this.block.cellFaces[firstCell - this.start];
  }
}
