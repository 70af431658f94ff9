/** Reads the records of any keyword, without regard to what they mean. */

import type { BinaryLayout } from "../../io/binary/layout.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { BadValue } from "../../io/errors.ts";
import { type NumberReader, outOfRange } from "../../io/number_reader.ts";
import { readBytes } from "../../io/source.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { STRING_BYTES } from "./encoding.ts";
import type { Keyword } from "./keywords.ts";
import { type Heading, recordsOf, type Section } from "./section.ts";

/** Records that can be written in any encoding. */
export interface Table extends Heading {
  /** Of the file that they come from. */
  readonly dimension: number;
  readonly values: Float64Array;
  readonly strings?: readonly string[];
}

/** Data of unknown layout, which can be written only in the form that it has. */
export interface Opaque {
  readonly keyword: Keyword;
  readonly bytes: Uint8Array;
  /** `counted` is for bytes that mean the same everywhere, and follow their count. */
  readonly form: "text" | "counted" | BinaryLayout;
}

export async function readOpaque(section: Section): Promise<Opaque> {
  const { keyword, reader, count, start, end = start } = section;
  const bytes = await readBytes(reader.window.source, start, end - start);
  if (!(reader instanceof BinaryReader)) return { keyword, bytes, form: "text" };
  return { keyword, bytes, form: count > 0 ? "counted" : reader.layout };
}

export async function readTable(section: Section): Promise<Table> {
  const { keyword, count, layout, solution, dimension } = section;
  const reader = recordsOf(section);
  const [before, after] = layout.split("c");
  const width = before.length + (after?.length ?? 0);
  const values = new Float64Array(count * width);
  const table = { keyword, count, layout, solution, dimension, values };
  if (after === undefined) {
    await fillExactly(reader, values, layout, keyword.name);
    return table;
  }
  const strings: string[] = [];
  for (let row = 0; row < count; row++) {
    const numbers = values.subarray(row * width, (row + 1) * width);
    if (before) await fillExactly(reader, numbers.subarray(0, before.length), before, keyword.name);
    strings.push(await readString(reader, `a string of ${keyword.name}`, before === ""));
    if (after) await fillExactly(reader, numbers.subarray(before.length), after, keyword.name);
  }
  return { ...table, strings };
}

/** Version 4 may have integers that a double would round. */
async function fillExactly(
  reader: NumberReader,
  out: Float64Array,
  layout: string,
  what: string,
): Promise<void> {
  const start = reader.offset;
  await reader.fillRows(out, layout, what);
  const bad = out.findIndex((value, at) =>
    layout[at % layout.length] === "i" && !Number.isSafeInteger(value)
  );
  if (bad < 0) return;
  const reason = `expected an integer that fits in 53 bits (${what}), found ${out[bad]}`;
  throw await reader.errorAtValue(reason, start, bad, layout);
}

/** In text a string is the rest of its line, or the next line where it starts the record. */
async function readString(
  reader: NumberReader,
  what: string,
  startsRecord: boolean,
): Promise<string> {
  if (reader instanceof BinaryReader) return reader.text(STRING_BYTES, what);
  const scanner = reader as Scanner;
  for (let line; (line = (await scanner.line())?.trim()) !== undefined;) {
    if (line || !startsRecord) return line;
  }
  throw await scanner.unexpected(what);
}

/** A column of numbers that count from 1 into a table of `count` things. */
export interface IndexColumn {
  readonly noun: string;
  readonly count: number;
  /** 0 may stand for none. */
  readonly optional?: boolean;
}

/** Reads records of integers. The given columns are checked and made to count from 0. */
export async function readIndices(
  section: Section,
  columns: readonly (IndexColumn | undefined)[],
): Promise<Int32Array> {
  const { count, keyword, layout: { length: width } } = section;
  const all = new Int32Array(count * width);
  await recordsOf(section).intRows(count, width, keyword.name, (batch, _, first) => {
    columns.forEach((column, k) => column && rebaseColumn(batch, k, width, column));
    all.set(batch, first * width);
  });
  return all;
}

function rebaseColumn(rows: Int32Array, start: number, width: number, column: IndexColumn): void {
  const { noun, count, optional } = column;
  for (let at = start; at < rows.length; at += width) {
    if (rows[at] < (optional ? 0 : 1) || rows[at] > count) {
      throw new BadValue(at, outOfRange(noun, rows[at], count));
    }
    rows[at]--;
  }
}
