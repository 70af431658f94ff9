/** The file that says where the parcels of a cloud are. */

import { getInt64, rowBytes } from "../../../io/binary/layout.ts";
import type { BinaryReader } from "../../../io/binary/reader.ts";
import type { ByteWindow } from "../../../io/byte_window.ts";
import type { Source } from "../../../io/source.ts";
import { parseReals } from "../../../io/text/parse_numbers.ts";
import { counted, withThousands } from "../../../io/wording.ts";
import { ListReader } from "../list_reader.ts";
import type { Tokens } from "../tokens.ts";

/**
 * A row is x y z, or else four weights in a tetrahedron of the mesh and then the cell, the face and
 * the point of that face which name it.
 */
export interface Positions {
  readonly rows: Float64Array;
  readonly width: typeof CARTESIAN | typeof BARYCENTRIC;
}

export const CARTESIAN = 3, BARYCENTRIC = 7;

/** The numbers of a binary record. Before version 2.4 a face and a fraction of the step follow. */
const RECORDS = ["rrri", "rrrriii", "rrriir"];

const SPACE = 32, OPEN = 40, CLOSE = 41;

/** Room for the labels after a tuple, and for a number that starts among them to end. */
const LONGEST_LABELS = 128;

async function open(source: Source): Promise<{ file: ListReader; count: number }> {
  const file = await ListReader.open(source);
  const count = await file.tokens.integer("the count of parcels");
  if (count >= 0 && count <= source.size / 8) return { file, count };
  throw await file.tokens.error(
    `the count of parcels is ${withThousands(count)}, but the file has ` +
      `${counted(source.size, "byte")}: it is cut short or the count is wrong`,
  );
}

export async function countParcels(source: Source): Promise<number> {
  return (await open(source)).count;
}

export async function readPositions(source: Source): Promise<Positions> {
  const { file: { tokens, binary }, count } = await open(source);
  if (count === 0) return { rows: new Float64Array(0), width: CARTESIAN };
  await tokens.expect("(", `to open the list of ${counted(count, "parcel")}`);
  const positions = await (binary ? readRecords(binary, count) : readRows(tokens, count));
  await tokens.expect(")", `after ${counted(count, "parcel")}`);
  await tokens.expectEnd();
  return positions;
}

/** Each row is a tuple and then labels, of which the first row shows the number. */
async function readRows(tokens: Tokens, count: number): Promise<Positions> {
  const { window } = tokens;
  const start = window.offset;
  await tokens.expect("(", "to open the first parcel");
  let [size, labels] = [0, 0];
  for (; !await tokens.accept(")"); size++) await tokens.real("a coordinate");
  for (; !/^[()]?$/.test(await tokens.peek() ?? ""); labels++) await tokens.real("a label");
  if (size !== 3 && (size !== 4 || labels < 3)) {
    throw await tokens.locate(
      "expected x y z, or four weights and three labels, for a parcel",
      start,
    );
  }
  window.seek(start);
  const width = size === 3 ? CARTESIAN : BARYCENTRIC;
  const [rows, row] = [new Float64Array(count * width), new Float64Array(size + labels)];
  for (let i = 0; i < count; i++) {
    if (!parseRow(window, row, size)) {
      await tokens.expect("(", `to open parcel ${withThousands(i + 1)} of ${withThousands(count)}`);
      for (let c = 0; c < row.length; c++) {
        row[c] = await tokens.real("a number of a parcel");
        if (c === size - 1) await tokens.expect(")", `after ${size} coordinates`);
      }
    }
    for (let c = 0; c < width; c++) rows[i * width + c] = row[c];
  }
  return { rows, width };
}

/** The quick way, for a row that is whole in the window. It blanks the row's brackets for a moment. */
function parseRow(window: ByteWindow, row: Float64Array, size: number): boolean {
  const { bytes, at: start, filled } = window;
  let open = start;
  while (open < filled && bytes[open] <= SPACE) open++;
  let close = open;
  while (close < filled && bytes[close] !== CLOSE) close++;
  if (bytes[open] !== OPEN || close + LONGEST_LABELS > filled) return false;
  window.at = open + 1;
  bytes[close] = SPACE;
  const isWhole = parseReals(window, close, row, 0, size) === size && window.at === close &&
    parseReals(window, close + LONGEST_LABELS - 32, row, size, row.length) === row.length;
  bytes[close] = CLOSE;
  if (!isWhole) window.at = start;
  return isWhole;
}

/** Each record stands in brackets, with a line end after it. Their spacing tells what they hold. */
async function readRecords(binary: BinaryReader, count: number): Promise<Positions> {
  const { window, layout: { intBytes, realBytes, littleEndian } } = binary;
  await window.ensure(1 << 12);
  while (window.at < window.filled && window.bytes[window.at] <= SPACE) window.at++;
  const isRecordAt = (at: number, size: number): boolean =>
    window.bytes[at] === OPEN && window.bytes[at + size + 1] === CLOSE &&
    at + size + 1 < window.filled;
  const record = RECORDS.find((row) => {
    const size = rowBytes(binary.layout, row);
    return Array.from({ length: Math.min(count, 16) }).every((_, i) =>
      isRecordAt(window.at + i * (size + 3), size)
    );
  });
  if (!record) {
    throw await binary.error("expected a position or barycentric coordinates for each parcel");
  }
  const width = record.startsWith("rrrr") ? BARYCENTRIC : CARTESIAN;
  const [rows, size] = [new Float64Array(count * width), rowBytes(binary.layout, record)];
  for (let i = 0; i < count; i++) {
    if (window.filled - window.at < size + 3) await window.ensure(size + 3);
    if (!isRecordAt(window.at, size)) {
      throw await binary.error(
        `expected parcel ${withThousands(i + 1)} of ${withThousands(count)}`,
      );
    }
    const { view } = window;
    for (
      let c = 0, at = window.at + 1;
      c < width;
      at += record[c++] === "r" ? realBytes : intBytes
    ) {
      rows[i * width + c] = record[c] === "i"
        ? intBytes === 4 ? view.getInt32(at, littleEndian) : getInt64(view, at, littleEndian)
        : realBytes === 4
        ? view.getFloat32(at, littleEndian)
        : view.getFloat64(at, littleEndian);
    }
    window.at = Math.min(window.filled, window.at + size + 3);
  }
  return { rows, width };
}
