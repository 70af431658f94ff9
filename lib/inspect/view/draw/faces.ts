/** Decides which faces show. A page gets a copy of this file's exports: see `page/script.ts`. */

import type { Clip, Look, Scene } from "../scene.ts";

/** One entry for each face that shows. */
export interface Shown {
  readonly faces: Int32Array;
  /** The group whose colour it has. */
  readonly groups: Int32Array;
  /** The solid that it is seen on, or -1. */
  readonly solids: Int32Array;
  /** The entries from here on belong to slices. */
  readonly firstCut: number;
}

export function isCutAway({ at, flipped }: Clip, coordinate: number): boolean {
  return coordinate > at !== flipped;
}

/** A cell whose group is hidden takes another of its groups that is not. */
export function groupsWhenAlone(
  { cellGroups, overlaps }: Scene,
  hidden: readonly boolean[],
): Int32Array {
  const groups = cellGroups.slice();
  for (const { group, cells } of overlaps) {
    if (hidden[group]) continue;
    for (const cell of cells) if (hidden[groups[cell]]) groups[cell] = group;
  }
  return groups;
}

/** The positions of the particles, with NaN for those that are cut away. */
export function shownParticles(
  { particles, particleGroup }: Scene,
  { hidden, clip, step }: Look,
): Float32Array {
  if (particles.length === 0 || hidden[particleGroup]) return new Float32Array(0);
  const all = particles[step];
  return clip
    ? all.map((value, i) => isCutAway(clip, all[i - i % 3 + clip.axis]) ? NaN : value)
    : all;
}

/**
 * A face in a group shows with that group, and hiding an outer one opens the mesh there. Any other
 * face shows where exactly one of its two solids does, or is in focus. A slice is never clipped.
 */
export function shownFaces(scene: Scene, look: Look): Shown {
  const { hidden, clip, isAlone, focus } = look;
  const { faceCells, cellCentres, slices } = scene;
  const cellGroups = isAlone ? groupsWhenAlone(scene, hidden) : scene.cellGroups;
  const total = faceCells.length / 3;
  const [faces, groups, solids] = [0, 0, 0].map(() => new Int32Array(total));
  const isKept = (cell: number): boolean =>
    cell >= 0 && !(clip && isCutAway(clip, cellCentres[3 * cell + clip.axis]));
  let count = 0;
  for (let face = 0; face < (slices[0]?.start ?? total); face++) {
    const own = faceCells[3 * face],
      front = faceCells[3 * face + 1],
      back = faceCells[3 * face + 2];
    let group = own >= 0 ? cellGroups[own] : -1;
    let solid = isKept(front) ? front : isKept(back) ? back : -1;
    if (front >= 0 ? solid < 0 : !isKept(own)) continue;
    if (group < 0 || hidden[group]) {
      if (group >= 0 && back < 0 && !isAlone) continue;
      const showsFront = isKept(front) && !hidden[cellGroups[front]];
      const showsBack = isKept(back) && !hidden[cellGroups[back]];
      if (showsFront !== showsBack) solid = showsFront ? front : back;
      else if (!showsFront || focus[cellGroups[front]] === focus[cellGroups[back]]) continue;
      else solid = focus[cellGroups[front]] ? front : back;
      group = cellGroups[solid];
    }
    faces[count] = face;
    groups[count] = group;
    solids[count++] = solid;
  }
  const firstCut = count;
  for (const { group, start, end } of slices) {
    for (let face = start; face < end && !hidden[group]; face++) {
      faces[count] = face;
      groups[count] = cellGroups[faceCells[3 * face + 1]];
      solids[count++] = faceCells[3 * face + 1];
    }
  }
  return {
    firstCut,
    faces: faces.subarray(0, count),
    groups: groups.subarray(0, count),
    solids: solids.subarray(0, count),
  };
}
