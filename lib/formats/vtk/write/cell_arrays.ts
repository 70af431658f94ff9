/** The arrays that describe cells, in the layouts of the legacy and the XML files. */

import { cellNodes, isFixed, nodeOffset } from "../../../mesh/blocks.ts";
import { invertOrder } from "../../../mesh/cell_types.ts";
import type { CellBlock, FixedBlock, PolyhedronBlock } from "../../../mesh/model.ts";
import { mirrorOrder } from "../../../mesh/reference_cell.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { codeOfType, POLYGON, POLYHEDRON } from "../cell_codes.ts";
import { MIRRORED_WHEN_WRITTEN, type WedgeOrder } from "../wedges.ts";
import { batches, type Chunk, type OutArray, type OutType } from "./arrays.ts";

export interface CellStyle {
  readonly wedges: WedgeOrder;
  readonly oldHexa: boolean;
  /** A legacy file lists a polyhedron's faces where an XML file lists its nodes. */
  readonly polyhedra: "faces" | "nodes";
}

/** A list of numbers for each cell of a block. */
export interface CellLists {
  readonly code: number;
  readonly count: number;
  readonly values: Int32Array;
  /** Where each cell's list starts in `values`; `count` gives the end. */
  readonly startOf: (cell: number) => number;
  /** For lists of one length: the position in `values` of each number as it is written. */
  readonly order?: readonly number[];
}

function fixedLists(block: FixedBlock, { wedges, oldHexa }: CellStyle): CellLists {
  const { type, count, nodes: values } = block;
  const { code, order: positions, size } = codeOfType(type, oldHexa);
  const mirror = wedges === "mirrored" && MIRRORED_WHEN_WRITTEN.includes(type) && mirrorOrder(type);
  const order = invertOrder(positions).map((node) => mirror ? mirror[node] : node);
  return { code, count, values, order, startOf: (cell) => cell * size };
}

function polyhedronLists(count: number, add: (list: IntList, cell: number) => void): CellLists {
  const list = new IntList();
  const starts = new Int32Array(count + 1);
  for (let cell = 0; cell < count; cell++) {
    add(list, cell);
    starts[cell + 1] = list.length;
  }
  return { code: POLYHEDRON, count, values: list.toArray(), startOf: (cell) => starts[cell] };
}

/** For each cell the number of its faces, and then each face's length and nodes. */
function faceStreams({ count, nodes, offsets, cellFaces }: PolyhedronBlock): CellLists {
  return polyhedronLists(count, (list, cell) => {
    list.push(cellFaces[cell + 1] - cellFaces[cell]);
    for (let face = cellFaces[cell]; face < cellFaces[cell + 1]; face++) {
      list.push(offsets[face + 1] - offsets[face]);
      for (let k = offsets[face]; k < offsets[face + 1]; k++) list.push(nodes[k]);
    }
  });
}

/** `isListed` has a zero for each node of the mesh, before and after. */
function distinctNodes(block: PolyhedronBlock, isListed: Uint8Array): CellLists {
  return polyhedronLists(block.count, (list, cell) => {
    const first = list.length;
    const nodes = cellNodes(block, cell);
    for (let k = 0; k < nodes.length; k++) {
      if (!isListed[nodes[k]]) list.push(nodes[k]);
      isListed[nodes[k]] = 1;
    }
    for (let k = first; k < list.length; k++) isListed[list.data[k]] = 0;
  });
}

export function cellLists(
  blocks: readonly CellBlock[],
  nodeCount: number,
  style: CellStyle,
): CellLists[] {
  let isListed: Uint8Array | undefined;
  return blocks.map((block) => {
    if (isFixed(block)) return fixedLists(block, style);
    if (block.type === "polyhedron") {
      return style.polyhedra === "faces"
        ? faceStreams(block)
        : distinctNodes(block, isListed ??= new Uint8Array(nodeCount));
    }
    const { count, nodes: values } = block;
    return { code: POLYGON, count, values, startOf: (cell) => nodeOffset(block, cell) };
  });
}

export function totalCells(lists: readonly CellLists[]): number {
  return lists.reduce((total, { count }) => total + count, 0);
}

export function totalValues(lists: readonly CellLists[]): number {
  return lists.reduce((total, { values }) => total + values.length, 0);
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
      before += list.values.length;
    }
  }
  return { ...about, components: 1, chunks };
}

/** The lists of a block one after another, each after its length if `counted`. */
export function listChunks(list: CellLists, counted: boolean): Iterable<Int32Array> {
  const { count, values, order, startOf } = list;
  if (!counted && (!order || order.every((from, to) => from === to))) return [values];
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
    ({ count, values, order, startOf }, before) =>
      batches<Chunk>(Batch, count, 1, (batch, first) => {
        const size = order?.length ?? 0;
        if (values.length === 0) batch.fill(-1);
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
  const lists = cellLists(blocks, nodeCount, { wedges, oldHexa: true, polyhedra: "nodes" });
  const arrays = [
    valuesArray("connectivity", indexType(lists), lists),
    endsArray("offsets", indexType(lists), lists),
    typesArray("UInt8", lists),
  ];
  if (blocks.every(({ type }) => type !== "polyhedron")) return arrays;
  const faces = blocks.map((block, i) =>
    block.type === "polyhedron"
      ? faceStreams(block)
      : { ...lists[i], values: new Int32Array(0), order: undefined }
  );
  const type = indexType(faces);
  return [...arrays, valuesArray("faces", type, faces), endsArray("faceoffsets", type, faces)];
}
