/** Reals in the 16 characters of a large field, which hold the most digits without the `E`. */

import { type Rounding, significantDigits } from "../../codec/rounding.ts";
import { decimalExponent, powerOfTen } from "../../io/text/powers_of_ten.ts";
import { digitCount, printAscii, printInt, realText } from "../../io/text/print_numbers.ts";

export const LARGE_FIELD = 16;

const PLUS = 43, MINUS = 45, ZERO = 48;
const FOUR_SPACES = 0x20202020, POINT_AND_ZEROS = 0x3030302e;

const TO_DIGITS = Array.from({ length: LARGE_FIELD }, (_, digits) => significantDigits(digits));

function isOrdinary(size: number): boolean {
  return size > 1e-250 && size < 1e250;
}

function exponentOf(size: number): number {
  return isOrdinary(size) ? decimalExponent(size) : Number(size.toExponential().split("e")[1]);
}

/** `.00123` is as short as `1.23-3`. */
function needsExponent(exponent: number): boolean {
  return exponent < -3 || exponent > 12;
}

/** What the sign, the point, and the exponent or the leading zeros leave of the field. */
function digitsOf(value: number, exponent: number): number {
  const others = needsExponent(exponent)
    ? 1 + digitCount(Math.abs(exponent))
    : Math.max(0, -1 - exponent);
  return LARGE_FIELD - 1 - +(value < 0) - others;
}

export const TO_LARGE_FIELD: Rounding = {
  title: "16 characters",
  error: 5e-10,
  round: (value) =>
    value === 0 || !Number.isFinite(value)
      ? value
      : TO_DIGITS[digitsOf(value, exponentOf(Math.abs(value)))].round(value),
};

const digits = new DataView(new ArrayBuffer(32));

/** Puts the `count` significant digits of a size into `digits`, from position 1. */
function takeDigits(size: number, exponent: number, count: number): void {
  if (!isOrdinary(size)) {
    printAscii(digits, 1, size.toExponential(count - 1).replace(".", ""));
    return;
  }
  const whole = Math.round(size * powerOfTen(count - 1 - exponent));
  const high = Math.floor(whole / 1e8);
  // A leading 1 keeps the zeros of the last eight, and the first digits then go over it.
  const end = printInt(digits, 1, high | 0);
  const last = digits.getUint8(end - 1);
  printInt(digits, end - 1, (whole - high * 1e8 + 1e8) | 0);
  digits.setUint8(end - 1, last);
}

/** Prints a value that `TO_LARGE_FIELD` has rounded, at the left of a field. It may scribble after that. */
export function printLargeReal(view: DataView, at: number, value: number): number {
  const end = at + LARGE_FIELD;
  if (value === 0 || !Number.isFinite(value)) {
    const text = value === 0 ? (1 / value < 0 ? "-0." : "0.") : realText(value);
    return padded(view, printAscii(view, at, text), end);
  }
  const size = Math.abs(value);
  const exponent = exponentOf(size);
  let count = digitsOf(value, exponent);
  takeDigits(size, exponent, count);
  const whole = needsExponent(exponent) ? 1 : exponent + 1;
  while (count > whole && digits.getUint8(count) === ZERO) count--;
  if (value < 0) view.setUint8(at++, MINUS);
  const before = Math.max(0, whole);
  at = copyDigits(view, at, 0, before);
  view.setInt32(at, POINT_AND_ZEROS, true);
  at = copyDigits(view, at + 1 + before - whole, before, count);
  if (needsExponent(exponent)) {
    view.setUint8(at++, exponent < 0 ? MINUS : PLUS);
    at = printInt(view, at, Math.abs(exponent));
  }
  return padded(view, at, end);
}

function copyDigits(view: DataView, at: number, from: number, to: number): number {
  for (let i = from; i < to; i += 4) {
    view.setInt32(at + i - from, digits.getInt32(1 + i, true), true);
  }
  return at + to - from;
}

function padded(view: DataView, at: number, end: number): number {
  for (; at < end; at += 4) view.setInt32(at, FOUR_SPACES);
  return end;
}
