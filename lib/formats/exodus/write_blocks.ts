/** Declares the element blocks, the faces of their polyhedra, and the elements' ids. */

import type { BinaryWriter } from "../../io/binary/writer.ts";
import { gatherCells, isFixed } from "../../mesh/blocks.ts";
import { isIdentity } from "../../mesh/cell_types.ts";
import { isRange, listMembers, memberAt, sizeOf } from "../../mesh/members.ts";
import type { PolygonBlock, PolyhedronBlock } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { elementOf } from "./elements.ts";
import { PART_PROPERTY } from "./extras.ts";
import type { PlannedBlock } from "./plan.ts";
import type { Share } from "./roles.ts";
import type { Body, Schema } from "./schema.ts";

export function addBlocks(schema: Schema, blocks: readonly PlannedBlock[]): void {
  schema.dimension("num_elem", blocks.reduce((total, { size }) => total + size, 0));
  schema.entries("block", blocks);
  if (blocks.some(({ partId }) => partId !== 0)) {
    const partIds = blocks.map(({ partId }) => partId);
    schema.ints("eb_prop2", ["num_el_blk"], partIds, { name: PART_PROPERTY });
  }
  const faces = new SharedFaces();
  blocks.forEach(({ type, size, shares, spelling }, i) => {
    if (!type) return;
    const number = i + 1;
    const elements = schema.dimension(`num_el_in_blk${number}`, size);
    const attributes = { elem_type: spelling };
    if (type !== "polygon" && type !== "polyhedron") {
      const { fileOrder } = elementOf(type);
      const width = schema.dimension(`num_nod_per_el${number}`, fileOrder.length);
      const write = eachShare(shares, (out, share) => writeNodes(out, share, fileOrder));
      return schema.add(`connect${number}`, "int", [elements, width], write, attributes);
    }
    const [items, counts] = [new IntList(), new IntList()];
    for (const { block, start, cells } of shares) {
      const own = gatherCells(block, listMembers(cells).map((cell) => cell - start));
      if (!isFixed(own)) listItems(own, faces, items, counts);
    }
    const [name, length, item] = type === "polygon"
      ? ["connect", "num_nod_per_el", "NODE"]
      : ["facconn", "num_fac_per_el", "FACE"];
    schema.dimension(length + number, items.length);
    schema.ints(name + number, [length + number], items.toArray(), attributes);
    const entities = { entity_type1: item, entity_type2: "ELEM" };
    schema.ints(`ebepecnt${number}`, [elements], counts.toArray(), entities);
  });
  faces.addTo(schema);
  const shares = blocks.flatMap(({ shares }) => shares);
  if (shares.some(({ block }) => block.ids)) {
    schema.add("elem_num_map", "int", ["num_elem"], eachShare(shares, writeIds));
  }
}

function eachShare(
  shares: readonly Share[],
  write: (out: BinaryWriter, share: Share) => Promise<void>,
): Body {
  return async (out) => {
    for (const share of shares) await write(out, share);
  };
}

function writeNodes(
  out: BinaryWriter,
  { block: { nodes }, start, cells }: Share,
  order: Int32Array,
): Promise<void> {
  const width = order.length;
  if (isRange(cells) && isIdentity(order)) {
    return out.ints(
      nodes.subarray((cells.start - start) * width, (cells.end - start) * width),
      1,
      1,
    );
  }
  return out.intRows(sizeOf(cells), width, (batch, rows, first) => {
    for (let row = 0, to = 0; row < rows; row++) {
      const from = (memberAt(cells, first + row) - start) * width;
      for (let k = 0; k < width; k++) batch[to++] = nodes[from + order[k]] + 1;
    }
  });
}

function writeIds(out: BinaryWriter, { block: { ids }, start, cells }: Share): Promise<void> {
  return out.intRows(sizeOf(cells), 1, (batch, rows, first) => {
    for (let row = 0; row < rows; row++) batch[row] = ids![memberAt(cells, first + row) - start];
  });
}

/** Lists the numbers of each polygon's nodes, or of each polyhedron's faces, and counts them. */
function listItems(
  block: PolygonBlock | PolyhedronBlock,
  faces: SharedFaces,
  items: IntList,
  counts: IntList,
): void {
  const { nodes, offsets } = block;
  const runs = block.type === "polygon" ? offsets : block.cellFaces;
  for (let cell = 0; cell < block.count; cell++) counts.push(runs[cell + 1] - runs[cell]);
  for (let at = 0; at < runs[block.count]; at++) {
    const index = runs === offsets ? nodes[at] : faces.add(nodes, offsets[at], offsets[at + 1]);
    items.push(index + 1);
  }
}

/** The one face block, in which two polyhedra that meet have one face. */
class SharedFaces {
  readonly #table = new FaceTable();
  readonly #nodes = new IntList();
  readonly #counts = new IntList();
  #corners = new Int32Array(8);

  add(nodes: Int32Array, start: number, end: number): number {
    const size = end - start;
    if (size > this.#corners.length) this.#corners = new Int32Array(2 * size);
    const corners = this.#corners;
    for (let k = 0; k < size; k++) corners[k] = nodes[start + k];
    const face = this.#table.add(corners, size);
    if (face < this.#counts.length) return face;
    this.#counts.push(size);
    for (let k = 0; k < size; k++) this.#nodes.push(corners[k] + 1);
    return face;
  }

  addTo(schema: Schema): void {
    const count = this.#counts.length;
    if (count === 0) return;
    schema.dimension("num_face", count);
    const blocks = schema.dimension("num_fa_blk", 1);
    schema.ints("fa_status", [blocks], [1]);
    schema.ints("fa_prop1", [blocks], [1], { name: "ID" });
    schema.texts("fa_names", [blocks, "len_name"], ["faces"]);
    const faces = schema.dimension("num_fa_in_blk1", count);
    const nodes = schema.dimension("num_nod_per_fa1", this.#nodes.length);
    schema.ints("fbconn1", [nodes], this.#nodes.toArray(), { elem_type: "nsided" });
    const entities = { entity_type1: "NODE", entity_type2: "FACE" };
    schema.ints("fbepecnt1", [faces], this.#counts.toArray(), entities);
  }
}
