/** The sides of cells of any type in one plain form, a few dozen cells at a time. */

import { isFixed, nodeOffset, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import type { CellType, FixedBlock, Mesh, PolygonBlock, PolyhedronBlock } from "../model.ts";

/** A batch has about this many corners, so that it and its points stay in the cache. */
const CORNERS_A_BATCH = 2048;

/** Consecutive cells of one block. The arrays are reused, and may be longer than is needed. */
export interface SideBatch {
  readonly type: CellType;
  readonly firstCell: number;
  readonly cellCount: number;
  /** Cell `firstCell + i` has the sides from `cellSides[i]` to `cellSides[i + 1]`, from 0 on. */
  readonly cellSides: Int32Array;
  /** Side `s` has the corners from `offsets[s]` to `offsets[s + 1]`, pointing outward. */
  readonly offsets: Int32Array;
  readonly corners: Int32Array;
}

export function* sideBatches(mesh: Mesh, dimension: number): Generator<SideBatch> {
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    if (isFixed(block)) yield* fixedBatches(block, start);
    else if (block.type === "polygon") yield* polygonBatches(block, start);
    else yield* polyhedronBatches(block, start);
  }
}

function* fixedBatches({ type, nodes, count }: FixedBlock, start: number): Generator<SideBatch> {
  const { sides, nodeCount: width } = cellInfo(type);
  const local = sides.flat();
  const most = Math.min(count, Math.ceil(CORNERS_A_BATCH / local.length));
  const cellSides = multiples(sides.length, most);
  const offsets = new Int32Array(most * sides.length + 1);
  for (let s = 1; s < offsets.length; s++) {
    offsets[s] = offsets[s - 1] + sides[(s - 1) % sides.length].length;
  }
  const corners = new Int32Array(most * local.length);
  const places = corners.map((_, k) => width * (k / local.length | 0) + local[k % local.length]);
  for (let first = 0; first < count; first += most) {
    const cellCount = Math.min(most, count - first);
    gatherCorners(nodes.subarray(first * width), places, cellCount * local.length, corners);
    yield { type, firstCell: start + first, cellCount, cellSides, offsets, corners };
  }
}

function gatherCorners(
  nodes: Int32Array,
  places: Int32Array,
  count: number,
  out: Int32Array,
): void {
  // Every type has an even number.
  for (let k = 0, end = count | 0; k < end; k = k + 2 | 0) {
    const a = nodes[places[k]], b = nodes[places[k + 1 | 0]];
    out[k] = a;
    out[k + 1 | 0] = b;
  }
}

function* polygonBatches(block: PolygonBlock, start: number): Generator<SideBatch> {
  const cellSides = new Int32Array(Math.min(block.count, CORNERS_A_BATCH) + 1);
  let corners = new Int32Array(0), offsets = multiples(2, 0);
  for (let first = 0, last = 0; first < block.count; first = last) {
    last = endOfBatch(block, first);
    offsetsFromZero(block.offsets, first, last, cellSides);
    const edges = cellSides[last - first];
    if (edges >= offsets.length) {
      [corners, offsets] = [new Int32Array(4 * edges), multiples(2, 2 * edges)];
    }
    putEdges(block.nodes.subarray(block.offsets[first]), cellSides, last - first, corners);
    const { type } = block;
    yield { type, firstCell: start + first, cellCount: last - first, cellSides, offsets, corners };
  }
}

function putEdges(nodes: Int32Array, offsets: Int32Array, count: number, out: Int32Array): void {
  for (let i = 1; i <= count; i++) {
    for (let at = offsets[i - 1]; at < offsets[i]; at++) {
      out[2 * at] = nodes[at];
      out[2 * at + 1] = nodes[at + 1 < offsets[i] ? at + 1 : offsets[i - 1]];
    }
  }
}

function* polyhedronBatches(block: PolyhedronBlock, start: number): Generator<SideBatch> {
  const { type, nodes: corners, cellFaces } = block;
  const cellSides = new Int32Array(Math.min(block.count, CORNERS_A_BATCH) + 1);
  for (let first = 0, last = 0; first < block.count; first = last) {
    last = endOfBatch(block, first);
    offsetsFromZero(cellFaces, first, last, cellSides);
    const offsets = block.offsets.subarray(cellFaces[first]);
    yield { type, firstCell: start + first, cellCount: last - first, cellSides, offsets, corners };
  }
}

function endOfBatch(block: PolygonBlock | PolyhedronBlock, first: number): number {
  const enough = nodeOffset(block, first) + CORNERS_A_BATCH;
  const most = Math.min(block.count, first + CORNERS_A_BATCH);
  let last = first + 1;
  while (last < most && nodeOffset(block, last) < enough) last++;
  return last;
}

function multiples(step: number, last: number): Int32Array {
  return new Int32Array(last + 1).map((_, i) => step * i);
}

function offsetsFromZero(offsets: Int32Array, first: number, last: number, out: Int32Array): void {
  for (let i = first; i <= last; i++) out[i - first] = offsets[i] - offsets[first];
}
