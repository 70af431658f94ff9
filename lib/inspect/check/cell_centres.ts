/** The centres of cells as OpenFOAM defines them. */

import type { SideBatch } from "../../mesh/topology/side_batches.ts";

/** Puts four numbers for each cell into `out`: its centre, and the sign of its size. */
export function centreTetrahedra(xyz: Float64Array, nodes: Int32Array, out: Float64Array): void {
  for (let at = 0; at < nodes.length; at += 4) {
    const o = 3 * nodes[at], a = 3 * nodes[at + 1], b = 3 * nodes[at + 2], c = 3 * nodes[at + 3];
    const x = xyz[o], y = xyz[o + 1], z = xyz[o + 2];
    const ax = xyz[a] - x, ay = xyz[a + 1] - y, az = xyz[a + 2] - z;
    const bx = xyz[b] - x, by = xyz[b + 1] - y, bz = xyz[b + 2] - z;
    const cx = xyz[c] - x, cy = xyz[c + 1] - y, cz = xyz[c + 2] - z;
    out[at] = x + (ax + bx + cx) / 4;
    out[at + 1] = y + (ay + by + cy) / 4;
    out[at + 2] = z + (az + bz + cz) / 4;
    out[at + 3] = Math.sign(
      (ay * bz - az * by) * cx + (az * bx - ax * bz) * cy + (ax * by - ay * bx) * cz,
    );
  }
}

/**
 * The same for the cells of a batch, from their measured sides. Each side is the base of a pyramid,
 * whose apex is the mean of the sides' centres.
 */
export function centreCells(
  { firstCell, cellCount, cellSides }: SideBatch,
  sides: Float64Array,
  dimension: number,
  out: Float64Array,
): void {
  for (let i = 0; i < cellCount; i++) {
    const cell = firstCell + i, first = cellSides[i], last = cellSides[i + 1];
    let mx = 0, my = 0, mz = 0;
    for (let s = 6 * first; s < 6 * last; s += 6) {
      mx += sides[s];
      my += sides[s + 1];
      mz += sides[s + 2];
    }
    mx /= last - first;
    my /= last - first;
    mz /= last - first;
    let cx = 0, cy = 0, cz = 0, total = 0;
    for (let s = 6 * first; s < 6 * last; s += 6) {
      const x = sides[s] - mx, y = sides[s + 1] - my, z = sides[s + 2] - mz;
      const size = x * sides[s + 3] + y * sides[s + 4] + z * sides[s + 5];
      cx += size * x;
      cy += size * y;
      cz += size * z;
      total += size;
    }
    const weight = total === 0 ? 0 : dimension / (dimension + 1) / total;
    out[4 * cell] = mx + weight * cx;
    out[4 * cell + 1] = my + weight * cy;
    out[4 * cell + 2] = mz + weight * cz;
    out[4 * cell + 3] = Math.sign(total);
  }
}
