/** In the usual binary file, a vertex is three doubles as memory has them, and a reference. */

import { type BinaryLayout, HOST_IS_LITTLE_ENDIAN } from "../../io/binary/layout.ts";

/** The 32-bit words of a vertex's coordinates. Its reference is one more. */
export const POINT_WORDS = 6;

export function canCopyWords(
  { littleEndian, intBytes, realBytes }: BinaryLayout,
  dimension: number,
): boolean {
  return dimension === 3 && littleEndian === HOST_IS_LITTLE_ENDIAN && intBytes === 4 &&
    realBytes === 8;
}

/** Copies the coordinates of `count` points between tables whose rows start with them. */
export function copyPoints(
  count: number,
  from: Int32Array,
  fromWidth: number,
  to: Int32Array,
  toWidth: number,
): void {
  for (let i = 0, a = 0, b = 0; i < count; i++, a += fromWidth, b += toWidth) {
    to[b] = from[a];
    to[b + 1] = from[a + 1];
    to[b + 2] = from[a + 2];
    to[b + 3] = from[a + 3];
    to[b + 4] = from[a + 4];
    to[b + 5] = from[a + 5];
  }
}
