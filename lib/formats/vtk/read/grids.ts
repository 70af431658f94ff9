/** The points and cells of the structured kinds of dataset. */

import { LIMITS } from "../../../io/limits.ts";
import { withThousands } from "../../../io/wording.ts";
import { gridNodeCount, isLeftHanded, type Triple } from "../../../mesh/grids.ts";
import { gridCellCount, structuredBlock } from "../../../mesh/structured.ts";
import type { Cells } from "./cells.ts";

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** Why a grid cannot be read, if it cannot. A few bytes could describe any number of points. */
export function gridFault(size: Triple, mostBytes: number): string | undefined {
  const shown = `a grid of ${size.join(" by ")} points`;
  if (!size.every((n) => Number.isInteger(n) && n >= 0)) return `found ${shown}`;
  const most = Math.floor(Math.min(LIMITS.count / 8, mostBytes / 24));
  if (Math.max(gridNodeCount(size), ...size) <= most) return undefined;
  return `${shown} is past the limit of ${withThousands(most)} for a file of this size`;
}

/** The points at which the planes of three axes meet, rotated by a matrix and then translated. */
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

/** An extent is the first and the last index along each axis. */
export function extentSize([i0, i1, j0, j1, k0, k1]: readonly number[]): Triple {
  return [i1 - i0 + 1, j1 - j0 + 1, k1 - k0 + 1];
}

/** For each axis, the multiples of its spacing, from the start of the extent. */
export function evenAxes(
  size: Triple,
  spacing: readonly number[],
  extent: readonly number[] = [0, 0, 0, 0, 0, 0],
): Float64Array[] {
  return size.map((n, axis) =>
    new Float64Array(n).map((_, i) => (extent[2 * axis] + i) * spacing[axis])
  );
}

export function gridCells(size: Triple, xyz: Float64Array, keepsInverted = false): Cells {
  const storedCount = gridCellCount(size);
  const grid = { size, firstNode: 0 };
  const mirrored = storedCount > 0 && !keepsInverted && isLeftHanded(xyz, grid, 3);
  const block = structuredBlock(grid, { mirrored });
  return { blocks: storedCount > 0 ? [block] : [], storedCount, extras: [] };
}
