/** Reads the element blocks, with their polygons and polyhedra. */

import type { ReadContext } from "../../codec/format.ts";
import { LIMITS } from "../../io/limits.ts";
import { counted, quoted, withThousands } from "../../io/wording.ts";
import { gatherCells, permuteRows } from "../../mesh/blocks.ts";
import type { CellBlock, PolygonBlock, PolyhedronBlock, Range } from "../../mesh/model.ts";
import { orientPolyhedra } from "../../mesh/topology/orient_polyhedra.ts";
import { asOneList } from "../../mesh/util/concatenate.ts";
import type { Database, Entry } from "./database.ts";
import { elementSpelled } from "./elements.ts";

export interface ElementBlock extends Entry, Range {
  readonly spelling: string;
  /** Absent if the block is empty. */
  readonly cells?: CellBlock;
}

/** A face bounds two cells at most. This leaves room for cells that are listed more than once. */
const MOST_USES = 8;

export async function readBlocks(
  file: Database,
  xyz: Float64Array,
  context: ReadContext,
): Promise<ElementBlock[]> {
  const nodeCount = xyz.length / 3;
  const blocks: ElementBlock[] = [];
  let faces: Faces | undefined;
  let end = 0;
  for (const entry of await file.entries("block")) {
    const { number } = entry;
    const count = file.size(`num_el_in_blk${number}`);
    const isPolyhedral = !file.has(`connect${number}`) && file.has(`facconn${number}`);
    const spelling = file.label(`${isPolyhedral ? "facconn" : "connect"}${number}`, "elem_type");
    let cells: CellBlock | undefined;
    if (count > 0 && isPolyhedral) {
      faces ??= await readFaces(file, nodeCount);
      cells = await readPolyhedra(file, number, count, faces);
      orientPolyhedra(xyz, cells);
    } else if (count > 0 && /^nsi/i.test(spelling)) {
      const offsets = await readOffsets(file, `ebepecnt${number}`, count, 3);
      const nodes = await file.indices(`connect${number}`, offsets[count], nodeCount, "node");
      cells = { type: "polygon", count, nodes, offsets };
    } else if (count > 0) {
      cells = await readFixed(file, { ...entry, spelling, count }, nodeCount, context);
    }
    blocks.push({ ...entry, spelling, cells, start: end, end: end += count });
  }
  if (end !== file.size("num_elem")) {
    const [stated, found] = [file.size("num_elem"), end].map(withThousands);
    context.unread(
      `${file.source.name}: num_elem is ${stated}, and its blocks have ${found}`,
      "cells",
    );
  }
  const ids = await file.ids("elem_num_map", end);
  return blocks.map((block) =>
    block.cells && ids
      ? { ...block, cells: { ...block.cells, ids: ids.subarray(block.start, block.end) } }
      : block
  );
}

async function readFixed(
  file: Database,
  { number, id, spelling, count }: Entry & { spelling: string; count: number },
  nodeCount: number,
  { unread }: ReadContext,
): Promise<CellBlock> {
  const name = `connect${number}`;
  const width = file.size(`num_nod_per_el${number}`);
  file.array(name, count * width);
  const element = elementSpelled(spelling, width, file.size("num_dim"));
  if (!element) {
    const reason = /^BEX/i.test(spelling)
      ? `${quoted(spelling)} is a spline, whose nodes are no mesh`
      : `no element type is known as ${quoted(spelling)} with ${counted(width, "node")}`;
    throw file.error(name, reason);
  }
  const { type, order } = element;
  const stored = await file.indices(name, count * width, nodeCount, "node");
  if (order.length === width) return { type, count, nodes: permuteRows(stored, order) };
  unread(
    `${file.source.name}: block ${id} has ${quoted(spelling)} elements of ${width} nodes, ` +
      `which were read as ${type}, without the other nodes`,
    "cells",
  );
  const nodes = new Int32Array(count * order.length)
    .map((_, at) => stored[Math.floor(at / order.length) * width + order[at % order.length]]);
  return { type, count, nodes };
}

/** Where each run starts, from a list of their lengths. */
async function readOffsets(
  file: Database,
  name: string,
  count: number,
  least: number,
): Promise<Int32Array> {
  const lengths = await file.ints(name, count);
  const offsets = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) {
    if (lengths[i] < least || lengths[i] > LIMITS.count - offsets[i]) {
      throw file.error(name, `value ${i + 1}: expected a count from ${least}, found ${lengths[i]}`);
    }
    offsets[i + 1] = offsets[i] + lengths[i];
  }
  return offsets;
}

interface Faces {
  readonly polygons: PolygonBlock;
  /** How many more nodes the cells may take from them. */
  room: number;
}

/** The faces of all face blocks, through which they are numbered. */
async function readFaces(file: Database, nodeCount: number): Promise<Faces> {
  const [nodeLists, endLists] = [[] as Int32Array[], [new Int32Array(1) as Int32Array]];
  let total = 0;
  const blockCount = Math.min(file.size("num_fa_blk"), file.source.size);
  for (let number = 1; number <= blockCount; number++) {
    const [name, count] = [`fbconn${number}`, file.size(`num_fa_in_blk${number}`)];
    if (count === 0) continue;
    let offsets: Int32Array;
    if (file.has(`fbepecnt${number}`)) {
      offsets = await readOffsets(file, `fbepecnt${number}`, count, 3);
    } else {
      const width = file.size(`num_nod_per_fa${number}`);
      file.array(name, count * width);
      if (width < 3 || (width > 4 && /^(?:tri|qua)/i.test(file.label(name, "elem_type")))) {
        throw file.error(name, `expected the corners of faces, found ${width} nodes for each`);
      }
      offsets = new Int32Array(count + 1).map((_, face) => face * width);
    }
    nodeLists.push(await file.indices(name, offsets[count], nodeCount, "node"));
    endLists.push(offsets.subarray(1).map((end) => total + end));
    total += offsets[count];
  }
  const [nodes, offsets] = [asOneList(nodeLists, Int32Array), asOneList(endLists, Int32Array)];
  return {
    polygons: { type: "polygon", count: offsets.length - 1, nodes, offsets },
    room: Math.min(LIMITS.count, MOST_USES * total),
  };
}

async function readPolyhedra(
  file: Database,
  number: number,
  count: number,
  faces: Faces,
): Promise<PolyhedronBlock> {
  const { polygons } = faces;
  const name = `facconn${number}`;
  const cellFaces = await readOffsets(file, `ebepecnt${number}`, count, 1);
  const listed = await file.indices(name, cellFaces[count], polygons.count, "face");
  for (const face of listed) faces.room -= polygons.offsets[face + 1] - polygons.offsets[face];
  if (faces.room < 0) throw file.error(name, `its faces bound over ${MOST_USES} cells each`);
  const { nodes, offsets } = gatherCells(polygons, listed) as PolygonBlock;
  // The faces are about to be flipped in place, and another block may need them as they are.
  const own = nodes === polygons.nodes ? nodes.slice() : nodes;
  return { type: "polyhedron", count, nodes: own, offsets, cellFaces };
}
