/** Lists of numbers, one after another. */

import type { Ids } from "../model.ts";

type ListClass<T> = new (length: number) => T;

/** Always a new array. */
export function concatenated(lists: readonly ArrayLike<number>[]): Float64Array {
  return copied(lists, Float64Array);
}

/** A single list is returned itself, which saves a reader the copy. */
export function asOneList<T extends Ids>(lists: readonly T[], List: ListClass<T>): T {
  return lists.length === 1 ? lists[0] : copied(lists, List);
}

function copied<T extends Ids>(lists: readonly ArrayLike<number>[], List: ListClass<T>): T {
  const all = new List(lists.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** Puts the values into `out` from `at` on, `stride` apart: a column into rows. */
export function spread(values: Float64Array, out: Float64Array, at: number, stride: number): void {
  for (let i = 0; i < values.length; i++, at += stride) out[at] = values[i];
}
