/**
 * Boundaries that a file stores as (cell, side) pairs, and the mesh as face cells. Sides count as
 * in the cell table; `Element.sides` translates a format's numbers.
 */

import { blockFinder, cellCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { clipMembers, lowerBound, sizeOf, toMembers, unionOf } from "../../mesh/members.ts";
import type { CellBlock, Dimension, Group, Mesh } from "../../mesh/model.ts";
import { type Sides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { emptySlots, mix } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import { appendCells } from "../../ops/core/remap.ts";
import { ownersOf } from "../fit/boundary.ts";

/** A pair that several sets list is one face, in all of them. */
export class SideCollector {
  readonly #cells = new IntList();
  readonly #sides = new IntList();

  /** Returns the number of this mention of the pair. */
  add(cell: number, side: number): number {
    this.#cells.push(cell);
    this.#sides.push(side);
    return this.#cells.length - 1;
  }

  /**
   * The mesh with a face cell for each pair, and a function from a mention's number to that cell.
   * It can be called only once.
   */
  appendTo(mesh: Mesh): { mesh: Mesh; faceOf: (mention: number) => number } {
    const first = cellCount(mesh);
    const { pairs, pairOf } = withoutRepeats(this.#cells.toArray(), this.#sides.toArray());
    const { blocks, cellOf } = sidesAsCells(mesh, pairs);
    return {
      mesh: blocks.length > 0 ? appendCells(mesh, blocks) : mesh,
      faceOf: (mention) => first + (cellOf ? cellOf[pairOf[mention]] : pairOf[mention]),
    };
  }
}

/**
 * Moves the first mention of each pair to the front of the lists. A `FaceTable` would serve, but
 * takes longer to compile than this loop takes to run.
 */
function withoutRepeats(
  cells: Int32Array,
  sides: Int32Array,
): { pairs: Sides; pairOf: Int32Array } {
  const slots = emptySlots(cells.length), mask = slots.length - 1;
  const pairOf = new Int32Array(cells.length);
  let count = 0;
  inShortCalls(cells.length, 1, (start, end) => {
    for (let i = start; i < end; i++) {
      const cell = cells[i], side = sides[i];
      let slot = mix(mix(cell) ^ side) & mask;
      while (slots[slot] >= 0 && (cells[slots[slot]] !== cell || sides[slots[slot]] !== side)) {
        slot = (slot + 1) & mask;
      }
      if (slots[slot] < 0) {
        cells[count] = cell;
        sides[count] = side;
        slots[slot] = count++;
      }
      pairOf[i] = slots[slot];
    }
  });
  return { pairs: { cells: cells.subarray(0, count), sides: sides.subarray(0, count) }, pairOf };
}

/** The faces of one set, for each dimension among them. An empty set has that of the boundary. */
export function facesByDimension(
  mesh: Mesh,
  faces: Int32Array,
): Pick<Group, "dimension" | "members">[] {
  const all = toMembers(faces.slice());
  if (faces.length === 0) {
    return [{ dimension: Math.max(0, topDimension(mesh) - 1) as Dimension, members: all }];
  }
  return ([3, 2, 1, 0] as const).map((dimension) => ({
    dimension,
    members: unionOf(placedBlocks(mesh, dimension).map((block) => clipMembers(all, block))),
  })).filter(({ members }) => sizeOf(members) > 0);
}

/** Returns a function from a face, which must lie on a cell, to the cell that it points out of. */
export function sideFinder(
  mesh: Mesh,
): (face: number) => { cell: number; block: CellBlock; side: number } {
  const { faces, owner, side } = ownersOf(mesh);
  const blockOf = blockFinder(mesh);
  return (face) => {
    const entry = lowerBound(faces, face);
    return { cell: owner[entry], block: blockOf(owner[entry]).block, side: side[entry] };
  };
}
