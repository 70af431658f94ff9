import type { WriteContext } from "../../codec/format.ts";
import { elementFinder } from "../../codec/kit/elements.ts";
import type { Sink } from "../../io/sink.ts";
import { printPaddedInt } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { cellCount, nodeCount, type PlacedBlock, placedBlocks } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group, Ids, Mesh, Points } from "../../mesh/model.ts";
import { TagColumn } from "../../mesh/tags.ts";
import { WRITTEN } from "./elements.ts";
import { printLargeReal } from "./reals.ts";

const elementOfType = elementFinder(WRITTEN);

const LINE_FEED = 10;
const FOUR_SPACES = 0x20202020;
const FIELDS_A_LINE = 8;
/** Two lines of large fields. */
const GRID_BYTES = 74 + 25;

export async function writeNastran(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const out = new TextWriter(sink);
  const hasDelimiters = context.settings.delimiters !== "false";
  const parts = partsOf(mesh).filter(({ members }) => sizeOf(members) > 0);
  await out.text(`$ Written by meshpipe\n${hasDelimiters ? "BEGIN BULK\n" : ""}`);
  await out.text(parts.map(nameComments).join(""));
  await out.print(
    nodeCount(mesh),
    GRID_BYTES,
    (view, at, from, to) => printGrids(view, at, mesh.nodes, from, to),
  );
  const tags = new TagColumn(parts, cellCount(mesh));
  for (const placed of placedBlocks(mesh)) await writeElements(out, placed, tags, mesh.nodes.ids);
  if (hasDelimiters) await out.text("ENDDATA\n");
  await out.close();
}

/** As HyperMesh has them. Some programs read the name of the property, and some the component's. */
function nameComments({ name, tag }: Group): string {
  if (name === undefined) return "";
  return ["COMP", "PROP"].map((kind) => `$HMNAME ${kind}${String(tag).padStart(20)}"${name}"\n`)
    .join("");
}

function printGrids(view: DataView, at: number, points: Points, from: number, to: number): number {
  const { xyz, ids } = points;
  for (let node = from; node < to; node++) {
    view.setInt32(at, 0x47524944); // "GRID"
    view.setInt32(at + 4, 0x2a202020); // "*   "
    view.setInt32(at + 8, FOUR_SPACES);
    at = printPaddedInt(view, at + 12, ids ? ids[node] : node + 1, 12);
    for (const end = at + 16; at < end; at += 4) view.setInt32(at, FOUR_SPACES);
    at = printLargeReal(view, at, xyz[3 * node]);
    at = printLargeReal(view, at, xyz[3 * node + 1]);
    view.setInt32(at, 0x2a0a2a20); // "*\n* "
    view.setInt32(at + 4, FOUR_SPACES);
    view.setInt32(at + 6, FOUR_SPACES);
    at = printLargeReal(view, at + 10, xyz[3 * node + 2]);
    view.setUint8(at++, LINE_FEED);
  }
  return at;
}

function writeElements(
  out: TextWriter,
  { block, start }: PlacedBlock,
  tags: TagColumn,
  nodeIds: Ids | undefined,
): Promise<void> {
  const { code, fileOrder } = elementOfType(block.type);
  const width = 2 + fileOrder.length;
  const fields = Array.from(
    { length: width },
    (_, i) => `${i > 0 && i % FIELDS_A_LINE === 0 ? "+\n+       " : ""}       #`,
  );
  return out.columns(block.count, `${code.padEnd(8)}${fields.join("")}\n`, (batch, rows, first) => {
    fillIds(batch, width, block.ids, first, start);
    tags.fill(start + first, rows, batch, 1, width);
    fileOrder.forEach((node, k) => {
      fillNodes(batch, 2 + k, width, block.nodes, first * fileOrder.length + node, nodeIds);
    });
  });
}

function fillIds(
  batch: Int32Array,
  width: number,
  ids: Ids | undefined,
  first: number,
  blockStart: number,
): void {
  for (let at = 0, i = first; at < batch.length; at += width, i++) {
    batch[at] = ids ? ids[i] : blockStart + i + 1;
  }
}

function fillNodes(
  batch: Int32Array,
  column: number,
  width: number,
  nodes: Int32Array,
  from: number,
  ids: Ids | undefined,
): void {
  for (let at = column; at < batch.length; at += width, from += width - 2) {
    batch[at] = ids ? ids[nodes[from]] : nodes[from] + 1;
  }
}
