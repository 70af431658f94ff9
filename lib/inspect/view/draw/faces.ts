/** Decides which faces show. A page gets a copy of this file's exports: see `page/script.ts`. */

import type { Clip, Look, Scene } from "../scene.ts";

/** One entry for each face that shows. */
export interface Shown {
  readonly faces: Int32Array;
  /** The group whose colour it has. */
  readonly groups: Int32Array;
  /** The solid that it is seen on, or -1. */
  readonly solids: Int32Array;
}

export function isCutAway({ at, flipped }: Clip, coordinate: number): boolean {
  return coordinate > at !== flipped;
}

/**
 * A face in a group shows with that group, and hiding an outer one opens the mesh there. Any other
 * face shows where exactly one of its two solids does.
 */
export function shownFaces(scene: Scene, { hidden, clip }: Look): Shown {
  const { faceCells, cellGroups, cellCentres } = scene;
  const total = faceCells.length / 3;
  const [faces, groups, solids] = [0, 0, 0].map(() => new Int32Array(total));
  const isKept = (cell: number): boolean =>
    cell >= 0 && !(clip && isCutAway(clip, cellCentres[3 * cell + clip.axis]));
  let count = 0;
  for (let face = 0; face < total; face++) {
    const own = faceCells[3 * face],
      front = faceCells[3 * face + 1],
      back = faceCells[3 * face + 2];
    let group = own >= 0 ? cellGroups[own] : -1;
    let solid = isKept(front) ? front : isKept(back) ? back : -1;
    if (front >= 0 ? solid < 0 : !isKept(own)) continue;
    if (group < 0 || hidden[group]) {
      if (group >= 0 && back < 0) continue;
      const showsFront = isKept(front) && !hidden[cellGroups[front]];
      if (showsFront === (isKept(back) && !hidden[cellGroups[back]])) continue;
      solid = showsFront ? front : back;
      group = cellGroups[solid];
    }
    faces[count] = face;
    groups[count] = group;
    solids[count++] = solid;
  }
  return {
    faces: faces.subarray(0, count),
    groups: groups.subarray(0, count),
    solids: solids.subarray(0, count),
  };
}
