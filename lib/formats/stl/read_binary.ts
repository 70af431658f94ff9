/** Reads a binary STL, or several in a row, which is how Gmsh writes a solid for each group. */

import { BinaryReader } from "../../io/binary/reader.ts";
import type { ByteWindow } from "../../io/byte_window.ts";
import { readBytes, type Source } from "../../io/source.ts";
import { withThousands } from "../../io/wording.ts";
import type { Group } from "../../mesh/model.ts";
import { cellParts, TagCollector } from "../../mesh/tags.ts";
import { BATCH_TRIANGLES, CornerJoiner } from "./corners.ts";
import {
  ATTRIBUTE_AT,
  CORNERS_AT,
  HEADER_BYTES,
  RECORD_BYTES,
  type Solid,
  type Solids,
  TITLE_BYTES,
} from "./layout.ts";

const TAB = 9, DELETE = 127;

/** A solid's name is its title. */
export interface BinarySolids extends Solids {
  /** The triangles of each attribute but 0, which is their tag. */
  readonly attributes: Group[];
  /** The bytes after the last triangle. */
  readonly trailingBytes: number;
}

export async function readBinary(source: Source): Promise<BinarySolids> {
  const reader = new BinaryReader(source, { littleEndian: true, intBytes: 4, realBytes: 4 });
  const solids = await findSolids(reader);
  const corners = new CornerJoiner(solids[solids.length - 1].end);
  const tags = new Int32Array(BATCH_TRIANGLES);
  const attributes = new TagCollector();
  const { window } = reader;
  window.seek(0);
  for (const { start, end } of solids) {
    window.seek(window.offset + HEADER_BYTES);
    for (let first = start; first < end; first += BATCH_TRIANGLES) {
      const count = Math.min(end - first, BATCH_TRIANGLES);
      await window.ensure(count * RECORD_BYTES);
      const batchTags = tags.subarray(0, count);
      splitRecords(window.view, window.at, corners.batch, batchTags);
      window.at += count * RECORD_BYTES;
      corners.add(count);
      attributes.addColumn(first, batchTags);
    }
  }
  return {
    mesh: corners.mesh(),
    solids,
    attributes: attributes.groups(cellParts(2)),
    trailingBytes: window.remaining,
  };
}

/** Takes as many records as `tags` has room for. */
function splitRecords(
  view: DataView,
  start: number,
  corners: Float64Array,
  tags: Int32Array,
): void {
  const stride = RECORD_BYTES | 0, cornersAt = CORNERS_AT | 0, attributeAt = ATTRIBUTE_AT | 0;
  for (let i = 0, to = 0, record = start | 0; i < tags.length; i++, record += stride) {
    for (let at = record + cornersAt; at < record + attributeAt; at += 12, to += 3) {
      corners[to] = view.getFloat32(at, true);
      corners[to + 1] = view.getFloat32(at + 4, true);
      corners[to + 2] = view.getFloat32(at + 8, true);
    }
    tags[i] = view.getUint16(record + attributeAt, true);
  }
}

async function findSolids(reader: BinaryReader): Promise<Solid[]> {
  const { window } = reader;
  const solids: Solid[] = [];
  let end = 0;
  do {
    const name = await reader.text(TITLE_BYTES, "the 80 bytes that start a binary STL");
    const count = await reader.int("the count of triangles") >>> 0;
    solids.push({ name, start: end, end: end += count });
    window.seek(window.offset + count * RECORD_BYTES);
    if (window.remaining < 0) break;
    if (window.remaining < RECORD_BYTES || await isTextOrPadding(window)) return solids;
  } while (end > 0 && window.remaining >= HEADER_BYTES);
  const room = Math.floor((window.source.size - HEADER_BYTES) / RECORD_BYTES);
  throw await reader.error(
    `the count of triangles is ${withThousands(solids[0].end)}, but the file has room for ` +
      `${withThousands(room)}: it is cut short or the count is wrong`,
    TITLE_BYTES,
  );
}

/** Whether what comes next is neither a triangle nor a title with its count. */
async function isTextOrPadding({ source, offset }: ByteWindow): Promise<boolean> {
  const bytes = await readBytes(source, offset, HEADER_BYTES + RECORD_BYTES);
  return bytes.every((byte) => byte === 0) || bytes.every((byte) => byte >= TAB && byte < DELETE);
}
