/** Resolves a section of a boundary file against its block: `$`, negative indices and repeats. */

import { counted } from "../../../io/wording.ts";
import type { Triple } from "../../../mesh/grids.ts";
import type { BoundarySection } from "./syntax.ts";

/** A rectangle or a line of a block, with indices from 0. */
export interface Patch {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Makes the error for a section. One that lies outside the blocks is of another mesh. */
export type Refusal = (reason: string, isOutside?: boolean) => Error;

/** The section and its repeats. */
export function patchesOf(
  { range, repeat }: BoundarySection,
  size: Triple,
  refuse: Refusal,
): Patch[] {
  const ends = range.map((index, column) => {
    const count = size[column >> 1];
    if (index !== 0 && Math.abs(index) <= count) return index < 0 ? count + index : index - 1;
    throw refuse(
      `the block has ${"ijk"[column >> 1]} from 1 to ${count}, so ${index} is outside it`,
      true,
    );
  });
  const low = size.map((_, axis) => Math.min(ends[2 * axis], ends[2 * axis + 1]));
  const high = size.map((_, axis) => Math.max(ends[2 * axis], ends[2 * axis + 1]));
  const extended = low.filter((first, axis) => first < high[axis]).length;
  if (extended === 0 || extended === 3) {
    throw refuse(`expected a surface or a line, found ${extended ? "a volume" : "a single node"}`);
  }
  if (!repeat) return [{ low, high }];

  const { delta } = repeat;
  const axis = delta.findIndex((step) => step !== 0);
  if (delta.findLastIndex((step) => step !== 0) !== axis || low[axis] !== high[axis]) {
    throw refuse(
      "expected one of di, dj and dk to be set, for an index whose min and max are equal",
    );
  }
  const room = delta[axis] > 0 ? size[axis] - 1 - low[axis] : low[axis];
  const most = 1 + Math.floor(room / Math.abs(delta[axis]));
  const { count = most } = repeat;
  if (count < 1 || count > most) {
    throw refuse(`the block has room for ${counted(most, "instance")}, and n_ins is ${count}`);
  }
  return Array.from({ length: count }, (_, copy) => {
    const moved = (index: number, own: number) => index + copy * delta[own];
    return { low: low.map(moved), high: high.map(moved) };
  });
}
