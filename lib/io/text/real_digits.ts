/** Finds the digits with which doubles read back the same, nearly always the fewest. */

import * as powers from "./powers_of_ten.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { exponentOfField, powerOfTen, productError } = powers;

/** Digits are found for many values and then printed, so that the processor can overlap them. */
export const REALS_A_CALL = 128;

// Nor does it fold an exported constant.
const found = new Int32Array(3 * REALS_A_CALL);

/** For each value its first 9 digits, its next 8 and its exponent. The first are 0 if it is odd. */
export const foundDigits: Int32Array = found;

/** By the exponent field of a double, the next power of ten; or 0 until that field is met. */
const nextPowers = new Float64Array(2048);

// Each field has two rows in these tables: for the values below that power, and for the others.
const exponents = new Int32Array(4096);

/** The power that puts 17 digits before the point. */
const scales = new Float64Array(4096);

/** That power times half the gap to the next double, less a millionth. */
const slacks = new Float64Array(4096);

const bits = new DataView(new ArrayBuffer(8));

function makeRows(field: number): void {
  const least = exponentOfField(field), halfGap = 2 ** (field - 1076) * 0.999999;
  nextPowers[field] = powerOfTen(least + 1);
  for (let row = 2 * field, exponent = least; exponent <= least + 1; row++, exponent++) {
    scales[row] = powerOfTen(16 - exponent);
    slacks[row] = halfGap * scales[row];
    exponents[row] = exponent;
  }
}

/** Fills `foundDigits` for at most `REALS_A_CALL` values. */
export function findDigits(values: Float64Array, from: number, to: number): void {
  for (let i = from; (i = findWithKnownRows(values, i, to, 3 * (i - from))) < to;) {
    bits.setFloat64(0, values[i], true);
    makeRows(bits.getInt32(4, true) >> 20 & 2047);
  }
}

/** Stops at a value that needs new rows, whose making would otherwise be compiled into the loop. */
function findWithKnownRows(values: Float64Array, from: number, to: number, slot: number): number {
  slot |= 0;
  for (let i = from | 0; i < to; i++, slot = (slot + 3) | 0) {
    const size = Math.abs(values[i]);
    found[slot] = 0;
    if (size === (size | 0) || !(size >= 1e-250 && size <= 1e250)) continue;
    bits.setFloat64(0, size, true);
    const word = bits.getInt32(4, true), field = word >> 20 & 2047;
    if (nextPowers[field] === 0) return i;
    const row = field << 1 | +(size >= nextPowers[field]), exponent = exponents[row];

    // The value's 17 digits are `top`, which has 9, and `rest`, which has 8 and a fraction.
    const product = size * scales[row];
    let top = product * 1e-8 | 0;
    const rest = product - top * 1e8 + productError(size, (16 - exponent) | 0);

    // Any digits nearer than half the gap to the next double read back the same.
    const isPowerOfTwo = (word & 0xfffff | bits.getInt32(0, true)) === 0;
    const slack = isPowerOfTwo ? slacks[row] / 2 : slacks[row];
    const hundreds = Math.floor(rest * 0.01 + 0.5) * 100, tens = Math.floor(rest * 0.1 + 0.5) * 10;
    // Masks, since branches would be guessed wrong half the time.
    let last = Math.floor(rest + 0.5) | 0;
    last ^= (last ^ tens) & (0 - +(Math.abs(tens - rest) < slack));
    last ^= (last ^ hundreds) & (0 - +(Math.abs(hundreds - rest) < slack));
    const carry = +(last >= 100_000_000) - +(last < 0);
    top = (top + carry) | 0;
    if (top < 100_000_000 || top >= 1_000_000_000) continue;
    found[slot] = top;
    found[slot + 1] = last - Math.imul(carry, 100_000_000);
    found[slot + 2] = exponent;
  }
  return to;
}
