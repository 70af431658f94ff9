/** The arrays that describe cells, in the layouts of the legacy and the XML files. */

import { BATCH_VALUES } from "../../../io/number_reader.ts";
import { isFixed, nodeOffset } from "../../../mesh/blocks.ts";
import { invertOrder, isIdentity } from "../../../mesh/cell_types.ts";
import type { CellBlock, FixedBlock, PolyhedronBlock } from "../../../mesh/model.ts";
import { mirrorOrder } from "../../../mesh/reference_cell.ts";
import { type CellFiller, cellFiller } from "../../../mesh/structured.ts";
import { inShortCalls } from "../../../mesh/util/short_calls.ts";
import { codeOfType, POLYGON, POLYHEDRON } from "../cell_codes.ts";
import { MIRRORED_WHEN_WRITTEN, type WedgeOrder } from "../wedges.ts";
import { batches, type Chunk, type OutArray, type OutType } from "./arrays.ts";

export interface CellStyle {
  readonly wedges: WedgeOrder;
  readonly oldHexa: boolean;
  /** A legacy file lists a polyhedron's faces where an XML file lists its nodes. */
  readonly polyhedra: "faces" | "nodes";
  /** No list will follow its length, so the cells of a structured block can go out as they are made. */
  readonly isUncounted?: boolean;
}

/** A list of numbers for each cell of a block. */
export interface CellLists {
  readonly code: number;
  readonly count: number;
  /** The lists one after another, or what they are made from as needed: polyhedra, or a grid. */
  readonly values: Int32Array | PolyhedronBlock | CellFiller;
  /** Where each cell's list starts among them all; `count` gives the end. */
  readonly startOf: (cell: number) => number;
  /** For lists of one length: the position in `values` of each number as it is written. */
  readonly order?: readonly number[];
}

function fixedLists(block: FixedBlock, { wedges, oldHexa, isUncounted }: CellStyle): CellLists {
  const { type, count } = block;
  const { code, order: positions, size } = codeOfType(type, oldHexa);
  const mirror = wedges === "mirrored" && MIRRORED_WHEN_WRITTEN.includes(type) && mirrorOrder(type);
  const order = invertOrder(positions).map((node) => mirror ? mirror[node] : node);
  const values = isUncounted && isIdentity(order) && cellFiller(block) || block.nodes;
  return { code, count, values, order, startOf: (cell) => cell * size };
}

/** For each cell the number of its faces, and then each face's length and nodes. */
function faceStreams(block: PolyhedronBlock): CellLists {
  const { count, offsets, cellFaces } = block;
  const startOf = (cell: number) => cell + cellFaces[cell] + offsets[cellFaces[cell]];
  return { code: POLYHEDRON, count, values: block, startOf };
}

/** Whole cells at a time, in one reused chunk. */
function* faceChunks(
  block: PolyhedronBlock,
  { count, startOf }: CellLists,
  counted: boolean,
): Generator<Int32Array> {
  let chunk = new Int32Array(0);
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && startOf(end + 1) - startOf(start) <= 4 * BATCH_VALUES) end++;
    const length = startOf(end) - startOf(start) + (counted ? end - start : 0);
    if (length > chunk.length) chunk = new Int32Array(2 * length);
    fillFaces(chunk, block, start, end, counted);
    yield chunk.subarray(0, length);
  }
}

function fillFaces(
  out: Int32Array,
  { nodes, offsets, cellFaces }: PolyhedronBlock,
  start: number,
  end: number,
  counted: boolean,
): void {
  for (let cell = start | 0, at = 0; cell < end; cell++) {
    const first = cellFaces[cell], last = cellFaces[cell + 1];
    if (counted) out[at++] = 1 + last - first + offsets[last] - offsets[first];
    out[at++] = last - first;
    for (let face = first, k = offsets[first]; face < last; face++) {
      const stop = offsets[face + 1];
      out[at] = (stop - k) | 0;
      for (at = (at + 1) | 0; k < stop; k++, at = (at + 1) | 0) out[at] = nodes[k];
    }
  }
}

/** `isNew` is scratch, with a byte for each node of the mesh. */
function distinctNodes(block: PolyhedronBlock, isNew: Uint8Array): CellLists {
  const { count } = block;
  // About a third of this is used, and memory that is never touched costs nothing.
  const [list, starts] = [new Int32Array(block.nodes.length), new Int32Array(count + 1)];
  inShortCalls(count, 1, (start, end) => listDistinct(block, start, end, isNew, list, starts));
  const values = list.subarray(0, starts[count]);
  return { code: POLYHEDRON, count, values, startOf: (cell) => starts[cell] };
}

function listDistinct(
  { nodes, offsets, cellFaces }: PolyhedronBlock,
  start: number,
  end: number,
  isNew: Uint8Array,
  list: Int32Array,
  starts: Int32Array,
): void {
  for (let cell = start | 0; cell < end; cell++) {
    const from = offsets[cellFaces[cell]], stop = offsets[cellFaces[cell + 1]];
    let at = starts[cell];
    for (let k = from; k < stop; k++) isNew[nodes[k]] = 1;
    // A repeat is stored and then overwritten, since a branch could not be predicted.
    for (let k = from; k < stop; k++) {
      const node = list[at] = nodes[k];
      at = (at + isNew[node]) | 0;
      isNew[node] = 0;
    }
    starts[cell + 1] = at;
  }
}

