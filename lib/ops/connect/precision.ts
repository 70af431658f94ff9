/** How far apart rounding may have put two copies of one node. */

import { magnitudeOf } from "../../mesh/geometry/near_nodes.ts";
import type { Mesh } from "../../mesh/model.ts";

const FLOAT32_ERROR = 2 ** -24;

/** The number of coordinates that are examined where a file does not state its precision. */
const SAMPLE = 256;

/** Text with fewer significant digits is round numbers, and with more is as good as exact. */
const FEWEST_DIGITS = 5, MOST_DIGITS = 12;

/** Two nodes that agree are within this many rounding errors of their largest coordinate. */
export const MOST_ERRORS = 12;

/**
 * The relative rounding error of a mesh's coordinates, or 0 for none. Free-format text does not
 * state one, nor do floats that were saved again as doubles, so their values have to show it.
 */
export function precisionOf({ precision, nodes: { xyz } }: Mesh): number {
  if (precision) return precision;
  const sample = new Set<number>();
  for (let i = 0; i < Math.min(SAMPLE, xyz.length); i++) {
    // The golden ratio scatters the sample over the rows and axes of a grid.
    const value = xyz[xyz.length <= SAMPLE ? i : Math.floor(i * 0.6180339887 % 1 * xyz.length)];
    if (value !== 0 && Number.isFinite(value)) sample.add(Math.abs(value));
  }
  const digits = [...sample].map((value) => value.toExponential().replace(/\.|e.*/g, "").length);
  const most = Math.max(0, ...digits);
  if (most > MOST_DIGITS) {
    return [...sample].every((value) => Math.fround(value) === value) ? FLOAT32_ERROR : 0;
  }
  // Rounded values use all their digits, but for the odd trailing zero.
  const isRounded = 2 * digits.filter((count) => count >= most - 1).length > digits.length;
  if (most < FEWEST_DIGITS || !isRounded) return 0;
  // Up to nine digits are what a program prints of its 32-bit floats.
  return Math.max(5 * 10 ** -most, most <= 9 ? FLOAT32_ERROR : 0);
}

/**
 * Whether two nodes differ by no more than rounding: that of storing each coordinate, and that of
 * the arithmetic before it, which scales with the largest one.
 */
export function agreeWithin(precision: number, xyz: Float64Array, a: number, b: number): boolean {
  const arithmetic = 4 * Math.min(precision, FLOAT32_ERROR) * magnitudeOf(xyz, a);
  for (let axis = 0; axis < 3; axis++) {
    const mine = xyz[3 * a + axis], theirs = xyz[3 * b + axis];
    if (!(Math.abs(mine - theirs) <= 2 * precision * Math.abs(mine) + arithmetic)) return false;
  }
  return true;
}
