/** Rows whose length only their content tells. `NumberReader` reads those of one length. */

import type { BinaryReader } from "../../io/binary/reader.ts";
import type { ByteWindow } from "../../io/byte_window.ts";
import { BadValue } from "../../io/errors.ts";
import { BATCH_VALUES } from "../../io/number_reader.ts";
import { hasDecimalComma, numbersInWord } from "../../io/text/number_words.ts";
import { parseInts, parseReals } from "../../io/text/parse_numbers.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted, withThousands } from "../../io/wording.ts";

const LINE_FEED = 10, RETURN = 13, SPACE = 32;

/** Records of integers, none longer than a batch. */
export interface Records {
  /** How many are still to come. */
  readonly left: number;
  /** Takes the whole records before `end` and returns where it stopped. It may throw `BadValue`. */
  take(batch: Int32Array, end: number): number;
}

/**
 * Reads records, whatever the lines are. Where the integers end too soon, some are `left`. Where
 * text has too many, the error is `surplus`.
 */
export async function readRecords(
  reader: Scanner | BinaryReader,
  records: Records,
  surplus: string,
): Promise<void> {
  const batch = new Int32Array(BATCH_VALUES);
  const start = reader.offset;
  let taken = 0;
  for (let held = 0, end = 0; (end = await fillBatch(reader, batch, held)) > held;) {
    try {
      const used = records.take(batch, end);
      batch.copyWithin(0, used, end);
      taken += used;
      held = end - used;
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      throw await reader.errorAtValue(error.message, start, taken + error.index, "i");
    }
    if (records.left > 0) continue;
    if (!(reader instanceof Scanner)) return reader.seek(start + reader.layout.intBytes * taken);
    if (held > 0) throw await reader.errorAtValue(surplus, start, taken, "i");
  }
}

/** Binary data has no visible end, so this may read past the records. */
async function fillBatch(
  reader: Scanner | BinaryReader,
  batch: Int32Array,
  from: number,
): Promise<number> {
  if (reader instanceof Scanner) return reader.someInts(batch, from);
  const available = Math.floor(reader.window.remaining / reader.layout.intBytes);
  const end = Math.min(batch.length, from + available);
  await reader.fillInts(batch.subarray(from, end), "records");
  return end;
}

/** Takes the first `size` numbers of a line, or else changes nothing and says why it cannot. */
export type RowTaker = (size: number) => string | undefined;

/** Reads the numbers of `count` lines, each into `row`. Those that do not fit are ignored. */
export async function readLines(
  scanner: Scanner,
  { count, noun, comment }: { count: number; noun: string; comment?: string },
  row: Int32Array | Float64Array,
  take: RowTaker,
): Promise<void> {
  for (let done = 0; (done = takePlainLines(scanner.window, row, take, done, count)) < count;) {
    const expected = `${noun} ${withThousands(++done)} of ${withThousands(count)}`;
    if (await scanner.atEnd()) throw await scanner.unexpected(expected);
    const start = scanner.offset;
    const size = parseLine(await scanner.line() ?? "", comment, row, expected);
    const fault = typeof size === "string" ? size : take(size);
    if (fault) throw await scanner.error(fault, start);
  }
}

/** Stops at a line that is not whole in the window, not all plain numbers, or not taken. */
function takePlainLines(
  window: ByteWindow,
  row: Int32Array | Float64Array,
  take: RowTaker,
  done: number,
  count: number,
): number {
  const { bytes, filled } = window;
  for (; done < count; done++) {
    let start = window.at;
    while (start < filled && bytes[start] <= SPACE) start++;
    let end = window.at = start;
    while (end < filled && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    if (end === filled) break;
    const size = row instanceof Int32Array
      ? parseInts(window, end, row, 0, row.length)
      : parseReals(window, end, row, 0, row.length);
    const isPlain = window.at >= end;
    window.at = end;
    if (isPlain && take(size) === undefined) continue;
    window.at = start;
    break;
  }
  return done;
}

/**
 * Fills the row from a line in any form, and returns how many numbers it has, or else the fault.
 */
function parseLine(
  line: string,
  comment: string | undefined,
  row: Int32Array | Float64Array,
  expected: string,
): number | string {
  let size = 0;
  for (const word of (comment ? line.split(comment)[0] : line).trim().split(/\s+/)) {
    if (hasDecimalComma(word)) {
      return `found ${quoted(word)}, which has a decimal comma; save the file with points`;
    }
    const numbers = numbersInWord(word, false);
    if (
      !numbers || (row instanceof Int32Array && numbers.some(({ value }) => (value | 0) !== value))
    ) {
      return `expected ${expected}, found ${quoted(size === 0 ? line : word)}`;
    }
    for (const { value } of numbers) if (size < row.length) row[size++] = value;
  }
  return size;
}