export function cellLists(
  blocks: readonly CellBlock[],
  nodeCount: number,
  style: CellStyle,
): CellLists[] {
  let isNew: Uint8Array | undefined;
  return blocks.map((block) => {
    if (isFixed(block)) return fixedLists(block, style);
    if (block.type === "polyhedron") {
      return style.polyhedra === "faces"
        ? faceStreams(block)
        : distinctNodes(block, isNew ??= new Uint8Array(nodeCount));
    }
    const { count, nodes: values } = block;
    return { code: POLYGON, count, values, startOf: (cell) => nodeOffset(block, cell) };
  });
}

export function totalCells(lists: readonly CellLists[]): number {
  return lists.reduce((total, { count }) => total + count, 0);
}

export function totalValues(lists: readonly CellLists[]): number {
  return lists.reduce((total, { count, startOf }) => total + startOf(count), 0);
}

function arrayOver(
  lists: readonly CellLists[],
  about: Pick<OutArray, "name" | "type" | "length">,
  chunksOf: (list: CellLists, valuesBefore: number) => Iterable<Chunk>,
): OutArray {
  function* chunks(): Generator<Chunk> {
    let before = 0;
    for (const list of lists) {
      yield* chunksOf(list, before);
      before += list.startOf(list.count);
    }
  }
  return { ...about, components: 1, chunks };
}

/** The lists of a block one after another, each after its length if `counted`. */
export function listChunks(list: CellLists, counted: boolean): Iterable<Int32Array> {
  const { count, values, order, startOf } = list;
  if (typeof values === "function") return batches(Int32Array, count, startOf(1), values);
  if (!(values instanceof Int32Array)) return faceChunks(values, list, counted);
  if (!counted && (!order || isIdentity(order))) return [values];
  if (order) {
    const size = order.length;
    return batches(Int32Array, count, counted ? size + 1 : size, (batch, first) => {
      for (let at = 0, start = first * size; at < batch.length; start += size) {
        if (counted) batch[at++] = size;
        for (let k = 0; k < size; k++) batch[at++] = values[start + order[k]];
      }
    });
  }
  const all = new Int32Array(count + values.length);
  for (let cell = 0, at = 0; cell < count; cell++) {
    const end = startOf(cell + 1);
    all[at++] = end - startOf(cell);
    for (let k = startOf(cell); k < end; k++) all[at++] = values[k];
  }
  return [all];
}

export function valuesArray(name: string, type: OutType, lists: readonly CellLists[]): OutArray {
  const about = { name, type, length: totalValues(lists) };
  return arrayOver(lists, about, (list) => listChunks(list, false));
}

/** Where each cell's list ends, or -1 for the cells of a block that has no lists. */
export function endsArray(name: string, type: OutType, lists: readonly CellLists[]): OutArray {
  const Batch = type === "Int32" ? Int32Array : Float64Array;
  return arrayOver(
    lists,
    { name, type, length: totalCells(lists) },
    ({ count, order, startOf }, before) =>
      batches<Chunk>(Batch, count, 1, (batch, first) => {
        const size = order?.length ?? 0;
        if (startOf(count) === 0) batch.fill(-1);
        else if (order) {
          for (let i = 0; i < batch.length; i++) batch[i] = before + (first + i + 1) * size;
        } else for (let i = 0; i < batch.length; i++) batch[i] = before + startOf(first + i + 1);
      }),
  );
}

export function typesArray(type: OutType, lists: readonly CellLists[]): OutArray {
  return arrayOver(
    lists,
    { name: "types", type, length: totalCells(lists) },
    ({ code, count }) => batches(Int32Array, count, 1, (batch) => batch.fill(code)),
  );
}

function indexType(lists: readonly CellLists[]): OutType {
  return totalValues(lists) < 2 ** 31 ? "Int32" : "Int64";
}

/** The arrays of an XML file's `Cells`, with polyhedra in the layout that every release reads. */
export function xmlCellArrays(
  blocks: readonly CellBlock[],
  nodeCount: number,
  wedges: WedgeOrder,
): OutArray[] {
  const lists = cellLists(blocks, nodeCount, {
    wedges,
    oldHexa: true,
    polyhedra: "nodes",
    isUncounted: true,
  });
  const arrays = [
    valuesArray("connectivity", indexType(lists), lists),
    endsArray("offsets", indexType(lists), lists),
    typesArray("UInt8", lists),
  ];
  if (blocks.every(({ type }) => type !== "polyhedron")) return arrays;
  const faces = blocks.map((block, i) =>
    block.type === "polyhedron"
      ? faceStreams(block)
      : { ...lists[i], values: new Int32Array(0), startOf: () => 0, order: undefined }
  );
  const type = indexType(faces);
  return [...arrays, valuesArray("faces", type, faces), endsArray("faceoffsets", type, faces)];
}
