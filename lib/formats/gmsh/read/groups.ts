/** Names the physical groups, and undoes what the writer had to do to the entities. */

import { unionOf } from "../../../mesh/members.ts";
import type { Group } from "../../../mesh/model.ts";
import { type Hints, keyOf, type Tagged } from "../hints.ts";

export function taggedOf({ dimension, tag = 0 }: Group): Tagged {
  return { dimension, tag };
}

/** Leaves out the entities that were made up, and joins those that were split. */
export function restoreEntities(entities: readonly Group[], hints: Hints): Group[] {
  const originOf = hints.originFinder();
  const pieces = new Map<number, Group[]>();
  for (const entity of entities) {
    const piece = { ...entity, tag: originOf(taggedOf(entity)) };
    if (piece.tag === 0) continue;
    pieces.get(keyOf(piece))?.push(piece) ?? pieces.set(keyOf(piece), [piece]);
  }
  return [...pieces.values()].map((all) => ({
    ...all[0],
    members: unionOf(all.map(({ members }) => members)),
  }));
}
