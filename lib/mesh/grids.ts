/** The nodes and the outline of structured blocks, without making their cells. */

import { isFixed, type PlacedBlock, placedBlocks } from "./blocks.ts";
import type { FixedBlock, Grid, Mesh } from "./model.ts";
import { cornerSteps } from "./structured.ts";

export type Triple = readonly [number, number, number];

export interface PlacedGrid extends PlacedBlock {
  readonly block: FixedBlock;
  readonly grid: Grid;
}

/** The structured blocks of a mesh, in order. */
export function gridsOf(mesh: Mesh): PlacedGrid[] {
  return placedBlocks(mesh).flatMap(({ block, start, end }) =>
    isFixed(block) && block.grid ? [{ block, start, end, grid: block.grid }] : []
  );
}

export function gridNodeCount([ni, nj, nk]: Triple): number {
  return ni * nj * nk;
}

/** What one step along i, j and k adds to a node's index. */
export function stridesOf([ni, nj]: Triple): Triple {
  return [1, ni, ni * nj];
}

/** The axes along which a block has more than one node. */
export function axesOf(size: Triple): number[] {
  return [0, 1, 2].filter((axis) => size[axis] > 1);
}

/** A node's i, j and k in its block, from 0. */
export function indicesOf({ size: [ni, nj], firstNode }: Grid, node: number): Triple {
  const local = node - firstNode;
  return [local % ni, Math.floor(local / ni) % nj, Math.floor(local / (ni * nj))];
}

/** Visits the first node of each cell in a box of indices. An axis with `low` = `high` is flat. */
export function visitCellOrigins(
  { size, firstNode }: Grid,
  low: readonly number[],
  high: readonly number[],
  visit: (node: number) => void,
): void {
  const [endI, endJ, endK] = high.map((end, axis) => Math.max(end, low[axis] + 1));
  for (let k = low[2]; k < endK; k++) {
    for (let j = low[1]; j < endJ; j++) {
      const row = firstNode + size[0] * (j + size[1] * k);
      for (let i = low[0]; i < endI; i++) visit(row + i);
    }
  }
}

/**
 * Visits the quads around a solid block, or the edges around a flat one. They point outward, or
 * run counter-clockwise, if the block is right-handed.
 */
export function visitOutline(grid: Grid, visit: (corners: Int32Array) => void): void {
  const axes = axesOf(grid.size);
  const strides = stridesOf(grid.size);
  const corners = new Int32Array(axes.length === 3 ? 4 : 2);
  axes.forEach((normal, n) => {
    const [u, v] = [1, 2].map((offset) => strides[axes[(n + offset) % axes.length]]);
    const onFarSide = axes.length === 3 ? [0, u, u + v, v] : n === 0 ? [0, u] : [u, 0];
    for (const far of [false, true]) {
      const steps = far ? onFarSide : onFarSide.toReversed();
      const high = grid.size.map((count, axis) => axis !== normal || far ? count - 1 : 0);
      const low = high.map((last, axis) => axis === normal ? last : 0);
      visitCellOrigins(grid, low, high, (node) => {
        for (let c = 0; c < steps.length; c++) corners[c] = node + steps[c];
        visit(corners);
      });
    }
  });
}

/** Whether the cells of a block are flipped against the order of i, j and k. */
export function isMirrored({ block, grid: { size } }: PlacedGrid): boolean {
  const axes = axesOf(size), corners = cornerSteps(block) ?? block.nodes;
  return axes.length > 1 && corners[1] - corners[0] !== stridesOf(size)[axes[0]];
}

/** Whether the signed volume of a block, or its area in 2D, is negative in i, j, k order. */
export function isLeftHanded(xyz: Float64Array, grid: Grid, dimension: 2 | 3): boolean {
  if (axesOf(grid.size).length !== dimension) return false;
  if (dimension === 3) return gridVolume(xyz, grid) < 0;
  const offset = (node: number, axis: number) =>
    xyz[3 * node + axis] - xyz[3 * grid.firstNode + axis];
  let total = 0;
  visitOutline(grid, ([a, b]) => {
    total += offset(a, 0) * offset(b, 1) - offset(b, 0) * offset(a, 1);
  });
  return total < 0;
}

/** 24 times the signed volume of a solid block. */
function gridVolume(xyz: Float64Array, { size, firstNode }: Grid): number {
  const strides = stridesOf(size);
  let total = 0;
  for (let normal = 0; normal < 3; normal++) {
    const u = (normal + 1) % 3, v = (normal + 2) % 3;
    const across = (size[normal] - 1) * strides[normal];
    for (let row = 0; row < size[v] - 1; row++) {
      const near = firstNode + row * strides[v];
      total += rowFlux(xyz, firstNode, near + across, size[u] - 1, strides[u], strides[v]) -
        rowFlux(xyz, firstNode, near, size[u] - 1, strides[u], strides[v]);
    }
  }
  return total;
}

/** 8 times the flux of the position from `origin` through a row of quads, with edges `u` and `v`. */
function rowFlux(
  xyz: Float64Array,
  origin: number,
  first: number,
  count: number,
  u: number,
  v: number,
): number {
  const x = xyz[3 * origin], y = xyz[3 * origin + 1], z = xyz[3 * origin + 2];
  let total = 0;
  for (let i = 0; i < count; i++) {
    const a = 3 * (first + i * u), b = a + 3 * u, c = b + 3 * v, d = a + 3 * v;
    const px = xyz[c] - xyz[a], py = xyz[c + 1] - xyz[a + 1], pz = xyz[c + 2] - xyz[a + 2];
    const qx = xyz[d] - xyz[b], qy = xyz[d + 1] - xyz[b + 1], qz = xyz[d + 2] - xyz[b + 2];
    const sx = (xyz[a] - x) + (xyz[b] - x) + (xyz[c] - x) + (xyz[d] - x);
    const sy = (xyz[a + 1] - y) + (xyz[b + 1] - y) + (xyz[c + 1] - y) + (xyz[d + 1] - y);
    const sz = (xyz[a + 2] - z) + (xyz[b + 2] - z) + (xyz[c + 2] - z) + (xyz[d + 2] - z);
    total += (py * qz - pz * qy) * sx + (pz * qx - px * qz) * sy + (px * qy - py * qx) * sz;
  }
  return total;
}
