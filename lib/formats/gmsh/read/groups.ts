/** Names the physical groups, and undoes what the writer had to do to the entities. */

import { quoted, unquoted } from "../../../io/wording.ts";
import { NO_MEMBERS, unionOf } from "../../../mesh/members.ts";
import type { Dimension, Group } from "../../../mesh/model.ts";
import { cellParts } from "../../../mesh/tags.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { nameWordsExtra } from "../extras.ts";
import { keyOf, type Tagged } from "../hints.ts";
import type { MshInput } from "./input.ts";

export interface PhysicalName {
  /** Version 2.0 has none, and its names serve every dimension. */
  readonly dimension?: Dimension;
  readonly tag: number;
  readonly name?: string;
  /** What follows the closing quote. */
  readonly words?: string;
}

export async function readPhysicalNames({ text }: MshInput): Promise<PhysicalName[]> {
  const names: PhysicalName[] = [];
  for (let left = await text.count("ii", "physical names"); left > 0; left--) {
    await text.atEnd();
    const start = text.offset;
    const line = await text.nextLine();
    const found = /^(?:([0-3])\s+)?-?(\d{1,10})(?:\s+|(?="))(\S.*)$/s.exec(line ?? "");
    if (!found) {
      const instead = line === undefined ? "the end of the file" : quoted(line);
      throw await text.error(`expected a dimension, a tag and a name, found ${instead}`, start);
    }
    const [, name = unquoted(found[3]), words] = /^"([^"]*)"\s+(.+)$/s.exec(found[3]) ?? [];
    names.push({
      dimension: found[1] === undefined ? undefined : Number(found[1]) as Dimension,
      tag: Number(found[2]),
      name: name || undefined,
      words,
    });
  }
  return names;
}

/** A name that no cell has makes a part with no members. */
export function nameParts(
  parts: readonly Group[],
  names: readonly PhysicalName[],
  top: Dimension,
): Group[] {
  const byKey = new Map(parts.map((part) => [keyOf({ tag: 0, ...part }), part]));
  for (const { dimension: given, tag, name, words } of names) {
    const used = ([0, 1, 2, 3] as const).filter((dimension) =>
      byKey.has(keyOf({ dimension, tag }))
    );
    for (const dimension of given !== undefined ? [given] : used.length > 0 ? used : [top]) {
      const key = keyOf({ dimension, tag });
      const part = byKey.get(key) ?? { ...cellParts(dimension), tag, members: NO_MEMBERS };
      byKey.set(key, {
        ...part,
        name: name ?? part.name,
        ...words && { extras: [nameWordsExtra(words)] },
      });
    }
  }
  return [...byKey.values()];
}

/** Leaves out the entities that the writer invented, and joins those that were split. */
export function restoreEntities(
  entities: readonly Group[],
  originOf: (entity: Tagged) => number,
): Group[] {
  const pieces = new Map<number, Group[]>();
  for (const entity of entities) {
    const piece = { ...entity, tag: originOf({ tag: 0, ...entity }) };
    if (piece.tag === 0) continue;
    addToList(pieces, keyOf(piece), piece);
  }
  return [...pieces.values()].map((all) => ({
    ...all[0],
    members: unionOf(all.map(({ members }) => members)),
  }));
}
