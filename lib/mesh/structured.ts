/** Structured blocks, whose cells are computed only when something asks for them. */

import { cellInfo } from "./cell_types.ts";
import type { CellBlock, FixedBlock, Grid, Ids } from "./model.ts";

const TYPE_BY_AXES = ["point1", "line2", "quad4", "hexa8"] as const;

/** The number of cells of a block with these node counts along i, j and k. */
export function gridCellCount(size: Grid["size"]): number {
  return size.includes(0) ? 0 : size.reduce((count, n) => count * Math.max(1, n - 1), 1);
}

/**
 * A block of hexahedra, or of quads or lines where the grid is flat, with i running fastest.
 * `mirrored` flips each cell, which makes those of a left-handed grid positive.
 */
export function structuredBlock(
  grid: Grid,
  { ids, mirrored = false }: { ids?: Ids; mirrored?: boolean } = {},
): FixedBlock {
  const [ni, nj] = grid.size;
  const strides = [1, ni, ni * nj].filter((_, axis) => grid.size[axis] > 1);
  const type = TYPE_BY_AXES[strides.length];
  const count = gridCellCount(grid.size);
  if (mirrored && strides.length > 1) [strides[0], strides[1]] = [strides[1], strides[0]];
  const steps = cellInfo(type).corners
    .map((corner) => strides.reduce((sum, stride, axis) => sum + stride * corner[axis], 0));

  let computed: Int32Array | undefined;
  const block: FixedBlock = {
    type,
    count,
    ids,
    grid,
    get nodes(): Int32Array {
      if (!computed) UNCOMPUTED.delete(getter);
      return computed ??= connectivity(grid, steps);
    },
  };
  const getter = getterOf(block) as object;
  UNCOMPUTED.set(getter, steps);
  return block;
}

/** `cornerSteps` by the getter of `nodes`, which the copies of a block that have the same cells share. */
const UNCOMPUTED = new WeakMap<object, readonly number[]>();

function getterOf(block: CellBlock): object | undefined {
  return Object.getOwnPropertyDescriptor(block, "nodes")?.get;
}

/** From a cell's first node to each corner, if the block is structured and has no cells yet. */
export function cornerSteps(block: CellBlock): readonly number[] | undefined {
  return UNCOMPUTED.get(getterOf(block) ?? block);
}

/**
 * The cells of a structured block with each node replaced by `to[node]`, made in one pass.
 * Undefined if its own cells exist already.
 */
export function relabelledGrid(block: CellBlock, to: Int32Array): Int32Array | undefined {
  const steps = cornerSteps(block);
  return steps && connectivity((block as FixedBlock).grid as Grid, steps, to);
}

function connectivity(
  { size, firstNode }: Grid,
  steps: readonly number[],
  to?: Int32Array,
): Int32Array {
  const nodes = new Int32Array(gridCellCount(size) * steps.length);
  const [ci, cj, ck] = size.map((n) => nodes.length && Math.max(1, n - 1));
  for (let k = 0, at = 0; k < ck; k++) {
    for (let j = 0; j < cj; j++, at += ci * steps.length) {
      const first = firstNode + size[0] * (j + size[1] * k);
      fillRow(nodes, at, first, ci, steps, to);
    }
  }
  return nodes;
}

function fillRow(
  nodes: Int32Array,
  start: number,
  first: number,
  count: number,
  steps: readonly number[],
  to: Int32Array | undefined,
): void {
  const width = steps.length;
  for (let corner = 0; corner < width; corner++) {
    let node = first + steps[corner] | 0, at = start + corner | 0;
    const end = node + count | 0;
    if (to) { for (; node < end; node++, at = at + width | 0) nodes[at] = to[node]; }
    else for (; node < end; node++, at = at + width | 0) nodes[at] = node;
  }
}
