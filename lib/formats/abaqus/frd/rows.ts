/** The rows of a block of results or nodes. In text they have fixed columns, and numbers touch. */

import { BinaryReader } from "../../../io/binary/reader.ts";
import { decodeText } from "../../../io/source.ts";
import { numbersInWord } from "../../../io/text/number_words.ts";
import { type Cursor, parseReals } from "../../../io/text/parse_numbers.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { counted, quoted } from "../../../io/wording.ts";

const LINE_FEED = 10, RETURN = 13, SPACE = 32, MINUS = 45, ZERO = 48;
const REAL_WIDTH = 12, REALS_PER_LINE = 6;

/** The width of ` -1`, which starts a row, and of ` -2`, which goes on with it. */
export const KEY_WIDTH = 3;

/** 0 and 1 are text, with ids 5 and 10 wide; 2 and 3 are binary, with reals of 4 and 8 bytes. */
export type Form = 0 | 1 | 2 | 3;

export function idWidthOf(form: Form): number {
  return form === 0 ? 5 : 10;
}

export function binaryReader({ window }: Scanner, form: Form): BinaryReader {
  return new BinaryReader(window, {
    littleEndian: true,
    intBytes: 4,
    realBytes: form === 3 ? 8 : 4,
  });
}

/** Takes a line from after its key, 1 or 2, to its last character. Returns what is wrong with it. */
export type LineTaker = (key: number, start: number, end: number) => string | undefined;

/** Reads lines up to ` -3`, which ends a block of text. False if the file ends first. */
export async function readBlock(scanner: Scanner, take: LineTaker): Promise<boolean> {
  const { window } = scanner;
  for (;;) {
    const { bytes, filled, isLast } = window;
    while (window.at < filled) {
      const start = window.at;
      let stop = start;
      while (stop < filled && bytes[stop] !== LINE_FEED && bytes[stop] !== RETURN) stop++;
      let end = stop;
      while (end > start && bytes[end - 1] <= SPACE) end--;
      const key = bytes[start + 1] === MINUS && end - start >= 3 ? bytes[start + 2] - ZERO : 0;
      if (key === 3) {
        window.at = end;
        return true;
      }
      if (stop === filled) break;
      if (end > start) {
        const fault = key === 1 || key === 2
          ? take(key, start + KEY_WIDTH, end)
          : `expected a row that starts with -1, -2 or -3, found ${textAt(bytes, start, end)}`;
        if (fault) throw await scanner.error(fault);
      }
      window.at = stop + 1;
    }
    if (isLast) return false;
    // The scanner refuses a line that fills the window.
    if (!await window.refill()) await scanner.line();
  }
}

export function textAt(bytes: Uint8Array, start: number, end: number): string {
  return quoted(decodeText(bytes.subarray(start, end)));
}

/** The whole number in a column, or NaN. */
export function intAt(bytes: Uint8Array, start: number, end: number): number {
  while (start < end && bytes[start] === SPACE) start++;
  const isNegative = bytes[start] === MINUS;
  let value = (start += +isNegative) < end ? 0 : NaN;
  for (; start < end; start++) {
    const digit = bytes[start] - ZERO;
    value = digit >>> 0 < 10 ? 10 * value + digit : NaN;
  }
  return isNegative ? -value : value;
}

const parted = new Uint8Array((REAL_WIDTH + 1) * REALS_PER_LINE + 16).fill(SPACE);
const partedCursor: Cursor = { bytes: parted, view: new DataView(parted.buffer), at: 0 };

/** Puts a line's numbers into `out`, from `from` up to `to`. Returns how far they go, or -1. */
function realsAt(
  bytes: Uint8Array,
  start: number,
  end: number,
  out: Float64Array,
  from: number,
  to: number,
): number {
  const count = (end - start) / REAL_WIDTH;
  if (Number.isInteger(count) && count <= Math.min(REALS_PER_LINE, to - from)) {
    let length = 0;
    for (let at = start; at < end; length++) {
      for (const stop = at + REAL_WIDTH; at < stop;) parted[length++] = bytes[at++];
    }
    partedCursor.at = 0;
    const reached = parseReals(partedCursor, length, out, from, from + count);
    if (reached === from + count && partedCursor.at >= length - 1) return reached;
  }
  // Builds for Windows give an exponent three digits, which makes a negative number too wide.
  const words = decodeText(bytes.subarray(start, end)).replace(
    /-?(?:nan(?:\(\w*\))?|inf)/gi,
    " $& ",
  );
  for (const word of words.match(/\S+/g) ?? []) {
    const numbers = numbersInWord(word);
    if (!numbers || from + numbers.length > to) return -1;
    for (const { value } of numbers) out[from++] = value;
  }
  return from;
}

/** Takes rows of an id and some reals, in memory that it must not keep. */
export type RowsTaker = (rows: Float64Array) => void;

/** Text ends with its block, whatever `count` says. False if the file ends first. */
export async function readRows(
  scanner: Scanner,
  { form, count, reals }: { form: Form; count: number; reals: number },
  what: string,
  take: RowsTaker,
): Promise<boolean> {
  if (form >= 2) {
    await binaryReader(scanner, form).rows(count, `i${"r".repeat(reals)}`, what, take);
    return true;
  }
  const { bytes } = scanner.window;
  const [width, idWidth] = [reals + 1, idWidthOf(form)];
  const batch = new Float64Array(width * Math.ceil(4096 / width));
  let [filled, rowEnd] = [0, 0];
  const expected = `a node's number and ${counted(reals, "value")} (${what})`;
  const isWhole = await readBlock(scanner, (key, start, end) => {
    if ((key === 1) !== (filled === rowEnd)) return `expected ${expected} before this line`;
    if (key === 1) {
      if (filled === batch.length) take(batch);
      filled %= batch.length;
      rowEnd = filled + width;
      batch[filled++] = intAt(bytes, start, Math.min(end, start + idWidth));
    }
    filled = realsAt(bytes, Math.min(end, start + idWidth), end, batch, filled, rowEnd);
    if (filled >= 0 && batch[rowEnd - width] >= 0) return undefined;
    return `expected ${expected}, found ${textAt(bytes, start, end)}`;
  });
  if (!isWhole) return false;
  if (filled < rowEnd) throw await scanner.error(`expected ${expected} before this line`);
  take(batch.subarray(0, filled));
  return true;
}
