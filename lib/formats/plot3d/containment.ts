/** Tells which points lie inside a structured block, from its outline alone. */

import { visitOutline } from "../../mesh/grids.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { Grid } from "../../mesh/model.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Those from which a ray along x crosses the outline an odd number of times. */
export function pointsInside<T extends Point>(
  xyz: Float64Array,
  grid: Grid,
  points: readonly T[],
): T[] {
  if (points.length === 0) return [];
  const sorted = points.toSorted((a, b) => a.y - b.y);
  const heights = new Float64Array(sorted.map(({ y }) => y));
  const crossings = new Uint8Array(sorted.length);
  visitOutline(grid, (corners) => {
    let low = Infinity, high = -Infinity, back = Infinity, front = -Infinity;
    for (let c = 0; c < corners.length; c++) {
      const y = xyz[3 * corners[c] + 1], z = xyz[3 * corners[c] + 2];
      if (y < low) low = y;
      if (y > high) high = y;
      if (z < back) back = z;
      if (z > front) front = z;
    }
    for (let i = lowerBound(heights, low); i < heights.length && heights[i] < high; i++) {
      const point = sorted[i];
      if (corners.length === 2) crossings[i] += +crossesEdge(xyz, corners, point);
      else if (point.z >= back && point.z <= front) {
        crossings[i] += quadCrossings(xyz, corners, point);
      }
    }
  });
  return sorted.filter((_, i) => crossings[i] % 2 === 1);
}

/** The caller has checked that the edge spans the point's y. */
function crossesEdge(xyz: Float64Array, [a, b]: Int32Array, { x, y }: Point): boolean {
  const fraction = (y - xyz[3 * a + 1]) / (xyz[3 * b + 1] - xyz[3 * a + 1]);
  return xyz[3 * a] + fraction * (xyz[3 * b] - xyz[3 * a]) > x;
}

/** The quad is a fan about its centre, so two blocks agree on a warped face between them. */
function quadCrossings(xyz: Float64Array, corners: Int32Array, { x, y, z }: Point): number {
  let cx = 0, cy = 0, cz = 0;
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
