/** The centres of faces and cells as OpenFOAM defines them, which finite volumes are judged by. */

import { cellCount, placedBlocks } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";

const THIRD = 1 / 3;

/**
 * Puts a side's centre and then its area vector at `at`. An edge lies in the plane z = 0. A face
 * is a fan of triangles about the mean of its corners, and its centre the mean of theirs by area.
 */
export function measureSide(
  xyz: Float64Array,
  corners: Int32Array,
  size: number,
  out: Float64Array,
  at = 0,
): void {
  if (size === 3) return measureTriangle(xyz, corners, out, at);
  let mx = 0, my = 0, mz = 0;
  for (let k = 0; k < size; k++) {
    const p = 3 * corners[k];
    mx += xyz[p];
    my += xyz[p + 1];
    mz += xyz[p + 2];
  }
  mx /= size;
  my /= size;
  mz /= size;
  let p = 3 * corners[size - 1];
  let ax = xyz[p] - mx, ay = xyz[p + 1] - my, az = xyz[p + 2] - mz;
  let sx = size === 2 ? 4 * ay : 0, sy = size === 2 ? -4 * ax : 0, sz = 0;
  let cx = 0, cy = 0, cz = 0, total = 0;
  for (let k = 0; k < size && size > 2; k++) {
    p = 3 * corners[k];
    const bx = xyz[p] - mx, by = xyz[p + 1] - my, bz = xyz[p + 2] - mz;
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
  const weight = total > 0 ? 1 / (3 * total) : 0;
  out[at] = mx + weight * cx;
  out[at + 1] = my + weight * cy;
  out[at + 2] = mz + weight * cz;
  out[at + 3] = sx / 2;
  out[at + 4] = sy / 2;
  out[at + 5] = sz / 2;
}

function measureTriangle(
  xyz: Float64Array,
  corners: Int32Array,
  out: Float64Array,
  at: number,
): void {
  const o = 3 * corners[0], a = 3 * corners[1], b = 3 * corners[2];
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

/** Four numbers for each cell of a dimension: its centre, and the sign of its size. */
export function cellCentres(mesh: Mesh, dimension: number): Float64Array {
  const { xyz } = mesh.nodes;
  const centres = new Float64Array(4 * cellCount(mesh));
  let sides = new Float64Array(36);
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    if (block.type === "tetra4") {
      tetrahedronCentres(xyz, block.nodes, centres.subarray(4 * start));
      continue;
    }
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const count = walker.count(i);
      if (6 * count > sides.length) sides = new Float64Array(12 * count);
      for (let side = 0; side < count; side++) {
        const size = walker.load(i, side);
        measureSide(xyz, walker.corners, size, sides, 6 * side);
      }
      centreOfPyramids(sides, count, dimension, centres, 4 * (start + i));
    }
  }
  return centres;
}

function tetrahedronCentres(xyz: Float64Array, nodes: Int32Array, out: Float64Array): void {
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

/** Each side is the base of a pyramid, whose apex is the mean of the sides' centres. */
function centreOfPyramids(
  sides: Float64Array,
  count: number,
  dimension: number,
  out: Float64Array,
  at: number,
): void {
  let mx = 0, my = 0, mz = 0;
  for (let s = 0; s < 6 * count; s += 6) {
    mx += sides[s] / count;
    my += sides[s + 1] / count;
    mz += sides[s + 2] / count;
  }
  let cx = 0, cy = 0, cz = 0, total = 0;
  for (let s = 0; s < 6 * count; s += 6) {
    const x = sides[s] - mx, y = sides[s + 1] - my, z = sides[s + 2] - mz;
    const size = x * sides[s + 3] + y * sides[s + 4] + z * sides[s + 5];
    cx += size * x;
    cy += size * y;
    cz += size * z;
    total += size;
  }
  const weight = total === 0 ? 0 : dimension / (dimension + 1) / total;
  out[at] = mx + weight * cx;
  out[at + 1] = my + weight * cy;
  out[at + 2] = mz + weight * cz;
  out[at + 3] = Math.sign(total);
}
