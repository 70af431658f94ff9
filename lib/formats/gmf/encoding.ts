/** The two encodings, the four versions, and the names of the files. */

import type { Head } from "../../codec/format.ts";
import { type BinaryLayout, rowBytes } from "../../io/binary/layout.ts";
import { stemOf, withoutGzip } from "../../io/file_names.ts";

export const EXTENSIONS: readonly string[] = [".mesh", ".meshb"];

/** The length of a string in a binary file. */
export const STRING_BYTES = 256;

export interface Encoding {
  readonly binary: boolean;
  readonly version: number;
  readonly littleEndian: boolean;
}

export function layoutOf({ version, littleEndian }: Encoding): BinaryLayout {
  return { littleEndian, intBytes: version === 4 ? 8 : 4, realBytes: version === 1 ? 4 : 8 };
}

/** The width of the offset with which each keyword points to the next. */
export function offsetBytes(version: number): 4 | 8 {
  return version < 3 ? 4 : 8;
}

export function recordBytes(binary: BinaryLayout, layout: string): number {
  return rowBytes(binary, layout.replace("c", "")) + (layout.includes("c") ? STRING_BYTES : 0);
}

/** A binary file starts with the number 1, which shows its byte order. */
export function byteOrderOf(head: Uint8Array): "little" | "big" | undefined {
  const start = head.subarray(0, 4).join("");
  return start === "1000" ? "little" : start === "0001" ? "big" : undefined;
}

export function hasSignature({ bytes, text }: Head): boolean {
  const order = byteOrderOf(bytes);
  if (!order) return /^\s*MeshVersionFormatted\b/i.test(text.replace(/#.*/g, ""));
  if (bytes.length < 20) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const word = (at: number): number => view.getInt32(at, order === "little");
  const version = word(4);
  // Other formats may start with small numbers too, but not with Dimension and its offset.
  const offsetAt = version < 3 || order === "little" ? 12 : 16;
  return version >= 1 && version <= 4 && word(8) === 3 &&
    word(offsetAt) === 16 + offsetBytes(version);
}

export function isBinaryName(fileName: string): boolean {
  return /\.(?:mesh|sol)b$/i.test(withoutGzip(fileName));
}

/** The name of the solution that goes with a mesh, in the letter case of the mesh's suffix. */
export function solutionName(fileName: string, binary: boolean): string {
  const suffix = binary ? ".solb" : ".sol";
  const isUpper = /\.MESHB?$/.test(withoutGzip(fileName));
  return stemOf(fileName, EXTENSIONS) + (isUpper ? suffix.toUpperCase() : suffix);
}
