/**
 * The two kernels that parse nearly all text. Each takes plain numbers for as long as it can, and
 * stops at the start of anything else. A byte that is no part of a number must follow `end`, or
 * come just before it.
 */

import * as digitWords from "./digit_words.ts";
import * as powers from "./powers_of_ten.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { asDigits, joinDigits, lowZeroBytes, notDigits } = digitWords;
const { EXACT_POWERS, powerOfTen, productError, WIDEST_POWER } = powers;

export interface Cursor {
  readonly bytes: Uint8Array;
  /** Of the same bytes, which go on for at least 8 past the last that counts. */
  readonly view: DataView;
  at: number;
}

/** Integers in fixed columns, which touch when they fill them. */
export interface Columns {
  readonly width: number;
  /** The first number of a line has a column of its own, and is never split. */
  readonly exceptFirst?: boolean;
}

const SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;
const FOUR_SPACES = 0x20202020;

/** The length of the white space that starts a word: its first byte, and any spaces after that. */
function blanksAt(word: number): number {
  const rest = (word ^ FOUR_SPACES) & ~0xff;
  return rest === 0 ? 4 : lowZeroBytes(rest);
}

/** Fills `out` from `from` toward `to`, and returns how far it got. */
export function parseInts(
  cursor: Cursor,
  end: number,
  out: Int32Array,
  from: number,
  to: number,
  columns?: Columns,
): number {
  const isNarrow = columns !== undefined && columns.width < 8;
  while (from < to && cursor.at < end) {
    if (!isNarrow) from = parseShortInts(cursor, end, out, from, to);
    if (from === to || !parseOneInt(cursor, end, out, from, columns)) break;
    from++;
  }
  return from;
}

/** Takes unsigned integers of up to eight digits, four bytes at a time and with few branches. */
function parseShortInts(
  cursor: Cursor,
  end: number,
  out: Int32Array,
  from: number,
  to: number,
): number {
  const { view } = cursor;
  let at = cursor.at | 0;
  while (at < end) {
    const word = view.getInt32(at, true);
    if ((word & 0xff) <= SPACE) {
      at = (at + blanksAt(word)) | 0;
      continue;
    }
    const head = asDigits(word);
    const others = notDigits(head);
    let value = 0, length = 0;
    if (others === 0) {
      const tail = asDigits(view.getInt32((at + 4) | 0, true));
      const more = notDigits(tail);
      const extra = more === 0 ? 4 : lowZeroBytes(more);
      length = 4 + extra;
      // The last four digits, and those before them. One shift of 32 bits would change nothing.
      const shift = 16 - 4 * extra;
      const last = asDigits(view.getInt32((at + extra) | 0, true));
      value = (Math.imul(joinDigits(head << shift << shift), 10_000) + joinDigits(last)) | 0;
    } else {
      length = lowZeroBytes(others);
      value = joinDigits(head << (32 - 8 * length));
    }
    if (view.getUint8((at + length) | 0) > SPACE) break;
    out[from] = value;
    at = (at + length) | 0;
    if ((from = (from + 1) | 0) === to) break;
    at = (at + 1) | 0;
  }
  // The blank after the last number may have been the zero that follows the text.
  cursor.at = Math.min(at, end);
  return from;
}

/** Takes one integer that has a sign, is long, or touches the next. Says whether there was one. */
function parseOneInt(
  cursor: Cursor,
  end: number,
  out: Int32Array,
  index: number,
  columns?: Columns,
): boolean {
  const { bytes } = cursor;
  while (cursor.at < end && bytes[cursor.at] <= SPACE) cursor.at++;
  const start = cursor.at;
  if (start >= end) return false;
  const first = bytes[start] === MINUS ? start + 1 : start;
  let stop = first;
  while ((bytes[stop] - ZERO) >>> 0 < 10) stop++;
  if (stop === first || (bytes[stop] > SPACE && bytes[stop] !== MINUS)) return false;
  stop = endOfColumn(bytes, start, stop, columns);
  let value = 0;
  for (let at = first; at < stop; at++) value = value * 10 + bytes[at] - ZERO;
  if (stop <= first || value > 0x7fffffff) return false;
  out[index] = first > start ? -value : value;
  cursor.at = stop;
  return true;
}

