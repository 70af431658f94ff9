/** Cuts cells with a plane: a solid gives polygons, and a face gives lines. */

import { isFixed, nodeOffset, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** In the mesh's own coordinates. */
export interface SlicePlane {
  readonly axis: number;
  readonly at: number;
}

/** Where the plane crosses the edge from a node below it to one above. */
export interface Crossing {
  readonly below: number;
  readonly above: number;
  /** How far along the edge, from 0 to 1. */
  readonly weight: number;
}

/** Nodes this near the plane, as a share of the mesh's extent across it, lie on it. */
const ON_PLANE = 1e-9;

export function sliceMesh(
  mesh: Mesh,
  plane: SlicePlane,
  skipped: Uint8Array,
  visit: (cell: number, outline: readonly Crossing[]) => void,
): void {
  const { xyz } = mesh.nodes;
  const top = topDimension(mesh);
  if (top < 2) return;
  const isAbove = nodesAbove(xyz, plane);
  const height = (node: number): number => xyz[3 * node + plane.axis] - plane.at;
  const coordinate = ({ below, above, weight }: Crossing, axis: number): number =>
    xyz[3 * below + axis] + weight * (xyz[3 * above + axis] - xyz[3 * below + axis]);
  const [u, v] = [(plane.axis + 1) % 3, (plane.axis + 2) % 3];

  /** Adds the ends of the lines along which the plane cuts a polygon. */
  const cutPolygon = (corners: Int32Array, size: number, ends: Crossing[]): void => {
    const first = ends.length;
    for (let k = 0; k < size; k++) {
      const a = corners[k], b = corners[(k + 1) % size];
      if (isAbove[a] === isAbove[b]) continue;
      const below = isAbove[a] ? b : a, above = isAbove[a] ? a : b;
      const weight = Math.max(0, Math.min(1, height(below) / (height(below) - height(above))));
      ends.push({ below, above, weight });
    }
    if (ends.length - first <= 2) return;
    // A concave polygon is entered and left in turn along the line.
    const own = ends.splice(first);
    const spread = (axis: number): number =>
      own.reduce((sum, end) => sum + Math.abs(coordinate(end, axis) - coordinate(own[0], axis)), 0);
    const along = spread(u) > spread(v) ? u : v;
    ends.push(...own.sort((a, b) => coordinate(a, along) - coordinate(b, along)));
  };

  for (const { block, start } of placedBlocks(mesh, top)) {
    const walker = new SideWalker(block);
    for (const i of cellsAcross(block, isAbove)) {
      if (skipped[start + i]) continue;
      const ends: Crossing[] = [];
      for (let side = top === 3 ? walker.count(i) : 1; side-- > 0;) {
        const size = top === 3 ? walker.load(i, side) : walker.loadCell(i);
        cutPolygon(walker.corners, size, ends);
      }
      while (ends.length > 0) {
        const outline = top === 3 ? takeLoop(ends) : ends.splice(-2);
        visit(
          start + i,
          fromInnerCorner(outline, (at) => coordinate(at, u), (at) => coordinate(at, v)),
        );
      }
    }
  }
}

/** A node on the plane counts as below it, unless nothing would then be above. */
function nodesAbove(xyz: Float64Array, { axis, at }: SlicePlane): Uint8Array {
  let low = Infinity, high = -Infinity;
  for (let i = axis; i < xyz.length; i += 3) {
    if (xyz[i] < low && xyz[i] > -Infinity) low = xyz[i];
    if (xyz[i] > high && xyz[i] < Infinity) high = xyz[i];
  }
  const slack = ON_PLANE * (high - low);
  const level = high > at + slack ? at + slack : at - slack;
  const isAbove = new Uint8Array(xyz.length / 3);
  for (let node = 0; node < isAbove.length; node++) isAbove[node] = +(xyz[3 * node + axis] > level);
  return isAbove;
}

/** The cells of a block that have nodes on both sides. */
function cellsAcross(block: CellBlock, isAbove: Uint8Array): Int32Array {
  const { nodes, count } = block;
  const width = isFixed(block) ? nodes.length / count | 0 : 0;
  const cells = new IntList();
  for (let i = 0, at = 0; i < count; i++) {
    const first = at, end = width > 0 ? at + width : nodeOffset(block, i + 1);
    let above = 0;
    for (; at < end; at++) above += isAbove[nodes[at]];
    if (above > 0 && above < end - first) cells.push(i);
  }
  return cells.toArray();
}

/** Takes lines, which are pairs of `ends`, for as long as each meets the last on an edge. */
function takeLoop(ends: Crossing[]): Crossing[] {
  const loop: Crossing[] = [];
  for (let at = ends.length - 1; at >= 0;) {
    const { below, above } = ends[at ^ 1];
    loop.push(ends[at]);
    ends.splice(at & ~1, 2);
    at = ends.findIndex((end) => end.below === below && end.above === above);
  }
  return loop;
}

/** A polygon is drawn as a fan from its first corner, so a concave one starts at its dent. */
function fromInnerCorner(
  loop: readonly Crossing[],
  x: (at: Crossing) => number,
  y: (at: Crossing) => number,
): readonly Crossing[] {
  const { length } = loop;
  if (length < 4) return loop;
  const turn = (a: Crossing, b: Crossing, c: Crossing): number =>
    (x(b) - x(a)) * (y(c) - y(a)) - (x(c) - x(a)) * (y(b) - y(a));
  let area = 0;
  for (let k = 2; k < length; k++) area += turn(loop[0], loop[k - 1], loop[k]);
  let [dent, deepest] = [0, 0];
  for (let k = 0; k < length; k++) {
    const bend = area * turn(loop[(k + length - 1) % length], loop[k], loop[(k + 1) % length]);
    if (bend < deepest) [dent, deepest] = [k, bend];
  }
  return dent === 0 ? loop : [...loop.slice(dent), ...loop.slice(0, dent)];
}
