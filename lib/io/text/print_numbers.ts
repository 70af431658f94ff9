/**
 * Prints numbers straight into a buffer. Each function returns the position after what it printed,
 * and may scribble on the 8 bytes after that.
 */

import * as powers from "./powers_of_ten.ts";
import * as realDigits from "./real_digits.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { decimalExponent, powerOfTen } = powers;
const { findDigits, foundDigits: found, REALS_A_CALL } = realDigits;

/** The most bytes that a number takes when it is not padded. */
export const WIDEST_INT = 11;
export const WIDEST_REAL = 25;

const INTS_A_CALL = 512;

const LINE_FEED = 10, SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48, LETTER_E = 101;
const FOUR_SPACES = 0x20202020, FOUR_ZEROS = 0x30303030;

/** The four digits of 0 to 9999 as one little-endian word, and how many are not leading zeros. */
const DIGIT_WORDS = new Int32Array(10_000).fill(FOUR_ZEROS, 0, 1);
const LENGTHS = new Uint8Array(10_000).fill(1, 0, 10).fill(2, 10, 100).fill(3, 100, 1000).fill(
  4,
  1000,
);
for (let filled = 1, place = 24; filled < 10_000; filled *= 10, place -= 8) {
  for (let n = filled; n < 10 * filled; n++) {
    DIGIT_WORDS[n] = DIGIT_WORDS[n - filled] + (1 << place);
  }
}

function printLeading(view: DataView, at: number, value: number): number {
  const length = LENGTHS[value];
  view.setInt32(at, DIGIT_WORDS[value] >> (32 - 8 * length), true);
  return at + length;
}

function printEight(view: DataView, at: number, value: number): void {
  const high = (value >>> 0) / 10_000 | 0;
  view.setInt32(at, DIGIT_WORDS[high], true);
  view.setInt32((at + 4) | 0, DIGIT_WORDS[(value - Math.imul(high, 10_000)) | 0], true);
}

export function printAscii(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at++, text.charCodeAt(i));
  return at;
}

/** Prints a 32-bit integer. */
export function printInt(view: DataView, at: number, value: number): number {
  if (value < 0) return printAscii(view, at, String(value));
  if (value < 10_000) return printLeading(view, at, value);
  if (value < 100_000_000) {
    const high = (value >>> 0) / 10_000 | 0;
    at = printLeading(view, at, high) | 0;
    view.setInt32(at, DIGIT_WORDS[(value - Math.imul(high, 10_000)) | 0], true);
    return (at + 4) | 0;
  }
  const high = value / 100_000_000 | 0;
  at = printLeading(view, at, high);
  printEight(view, at, value - high * 100_000_000);
  return at + 8;
}

/** `printInt` written out, with a blank after the number in the same word as its last digits. */
function printWithBlank(view: DataView, at: number, value: number): number {
  if (value >>> 0 < 1000) {
    const length = LENGTHS[value];
    view.setInt32(at, (DIGIT_WORDS[value] >> 8 | SPACE << 24) >> (24 - 8 * length), true);
    return (at + length + 1) | 0;
  }
  if (value >>> 0 < 10_000_000) {
    const high = (value >>> 0) / 1000 | 0;
    const length = LENGTHS[high];
    view.setInt32(at, DIGIT_WORDS[high] >> (32 - 8 * length), true);
    at = (at + length) | 0;
    view.setInt32(at, DIGIT_WORDS[(value - Math.imul(high, 1000)) | 0] >> 8 | SPACE << 24, true);
    return (at + 4) | 0;
  }
  at = printInt(view, at, value) | 0;
  view.setUint8(at, SPACE);
  return (at + 1) | 0;
}

/** Text as two or more little-endian words, filled up with zeros. */
export interface Words {
  readonly words: Int32Array;
  readonly length: number;
}

export function asWords(text: string): Words {
  const words = new Int32Array(Math.max(2, Math.ceil(text.length / 4)));
  for (let k = 0; k < text.length; k++) words[k >> 2] |= text.charCodeAt(k) << 8 * (k & 3);
  return { words, length: text.length };
}

/**
 * Prints cells by their nodes' numbers from 1, with a text that ends in a blank. The text follows
 * the id, which rises from row to row; or with an id of 0, the nodes.
 */
export function printCellRows(
  view: DataView,
  at: number,
  nodes: Int32Array,
  width: number,
  { words, length }: Words,
  id: number,
): number {
  const hasIds = id > 0, first = words[0], second = words[1];
  // Using the view here takes the check of its type out of the loop.
  at = Math.min(at, view.byteLength) | 0, id |= 0, width |= 0;
  for (let i = 0; i < nodes.length; id = (id + 1) | 0) {
    const end = (i + width) | 0;
    if (hasIds) at = printWithBlank(view, at, id) | 0;
    else for (; i < end; i = (i + 1) | 0) at = printWithBlank(view, at, (nodes[i] + 1) | 0) | 0;
    view.setInt32(at, first, true);
    view.setInt32((at + 4) | 0, second, true);
    for (let k = 2; k < words.length; k++) view.setInt32((at + (k << 2)) | 0, words[k], true);
    at = (at + length) | 0;
    for (; i < end; i = (i + 1) | 0) at = printWithBlank(view, at, (nodes[i] + 1) | 0) | 0;
    view.setUint8((at - 1) | 0, LINE_FEED);
  }
  return at;
}

