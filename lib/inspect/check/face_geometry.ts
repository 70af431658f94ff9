/** The centres and areas of faces as OpenFOAM defines them, which finite volumes are judged by. */

import type { SideBatch } from "../../mesh/topology/side_batches.ts";
import { measureFans } from "./fans.ts";

const THIRD = 1 / 3;

/** A quad that tapers or warps by less than this is a parallelogram but for round-off. */
const PARALLEL = 1e-13;

/**
 * Puts six numbers for each of `count` sides into `out`: its centre and its area vector. An edge
 * lies in the plane z = 0. A face is a fan of triangles about the mean of its corners, and its
 * centre the mean of theirs by area.
 *
 * A quad's fan is worked out from its diagonals c and u, their sum e and their difference f. The
 * triangles' area vectors go as s + p, s + q, s - p and s - q, and their centres as -e, f, e, -f.
 */
export function measureSides(
  xyz: Float64Array,
  corners: Int32Array,
  offsets: Int32Array,
  count: number,
  out: Float64Array,
): void {
  for (let side = 0, at = 0; side < count; side++, at += 6) {
    const start = offsets[side], size = offsets[side + 1] - start;
    if (size !== 4) {
      if (size === 3) measureTriangle(xyz, corners, start, out, at);
      else if (size === 2) measureEdge(xyz, corners, start, out, at);
      else measureFans(xyz, corners, offsets, side, side + 1, out);
      continue;
    }
    const a = 3 * corners[start], b = 3 * corners[start + 1];
    const c = 3 * corners[start + 2], d = 3 * corners[start + 3];
    const x = xyz[a], y = xyz[a + 1], z = xyz[a + 2];
    const bx = xyz[b] - x, by = xyz[b + 1] - y, bz = xyz[b + 2] - z;
    const cx = xyz[c] - x, cy = xyz[c + 1] - y, cz = xyz[c + 2] - z;
    const dx = xyz[d] - x, dy = xyz[d + 1] - y, dz = xyz[d + 2] - z;
    const ux = dx - bx, uy = dy - by, uz = dz - bz;
    // Twice the gap between the middles of the diagonals.
    const wx = cx - bx - dx, wy = cy - by - dy, wz = cz - bz - dz;
    const sx = cy * uz - cz * uy, sy = cz * ux - cx * uz, sz = cx * uy - cy * ux;
    let mx = (bx + cx + dx) / 4, my = (by + cy + dy) / 4, mz = (bz + cz + dz) / 4;
    const diagonals = cx * cx + cy * cy + cz * cz + ux * ux + uy * uy + uz * uz;
    const gap = wx * wx + wy * wy + wz * wz;
    if (gap * diagonals > PARALLEL * PARALLEL * (sx * sx + sy * sy + sz * sz)) {
      const ex = cx + ux, ey = cy + uy, ez = cz + uz, fx = cx - ux, fy = cy - uy, fz = cz - uz;
      const px = (ey * wz - ez * wy) / 2,
        py = (ez * wx - ex * wz) / 2,
        pz = (ex * wy - ey * wx) / 2;
      const qx = (fy * wz - fz * wy) / 2,
        qy = (fz * wx - fx * wz) / 2,
        qz = (fx * wy - fy * wx) / 2;
      const ab = norm(sx + px, sy + py, sz + pz), cd = norm(sx - px, sy - py, sz - pz);
      const bc = norm(sx + qx, sy + qy, sz + qz), da = norm(sx - qx, sy - qy, sz - qz);
      const total = ab + bc + cd + da, weight = total > 0 ? 1 / (6 * total) : 0;
      const g = weight * (cd - ab), h = weight * (bc - da);
      mx += g * ex + h * fx;
      my += g * ey + h * fy;
      mz += g * ez + h * fz;
    }
    out[at] = x + mx;
    out[at + 1] = y + my;
    out[at + 2] = z + mz;
    out[at + 3] = sx / 2;
    out[at + 4] = sy / 2;
    out[at + 5] = sz / 2;
  }
}

/** The same for the first `count` of the listed sides, which are triangles. */
export function measureTriangles(
  xyz: Float64Array,
  { corners, offsets }: SideBatch,
  sides: Int32Array,
  count: number,
  out: Float64Array,
): void {
  for (let i = 0; i < count; i++) {
    measureTriangle(xyz, corners, offsets[sides[i]], out, 6 * sides[i]);
  }
}

function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

function measureEdge(
  xyz: Float64Array,
  corners: Int32Array,
  start: number,
  out: Float64Array,
  at: number,
): void {
  const a = 3 * corners[start], b = 3 * corners[start + 1];
  for (let axis = 0; axis < 3; axis++) out[at + axis] = (xyz[a + axis] + xyz[b + axis]) / 2;
  out[at + 3] = xyz[b + 1] - xyz[a + 1];
  out[at + 4] = xyz[a] - xyz[b];
  out[at + 5] = 0;
}

function measureTriangle(
  xyz: Float64Array,
  corners: Int32Array,
  start: number,
  out: Float64Array,
  at: number,
): void {
  const o = 3 * corners[start], a = 3 * corners[start + 1], b = 3 * corners[start + 2];
  const x = xyz[o], y = xyz[o + 1], z = xyz[o + 2];
  const ax = xyz[a] - x, ay = xyz[a + 1] - y, az = xyz[a + 2] - z;
  const bx = xyz[b] - x, by = xyz[b + 1] - y, bz = xyz[b + 2] - z;
  out[at] = x + (ax + bx) * THIRD;
  out[at + 1] = y + (ay + by) * THIRD;
  out[at + 2] = z + (az + bz) * THIRD;
  out[at + 3] = (ay * bz - az * by) / 2;
  out[at + 4] = (az * bx - ax * bz) / 2;
  out[at + 5] = (ax * by - ay * bx) / 2;
}
