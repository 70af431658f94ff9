/** Tells the two containers by their first bytes. */

export const SIGNATURE_BYTES = 16;

/** What CGNS labels the root of an HDF5 file. */
export const ROOT_LABEL = "Root Node of HDF5 File";

function hasAt(head: Uint8Array, at: number, text: string): boolean {
  return String.fromCharCode(...head.subarray(at, at + text.length)) === text;
}

export function isAdf(head: Uint8Array): boolean {
  return hasAt(head, 4, "ADF Database");
}

export function isHdf5(head: Uint8Array): boolean {
  return hasAt(head, 0, "\x89HDF");
}