/** Prints rows of `width` integers, each with `add` added, and ends each row with a line feed. */
export function printIntRows(
  view: DataView,
  at: number,
  values: Int32Array,
  width: number,
  add: number,
): number {
  // Short calls are compiled sooner than one long loop is, and only once.
  const step = width * Math.ceil(INTS_A_CALL / width);
  for (let from = 0; from < values.length; from += step) {
    at = printSomeInts(view, at, values, from, Math.min(values.length, from + step), width, add);
  }
  return at;
}

function printSomeInts(
  view: DataView,
  at: number,
  values: Int32Array,
  from: number,
  to: number,
  width: number,
  add: number,
): number {
  at |= 0;
  for (let i = from | 0, left = width | 0; i < to; i = (i + 1) | 0) {
    at = printWithBlank(view, at, (values[i] + add) | 0) | 0;
    if ((left = (left - 1) | 0) === 0) {
      view.setUint8((at - 1) | 0, LINE_FEED);
      left = width | 0;
    }
  }
  return at;
}

/** As `printIntRows`, for doubles. */
export function printRealRows(
  view: DataView,
  at: number,
  values: Float64Array,
  width: number,
  start = 0,
  end: number = values.length,
): number {
  for (let from = start; from < end; from += REALS_A_CALL) {
    const to = Math.min(end, from + REALS_A_CALL);
    findDigits(values, from, to);
    at = printFoundRows(view, at, values, from, to, width, width - (from - start) % width);
  }
  return at;
}

function printSpaces(view: DataView, at: number, count: number): number {
  for (let i = 0; i < count; i += 4) view.setInt32(at + i, FOUR_SPACES);
  return count > 0 ? at + count : at;
}

export function digitCount(value: number): number {
  if (value < 0) return String(value).length;
  if (value >= 100_000_000) return value < 1e9 ? 9 : 10;
  return value < 10_000 ? LENGTHS[value] : 4 + LENGTHS[value / 10_000 | 0];
}

/** Prints a 32-bit integer at the right of a column, as Fortran's `Iw` does. */
export function printPaddedInt(view: DataView, at: number, value: number, width: number): number {
  if (width < 8 || width > 12 || value >>> 0 >= 100_000_000) {
    return printInt(view, printSpaces(view, at, width - digitCount(value)), value);
  }
  const high = value / 10_000 | 0;
  const low = value - Math.imul(high, 10_000);
  view.setInt32(at, FOUR_SPACES);
  at += width;
  view.setInt32(at - 8, high === 0 ? FOUR_SPACES : withBlanks(high), true);
  view.setInt32(at - 4, high === 0 ? withBlanks(low) : DIGIT_WORDS[low], true);
  return at;
}

/**
 * Prints integers into rows of `stride` bytes that are laid out already. Each column is blank, at
 * least 8 wide, and stops at one of `ends`.
 */
export function printIntoColumns(
  view: DataView,
  at: number,
  values: Int32Array,
  ends: Int32Array,
  stride: number,
): void {
  const words = DIGIT_WORDS;
  const lengths = LENGTHS;
  for (let column = 0; column < ends.length; column++) {
    for (
      let i = column, end = at + ends[column];
      i < values.length;
      i += ends.length, end += stride
    ) {
      const value = values[i];
      if (value >>> 0 >= 100_000_000) {
        printInt(view, end - digitCount(value), value);
        continue;
      }
      const high = value / 10_000 | 0;
      const leading = high === 0 ? value : high;
      view.setInt32(end - 4, words[value - Math.imul(high, 10_000)], true);
      view.setInt32(
        end - 4 - ((-high >> 31) & 4),
        words[leading] ^ (0x101010 >> (8 * lengths[leading] - 8)),
        true,
      );
    }
  }
}

/** Four digits with blanks for their leading zeros. A zero and a blank differ in one bit. */
function withBlanks(value: number): number {
  return DIGIT_WORDS[value] ^ (0x101010 >> (8 * LENGTHS[value] - 8));
}

function printExponent(view: DataView, at: number, exponent: number): number {
  view.setUint8(at++, LETTER_E);
  view.setUint8(at++, exponent < 0 ? MINUS : PLUS);
  if (Math.abs(exponent) < 10) view.setUint8(at++, ZERO);
  return printLeading(view, at, Math.abs(exponent));
}

