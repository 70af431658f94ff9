/** The points and cells of the structured kinds of dataset. */

import { LIMITS } from "../../../io/limits.ts";
import { grouped } from "../../../io/wording.ts";
import type { Grid } from "../../../mesh/model.ts";
import { gridCellCount, structuredBlock } from "../../../mesh/structured.ts";
import type { Cells } from "./cells.ts";

export type GridSize = Grid["size"];

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function pointCount([ni, nj, nk]: GridSize): number {
  return ni * nj * nk;
}

/** Why a grid cannot be read, if it cannot. A few bytes could describe any number of points. */
export function gridFault(size: GridSize, mostBytes: number): string | undefined {
  const shown = `a grid of ${size.join(" by ")} points`;
  if (!size.every((n) => Number.isInteger(n) && n >= 0)) return `found ${shown}`;
  const most = Math.floor(Math.min(LIMITS.count / 8, mostBytes / 24));
  if (Math.max(pointCount(size), ...size) <= most) return undefined;
  return `${shown} is past the limit of ${grouped(most)} for a file of this size`;
}

/** The points at which the planes of three axes meet, turned by a matrix and then moved. */
export function crossingPoints(
  [xs, ys, zs]: readonly Float64Array[],
  origin: readonly number[] = [0, 0, 0],
  direction: readonly number[] = IDENTITY,
): Float64Array {
  const xyz = new Float64Array(3 * xs.length * ys.length * zs.length);
  for (let axis = 0; axis < 3 && xyz.length > 0; axis++) {
    const [a, b, c] = direction.slice(3 * axis);
    let at = axis - 3;
    for (const z of zs) {
      for (const y of ys) for (const x of xs) xyz[at += 3] = origin[axis] + (a * x + b * y + c * z);
    }
  }
  return xyz;
}

/** For each axis, the multiples of its spacing, from the `first`. */
export function evenAxes(
  size: GridSize,
  spacing: readonly number[],
  first: readonly number[] = [0, 0, 0],
): Float64Array[] {
  return size.map((n, axis) =>
    new Float64Array(n).map((_, i) => (first[axis] + i) * spacing[axis])
  );
}

export function gridCells(size: GridSize, xyz: Float64Array): Cells {
  const storedCount = gridCellCount(size);
  const block = structuredBlock({ size, firstNode: 0 }, { mirrored: isLeftHanded(size, xyz) });
  return { blocks: storedCount > 0 ? [block] : [], storedCount, extras: [] };
}

/** Judged by the cell in the middle, since those at the ends may be collapsed. */
function isLeftHanded(size: GridSize, xyz: Float64Array): boolean {
  if (size.some((n) => n < 2)) return false;
  const strides = [1, size[0], size[0] * size[1]];
  const node = size.reduce((sum, n, axis) => sum + ((n - 2) >> 1) * strides[axis], 0);
  const [u, v, w] = strides.map((stride) =>
    [0, 1, 2].map((axis) => xyz[3 * (node + stride) + axis] - xyz[3 * node + axis])
  );
  const volume = u[0] * (v[1] * w[2] - v[2] * w[1]) + u[1] * (v[2] * w[0] - v[0] * w[2]) +
    u[2] * (v[0] * w[1] - v[1] * w[0]);
  return volume < 0;
}
