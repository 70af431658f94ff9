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

  return withLazyNodes({ type, count, ids, grid }, { grid, steps });
}

/** What the cells of a block are computed from. */
interface Pattern {
  readonly grid: Grid;
  /** From a cell's first node to each corner. */
  readonly steps: readonly number[];
  /** What each node of the grid has become. */
  readonly to?: Int32Array;
}

/** A hidden property, which the copies of a block that have the same cells share. */
const CELLS = Symbol("cells");

interface LazyBlock extends FixedBlock {
  readonly [CELLS]: { nodes: Int32Array | Pattern };
}

/** One getter for all blocks, since V8 reads an object with a getter of its own slowly. */
function lazyNodes(this: LazyBlock): Int32Array {
  const cells = this[CELLS], { nodes } = cells;
  if (nodes instanceof Int32Array) return nodes;
  return cells.nodes = fillCells(new Int32Array(this.count * nodes.steps.length), 0, nodes);
}

function withLazyNodes(block: Omit<FixedBlock, "nodes">, pattern: Pattern): FixedBlock {
  return Object.defineProperties(block, {
    nodes: { get: lazyNodes, enumerable: true, configurable: true },
    [CELLS]: { value: { nodes: pattern } },
  }) as FixedBlock;
}

function patternOf(block: CellBlock): Pattern | undefined {
  const nodes = (block as Partial<LazyBlock>)[CELLS]?.nodes;
  return nodes instanceof Int32Array ? undefined : nodes;
}

/** From a cell's first node to each corner, if the block is structured and has no cells yet. */
export function cornerSteps(block: CellBlock): readonly number[] | undefined {
  const pattern = patternOf(block);
  return pattern?.to ? undefined : pattern?.steps;
}

/**
 * A structured block with each node replaced by `to[node]`, which must not change afterwards. It is
 * structured no more, and its cells still wait to be asked for. Undefined if its own exist already.
 */
export function relabelledGrid(block: CellBlock, to: Int32Array): FixedBlock | undefined {
  const pattern = patternOf(block);
  if (!pattern || pattern.to) return undefined;
  const { type, count, ids } = block as FixedBlock;
  return withLazyNodes({ type, count, ids }, { ...pattern, to });
}

/** Fills `out` with the nodes of the cells from `first`. */
export type CellFiller = (out: Int32Array, first: number) => void;

/** For a writer, which need not hold all cells at once. Undefined if they exist already. */
export function cellFiller(block: CellBlock): CellFiller | undefined {
  const pattern = patternOf(block);
  return pattern && ((out, first) => void fillCells(out, first, pattern));
}

function fillCells(out: Int32Array, first: number, { grid, steps, to }: Pattern): Int32Array {
  const { size: [ni, nj], firstNode } = grid;
  const ci = Math.max(1, ni - 1), cj = Math.max(1, nj - 1), width = steps.length;
  const end = first + out.length / width;
  for (let cell = first; cell < end;) {
    const i = cell % ci, row = (cell - i) / ci, j = row % cj, count = Math.min(ci - i, end - cell);
    const node = firstNode + i + ni * (j + nj * ((row - j) / cj));
    if (to && width === 8) fillHexahedra(out, (cell - first) * width, node, count, steps, to);
    else fillRow(out, (cell - first) * width, node, count, steps, to);
    cell += count;
  }
  return out;
}

/** `fillRow` for the usual case, in one pass over the row. */
function fillHexahedra(
  nodes: Int32Array,
  start: number,
  first: number,
  count: number,
  steps: readonly number[],
  to: Int32Array,
): void {
  const b = steps[1], c = steps[2], d = steps[3], up = steps[4];
  for (let node = first | 0, at = start | 0, end = first + count | 0; node < end; node++) {
    const above = node + up | 0;
    nodes[at] = to[node];
    nodes[at + 1 | 0] = to[node + b | 0];
    nodes[at + 2 | 0] = to[node + c | 0];
    nodes[at + 3 | 0] = to[node + d | 0];
    nodes[at + 4 | 0] = to[above];
    nodes[at + 5 | 0] = to[above + b | 0];
    nodes[at + 6 | 0] = to[above + c | 0];
    nodes[at + 7 | 0] = to[above + d | 0];
    at = at + 8 | 0;
  }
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
