/**
 * The two kernels that parse nearly all text. Each takes plain numbers for as long as it can, and
 * stops at the start of anything else. A byte that is no part of a number must follow `end`, or
 * come just before it.
 */

import * as digitWords from "./digit_words.ts";
import * as powers from "./powers_of_ten.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { asDigits, blanksAt, joinDigits, lowZeroBytes, notDigits } = digitWords;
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

/** Short calls are compiled sooner than one long loop is, and only once. */
const INTS_A_CALL = 128, REALS_A_CALL = 48;

const SCALES = Int32Array.of(1, 10, 100, 1000);

const SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;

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
    const stop = Math.min(to, from + INTS_A_CALL);
    if (!isNarrow && (from = parseShortInts(cursor, end, out, from, stop)) === stop) continue;
    if (!parseOneInt(cursor, end, out, from, columns)) break;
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
  from |= 0;
  // Using the arrays here takes the checks of their types out of the loop.
  to = Math.min(to, out.length) | 0;
  end = Math.min(end, view.byteLength) | 0;
  while (at < end) {
    const word = view.getInt32(at, true);
    if ((word & 0xff) <= SPACE) {
      at = (at + blanksAt(word)) | 0;
      continue;
    }
    const head = asDigits(word);
    const others = notDigits(head);
    let value = 0, length = 0, next = 0;
    if (others === 0) {
      const tail = asDigits(view.getInt32((at + 4) | 0, true));
      const more = notDigits(tail);
      if (more === 0) {
        value = (Math.imul(joinDigits(head), 10_000) + joinDigits(tail)) | 0;
        length = 8;
        next = view.getUint8((at + 8) | 0);
      } else {
        const bits = lowZeroBytes(more) << 3;
        // One shift of 32 bits would change nothing.
        const last = joinDigits(tail << 8 << (24 - bits));
        value = (Math.imul(joinDigits(head), SCALES[bits >> 3]) + last) | 0;
        length = 4 + (bits >> 3);
        next = (tail >> bits & 0xff) ^ ZERO;
      }
    } else {
      length = lowZeroBytes(others);
      value = joinDigits(head << (32 - (length << 3)));
      next = word >> (length << 3) & 0xff;
    }
    if (next > SPACE) break;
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

/** As `parseInts`, for doubles, each correctly rounded. The byte `closer` may end one too. */
export function parseReals(
  cursor: Cursor,
  end: number,
  out: Float64Array,
  from: number,
  to: number,
  closer: number = SPACE,
): number {
  for (;;) {
    const stop = Math.min(to, from + REALS_A_CALL);
    from = parseSomeReals(cursor, end, out, from, stop, closer);
    if (from < stop || stop === to) return from;
  }
}

function parseSomeReals(
  cursor: Cursor,
  end: number,
  out: Float64Array,
  from: number,
  to: number,
  closer: number,
): number {
  const { view } = cursor;
  let at = cursor.at | 0;
  from |= 0;
  while (from < to && at < end) {
    let byte = view.getUint8(at);
    if (byte <= SPACE) {
      at = (at + blanksAt(view.getInt32(at, true))) | 0;
      continue;
    }
    const start = at;
    const negative = +(byte === MINUS);
    at = (at + (negative | +(byte === PLUS))) | 0;

    // The first 5 to 8 significant digits go to `head` and the rest to `tail`.
    const first = at;
    let head = 0, tail = 0, tailDigits = 0, q = 0;
    for (; ((byte = view.getUint8(at)) ^ ZERO) < 10; at = (at + 1) | 0) {
      if (head < 10_000_000) head = (Math.imul(head, 10) + (byte ^ ZERO)) | 0;
      else {
        tail = tail * 10 + (byte ^ ZERO);
        tailDigits = (tailDigits + 1) | 0;
      }
    }
    let valid = at > first;
    if (byte === POINT) {
      const fraction = at = (at + 1) | 0;
      let four = asDigits(view.getInt32(at, true));
      for (; head < 10_000 && notDigits(four) === 0; four = asDigits(view.getInt32(at, true))) {
        head = (Math.imul(head, 10_000) + joinDigits(four)) | 0;
        at = (at + 4) | 0;
      }
      const tailStart = at;
      for (; notDigits(four) === 0; four = asDigits(view.getInt32(at, true))) {
        tail = tail * 10_000 + joinDigits(four);
        at = (at + 4) | 0;
      }
      const count = lowZeroBytes(notDigits(four));
      tail = tail * EXACT_POWERS[count] + joinDigits(four << 8 << (24 - (count << 3)));
      byte = (four >> (count << 3) & 0xff) ^ ZERO;
      at = (at + count) | 0;
      tailDigits = (tailDigits + at - tailStart) | 0;
      q = (fraction - at) | 0;
      valid = at - first > 1;
    }

    if ((byte | 33) === 101) { // One of d, D, e and E.
      byte = view.getUint8(at = (at + 1) | 0);
      const below = +(byte === MINUS);
      const digits = at = (at + (below | +(byte === PLUS))) | 0;
      let exponent = 0;
      for (; ((byte = view.getUint8(at)) ^ ZERO) < 10; at = (at + 1) | 0) {
        exponent = (Math.imul(exponent, 10) + (byte ^ ZERO)) | 0;
      }
      q = (q + (exponent ^ -below) + below) | 0;
      // In fixed columns, a minus sign may follow the exponent at once.
      valid &&= at > digits && at - digits < 5 &&
        (byte <= SPACE || byte === MINUS || byte === closer);
    } else valid &&= byte <= SPACE || byte === closer;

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
    out[from] = value * (1 - (negative << 1));
    from = (from + 1) | 0;
  }
  cursor.at = at;
  return from;
}
