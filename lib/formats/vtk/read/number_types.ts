/** VTK's types of numbers, and reading them from bytes. */

import { bytesOf, getInt64, HOST_IS_LITTLE_ENDIAN, viewOf } from "../../../io/binary/layout.ts";
import { BadValue } from "../../../io/errors.ts";
import { BATCH_VALUES } from "../../../io/number_reader.ts";
import type { Numbers } from "./stored.ts";

/** Undefined where no typed array gives plain numbers. */
const VIEWS = {
  Bit: undefined,
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Int64: undefined,
  UInt64: undefined,
  Float32: Float32Array,
  Float64: Float64Array,
} as const;

export type NumberType = keyof typeof VIEWS;

/** The bytes of an array, in order. */
export interface ByteFeed {
  /** At least as many as are left. */
  readonly most: number;
  /** Throws a located error if the bytes run out. */
  fill(out: Uint8Array): Promise<void>;
}

export function numberTypeNamed(name: string): NumberType | undefined {
  return (Object.keys(VIEWS) as NumberType[]).find((type) =>
    type.toLowerCase() === name.toLowerCase()
  );
}

export function isReal(type: NumberType): boolean {
  return type === "Float32" || type === "Float64";
}

export function byteLengthOf(type: NumberType, count: number): number {
  return type === "Bit" ? Math.ceil(count / 8) : count * (VIEWS[type]?.BYTES_PER_ELEMENT ?? 8);
}

/** Throws `BadValue` at a number that an `Int32Array` cannot hold. */
export async function fillNumbers(
  out: Numbers,
  feed: ByteFeed,
  type: NumberType,
  littleEndian: boolean,
): Promise<void> {
  const width = byteLengthOf(type, 1);
  const load = async (bytes: Uint8Array): Promise<void> => {
    await feed.fill(bytes);
    if (littleEndian !== HOST_IS_LITTLE_ENDIAN) reverseEach(bytes, width);
  };
  const View = VIEWS[type];
  if (out.constructor === View) return load(bytesOf(out));
  const most = Math.min(out.length, 8 * BATCH_VALUES);
  const scratch = new ArrayBuffer(byteLengthOf(type, most));
  const wide = new Float64Array(View ? 0 : most);
  const alwaysFits = out instanceof Float64Array || width <= 2;
  for (let first = 0; first < out.length; first += most) {
    const count = Math.min(most, out.length - first);
    const bytes = new Uint8Array(scratch, 0, byteLengthOf(type, count));
    await load(bytes);
    const values = View ? new View(scratch, 0, count) : widen(bytes, type, wide.subarray(0, count));
    if (!alwaysFits) refuseUnfit(values, first);
    out.set(values, first);
  }
}

/** Throws `BadValue` at the first number that is no 32-bit integer; `first` is their position. */
export function refuseUnfit(values: ArrayLike<number>, first = 0): void {
  for (let i = 0; i < values.length; i++) {
    if ((values[i] | 0) !== values[i]) {
      throw new BadValue(first + i, `expected an integer that fits in 32 bits, found ${values[i]}`);
    }
  }
}

function widen(bytes: Uint8Array, type: NumberType, out: Float64Array): Float64Array {
  if (type === "Bit") {
    for (let i = 0; i < out.length; i++) out[i] = bytes[i >> 3] >> (7 - (i & 7)) & 1;
    return out;
  }
  const view = viewOf(bytes);
  const wrap = type === "UInt64" ? 2 ** 64 : 0;
  for (let i = 0; i < out.length; i++) {
    const value = getInt64(view, 8 * i, HOST_IS_LITTLE_ENDIAN);
    out[i] = value < 0 ? value + wrap : value;
  }
  return out;
}

function reverseEach(bytes: Uint8Array, width: number): void {
  const view = viewOf(bytes);
  for (let at = 0; width > 1 && at < bytes.length; at += width) {
    if (width === 2) view.setUint16(at, view.getUint16(at), true);
    else {
      const [first, last] = [view.getInt32(at), view.getInt32(at + width - 4)];
      view.setInt32(at, last, true);
      view.setInt32(at + width - 4, first, true);
    }
  }
}
