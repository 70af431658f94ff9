/** Tells which points lie inside a structured block, from its outline alone. */

import { axesOf, stridesOf } from "../../mesh/grids.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { Grid } from "../../mesh/model.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** The least x, y and z, and then the greatest. */
export type Bounds = Float64Array;

/** A row of the quads around a solid block, or of the edges around a flat one, where `v` is 0. */
interface Row {
  readonly first: number;
  readonly count: number;
  /** The steps from a node to the next, along the row and across it. */
  readonly u: number;
  readonly v: number;
  /** Of its side. Any other starts with the nodes that the one before it ends with. */
  readonly isFirst: boolean;
}

function visitRows({ size, firstNode }: Grid, visit: (row: Row) => void): void {
  const [axes, strides] = [axesOf(size), stridesOf(size)];
  for (const normal of axes) {
    const [along, across] = axes.filter((axis) => axis !== normal);
    const [count, u] = [size[along] - 1, strides[along]];
    const [rows, v] = across === undefined ? [1, 0] : [size[across] - 1, strides[across]];
    for (const origin of [firstNode, firstNode + (size[normal] - 1) * strides[normal]]) {
      for (let row = 0; row < rows; row++) {
        visit({ first: origin + row * v, count, u, v, isFirst: row === 0 });
      }
    }
  }
}

export function emptyBounds(bounds: Bounds = new Float64Array(6)): Bounds {
  for (let axis = 0; axis < 3; axis++) {
    bounds[axis] = Infinity;
    bounds[axis + 3] = -Infinity;
  }
  return bounds;
}

/** Widens the bounds to hold `count` points that are `stride` apart. */
export function widen(
  bounds: Bounds,
  xyz: Float64Array,
  first: number,
  count: number,
  stride: number,
): Bounds {
  for (let i = 0, at = 3 * first; i < count; i++, at += 3 * stride) {
    const x = xyz[at], y = xyz[at + 1], z = xyz[at + 2];
    if (x < bounds[0]) bounds[0] = x;
    if (y < bounds[1]) bounds[1] = y;
    if (z < bounds[2]) bounds[2] = z;
    if (x > bounds[3]) bounds[3] = x;
    if (y > bounds[4]) bounds[4] = y;
    if (z > bounds[5]) bounds[5] = z;
  }
  return bounds;
}

export function outlineBounds(xyz: Float64Array, grid: Grid): Bounds {
  const bounds = emptyBounds();
  visitRows(grid, ({ first, count, u, v, isFirst }) => {
    if (isFirst) widen(bounds, xyz, first, count + 1, u);
    widen(bounds, xyz, first + v, count + 1, u);
  });
  return bounds;
}

/** Those from which a ray along x crosses the outline an odd number of times. */
export function pointsInside<T extends Point>(
  xyz: Float64Array,
  grid: Grid,
  points: readonly T[],
): T[] {
  if (points.length === 0) return [];
  const rays = new Rays(xyz, points.toSorted((a, b) => a.y - b.y));
  visitRows(grid, (row) => rays.cross(row));
  return rays.points.filter((_, i) => rays.crossings[i] % 2 === 1);
}

const bounds = emptyBounds();

/** Counts what the rays cross. Most rows of an outline are in the way of few rays, or of none. */
class Rays<T extends Point> {
  readonly crossings: Uint8Array;
  /** The coordinates of the points, which are quicker to scan here than in their objects. */
  readonly #heights: Float64Array;
  readonly #xz: Float64Array;
  /** The rays that may cross the row at hand. */
  readonly #near: Int32Array;

  /** The points ascend in y. */
  constructor(readonly xyz: Float64Array, readonly points: readonly T[]) {
    this.crossings = new Uint8Array(points.length);
    this.#heights = new Float64Array(points.length);
    this.#xz = new Float64Array(2 * points.length);
    for (let i = 0; i < points.length; i++) {
      this.#heights[i] = points[i].y;
      this.#xz[2 * i] = points[i].x;
      this.#xz[2 * i + 1] = points[i].z;
    }
    this.#near = new Int32Array(points.length);
  }

