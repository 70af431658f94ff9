/** Finds the cells that are inverted, have no size, or have two corners at one place. */

import { isFixed, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import type { CellBlock, Mesh } from "../model.ts";
import { IntList } from "../util/int_list.ts";
import { inShortCalls } from "../util/short_calls.ts";
import { measurer, signedArea, sizeSigner, THINNEST } from "./measure.ts";
import { areScattered, visitDoubtful } from "./scattered_tetrahedra.ts";

/** Each list has cell numbers, ascending. */
export interface BadShapes {
  readonly inverted: Int32Array;
  readonly degenerate: Int32Array;
  /** Two corners are one node, or at one place. Such a cell may be in the other lists too. */
  readonly collapsed: Int32Array;
}

export interface ShapeOptions {
  /** The largest magnitude of any coordinate. */
  readonly scale: number;
  /** The faces lie in the plane z = 0, and a clockwise one counts as inverted. */
  readonly inPlane?: boolean;
}

export function hasBadShapes({ inverted, degenerate, collapsed }: BadShapes): boolean {
  return inverted.length + degenerate.length + collapsed.length > 0;
}

export function findBadShapes(
  mesh: Mesh,
  dimension: number,
  { scale, inPlane }: ShapeOptions,
): BadShapes {
  const { xyz } = mesh.nodes;
  const [inverted, degenerate, collapsed] = [new IntList(), new IntList(), new IntList()];
  // No cell is longer than 4 times the scale, so one above this size needs no closer look.
  const limit = THINNEST * (4 * scale) ** dimension;
  for (const { block, start } of dimension > 0 ? placedBlocks(mesh, dimension) : []) {
    const signOf = sizeSigner(xyz, block);
    const isCollapsed = collapseTest(xyz, block);
    const judge = (index: number, size: number): void => {
      const sign = size < -limit ? -1 : signOf(index, size);
      if (sign < 0) inverted.push(start + index);
      if (sign !== 0) return;
      degenerate.push(start + index);
      if (isSimplex && isCollapsed(index)) collapsed.push(start + index);
    };
    // A simplex that has a size has no two corners at one place.
    const isSimplex = isFixed(block) && cellInfo(block.type).corners.length === dimension + 1;
    if (block.type === "tetra4" && areScattered(xyz, block.nodes)) {
      const { nodes } = block;
      visitDoubtful(xyz, nodes, limit, (i) => screenTetrahedra(xyz, nodes, i, i + 1, limit, judge));
      continue;
    }
    const measure = (inPlane ? signedArea : measurer)(xyz, block);
    inShortCalls(block.count, 1, (first, end) => {
      if (block.type === "tetra4") screenTetrahedra(xyz, block.nodes, first, end, limit, judge);
      else screenCells(measure, first, end, limit, judge);
      for (let index = first; index < end && !isSimplex; index++) {
        if (isCollapsed(index)) collapsed.push(start + index);
      }
    });
  }
  return {
    inverted: inverted.toArray(),
    degenerate: degenerate.toArray(),
    collapsed: collapsed.toArray(),
  };
}

type Judge = (index: number, size: number) => void;

function screenCells(
  measure: (index: number) => number,
  first: number,
  end: number,
  limit: number,
  judge: Judge,
): void {
  for (let index = first | 0; index < end; index++) {
    const size = measure(index);
    if (!(size > limit)) judge(index, size);
  }
}

/** The same, unrolled for the tetrahedra that most large meshes are made of. */
function screenTetrahedra(
  xyz: Float64Array,
  nodes: Int32Array,
  first: number,
  end: number,
  limit: number,
  judge: Judge,
): void {
  const { imul } = Math;
  const least = 6 * limit;
  for (let at = first << 2, last = end << 2; at < last; at = (at + 4) | 0) {
    const o = imul(3, nodes[at]), a = imul(3, nodes[at | 1]);
    const b = imul(3, nodes[at | 2]), c = imul(3, nodes[at | 3]);
    const x = xyz[o], y = xyz[(o + 1) | 0], z = xyz[(o + 2) | 0];
    const ax = xyz[a] - x, ay = xyz[(a + 1) | 0] - y, az = xyz[(a + 2) | 0] - z;
    const bx = xyz[b] - x, by = xyz[(b + 1) | 0] - y, bz = xyz[(b + 2) | 0] - z;
    const cx = xyz[c] - x, cy = xyz[(c + 1) | 0] - y, cz = xyz[(c + 2) | 0] - z;
    const size = (ay * bz - az * by) * cx + (az * bx - ax * bz) * cy + (ax * by - ay * bx) * cz;
    if (!(size > least)) judge(at >> 2, size / 6);
  }
}

/** One number for a place. Two places share it only if they differ by round-off. */
function placeKey(xyz: Float64Array, node: number): number {
  return xyz[3 * node] + 0.7548776662466927 * xyz[3 * node + 1] +
    0.5698402909980532 * xyz[3 * node + 2];
}

/** In a polygon or polyhedron, only the two ends of an edge are compared. */
function collapseTest(xyz: Float64Array, block: CellBlock): (index: number) => boolean {
  const { nodes } = block;
  if (isFixed(block)) {
    const { nodeCount: width, corners: { length: size } } = cellInfo(block.type);
    // Unrolled, since a loop over the pairs takes longer than the volume. NaN equals nothing.
    const key = (at: number, k: number): number => k < size ? placeKey(xyz, nodes[at + k]) : NaN;
    return (index) => {
      const at = index * width;
      const a = key(at, 0), b = key(at, 1), c = key(at, 2), d = key(at, 3);
      const e = key(at, 4), f = key(at, 5), g = key(at, 6), h = key(at, 7);
      return a === b || a === c || a === d || a === e || a === f || a === g || a === h ||
        b === c || b === d || b === e || b === f || b === g || b === h ||
        c === d || c === e || c === f || c === g || c === h ||
        d === e || d === f || d === g || d === h ||
        e === f || e === g || e === h || f === g || f === h || g === h;
    };
  }
  const { offsets } = block;
  const cellFaces = block.type === "polyhedron" ? block.cellFaces : undefined;
  return (index) => {
    const end = cellFaces ? cellFaces[index + 1] : index + 1;
    for (let face = cellFaces ? cellFaces[index] : index; face < end; face++) {
      let before = placeKey(xyz, nodes[offsets[face + 1] - 1]);
      for (let at = offsets[face]; at < offsets[face + 1]; at++) {
        if (before === (before = placeKey(xyz, nodes[at]))) return true;
      }
    }
    return false;
  };
}
