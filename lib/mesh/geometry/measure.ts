/** Lengths, areas and volumes, on corner nodes. */

import { isFixed, nodeOffset } from "../blocks.ts";
import { cellInfo, dimensionOf } from "../cell_types.ts";
import type { CellBlock, FixedBlock, Mesh, PolyhedronBlock, Shape } from "../model.ts";
import { inShortCalls } from "../util/short_calls.ts";

export type Box = [[number, number, number], [number, number, number]];

export function boundingBox(xyz: Float64Array): Box | undefined {
  if (xyz.length === 0) return undefined;
  const box: Box = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
  inShortCalls(xyz.length, 3, (start, end) => widenBox(box, xyz, start, end));
  return box;
}

function widenBox([low, high]: Box, xyz: Float64Array, start: number, end: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let least = low[axis], most = high[axis];
    for (let i = (start + axis) | 0; i < end; i = (i + 3) | 0) {
      const value = xyz[i];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    low[axis] = least;
    high[axis] = most;
  }
}

/** Whether every point lies in the plane z = 0. */
export function isFlat(xyz: Float64Array): boolean {
  for (let i = 2; i < xyz.length; i += 3) if (xyz[i] !== 0) return false;
  return true;
}

/**
 * The last axis along which a mesh has no extent but round-off, or -1. With `atZero`, the plane
 * must also pass through the origin.
 */
export function flatAxis({ nodes, precision = 0 }: Mesh, atZero = false): number {
  const [low, high] = boundingBox(nodes.xyz) ?? [[], []];
  const extents = high.map((value, axis) => value - low[axis]);
  // Fewer digits than a float's would hide real relief.
  const tolerance = Math.max(1e-9, 4 * Math.min(precision, 2 ** -24)) * Math.max(...extents);
  return extents.findLastIndex((extent, axis) =>
    (atZero ? Math.max(-low[axis], high[axis]) : extent) <= tolerance
  );
}

/** The largest magnitude among the values, or NaN if one is. */
export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  inShortCalls(values.length, 1, (start, end) => {
    if (largest >= 0) largest = largestIn(values, start, end, largest);
  });
  return largest;
}

