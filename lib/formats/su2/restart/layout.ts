/** How the two forms of a restart file begin. */

import type { Head } from "../../../codec/format.ts";

/** The first of the five integers that open the binary form: the codes of "SU2". */
export const MAGIC = 535532;

/** Of each column's name in the binary form, with the zero that ends it. */
export const NAME_BYTES = 33;

/** Undefined if it is not the binary form. */
export function isLittleEndian(bytes: Uint8Array): boolean | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return [true, false].find((little) => bytes.length >= 4 && view.getInt32(0, little) === MAGIC);
}

export function isRestart({ bytes, text }: Head): boolean {
  return isLittleEndian(bytes) !== undefined || /^\s*"?PointID\b/i.test(text);
}