/** C's spellings, which Fortran reads too. */
function notFinite(value: number): string {
  return Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
}

const oneValue = new Float64Array(1);

/** Prints a double so that it reads back the same, nearly always in the fewest digits. */
export function printReal(view: DataView, at: number, value: number): number {
  oneValue[0] = value;
  findDigits(oneValue, 0, 1);
  return printFoundRows(view, at, oneValue, 0, 1, 1, 1) - 1;
}

/**
 * The first row has `left` values to come. A value is laid out in the loop itself, since a function
 * of that size would be compiled twice.
 */
function printFoundRows(
  view: DataView,
  at: number,
  values: Float64Array,
  from: number,
  to: number,
  width: number,
  left: number,
): number {
  at |= 0, left |= 0;
  for (let i = from | 0, slot = 0; i < to; i++, slot = (slot + 3) | 0) {
    const top = found[slot], rest = found[slot + 1], exponent = found[slot + 2];
    if (top === 0) at = printOdd(view, at, values[i]) | 0;
    else {
      view.setUint8(at, MINUS);
      at = (at + +(values[i] < 0)) | 0;
      const isFraction = (exponent + 4) >>> 0 < 4, isPlain = exponent >>> 0 < 16;
      view.setInt32(at, 0x30302e30, true); // "0.00"
      view.setUint8((at + 4) | 0, ZERO);
      const start = (at + 1 - (exponent & -isFraction)) | 0;
      const leading = (top >>> 0) / 100_000_000 | 0;
      view.setUint8(start, ZERO + leading);
      printEight(view, (start + 1) | 0, (top - Math.imul(leading, 100_000_000)) | 0);
      printEight(view, (start + 9) | 0, rest);
      if (!isFraction) {
        for (const point = at + 1 + (isPlain ? exponent : 0); at < point; at++) {
          view.setUint8(at, view.getUint8(at + 1));
        }
        view.setUint8(at, POINT);
      }
      at = (start + 17) | 0;
      for (let zeros = 4; zeros === 4 && at > start + 1; at -= zeros) {
        zeros = Math.clz32(view.getInt32(at - 4, true) ^ FOUR_ZEROS) >> 3;
      }
      at = (at - +(view.getUint8(at - 1) === POINT)) | 0;
      if (!isFraction && !isPlain) at = printExponent(view, at, exponent) | 0;
    }
    left = (left - 1) | 0;
    view.setUint8(at, left === 0 ? LINE_FEED : SPACE);
    at = (at + 1) | 0;
    if (left === 0) left = width | 0;
  }
  return at;
}

/** Prints what is whole, very large, very small or no number at all. */
function printOdd(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  if (size !== (size | 0)) return printAscii(view, at, realText(value));
  if (1 / value < 0) view.setUint8(at++, MINUS);
  return printInt(view, at, size | 0);
}

/** Prints `digits` significant digits at the right of a column, as C's `%w.(digits-1)e` does. */
export function printScientific(
  view: DataView,
  at: number,
  value: number,
  digits: number,
  width: number,
): number {
  const size = Math.abs(value);
  const negative = value < 0 || Object.is(value, -0);
  let exponent = 0;
  let whole = 0;
  let isSure = digits <= 15 && (size === 0 || (size > 1e-250 && size < 1e250));
  if (isSure && size > 0) {
    exponent = decimalExponent(size);
    const scaled = size * powerOfTen(digits - 1 - exponent);
    whole = Math.floor(scaled + 0.5);
    isSure = 0.5 - Math.abs(whole - scaled) > scaled * 2 ** -51;
    if (whole >= powerOfTen(digits)) {
      whole /= 10;
      exponent++;
    }
  }
  if (!isSure) {
    const text = Number.isFinite(value)
      ? (negative ? "-" : "") + size.toExponential(digits - 1).replace(/e([-+])(\d)$/, "e$10$2")
      : notFinite(value);
    return printAscii(view, at, text.padStart(width));
  }
  at = printSpaces(view, at, width - digits - +negative - (Math.abs(exponent) < 100 ? 5 : 6));
  if (negative) view.setUint8(at++, MINUS);
  const high = Math.floor(whole / 1e8);
  printEight(sixteenDigits, 0, high | 0);
  printEight(sixteenDigits, 8, (whole - high * 1e8) | 0);
  view.setUint8(at++, sixteenDigits.getUint8(16 - digits));
  view.setUint8(at++, POINT);
  for (let i = 17 - digits; i < 16; i++) view.setUint8(at++, sixteenDigits.getUint8(i));
  return printExponent(view, at, exponent);
}

const sixteenDigits = new DataView(new ArrayBuffer(16));

/** A double as text that reads back the same, for headers and other single values. */
export function realText(value: number): string {
  return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? String(value) : notFinite(value);
}
