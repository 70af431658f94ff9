/** The three encodings of EnSight files. The geometry file's decides for the whole case. */

import { viewOf } from "../../../io/binary/layout.ts";
import { decodeText } from "../../../io/source.ts";

export type EncodingName = "ascii" | "binary" | "fortran";

export interface Encoding {
  readonly name: EncodingName;
  readonly littleEndian: boolean;
}

/** The length of each piece of text in a binary file. */
export const TEXT_BYTES = 80;

/** The significant digits of the `12.5e` that the specification prescribes. */
export const ASCII_DIGITS = 6;

export const BEGIN_STEP = "BEGIN TIME STEP";
export const END_STEP = "END TIME STEP";
export const FILE_INDEX = "FILE_INDEX";

export const BINARY_HEADERS = { binary: "C Binary", fortran: "Fortran Binary" } as const;

/** The encodings that a geometry file with this start may have. C binary hides its byte order. */
export function possibleEncodings(head: Uint8Array): Encoding[] {
  const textAt = (start: number): string => decodeText(head.subarray(start, start + TEXT_BYTES));
  if (/^\s*c binary/i.test(textAt(0)) && !/[\r\n]node id/i.test(textAt(0))) {
    return [true, false].map((littleEndian) => ({ name: "binary", littleEndian }));
  }
  const littleEndian = head[0] === TEXT_BYTES;
  const isFortran = head.length >= 4 && viewOf(head).getInt32(0, littleEndian) === TEXT_BYTES;
  return [{ name: isFortran ? "fortran" : "ascii", littleEndian }];
}
