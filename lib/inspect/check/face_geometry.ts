/** The centres of faces and cells as OpenFOAM defines them, which finite volumes are judged by. */

import { THINNEST } from "../../mesh/geometry/measure.ts";
import type { SideBatch } from "../../mesh/topology/side_batches.ts";

const THIRD = 1 / 3;

/** A quad that tapers or warps by less than this is a parallelogram but for round-off. */
const PARALLEL = 1e-13;

/**
 * Puts a side's centre and then its area vector at `at`. An edge lies in the plane z = 0. A face
 * is a fan of triangles about the mean of its corners, and its centre the mean of theirs by area.
 */
export function measureSide(
  xyz: Float64Array,
  corners: Int32Array,
  start: number,
  end: number,
  out: Float64Array,
  at = 0,
): void {
  if (end - start === 4) measureQuad(xyz, corners, start, out, at);
  else if (end - start === 3) measureTriangle(xyz, corners, start, out, at);
  else if (end - start === 2) measureEdge(xyz, corners, start, out, at);
  else measureFans(xyz, corners, Int32Array.of(start, end), 0, 1, out.subarray(at));
}

/** Puts six numbers for each side of the batch into `out`, as `measureSide` does. */
export function measureSides(xyz: Float64Array, batch: SideBatch, out: Float64Array): void {
  const { cellCount, cellSides, corners, offsets } = batch;
  for (let side = 0, count = cellSides[cellCount]; side < count; side++) {
    measureSide(xyz, corners, offsets[side], offsets[side + 1], out, 6 * side);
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

/**
 * `measureSides` for polyhedra, which costs little more with their aspect ratios. `aspects` gets
 * that of each cell whose volume is positive beyond doubt, and 0 for the others.
 */
export function measurePolyhedra(
  xyz: Float64Array,
  { firstCell, cellCount, cellSides, corners, offsets }: SideBatch,
  out: Float64Array,
  aspects: Float64Array,
): void {
  out[0] = touchPoints(xyz, corners, offsets[0], offsets[cellSides[cellCount]]);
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

/** Nodes may lie all over memory. A loop that only fetches them overlaps its waits. */
function touchPoints(xyz: Float64Array, nodes: Int32Array, start: number, end: number): number {
  let sum = 0;
  for (let k = start | 0; k < end; k++) sum += xyz[Math.imul(3, nodes[k]) + 1 | 0];
  return sum;
}

/** Measures the faces `first` to `last`, and returns what `aspects` gets for a cell that has them. */
function measureFans(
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
    mx /= end - start;
    my /= end - start;
    mz /= end - start;
    const a = 3 * corners[end - 1];
    let ax = xyz[a] - mx, ay = xyz[a + 1] - my, az = xyz[a + 2] - mz;
    let sx = 0, sy = 0, sz = 0, cx = 0, cy = 0, cz = 0, total = 0;
    for (let k = start; k < end; k++) {
      const p = Math.imul(3, corners[k]);
      const bx = xyz[p] - mx, by = xyz[p + 1 | 0] - my, bz = xyz[p + 2 | 0] - mz;
      const edge = (bx - ax) * (bx - ax) + (by - ay) * (by - ay) + (bz - az) * (bz - az);
      if (edge > longest) longest = edge;
      if (edge < shortest) shortest = edge;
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

/**
 * A fan in few operations. With the diagonals c and u, and e and f for their sum and difference,
 * the triangles' area vectors go as s + p, s + q, s - p and s - q, and their centres as -e, f, e, -f.
 */
function measureQuad(
  xyz: Float64Array,
  corners: Int32Array,
  start: number,
  out: Float64Array,
  at: number,
): void {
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
    const px = (ey * wz - ez * wy) / 2, py = (ez * wx - ex * wz) / 2, pz = (ex * wy - ey * wx) / 2;
    const qx = (fy * wz - fz * wy) / 2, qy = (fz * wx - fx * wz) / 2, qz = (fx * wy - fy * wx) / 2;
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
