/** Gathers the faces of a mesh that a picture can come to show. */

import {
  blockFinder,
  cellCount,
  nodeCount,
  nodeOffset,
  placedBlocks,
  topDimension,
} from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { matchSides, sideFinder } from "../../mesh/topology/side_matches.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { findBorder } from "./border.ts";
import type { Legend } from "./legend.ts";
import type { Crossing } from "./slice.ts";

/** Numbers the indices of a larger set from 0, as they are first asked for. */
class Subset {
  /** For each new number, the index in the larger set. */
  readonly origins = new IntList();
  readonly #numbers: Int32Array;

  constructor(size: number) {
    this.#numbers = new Int32Array(size);
  }

  /** -1 for an index that was never asked for. */
  find(index: number): number {
    return this.#numbers[index] - 1;
  }

  numberOf(index: number): number {
    if (index < 0) return -1;
    if (this.#numbers[index] === 0) {
      this.origins.push(index);
      this.#numbers[index] = this.origins.length;
    }
    return this.#numbers[index] - 1;
  }
}

/** Faces as a `Scene` has them, with the nodes and cells of the mesh that they refer to. */
export class Surface {
  readonly faceStarts = new IntList();
  readonly corners = new IntList();
  readonly faceCells = new IntList();
  readonly nodes: Subset;
  readonly cells: Subset;
  /** For each dot that stands for a node: its face, and its entry in the legend. */
  readonly dots = new IntList();
  /** The corners of slices, which are numbered after the nodes. */
  readonly crossings: Crossing[] = [];

  constructor(mesh: Mesh) {
    this.nodes = new Subset(nodeCount(mesh));
    this.cells = new Subset(cellCount(mesh));
    this.faceStarts.push(0);
  }

  add(corners: ArrayLike<number>, size: number, own: number, front: number, back: number): void {
    for (let k = 0; k < size; k++) this.corners.push(this.nodes.numberOf(corners[k]));
    this.faceStarts.push(this.corners.length);
    this.faceCells.push(this.cells.numberOf(own));
    this.faceCells.push(this.cells.numberOf(front));
    this.faceCells.push(this.cells.numberOf(back));
  }

  /** No other kind of face may follow. */
  addCut(cell: number, outline: readonly Crossing[]): void {
    for (const crossing of outline) {
      this.corners.push(this.nodes.origins.length + this.crossings.push(crossing) - 1);
    }
    this.add([], 0, -1, cell, -1);
  }

  addDot(node: number, entry: number): void {
    this.dots.pushAll([this.faceStarts.length - 1, entry]);
    this.add([node], 1, -1, -1, -1);
  }
}

/**
 * `zones` has a number for each cell, and the faces between solids of different numbers are
 * gathered. Without it, all faces are.
 */
export function findSurface(
  mesh: Mesh,
  legend: Legend,
  zones: Int32Array | undefined,
  skipped: Uint8Array,
): Surface {
  const surface = new Surface(mesh);
  const listed = addListedCells(mesh, legend, skipped, surface);
  if (topDimension(mesh) === 3) {
    const border = zones && findBorder(mesh, zones, skipped);
    const visitSide = sideFinder(mesh);
    const add = (front: number, back: number, hash: number) =>
      visitSide(front, hash, (corners, size) => {
        // A side that leaves the border only seems outer, since its other cell was passed over.
        for (let k = 0; border && k < size; k++) if (!border.nodes[corners[k]]) return;
        if (listed.find(corners, size) < 0) surface.add(corners, size, -1, front, back);
      });
    matchSides(mesh, 3, border?.otherCells ?? skipped, {
      outer: (cell, hash) => add(cell, -1, hash),
      shared(front, back, hash) {
        if (!zones || zones[front] !== zones[back]) add(front, back, hash);
      },
    });
  }
  legend.parts.forEach(({ on, members }, entry) => {
    if (on === "node") forEachMember(members, (node) => surface.addDot(node, entry));
  });
  if (cellCount(mesh) === 0) {
    for (let node = 0; node < nodeCount(mesh); node++) surface.addDot(node, legend.parts.length);
  }
  return surface;
}

/** Adds the cells that are no solids and have a group or lie on a solid. Returns the latter. */
function addListedCells(
  mesh: Mesh,
  { entryOf }: Legend,
  skipped: Uint8Array,
  surface: Surface,
): FaceTable {
  const owners = topDimension(mesh) === 3 ? findOwners(mesh, 3) : undefined;
  const listed = new FaceTable(owners?.faces.length);
  const shown = (solid = -1) => solid >= 0 && !skipped[solid] ? solid : -1;
  let entry = 0;
  for (const { block, start } of placedBlocks(mesh)) {
    const dimension = dimensionOf(block.type);
    const walker = new SideWalker(block);
    for (let i = 0; dimension < 3 && i < block.count; i++) {
      const at = dimension === 2 ? entry++ : -1;
      const [owner, neighbour] = [shown(owners?.owner[at]), shown(owners?.neighbour[at])];
      const [front, back] = owner >= 0 ? [owner, neighbour] : [neighbour, -1];
      if (skipped[start + i] || (front < 0 && entryOf[start + i] < 0)) continue;
      const loaded = walker.loadCell(i);
      const size = distinctCorners(walker.corners, loaded);
      if (front >= 0) listed.add(walker.corners, size);
      surface.add(walker.corners, size, start + i, front, back);
    }
  }
  return listed;
}

/** Returns a function from a cell to the mean of its nodes along an axis. */
export function centreFinder(mesh: Mesh): (cell: number, axis: number) => number {
  const blockOf = blockFinder(mesh);
  const { xyz } = mesh.nodes;
  return (cell, axis) => {
    const { block, start } = blockOf(cell);
    const { nodes } = block;
    const first = nodeOffset(block, cell - start), end = nodeOffset(block, cell - start + 1);
    let sum = 0;
    for (let at = first; at < end; at++) sum += xyz[3 * nodes[at] + axis];
    return sum / (end - first);
  };
}
