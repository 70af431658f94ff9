/** The numbers of data lines: plain lines straight from their bytes, and any other by its fields. */

import { parseNumber } from "../../../io/text/number_words.ts";
import { type Cursor, parseReals } from "../../../io/text/parse_numbers.ts";
import { quoted } from "../../../io/wording.ts";
import { BadLine } from "./keywords.ts";

const TAB = 9, LINE_FEED = 10, RETURN = 13, SPACE = 32, COMMA = 44, ZERO = 48;
const LONGEST_PLAIN_LINE = 256;

/** Undefined for what is no id, such as the name of a set. */
export function idIn(field: string): number | undefined {
  return /^\+?\d+(?:\.0*)?$/.test(field) ? Number(field) : undefined;
}

export function requiredId(field: string, what: string): number {
  const id = idIn(field);
  if (id === undefined) throw new BadLine(`expected ${what}, found ${shown(field)}`);
  if (id > 2 ** 31 - 1) throw new BadLine(`expected ${what} that fits in 32 bits, found ${id}`);
  return id;
}

/** An empty field is 0. */
export function realIn(field: string, what: string): number {
  // Fortran lets an exponent go without its letter, and pads it with blanks.
  const spelled = field.replace(/(?<=[ed])\s+/i, "").replace(/(?<=[\d.])(?=[-+]\d{1,2}$)/, "e");
  const value = field === "" ? 0 : parseNumber(spelled);
  if (value === undefined) throw new BadLine(`expected ${what}, found ${shown(field)}`);
  return value;
}

function shown(field: string): string {
  if (field === "") return "an empty field";
  const hint = /^<.*>$/.test(field)
    ? "; meshpipe does not evaluate *PARAMETER"
    : /\d[\s;]+[-.\d]/.test(field)
    ? "; fields are parted by commas"
    : "";
  return quoted(field) + hint;
}

export function withoutEmptyEnd(fields: readonly string[]): string[] {
  return fields.slice(0, fields.findLastIndex(Boolean) + 1);
}

/**
 * Puts the ids of the line at the cursor into `row`, moves past it, and returns their number. For
 * a line that has anything else, or too many, it returns 0 and stays. A line end or a zero byte
 * must stop the line, at `end` or before.
 */
export function takeIds(cursor: Cursor, end: number, row: Int32Array): number {
  const { bytes } = cursor;
  let at = cursor.at | 0, size = 0;
  while (at < end && bytes[at] <= SPACE) at++;
  if (at >= end) return 0;
  for (let byte = bytes[at]; size < row.length;) {
    const first = at;
    let id = 0;
    for (let digit = byte - ZERO; digit >>> 0 < 10; digit = (byte = bytes[++at]) - ZERO) {
      id = (Math.imul(id, 10) + digit) | 0;
    }
    if ((at - first - 1) >>> 0 >= 9) return 0;
    row[size++] = id;
    while (byte === SPACE || byte === TAB) byte = bytes[++at];
    const isParted = byte === COMMA;
    if (isParted) { do byte = bytes[++at]; while (byte === SPACE || byte === TAB); }
    if (byte === LINE_FEED || byte === RETURN || at === end) {
      cursor.at = at;
      return size;
    }
    if (!isParted) return 0;
  }
  return 0;
}

const copy = new Uint8Array(LONGEST_PLAIN_LINE + 16);
const copyCursor: Cursor = { bytes: copy, view: new DataView(copy.buffer), at: 0 };

/** As `takeIds`, for up to `most` numbers of any kind, which go to `out` from `from`. */
export function takeReals(
  cursor: Cursor,
  end: number,
  out: Float64Array,
  from: number,
  most: number,
): number {
  const { bytes } = cursor;
  let at = cursor.at | 0, length = 0, fields = 0, isFilled = false;
  while (at < end && bytes[at] <= SPACE) at++;
  for (; at < end && length < LONGEST_PLAIN_LINE; at++) {
    let byte = bytes[at];
    if (byte > COMMA) isFilled = true;
    else if (byte === LINE_FEED || byte === RETURN) break;
    else if (byte === COMMA) {
      if (!isFilled) return 0;
      fields++;
      isFilled = false;
      byte = SPACE;
    }
    copy[length++] = byte;
  }
  fields += +isFilled;
  if (length === LONGEST_PLAIN_LINE || fields > most) return 0;
  copy[length] = 0;
  copyCursor.at = 0;
  const size = parseReals(copyCursor, length, out, from, from + fields) - from;
  while (copyCursor.at < length && copy[copyCursor.at] <= SPACE) copyCursor.at++;
  if (size < fields || copyCursor.at < length) return 0;
  cursor.at = at;
  return size;
}
