/**
 * What an STL holds, and its binary form: 80 free bytes, a count, and a record for each triangle.
 */

import { viewOf } from "../../io/binary/layout.ts";
import type { Mesh, Range } from "../../mesh/model.ts";

/** Its range is of triangles. */
export interface Solid extends Range {
  readonly name: string;
}

export interface Solids {
  /** The triangles of all solids, with no groups. */
  readonly mesh: Mesh;
  readonly solids: readonly Solid[];
}

export const TITLE_BYTES = 80;
export const HEADER_BYTES = 84;

/** A normal and three corners as 32-bit floats, and then 16 bits of attribute. */
export const RECORD_BYTES = 50;
export const CORNERS_AT = 12;
export const ATTRIBUTE_AT = 48;

/** Other programs keep colours in the attribute, so only this title makes it a group's number. */
export const OUR_TITLE = "meshpipe: the attribute of a triangle is the number of its group";

/** With the top bit set, some programs would take the attribute for a colour. */
export const GREATEST_TAG = 0x7fff;

/** The size that a file with this start has, if it is binary. */
export function binarySize(head: Uint8Array): number | undefined {
  if (head.length < HEADER_BYTES) return undefined;
  return HEADER_BYTES + RECORD_BYTES * viewOf(head).getUint32(TITLE_BYTES, true);
}
