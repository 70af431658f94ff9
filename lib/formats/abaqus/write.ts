/** Writes a flat mesh with no step, for a deck to include. */

import type { WriteContext } from "../../codec/format.ts";
import type { Sink } from "../../io/sink.ts";
import { printInt, WIDEST_INT, WIDEST_REAL } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { CellBlock, Ids, Mesh } from "../../mesh/model.ts";
import { printCoordinate } from "./coordinates.ts";
import { type ElementType, isCollapsed } from "./elements.ts";
import { elementTypesOf } from "./fit_elements.ts";
import { ENTRIES_PER_LINE, REMARKS } from "./layout.ts";
import { SetWriter, type WrittenBlock } from "./write_sets.ts";

const LINE_FEED = 10, COMMA_SPACE = 0x202c, COMMA_LINE_FEED = 0x0a2c;
const NODES_ON_FIRST_LINE = ENTRIES_PER_LINE - 1;
const ALL_NODES = "ALL";

export async function writeDeck(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const out = new TextWriter(sink);
  const parts = mesh.groups.filter(({ role, members }) => role === "part" && sizeOf(members) > 0);
  const hasAll = parts.some(({ name = "" }) => name.toUpperCase() === ALL_NODES);
  await out.text(`${REMARKS.start}\n`);
  await out.text(hasAll ? "*NODE\n" : `${REMARKS.derived}\n*NODE, NSET=${ALL_NODES}\n`);
  await writeNodes(out, mesh);
  const written = new Map<CellBlock, WrittenBlock>();
  let next = 1;
  for (const [block, type] of elementTypesOf(mesh)) {
    written.set(block, { type, firstId: next });
    await out.text(
      `${isCollapsed(type) ? `${REMARKS.pyramids}\n` : ""}*ELEMENT, TYPE=${type.code}\n`,
    );
    await writeElements(out, block, type, next, mesh.nodes.ids);
    next += block.count;
  }
  await new SetWriter(out, mesh, written, context).write(parts);
  await out.text(`${REMARKS.end}\n`);
  await out.close();
}

function writeNodes(out: TextWriter, mesh: Mesh): Promise<void> {
  const { dimension, nodes: { xyz, ids } } = mesh;
  return out.print(nodeCount(mesh), 4 * (WIDEST_REAL + 2), (view, at, from, to) => {
    for (let node = from; node < to; node++) {
      at = printInt(view, at, ids ? ids[node] : node + 1);
      for (let axis = 0; axis < dimension; axis++) {
        view.setUint16(at, COMMA_SPACE, true);
        at = printCoordinate(view, at + 2, xyz[3 * node + axis]);
      }
      view.setUint8(at++, LINE_FEED);
    }
    return at;
  });
}

function writeElements(
  out: TextWriter,
  { count, nodes, ids }: CellBlock,
  { fileOrder, order: { length: width } }: ElementType,
  firstId: number,
  nodeIds: Ids | undefined,
): Promise<void> {
  return out.print(count, (fileOrder.length + 1) * (WIDEST_INT + 2), (view, at, from, to) => {
    for (let cell = from; cell < to; cell++) {
      at = printInt(view, at, ids ? ids[cell] : firstId + cell);
      for (let k = 0; k < fileOrder.length; k++) {
        const node = nodes[cell * width + fileOrder[k]];
        view.setUint16(at, k === NODES_ON_FIRST_LINE ? COMMA_LINE_FEED : COMMA_SPACE, true);
        at = printInt(view, at + 2, nodeIds ? nodeIds[node] : node + 1);
      }
      view.setUint8(at++, LINE_FEED);
    }
    return at;
  });
}
