/** Reads the table in a restart file, text or binary. */

import type { ReadContext } from "../../../codec/format.ts";
import { BinaryReader } from "../../../io/binary/reader.ts";
import { BadValue, MisfitError } from "../../../io/errors.ts";
import { labelsOf, readBytes, type Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { isLittleEndian, NAME_BYTES } from "./layout.ts";

export interface Table {
  /** The coordinates come first. */
  readonly names: readonly string[];
  /** A row for each point, in the mesh's order. */
  readonly values: Float64Array;
}

const COMMA = 44, SPACE = 32;

/** `sizes` are the numbers of points that would fit the mesh or one of its zones. */
export async function parseRestart(
  source: Source,
  sizes: readonly number[],
  context: ReadContext,
): Promise<Table> {
  const littleEndian = isLittleEndian(await readBytes(source, 0, 4));
  return littleEndian === undefined
    ? parseText(source, sizes, context)
    : parseBinary(source, littleEndian, sizes, context);
}

function wrongCount(found: string, sizes: readonly number[]): string {
  const owner = sizes.length > 1 ? "the mesh's zones have" : "the mesh has";
  return `it has ${found}, but ${owner} ${sizes.map((size) => counted(size, "node")).join(", ")}`;
}

async function parseBinary(
  source: Source,
  littleEndian: boolean,
  sizes: readonly number[],
  { unread }: ReadContext,
): Promise<Table> {
  const reader = new BinaryReader(source, { littleEndian, intBytes: 4, realBytes: 8 });
  const [, width, count] = await reader.ints(5, "the header");
  if (!sizes.includes(count)) {
    throw new MisfitError(source.name, { byte: 8 }, wrongCount(counted(count, "point"), sizes));
  }
  await reader.checkCount(width, "rrrr", "columns");
  const names: string[] = [];
  while (names.length < width) {
    names.push(await reader.text(NAME_BYTES, "the names of the columns"));
  }
  const values = await reader.reals(count * width, "values");
  if (!await reader.atEnd()) {
    const size = counted(reader.window.remaining, "byte");
    unread(
      `${source.name} has ${size} after its values, where SU2 6 keeps the iteration and angles`,
    );
  }
  return { names: names.map((name) => name.replaceAll('"', "")), values };
}

/** Each byte keeps its place, so errors name the right line. */
function withBlanksForCommas(source: Source): Source {
  return {
    ...labelsOf(source),
    size: source.size,
    async read(buffer, position) {
      const length = await source.read(buffer, position);
      for (let i = 0; i < length; i++) if (buffer[i] === COMMA) buffer[i] = SPACE;
      return length;
    },
  };
}

async function parseText(
  source: Source,
  sizes: readonly number[],
  { unread }: ReadContext,
): Promise<Table> {
  const scanner = await Scanner.open(withBlanksForCommas(source));
  const heading = await scanner.nextLine() ?? "";
  if (/^"?PointID"?\s*;/i.test(heading)) {
    throw await scanner.error("the columns are parted by semicolons; save the file with commas", 0);
  }
  const names = Array.from(heading.matchAll(/"([^"]*)"|\S+/g), ([all, inner]) => inner ?? all)
    .slice(1);
  const width = names.length;
  const start = scanner.offset;
  const rows = new Float64Array(Math.min((Math.max(...sizes) + 1) * (width + 1), source.size));
  const found = await scanner.someReals(rows);
  const count = Math.floor(found / (width + 1));
  const isFull = count > Math.max(...sizes);
  const atSetting = /^[A-Z_]+=/.test(await scanner.peekWord() ?? "");
  if (!isFull && !atSetting && !await scanner.atEnd()) throw await scanner.unexpected("a number");
  const end = scanner.offset;
  const values = new Float64Array(count * width);
  try {
    placeRows(rows, width, count, sizes.includes(count) ? values : undefined);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    throw await scanner.errorAtValue(error.message, start, error.index, "r");
  }
  if (found > count * (width + 1)) {
    throw await scanner.error(`the last row has fewer than ${width + 1} numbers`, end - 1);
  }
  if (!sizes.includes(count)) {
    const points = isFull ? `over ${counted(count - 1, "point")}` : counted(count, "point");
    const { place } = await scanner.error("", end - 1);
    throw new MisfitError(source.name, place, wrongCount(points, sizes));
  }
  if (atSetting) {
    const line = quoted(await scanner.nextLine() ?? "");
    unread(`${source.name} has settings after its rows, from ${line} on`);
  }
  return { names, values };
}

/** Puts each row where its PointID says. Without `values`, it only checks that rows are in step. */
function placeRows(rows: Float64Array, width: number, count: number, values?: Float64Array): void {
  const seen = new Uint8Array(values ? count : 0);
  for (let at = 0; at < count * (width + 1); at += width + 1) {
    const id = rows[at];
    if (!Number.isInteger(id) || id < 0 || (values && (id >= count || seen[id]))) {
      throw new BadValue(at, `expected a new PointID after each ${width} values, found ${id}`);
    }
    if (!values) continue;
    seen[id] = 1;
    for (let c = 0; c < width; c++) values[id * width + c] = rows[at + 1 + c];
  }
}
