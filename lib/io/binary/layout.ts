/** How a binary file stores its numbers. */

import type { RowLayout } from "../number_reader.ts";

export interface BinaryLayout {
  readonly littleEndian: boolean;
  readonly intBytes: 4 | 8;
  readonly realBytes: 4 | 8;
}

export const HOST_IS_LITTLE_ENDIAN: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The bytes that the first `columns` columns of a row take, or the whole row. */
export function rowBytes(
  binary: BinaryLayout,
  row: RowLayout,
  columns: number = row.length,
): number {
  let bytes = 0;
  for (let i = 0; i < columns; i++) bytes += row[i] === "i" ? binary.intBytes : binary.realBytes;
  return bytes;
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function viewOf(array: ArrayBufferView): DataView {
  return new DataView(array.buffer, array.byteOffset, array.byteLength);
}

/** A 64-bit integer as a double, without the cost of a BigInt. */
export function getInt64(view: DataView, at: number, littleEndian: boolean): number {
  const high = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
  return high * 2 ** 32 + view.getUint32(littleEndian ? at : at + 4, littleEndian);
}

export function setInt64(view: DataView, at: number, value: number, littleEndian: boolean): void {
  view.setInt32(littleEndian ? at + 4 : at, Math.floor(value / 2 ** 32), littleEndian);
  view.setInt32(littleEndian ? at : at + 4, value | 0, littleEndian);
}
