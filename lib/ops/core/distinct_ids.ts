/** Keeps several lists of ids from colliding, and changes as few as it can. */

import { extent, IdIndex, idsFrom } from "../../mesh/ids.ts";
import type { Ids, Points } from "../../mesh/model.ts";
import { concatenated } from "../../mesh/util/concatenate.ts";

/** For each input, how much to add to its ids: 0, or enough to pass those of all the others. */
export function shiftsOf(inputs: readonly Ids[]): number[] {
  const extents = inputs.map(extent);
  let greatest = extents.reduce((most, [, high]) => Math.max(most, high), 0);
  const unmoved: IdIndex[] = [];
  return inputs.map((ids, i) => {
    if (!unmoved.some((index) => ids.some((id) => index.find(id) >= 0))) {
      unmoved.push(new IdIndex(ids, ids.length));
      return 0;
    }
    const [low, high] = extents[i];
    const shift = greatest - Math.min(0, low - 1);
    greatest = high + shift;
    return shift;
  });
}

export function raised(ids: Ids, by: number): Ids {
  if (by === 0) return ids;
  const sums = Float64Array.from(ids);
  for (let i = 0; i < sums.length; i++) sums[i] += by;
  return narrowed(sums);
}

function narrowed(ids: Float64Array): Ids {
  return ids.every((id) => (id | 0) === id) ? Int32Array.from(ids) : ids;
}

/** Points that have no ids get the numbers after all the others. */
export function distinctPointIds(sets: readonly Points[]): { ids?: Ids; shifts: number[] } {
  if (!sets.some(({ ids }) => ids)) return { shifts: [] };
  const own = sets.map(({ ids }) => ids ?? new Int32Array(0));
  const shifts = shiftsOf(own);
  const lists = own.map((ids, i) => raised(ids, shifts[i]));
  const newIds = idsFrom(lists.reduce((most, ids) => Math.max(most, extent(ids)[1]), 0) + 1);
  const filled = sets.map(({ xyz, ids }, i) => ids ? lists[i] : newIds(xyz.length / 3));
  return { ids: narrowed(concatenated(filled)), shifts };
}
