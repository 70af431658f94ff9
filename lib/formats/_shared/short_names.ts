/** File names that fit on a line of a case, server-of-servers or results file. */

import { byteLength, withinBytes } from "../../codec/names.ts";
import { mix } from "../../mesh/util/hash.ts";

export const LONGEST_LINE = 79;

export const HASH_LENGTH = 6;
const SHORTEST_HASH = 2;

/** A letter and then letters or digits, in one letter case. */
function nameHash(text: string): string {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = mix(hash ^ text.charCodeAt(i)) >>> 0;
  const least = 10 * 36 ** (HASH_LENGTH - 1);
  return (least + hash % (36 ** HASH_LENGTH - least)).toString(36);
}

/** The start of a name and a hash of `identity`, which tells it from others that start alike. */
export function hashedName(name: string, bytes: number, identity: string): string {
  const start = withinBytes(name, Math.max(0, bytes - HASH_LENGTH - 1));
  const hash = nameHash(identity);
  return start ? `${start}_${hash}` : hash.slice(0, Math.max(SHORTEST_HASH, bytes));
}

export function shortenedName(name: string, bytes: number): string {
  return byteLength(name) <= bytes ? name : hashedName(name, bytes, name);
}

/** What the names in a results file start with. `endings` has the rest of each line. */
export function stemFor(stem: string, wildcards: string, endings: readonly string[]): string {
  const longest = endings.reduce((most, ending) => Math.max(most, byteLength(ending)), 0);
  return shortenedName(stem, LONGEST_LINE - wildcards.length - longest) + wildcards;
}
