/** The ways in which formats round numbers. */

import { decimalExponent, EXACT_POWERS } from "../io/text/powers_of_ten.ts";
import { inShortCalls } from "../mesh/util/short_calls.ts";

export interface Rounding {
  /** Completes "rounded to …". */
  readonly title: string;
  /** The greatest relative error, for `Mesh.precision`. */
  readonly error: number;
  /** How to avoid it, where there is a way. */
  readonly advice?: string;
  round(value: number): number;
}

export const FLOAT32: Rounding = { title: "32-bit floats", error: 2 ** -24, round: Math.fround };

/** Rounding to at most 15 significant decimal digits. */
export function significantDigits(digits: number, advice?: string): Rounding {
  return {
    title: `${digits} digits`,
    error: 5 * 10 ** -digits,
    advice,
    round(value) {
      const size = Math.abs(value);
      if (size === 0 || !Number.isFinite(size)) return value;
      const shift = size > 1e-30 && size < 1e30 ? digits - 1 - decimalExponent(size) : -1;
      if (shift < 0 || shift > 22) return Number(value.toPrecision(digits));
      const rounded = Math.floor(size * EXACT_POWERS[shift] + 0.5) / EXACT_POWERS[shift];
      return value < 0 ? -rounded : rounded;
    },
  };
}

/**
 * The values as rounded, in the same array if none changes; how many lost by it; and how many of
 * those changed by more than rounding explains.
 */
export function roundAll(
  values: Float64Array,
  { round, error }: Rounding,
  sourceError = 0,
): { rounded: Float64Array; changed: number; outOfRange: number } {
  // What was a 32-bit float in its file is that float still, after a much finer rounding.
  const keepsFloats = sourceError >= FLOAT32.error && error < FLOAT32.error / 16;
  const first = firstChanged(values, round);
  const result = { rounded: values, changed: 0, outOfRange: 0 };
  if (first === values.length) return result;
  const rounded = result.rounded = new Float64Array(values.length);
  rounded.set(values.subarray(0, first));
  const roundSome = (start: number, end: number): void => {
    let changed = 0, outOfRange = 0;
    for (let i = (first + start) | 0, stop = first + end; i < stop; i++) {
      const given = values[i], value = round(given);
      const isKept = value === given || Number.isNaN(value);
      rounded[i] = isKept ? given : value;
      if (isKept) continue;
      if (!keepsFloats || Math.fround(value) !== given) changed++;
      if (Math.abs(value - given) > 2 * error * Math.abs(given)) outOfRange++;
    }
    result.changed += changed;
    result.outOfRange += outOfRange;
  };
  inShortCalls(values.length - first, 1, roundSome);
  return result;
}

function firstChanged(values: Float64Array, round: Rounding["round"]): number {
  let i = 0;
  for (; i < values.length; i++) {
    const value = round(values[i]);
    if (value !== values[i] && !Number.isNaN(value)) break;
  }
  return i;
}

/**
 * How many values overflowed, and how many underflowed. Beside the largest value, an underflow is
 * usually less than round-off, and then it does not count.
 */
export function countOutOfRange(
  values: Float64Array,
  rounded: Float64Array,
  { error }: Rounding,
): { above: number; below: number } {
  let [largest, above, below] = [0, 0, 0];
  for (const value of values) {
    if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value));
  }
  for (let i = 0; i < values.length; i++) {
    const change = Math.abs(rounded[i] - values[i]);
    if (change === Infinity) above++;
    else if (change > 2 * error * largest) below++;
  }
  return { above, below };
}
