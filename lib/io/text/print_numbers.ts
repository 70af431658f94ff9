/**
 * Prints numbers straight into a buffer. Each function returns the position after what it printed,
 * and may scribble on the 8 bytes after that.
 */

import * as powers from "./powers_of_ten.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { decimalExponent, powerOfTen, productError } = powers;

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
): number {
  for (let from = 0; from < values.length; from += REALS_A_CALL) {
    const to = Math.min(values.length, from + REALS_A_CALL);
    findDigits(values, from, to);
    at = printFoundRows(view, at, values, from, to, width);
  }
  return at;
}

function printFoundRows(
  view: DataView,
  at: number,
  values: Float64Array,
  from: number,
  to: number,
  width: number,
): number {
  at |= 0;
  for (let i = from | 0, left = width - from % width | 0; i < to; i++) {
    at = printFound(view, at, values[i], Math.imul(3, i - from)) | 0;
    left = (left - 1) | 0;
    view.setUint8(at, left === 0 ? LINE_FEED : SPACE);
    at = (at + 1) | 0;
    if (left === 0) left = width | 0;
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

const bits = new DataView(new ArrayBuffer(8));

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

/** By the exponent field of a double: half the gap to the next one, less a millionth. */
const HALF_GAPS = new Float64Array(2048);
for (let field = 100, gap = 2 ** (100 - 1076) * 0.999999; field < 2048; field++, gap *= 2) {
  HALF_GAPS[field] = gap;
}

/** Digits are found for many values and then printed, so that the processor can overlap them. */
const REALS_A_CALL = 128;

/** For each value its first 9 digits, its next 8 and its exponent. The first are 0 if it is odd. */
const found = new Int32Array(3 * REALS_A_CALL);

const oneValue = new Float64Array(1);

/** Prints a double so that it reads back the same, nearly always in the fewest digits. */
export function printReal(view: DataView, at: number, value: number): number {
  oneValue[0] = value;
  findDigits(oneValue, 0, 1);
  return printFound(view, at, value, 0);
}

function findDigits(values: Float64Array, from: number, to: number): void {
  for (let i = from | 0, slot = 0; i < to; i++, slot = (slot + 3) | 0) {
    const size = Math.abs(values[i]);
    found[slot] = 0;
    if (size === (size | 0) || !(size >= 1e-250 && size <= 1e250)) continue;

    // The value's 17 digits are `top`, which has 9, and `rest`, which has 8 and a fraction.
    const exponent = decimalExponent(size);
    const q = (16 - exponent) | 0;
    const power = powerOfTen(q);
    const product = size * power;
    const top = Math.floor(product * 1e-8);
    const rest = product - top * 1e8 + productError(size, q);

    // Any digits nearer than half the gap to the next double read back the same.
    bits.setFloat64(0, size, true);
    const high = bits.getInt32(4, true);
    const isPowerOfTwo = +((high & 0xfffff | bits.getInt32(0, true)) === 0);
    const slack = HALF_GAPS[(high >> 20) - isPowerOfTwo] * power;
    const hundreds = Math.imul(Math.floor(rest * 0.01 + 0.5), 100);
    const tens = Math.imul(Math.floor(rest * 0.1 + 0.5), 10);
    // Masks, since branches would be guessed wrong half the time.
    let last = Math.floor(rest + 0.5) | 0;
    last ^= (last ^ tens) & (0 - +(Math.abs(tens - rest) < slack));
    last ^= (last ^ hundreds) & (0 - +(Math.abs(hundreds - rest) < slack));
    const carry = +(last >= 100_000_000) - +(last < 0);
    const first = ((top | 0) + carry) | 0;
    if (first < 100_000_000 || first >= 1_000_000_000) continue;
    found[slot] = first;
    found[slot + 1] = last - Math.imul(carry, 100_000_000);
    found[slot + 2] = exponent;
  }
}

function printFound(view: DataView, at: number, value: number, slot: number): number {
  if (found[slot] === 0) return printOdd(view, at, value);
  view.setUint8(at, MINUS);
  return printDigits(view, (at + +(value < 0)) | 0, found[slot], found[slot + 1], found[slot + 2]);
}

/** Prints what is whole, very large, very small or no number at all. */
function printOdd(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  if (size !== (size | 0)) return printAscii(view, at, realText(value));
  if (1 / value < 0) view.setUint8(at++, MINUS);
  return printInt(view, at, size | 0);
}

function printDigits(
  view: DataView,
  at: number,
  top: number,
  rest: number,
  exponent: number,
): number {
  const isFraction = (exponent + 4) >>> 0 < 4;
  const isPlain = exponent >>> 0 < 16;
  if (isFraction) {
    view.setInt32(at, 0x30302e30, true); // "0.00"
    view.setUint8(at + 4, ZERO);
  }
  const start = isFraction ? at + 1 - exponent : at + 1;
  const leading = (top >>> 0) / 100_000_000 | 0;
  view.setUint8(start, ZERO + leading);
  printEight(view, start + 1, (top - Math.imul(leading, 100_000_000)) | 0);
  printEight(view, start + 9, rest);
  if (!isFraction) {
    const point = at + 1 + (isPlain ? exponent : 0);
    for (let i = at; i < point; i++) view.setUint8(i, view.getUint8(i + 1));
    view.setUint8(point, POINT);
  }
  let end = start + 17;
  for (let zeros = 4; zeros === 4 && end > start + 1; end -= zeros) {
    zeros = Math.clz32(view.getInt32(end - 4, true) ^ FOUR_ZEROS) >> 3;
  }
  if (view.getUint8(end - 1) === POINT) end--;
  return isFraction || isPlain ? end : printExponent(view, end, exponent);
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
