/** Lists of nodes or cells whose order is the file's, and need not be ascending. */

import {
  clipMembers,
  filterMembers,
  forEachMember,
  isRange,
  lowerBound,
  memberAt,
  sizeOf,
} from "../../mesh/members.ts";
import type { Members, Range } from "../../mesh/model.ts";

/** Nodes or cells of the mesh, in the order in which the file has them. */
export type Places = Range | Int32Array;

/** One after another. Ranges that follow on from each other stay a range. */
export function joinPlaces(all: readonly Places[]): Places {
  if (all.length === 1) return all[0];
  const ranges = all.filter((one): one is Range => !(one instanceof Int32Array));
  if (
    ranges.length === all.length && ranges.every((one, i) => !i || one.start === ranges[i - 1].end)
  ) return { start: ranges[0]?.start ?? 0, end: ranges.at(-1)?.end ?? 0 };
  const joined = new Int32Array(all.reduce((total, one) => total + sizeOf(one), 0));
  let at = 0;
  for (const one of all) {
    if (one instanceof Int32Array) joined.set(one, at);
    else for (let i = one.start; i < one.end; i++) joined[at + i - one.start] = i;
    at += sizeOf(one);
  }
  return joined;
}

/** The entries from position `from` up to `to`. */
export function slicePlaces(places: Places, from: number, to: number): Places {
  return places instanceof Int32Array
    ? places.subarray(from, to)
    : { start: places.start + from, end: places.start + to };
}

/** Returns a function from members to those in each range that has any. The ranges cover all. */
export function splitterOver<T extends Range>(
  ranges: readonly T[],
): (members: Members) => [T, Members][] {
  const ends = ranges.map(({ end }) => end);
  return (members) => {
    const pieces: [T, Members][] = [];
    for (let done = 0; done < sizeOf(members);) {
      const range = ranges[lowerBound(ends, memberAt(members, done) + 1)];
      const own = clipMembers(members, range);
      pieces.push([range, own]);
      done += sizeOf(own);
    }
    return pieces;
  };
}

/** The members that are not taken, which then are. */
export function takeFree(members: Members, isTaken: Uint8Array): Members {
  if (isRange(members)) {
    const own = isTaken.subarray(members.start, members.end);
    if (!own.includes(0)) return { start: 0, end: 0 };
    if (!own.includes(1)) {
      own.fill(1);
      return members;
    }
  }
  const free = filterMembers(members, (cell) => !isTaken[cell]);
  forEachMember(free, (cell) => isTaken[cell] = 1);
  return free;
}