  cross(row: Row): void {
    const heights = this.#heights, xz = this.#xz, near = this.#near;
    widen(emptyBounds(bounds), this.xyz, row.first, row.count + 1, row.u);
    widen(bounds, this.xyz, row.first + row.v, row.count + 1, row.u);
    let count = 0;
    const right = bounds[3], top = bounds[4];
    const back = row.v === 0 ? -Infinity : bounds[2], front = row.v === 0 ? Infinity : bounds[5];
    for (let i = lowerBound(heights, bounds[1]); i < heights.length && heights[i] < top; i++) {
      near[count] = i;
      count += +(xz[2 * i] <= right) & +(xz[2 * i + 1] >= back) & +(xz[2 * i + 1] <= front);
    }
    if (count > 0) this.#crossEach(row, count);
  }

  #crossEach({ first, count, u, v }: Row, nearCount: number): void {
    const { xyz, points, crossings } = this, near = this.#near, heights = this.#heights;
    for (let i = 0, a = first; i < count; i++, a += u) {
      const b = a + u, c = b + v, d = a + v;
      const ya = xyz[3 * a + 1], yb = xyz[3 * b + 1], yc = xyz[3 * c + 1], yd = xyz[3 * d + 1];
      const low = Math.min(ya, yb, yc, yd), high = Math.max(ya, yb, yc, yd);
      let next = 0;
      for (let end = nearCount; next < end;) {
        const middle = (next + end) >>> 1;
        if (heights[near[middle]] < low) next = middle + 1;
        else end = middle;
      }
      for (; next < nearCount && heights[near[next]] < high; next++) {
        const ray = near[next];
        crossings[ray] += v === 0
          ? +crossesEdge(xyz, a, b, points[ray])
          : quadCrossings(xyz, a, u, v, points[ray]);
      }
    }
  }
}

/** The caller has checked that the edge spans the point's y. */
function crossesEdge(xyz: Float64Array, a: number, b: number, { x, y }: Point): boolean {
  const fraction = (y - xyz[3 * a + 1]) / (xyz[3 * b + 1] - xyz[3 * a + 1]);
  return xyz[3 * a] + fraction * (xyz[3 * b] - xyz[3 * a]) > x;
}

const corners = new Int32Array(4);

/** The quad is a fan about its centre, so two blocks agree on a warped face between them. */
function quadCrossings(
  xyz: Float64Array,
  first: number,
  along: number,
  across: number,
  { x, y, z }: Point,
): number {
  corners[0] = first;
  corners[1] = first + along;
  corners[2] = first + along + across;
  corners[3] = first + across;
  let cx = 0, cy = 0, cz = 0, behind = 0;
  for (let c = 0; c < 4; c++) {
    behind += +(xyz[3 * corners[c] + 2] < z) - +(xyz[3 * corners[c] + 2] > z);
  }
  if (behind === 4 || behind === -4) return 0;
  for (let c = 0; c < 4; c++) {
    cx += (xyz[3 * corners[c]] - x) / 4;
    cy += (xyz[3 * corners[c] + 1] - y) / 4;
    cz += (xyz[3 * corners[c] + 2] - z) / 4;
  }
  let count = 0;
  for (let c = 0; c < 4; c++) {
    const a = 3 * corners[c], b = 3 * corners[(c + 1) % 4];
    const ay = xyz[a + 1] - y, az = xyz[a + 2] - z, by = xyz[b + 1] - y, bz = xyz[b + 2] - z;
    // The weights of the triangle's corners where the ray's line meets its plane.
    const u = by * cz - bz * cy, v = cy * az - cz * ay, w = ay * bz - az * by;
    const isHit = (u > 0 && v > 0 && w > 0) || (u < 0 && v < 0 && w < 0);
    if (isHit && (u * (xyz[a] - x) + v * (xyz[b] - x) + w * cx) * u > 0) count++;
  }
  return count;
}