function largestIn(values: Float64Array, start: number, end: number, largest: number): number {
  for (let i = start | 0; i < end; i++) {
    const size = Math.abs(values[i]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return size;
    largest = size;
  }
  return largest;
}

/** The position of the first value that is NaN or infinite, or -1. */
export function firstNotFinite(values: Float64Array): number {
  if (Number.isFinite(largestMagnitude(values))) return -1;
  return values.findIndex((value) => !Number.isFinite(value));
}

export function distance(xyz: Float64Array, a: number, b: number): number {
  const x = xyz[3 * a] - xyz[3 * b];
  const y = xyz[3 * a + 1] - xyz[3 * b + 1];
  const z = xyz[3 * a + 2] - xyz[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Puts into `out` a polygon's normal by the right-hand rule, as long as the polygon's area. */
export function areaVector(
  xyz: Float64Array,
  nodes: Int32Array,
  start: number,
  size: number,
  out: Float64Array,
): Float64Array {
  const origin = 3 * nodes[start];
  out[0] = out[1] = out[2] = 0;
  for (let k = start + 2; k < start + size; k++) {
    const a = 3 * nodes[k - 1];
    const b = 3 * nodes[k];
    const ax = xyz[a] - xyz[origin],
      ay = xyz[a + 1] - xyz[origin + 1],
      az = xyz[a + 2] - xyz[origin + 2];
    const bx = xyz[b] - xyz[origin],
      by = xyz[b + 1] - xyz[origin + 1],
      bz = xyz[b + 2] - xyz[origin + 2];
    out[0] += (ay * bz - az * by) / 2;
    out[1] += (az * bx - ax * bz) / 2;
    out[2] += (ax * by - ay * bx) / 2;
  }
  return out;
}

/** Keeps the compiler from dropping the loads of `prefetchPoints`. */
const fetched = new Float64Array(1);

/** Brings some nodes' coordinates into the cache. In so short a loop, the waits for them overlap. */
export function prefetchPoints(
  xyz: Float64Array,
  nodes: Int32Array,
  start: number,
  end: number,
): void {
  let first = 0, last = 0;
  for (let at = start | 0; at + 1 < end; at = (at + 2) | 0) {
    first += xyz[Math.imul(3, nodes[at])];
    last += xyz[(Math.imul(3, nodes[(at + 1) | 0]) + 2) | 0];
  }
  fetched[0] = first + last;
}

function tetraVolume(xyz: Float64Array, nodes: Int32Array, start: number): number {
  const o = 3 * nodes[start],
    a = 3 * nodes[start + 1],
    b = 3 * nodes[start + 2],
    c = 3 * nodes[start + 3];
  const ax = xyz[a] - xyz[o], ay = xyz[a + 1] - xyz[o + 1], az = xyz[a + 2] - xyz[o + 2];
  const bx = xyz[b] - xyz[o], by = xyz[b + 1] - xyz[o + 1], bz = xyz[b + 2] - xyz[o + 2];
  const cx = xyz[c] - xyz[o], cy = xyz[c + 1] - xyz[o + 1], cz = xyz[c + 2] - xyz[o + 2];
  return ((ay * bz - az * by) * cx + (az * bx - ax * bz) * cy + (ax * by - ay * bx) * cz) / 6;
}

/** Each face is a fan about its centre, so two cells agree on the warped face between them. */
function polyhedronVolume(xyz: Float64Array, block: PolyhedronBlock, index: number): number {
  const { nodes, offsets, cellFaces } = block, { imul } = Math;
  const o = 3 * nodes[offsets[cellFaces[index]]];
  const ox = xyz[o], oy = xyz[o + 1], oz = xyz[o + 2];
  let volume = 0;
  for (let face = cellFaces[index], last = cellFaces[index + 1]; face < last; face++) {
    const start = offsets[face], end = offsets[face + 1];
    if (end - start < 3) continue;
    const p = imul(3, nodes[start]), q = imul(3, nodes[(start + 1) | 0]);
    const px = xyz[p], py = xyz[(p + 1) | 0], pz = xyz[(p + 2) | 0];
    let ax = xyz[q] - px, ay = xyz[(q + 1) | 0] - py, az = xyz[(q + 2) | 0] - pz;
    let x = ax, y = ay, z = az, nx = 0, ny = 0, nz = 0;
    // The normal is summed over quads p a b c, each from its diagonals. The last may close on p.
    for (let at = (start + 2) | 0; at < end; at = (at + 2) | 0) {
      const b = imul(3, nodes[at]), c = ((at + 1) | 0) < end ? imul(3, nodes[(at + 1) | 0]) : p;
      const bx = xyz[b] - px, by = xyz[(b + 1) | 0] - py, bz = xyz[(b + 2) | 0] - pz;
      const cx = xyz[c] - px, cy = xyz[(c + 1) | 0] - py, cz = xyz[(c + 2) | 0] - pz;
      const dx = ax - cx, dy = ay - cy, dz = az - cz;
      x += bx + cx, y += by + cy, z += bz + cz;
      nx += dy * bz - dz * by, ny += dz * bx - dx * bz, nz += dx * by - dy * bx;
      ax = cx, ay = cy, az = cz;
    }
    volume += (x * nx + y * ny + z * nz) / (end - start) +
      (px - ox) * nx + (py - oy) * ny + (pz - oz) * nz;
  }
  return volume / 6;
}

/** The corners of each solid as those of a collapsed hexahedron. */
const AS_HEXAHEDRON: Partial<Record<Shape, string>> = {
  tetra: "01223333",
  pyramid: "01234444",
  wedge: "01223455",
};

export function hexahedronCorners(shape: Shape): Int32Array {
  return Int32Array.from(AS_HEXAHEDRON[shape] ?? "01234567", Number);
}

/**
 * The volume that fans about the centres of the faces give, in three determinants. Opposite sides
 * have the diagonals a and b, c and d, e and f. Each determinant has the sum of one pair, and one
 * diagonal of each other pair.
 */
function solidVolume(xyz: Float64Array, { type, nodes }: FixedBlock): (index: number) => number {
  const { shape, nodeCount: width } = cellInfo(type);
  const [c0, c1, c2, c3, c4, c5, c6, c7] = hexahedronCorners(shape);
  return (index) => {
    const at = index * width;
    const n0 = 3 * nodes[at + c0], n1 = 3 * nodes[at + c1], n2 = 3 * nodes[at + c2];
    const n3 = 3 * nodes[at + c3], n4 = 3 * nodes[at + c4], n5 = 3 * nodes[at + c5];
    const n6 = 3 * nodes[at + c6], n7 = 3 * nodes[at + c7];
    const ox = xyz[n0], oy = xyz[n0 + 1], oz = xyz[n0 + 2];
    const px = xyz[n6], py = xyz[n6 + 1], pz = xyz[n6 + 2];
    const ax = px - xyz[n1], ay = py - xyz[n1 + 1], az = pz - xyz[n1 + 2];
    const bx = xyz[n7] - ox, by = xyz[n7 + 1] - oy, bz = xyz[n7 + 2] - oz;
    const cx = px - xyz[n3], cy = py - xyz[n3 + 1], cz = pz - xyz[n3 + 2];
    const dx = xyz[n5] - ox, dy = xyz[n5 + 1] - oy, dz = xyz[n5 + 2] - oz;
    const ex = px - xyz[n4], ey = py - xyz[n4 + 1], ez = pz - xyz[n4 + 2];
    const fx = xyz[n2] - ox, fy = xyz[n2 + 1] - oy, fz = xyz[n2 + 2] - oz;
    const first = (ax + bx) * (cy * fz - cz * fy) + (ay + by) * (cz * fx - cx * fz) +
      (az + bz) * (cx * fy - cy * fx);
    const second = (cx + dx) * (ey * bz - ez * by) + (cy + dy) * (ez * bx - ex * bz) +
      (cz + dz) * (ex * by - ey * bx);
    const third = (ex + fx) * (ay * dz - az * dy) + (ey + fy) * (az * dx - ax * dz) +
      (ez + fz) * (ax * dy - ay * dx);
    return (first + second + third) / 12;
  };
}

/** Returns a function from a cell of the block to its length, its area or its signed volume. */
export function measurer(xyz: Float64Array, block: CellBlock): (index: number) => number {
  const { nodes } = block;
  const normal = new Float64Array(3);
  const area = (start: number, size: number): number => {
    areaVector(xyz, nodes, start, size, normal);
    return Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  };
  if (block.type === "polygon") {
    return (i) => area(block.offsets[i], block.offsets[i + 1] - block.offsets[i]);
  }
  if (!isFixed(block)) return (i) => polyhedronVolume(xyz, block, i);
  const { shape, dimension, corners, nodeCount: width } = cellInfo(block.type);
  if (dimension === 0) return () => 0;
  if (dimension === 1) return (i) => distance(xyz, nodes[i * width], nodes[i * width + 1]);
  if (dimension === 2) return (i) => area(i * width, corners.length);
  return shape === "tetra" ? (i) => tetraVolume(xyz, nodes, i * width) : solidVolume(xyz, block);
}

/** Returns a function from a face in the plane z = 0 to its area, negative if it runs clockwise. */
export function signedArea(xyz: Float64Array, block: CellBlock): (index: number) => number {
  const { nodes } = block;
  const normal = new Float64Array(3);
  if (!isFixed(block)) {
    const { offsets } = block;
    return (i) => areaVector(xyz, nodes, offsets[i], offsets[i + 1] - offsets[i], normal)[2];
  }
  const { corners, nodeCount: width } = cellInfo(block.type);
  return (i) => areaVector(xyz, nodes, i * width, corners.length, normal)[2];
}

/** A cell has no size if it is thinner than this fraction of its coordinates: a few roundings. */
export const THINNEST = 1e-15;

/**
 * Returns a function from a cell and its measure to the measure's sign: 0 if it is mere round-off,
 * and NaN if a coordinate is not finite.
 */
export function sizeSigner(
  xyz: Float64Array,
  block: CellBlock,
): (index: number, size: number) => number {
  const { nodes } = block;
  const dimension = dimensionOf(block.type);
  const width = isFixed(block) ? nodeOffset(block, 1) : 0;
  return (index, size) => {
    const start = width > 0 ? index * width : nodeOffset(block, index);
    const end = width > 0 ? start + width : nodeOffset(block, index + 1);
    let reach = 0;
    for (let at = start + 1; at < end; at++) {
      reach = Math.max(reach, distance(xyz, nodes[start], nodes[at]));
    }
    const o = 3 * nodes[start];
    const scale = Math.max(reach, Math.abs(xyz[o]), Math.abs(xyz[o + 1]), Math.abs(xyz[o + 2]));
    if (!Number.isFinite(scale)) return NaN;
    const section = dimension === 3 ? reach * reach : dimension === 2 ? reach : 1;
    return Math.abs(size) <= THINNEST * scale * section ? 0 : Math.sign(size);
  };
}
