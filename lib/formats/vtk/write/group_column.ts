/**
 * Groups of one role as one array. A cell has the number of the smallest group that it is in. Where
 * that does not tell its other groups, each further combination of groups has a number of its own.
 */

import { GroupSets } from "../../../mesh/group_sets.ts";
import { isRange, sizeOf } from "../../../mesh/members.ts";
import type { Group, Range } from "../../../mesh/model.ts";
import { TagColumn } from "../../../mesh/tags.ts";
import { batches, type OutArray, wholeArray } from "./arrays.ts";

export interface GroupColumn {
  readonly array: OutArray;
  /** For each group, the numbers that its members have. */
  readonly values: readonly (readonly number[])[];
}

/** `size` is the number of nodes or cells in the mesh. */
export function groupColumn(name: string, groups: readonly Group[], size: number): GroupColumn {
  const tags = new Set(groups.map(({ tag }) => tag));
  let last = 0;
  const freeNumber = (): number => {
    while (tags.has(++last));
    return last;
  };
  const numbers = groups.map(({ tag }) => tag && (tag | 0) === tag ? tag : freeNumber());
  if (!areSeparateRuns(groups)) return combinedColumn(name, groups, size, numbers, freeNumber);
  const runs = new TagColumn(groups.map(({ members }, i) => ({ members, tag: numbers[i] })), size);
  const chunks = () =>
    batches(Int32Array, size, 1, (batch, first) => runs.fill(first, batch.length, batch));
  return {
    array: { name, type: "Int32", components: 1, length: size, chunks },
    values: numbers.map((number) => [number]),
  };
}

function areSeparateRuns(groups: readonly Group[]): boolean {
  const sets = groups.map(({ members }) => members).filter(sizeOf);
  if (!sets.every(isRange)) return false;
  const runs: Range[] = sets.sort((a, b) => a.start - b.start);
  return runs.every(({ start }, i) => i === 0 || start >= runs[i - 1].end);
}

function combinedColumn(
  name: string,
  groups: readonly Group[],
  size: number,
  numbers: readonly number[],
  freeNumber: () => number,
): GroupColumn {
  const column = new Int32Array(size);
  const sets = new GroupSets(column);
  const sizes = groups.map(({ members }) => sizeOf(members));
  for (const group of [...groups.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    sets.add(group, groups[group].members);
  }

  const uses = new Int32Array(sets.size);
  for (let i = 0; i < size; i++) uses[column[i]]++;
  const used = [...uses.keys()].filter((one) => one > 0 && uses[one] > 0);
  const numberOf = new Int32Array(uses.length);
  const isTaken = new Uint8Array(groups.length);
  const values = groups.map((): number[] => []);
  for (const combination of used.sort((a, b) => uses[b] - uses[a])) {
    const combined = sets.groupsOf(combination);
    const smallest = combined[combined.length - 1];
    const number = numberOf[combination] = isTaken[smallest] ? freeNumber() : numbers[smallest];
    isTaken[smallest] = 1;
    for (const group of combined) values[group].push(number);
  }
  for (let i = 0; i < size; i++) column[i] = numberOf[column[i]];
  for (const list of values) list.sort((a, b) => a - b);
  return { array: wholeArray(name, "Int32", column), values };
}
