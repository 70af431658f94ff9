/** The order of points along a Hilbert curve, which keeps neighbours close in memory. */

import { boundingBox } from "../../mesh/geometry/measure.ts";
import { listMembers } from "../../mesh/members.ts";
import { sortByKey } from "../../mesh/util/counting_sort.ts";

/** A key is sorted as this many digits, each with `DIGIT_BITS` of every axis. */
const DIGITS = 4;
const DIGIT_BITS = 5;
const BITS = DIGITS * DIGIT_BITS;

/** For each new point, the old one. Points in a plane of two axes get the plane's curve. */
export function hilbertOrder(xyz: Float64Array): Int32Array {
  const count = xyz.length / 3;
  let order = listMembers({ start: 0, end: count });
  const box = boundingBox(xyz);
  if (!box) return order;
  const [low, high] = box;
  const axes = [0, 1, 2].filter((axis) => high[axis] > low[axis]);
  const scale = (2 ** BITS - 1) / Math.max(...axes.map((axis) => high[axis] - low[axis]));
  const digits = Array.from({ length: DIGITS }, () => new Int32Array(count));
  const cell = new Int32Array(axes.length);
  for (let point = 0; point < count; point++) {
    for (let i = 0; i < axes.length; i++) {
      cell[i] = Math.round((xyz[3 * point + axes[i]] - low[axes[i]]) * scale);
    }
    toHilbert(cell);
    for (let place = 0; place < DIGITS; place++) digits[place][point] = digitOf(cell, place);
  }
  for (const keys of digits) order = sortByKey(order, keys, 1 << DIGIT_BITS * axes.length);
  return order;
}

/**
 * Skilling's method: in place, from coordinates to the index, with its bits dealt over the axes.
 */
function toHilbert(cell: Int32Array): void {
  let first = cell[0];
  for (let bit = BITS - 1; bit > 0; bit--) {
    const below = (1 << bit) - 1;
    first ^= below & -(first >> bit & 1);
    for (let i = 1; i < cell.length; i++) {
      // Masks stand in for a branch that could not be predicted: reflect if set, else swap.
      const isSet = -(cell[i] >> bit & 1);
      const swapped = (first ^ cell[i]) & below & ~isSet;
      first ^= (below & isSet) | swapped;
      cell[i] ^= swapped;
    }
  }
  cell[0] = first;
  for (let i = 1; i < cell.length; i++) cell[i] ^= cell[i - 1];
  let parity = cell[cell.length - 1] >> 1;
  for (let shift = 1; shift < BITS; shift *= 2) parity ^= parity >> shift;
  for (let i = 0; i < cell.length; i++) cell[i] ^= parity;
}

function digitOf(index: Int32Array, place: number): number {
  let digit = 0;
  for (let bit = (place + 1) * DIGIT_BITS - 1; bit >= place * DIGIT_BITS; bit--) {
    for (let i = 0; i < index.length; i++) digit = digit << 1 | index[i] >> bit & 1;
  }
  return digit;
}
