/** Measures polyhedra and their faces, each a fan of triangles about the mean of its corners. */

import { prefetchPoints, THINNEST } from "../../mesh/geometry/measure.ts";
import type { SideBatch } from "../../mesh/topology/side_batches.ts";

/** Extremes are picked by index, since no branch could predict them. */
const choices = new Float64Array(3);

/**
 * Puts into `out` what `measureSides` would. `aspects` gets the aspect ratio of each cell whose
 * volume is positive beyond doubt, and 0 for the others, which must be looked at more closely.
 */
export function measurePolyhedra(
  xyz: Float64Array,
  { firstCell, cellCount, cellSides, corners, offsets }: SideBatch,
  out: Float64Array,
  aspects: Float64Array,
): void {
  prefetchPoints(xyz, corners, offsets[0], offsets[cellSides[cellCount]]);
  for (let i = 0; i < cellCount; i++) {
    aspects[firstCell + i] = measureFans(
      xyz,
      corners,
      offsets,
      cellSides[i],
      cellSides[i + 1],
      out,
    );
  }
}

/** Measures the faces `first` to `last`, and returns what `aspects` gets for a cell that has them. */
export function measureFans(
  xyz: Float64Array,
  corners: Int32Array,
  offsets: Int32Array,
  first: number,
  last: number,
  out: Float64Array,
): number {
  const o = 3 * corners[offsets[first]], ox = xyz[o], oy = xyz[o + 1], oz = xyz[o + 2];
  let longest = 0, shortest = Infinity, volume = 0, spread = 0;
  for (let face = first | 0; face < last; face++) {
    const start = offsets[face], end = offsets[face + 1];
    let mx = 0, my = 0, mz = 0;
    for (let k = start; k < end; k++) {
      const p = Math.imul(3, corners[k]);
      mx += xyz[p];
      my += xyz[p + 1 | 0];
      mz += xyz[p + 2 | 0];
    }
    const share = 1 / (end - start);
    mx *= share;
    my *= share;
    mz *= share;
    const a = 3 * corners[end - 1];
    let ax = xyz[a] - mx, ay = xyz[a + 1] - my, az = xyz[a + 2] - mz;
    let sx = 0, sy = 0, sz = 0, cx = 0, cy = 0, cz = 0, total = 0;
    for (let k = start; k < end; k++) {
      const p = Math.imul(3, corners[k]);
      const bx = xyz[p] - mx, by = xyz[p + 1 | 0] - my, bz = xyz[p + 2 | 0] - mz;
      const edge = (bx - ax) * (bx - ax) + (by - ay) * (by - ay) + (bz - az) * (bz - az);
      choices[0] = longest;
      choices[1] = edge;
      choices[2] = shortest;
      longest = choices[+(edge > longest)];
      shortest = choices[2 - +(edge < shortest)];
      const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
      sx += nx;
      sy += ny;
      sz += nz;
      const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
      cx += area * (ax + bx);
      cy += area * (ay + by);
      cz += area * (az + bz);
      total += area;
      ax = bx;
      ay = by;
      az = bz;
    }
    const weight = total > 0 ? 1 / (3 * total) : 0, at = 6 * face;
    out[at] = mx + weight * cx;
    out[at + 1] = my + weight * cy;
    out[at + 2] = mz + weight * cz;
    out[at + 3] = sx / 2;
    out[at + 4] = sy / 2;
    out[at + 5] = sz / 2;
    volume += (mx - ox) * sx + (my - oy) * sy + (mz - oz) * sz;
    spread += Math.abs(mx - ox) + Math.abs(my - oy) + Math.abs(mz - oz);
  }
  // No corner is farther than `reach` from the first.
  const reach = spread + (offsets[last] - offsets[first]) * Math.sqrt(longest);
  const scale = reach + Math.abs(ox) + Math.abs(oy) + Math.abs(oz);
  const isSound = shortest > 0 && volume / 6 > 100 * THINNEST * scale * reach * reach;
  return isSound ? Math.sqrt(longest / shortest) : 0;
}
