/**
 * Boundaries that a file stores as (cell, side) pairs, and the mesh as face cells. Sides count as
 * in the cell table; `Element.sides` translates a format's numbers.
 */

import { blockFinder, cellCount, topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { lowerBound, toMembers } from "../../mesh/members.ts";
import type { CellBlock, Dimension, Group, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { appendCells } from "../../ops/core/remap.ts";
import { ownersOf } from "../fit/boundary.ts";

/** A pair that several sets list is one face, in all of them. */
export class SideCollector {
  readonly #pairs = new FaceTable();
  readonly #key = new Int32Array(2);
  readonly #cells = new IntList();
  readonly #sides = new IntList();

  /** Returns the number of the pair. */
  add(cell: number, side: number): number {
    // The table ignores order, so a side must not look like a cell.
    this.#key[0] = cell;
    this.#key[1] = -1 - side;
    const pair = this.#pairs.add(this.#key, 2);
    if (pair === this.#cells.length) {
      this.#cells.push(cell);
      this.#sides.push(side);
    }
    return pair;
  }

  /** The mesh with a face cell for each pair, and a function from a pair's number to that cell. */
  appendTo(mesh: Mesh): { mesh: Mesh; faceOf: (pair: number) => number } {
    const first = cellCount(mesh);
    const pairs = { cells: this.#cells.toArray(), sides: this.#sides.toArray() };
    const { blocks, cellOf } = sidesAsCells(mesh, pairs);
    return {
      mesh: blocks.length > 0 ? appendCells(mesh, blocks) : mesh,
      faceOf: (pair) => first + (cellOf ? cellOf[pair] : pair),
    };
  }
}

/** The faces of one set, for each dimension among them. An empty set has that of the boundary. */
export function facesByDimension(
  mesh: Mesh,
  faces: Int32Array,
): Pick<Group, "dimension" | "members">[] {
  const blockOf = blockFinder(mesh);
  const dimensions = faces.map((face) => dimensionOf(blockOf(face).block.type));
  const present = faces.length > 0
    ? [3, 2, 1, 0].filter((dimension) => dimensions.includes(dimension))
    : [Math.max(0, topDimension(mesh) - 1)];
  return present.map((dimension) => ({
    dimension: dimension as Dimension,
    members: toMembers(faces.filter((_, i) => dimensions[i] === dimension)),
  }));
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