/** Where the first number of a run of digits ends; at `start` if that cannot be told. */
function endOfColumn(bytes: Uint8Array, start: number, end: number, columns?: Columns): number {
  if (!columns) return bytes[end] === MINUS ? start : end;
  const startsLine = start === 0 || bytes[start - 1] === 10 || bytes[start - 1] === 13;
  if (columns.exceptFirst && startsLine) return end;
  return start + ((end - start) % columns.width || columns.width);
}

/** As `parseInts`, for doubles, each correctly rounded. */
export function parseReals(
  cursor: Cursor,
  end: number,
  out: Float64Array,
  from: number,
  to: number,
): number {
  const { bytes, view } = cursor;
  let at = cursor.at;
  while (from < to && at < end) {
    let byte = bytes[at];
    if (byte <= SPACE) {
      at += blanksAt(view.getInt32(at, true));
      continue;
    }
    const start = at;
    const negative = +(byte === MINUS);
    at = (at + (negative | +(byte === PLUS))) | 0;

    // The first 5 to 8 significant digits go to `head` and the rest to `tail`.
    const first = at;
    let head = 0, tail = 0, tailDigits = 0, point = -1;
    for (;;) {
      const four = asDigits(view.getInt32(at, true));
      let digits = four & 0xff, count = 1, scale = 10;
      if (notDigits(four) === 0) {
        digits = joinDigits(four);
        count = 4;
        scale = 10_000;
      } else if (digits >= 10) {
        byte = digits ^ ZERO;
        if (byte !== POINT || point >= 0) break;
        point = at;
        at = (at + 1) | 0;
        continue;
      }
      at = (at + count) | 0;
      if (head < 10_000) head = (Math.imul(head, scale) + digits) | 0;
      else {
        tail = tail * scale + digits;
        tailDigits = (tailDigits + count) | 0;
      }
    }
    let valid = at - first > (point < 0 ? 0 : 1);
    let q = point < 0 ? 0 : point + 1 - at;

    if ((byte | 33) === 101) { // One of d, D, e and E.
      byte = bytes[++at];
      const below = +(byte === MINUS);
      byte = bytes[at += below | +(byte === PLUS)];
      const digits = at;
      let exponent = 0;
      for (let digit = byte - ZERO; digit >>> 0 < 10; digit = (byte = bytes[++at]) - ZERO) {
        exponent = (Math.imul(exponent, 10) + digit) | 0;
      }
      q = (q + Math.imul(exponent, 1 - 2 * below)) | 0;
      // In fixed columns, a minus sign may follow the exponent at once.
      valid &&= at > digits && at - digits < 5 && (byte <= SPACE || byte === MINUS);
    } else valid &&= byte <= SPACE;

    // With at most 19 digits in all, this product is exact.
    const upper = head * EXACT_POWERS[Math.min(tailDigits, 22)];
    if (!valid || upper >= 1e19 || q < -WIDEST_POWER || q > WIDEST_POWER) {
      at = start;
      break;
    }
    let value = upper + tail;
    if (upper < 1e15 && q >= -22 && q <= 22) {
      value = q < 0 ? value / EXACT_POWERS[-q] : value * EXACT_POWERS[q];
    } else {
      const power = powerOfTen(q);
      const product = value * power;
      const error = productError(value, q) + (tail - (value - upper)) * power;
      const doubt = product * 2 ** -90;
      value = product + (error + doubt);
      // A value too close to call is left to the slow path.
      if (value !== product + (error - doubt)) {
        at = start;
        break;
      }
    }
    out[from++] = value * (1 - 2 * negative);
  }
  cursor.at = at;
  return from;
}
