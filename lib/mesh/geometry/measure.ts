/** Lengths, areas and volumes, on corner nodes. */

import { isFixed, nodeOffset } from "../blocks.ts";
import { cellInfo, dimensionOf } from "../cell_types.ts";
import type { CellBlock } from "../model.ts";
import { SideWalker } from "../topology/sides.ts";

export type Box = [[number, number, number], [number, number, number]];

export function boundingBox(xyz: Float64Array): Box | undefined {
  if (xyz.length === 0) return undefined;
  const box: Box = [[Infinity, Infinity, Infinity], [-Infinity, -Infinity, -Infinity]];
  for (let axis = 0; axis < 3; axis++) {
    for (let i = axis; i < xyz.length; i += 3) {
      if (xyz[i] < box[0][axis]) box[0][axis] = xyz[i];
      if (xyz[i] > box[1][axis]) box[1][axis] = xyz[i];
    }
  }
  return box;
}

/** Whether every point lies in the plane z = 0. */
export function isFlat(xyz: Float64Array): boolean {
  for (let i = 2; i < xyz.length; i += 3) if (xyz[i] !== 0) return false;
  return true;
}

/** The position of the first value that is NaN or infinite, or -1. */
export function firstNotFinite(values: Float64Array): number {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return at;
  return -1;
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
function volumeByFaces(xyz: Float64Array, block: CellBlock): (index: number) => number {
  const sides = new SideWalker(block);
  const normal = new Float64Array(3);
  return (index) => {
    let volume = 0;
    let origin = -1;
    for (let side = 0, count = sides.count(index); side < count; side++) {
      const size = sides.load(index, side);
      const { corners } = sides;
      if (origin < 0) origin = 3 * corners[0];
      areaVector(xyz, corners, 0, size, normal);
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0;
        for (let k = 0; k < size; k++) sum += xyz[3 * corners[k] + axis] - xyz[origin + axis];
        volume += normal[axis] * sum / size;
      }
    }
    return volume / 3;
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
  if (!isFixed(block)) return volumeByFaces(xyz, block);
  const { shape, dimension, corners, nodeCount: width } = cellInfo(block.type);
  if (dimension === 0) return () => 0;
  if (dimension === 1) return (i) => distance(xyz, nodes[i * width], nodes[i * width + 1]);
  if (dimension === 2) return (i) => area(i * width, corners.length);
  return shape === "tetra" ? (i) => tetraVolume(xyz, nodes, i * width) : volumeByFaces(xyz, block);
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
