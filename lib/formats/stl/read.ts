import { FLOAT32 } from "../../codec/rounding.ts";
import { BinaryReader } from "../../io/binary_reader.ts";
import { readBytes, refuseUtf16, type Source } from "../../io/source.ts";
import { counted, grouped } from "../../io/wording.ts";
import { gatherRows } from "../../mesh/blocks.ts";
import { firstCoincident } from "../../mesh/hash.ts";
import { unionOf } from "../../mesh/members.ts";
import { createMesh, type Extra, type Group, type Mesh, type Range } from "../../mesh/model.ts";
import { cellParts, TagCollector } from "../../mesh/tags.ts";
import { joining } from "../../ops/index_map.ts";
import {
  ATTRIBUTE_AT,
  binarySize,
  CORNERS_AT,
  HEADER_BYTES,
  OUR_TITLE,
  RECORD_BYTES,
  TITLE_BYTES,
} from "./layout.ts";
import { readSolids, type Solid } from "./read_text.ts";

const BATCH_RECORDS = 1 << 12;

export async function readStl(source: Source): Promise<Mesh> {
  const head = await readBytes(source, 0, 4 * HEADER_BYTES);
  // A binary file may start with "solid" too. Its size tells, or else the zeros in it.
  if (binarySize(head) === source.size) return readBinary(source);
  refuseUtf16(source, head);
  if (head.includes(0)) return readBinary(source);
  const { corners, solids } = await readSolids(source);
  return { ...joinCorners(corners), groups: partsOfSolids(solids) };
}

/** Each triangle has its own three corners, and those with equal coordinates are one node. */
function joinCorners(corners: Float64Array): Mesh {
  const { from, to: nodes } = joining(firstCoincident(corners));
  return createMesh({
    nodes: { xyz: gatherRows(corners, 3, from) },
    blocks: nodes.length > 0 ? [{ type: "triangle3", count: nodes.length / 3, nodes }] : [],
  });
}

/** Solids of one name are one group. Several with no name are numbered; one alone is no group. */
function partsOfSolids(solids: readonly Solid[]): Group[] {
  const named = new Map<string, Range[]>();
  for (const { name, start, end } of solids) {
    named.get(name)?.push({ start, end }) ?? named.set(name, [{ start, end }]);
  }
  return [...named].flatMap(([name, ranges]): Group[] => {
    if (name) return [{ ...cellParts(2), name, members: unionOf(ranges) }];
    return ranges.length > 1
      ? ranges.map((members, i) => ({ ...cellParts(2), tag: i + 1, members }))
      : [];
  });
}

async function readBinary(source: Source): Promise<Mesh> {
  const reader = new BinaryReader(source, { littleEndian: true, intBytes: 4, realBytes: 4 });
  const title = await reader.text(TITLE_BYTES, "the 80 bytes that start a binary STL");
  const count = await reader.int("the count of triangles") >>> 0;
  const spare = reader.window.remaining - count * RECORD_BYTES;
  if (spare < 0 || (spare >= RECORD_BYTES)) {
    const reason = `the count of triangles is ${grouped(count)}, but the file has room for ` +
      `${
        grouped(Math.floor(reader.window.remaining / RECORD_BYTES))
      }: it is cut short or the count is wrong`;
    throw await reader.error(reason, TITLE_BYTES);
  }
  const corners = new Float64Array(9 * count);
  const attributes = new TagCollector();
  const { window } = reader;
  for (let first = 0; first < count; first += BATCH_RECORDS) {
    const end = Math.min(count, first + BATCH_RECORDS);
    await window.ensure((end - first) * RECORD_BYTES);
    for (let triangle = first; triangle < end; triangle++, window.at += RECORD_BYTES) {
      for (let k = 0; k < 9; k++) {
        corners[9 * triangle + k] = window.view.getFloat32(window.at + CORNERS_AT + 4 * k, true);
      }
      attributes.add(triangle, window.view.getUint16(window.at + ATTRIBUTE_AT, true));
    }
  }
  const groups = attributes.groups(cellParts(2));
  const isOurs = title === OUR_TITLE;
  const extras: Extra[] = [
    ...groups.length > 0 && !isOurs
      ? [{ name: "the attributes of triangles (colours or regions)" }]
      : [],
    ...spare > 0 ? [{ name: `${counted(spare, "byte")} after the last triangle` }] : [],
  ];
  return {
    ...joinCorners(corners),
    groups: isOurs ? groups : [],
    extras,
    precision: FLOAT32.error,
  };
}
