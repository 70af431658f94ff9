/** Arrays that a container stores in one type of number, read into typed arrays of another. */

import { BadValue } from "../errors.ts";
import { bytesOf, getInt64, HOST_IS_LITTLE_ENDIAN, viewOf } from "./layout.ts";

export interface StoredType {
  /** `text` is a string of fixed length. */
  readonly kind: "int" | "uint" | "real" | "text";
  readonly bytes: number;
  readonly littleEndian: boolean;
}

/** A `Uint8Array` takes the bytes as they are stored, and the others take the values. */
export type NumberArray = Uint8Array | Int32Array | Float32Array | Float64Array;

/** An array in a container, with its last axis varying fastest. */
export interface StoredArray {
  readonly type: StoredType;
  readonly shape: readonly number[];
  /** The number of values. It has been checked against the size of the file. */
  readonly length: number;
  /**
   * Fills `out` from the value at `start`, counted through all axes, and returns it. A value that
   * an `Int32Array` cannot hold is an error.
   */
  read<T extends NumberArray>(out: T, start?: number): Promise<T>;
}

/** Fills `bytes` from the value at `start`. */
export type ByteFiller = (bytes: Uint8Array, start: number) => Promise<void>;

const BATCH = 1 << 16;

export function productOf(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, 1);
}

/** Numbers of the array's own type go straight into it, and others a batch at a time. */
export function storedArray(
  type: StoredType,
  shape: readonly number[],
  fill: ByteFiller,
  fail: (reason: string) => Error,
): StoredArray {
  const length = productOf(shape);
  const read = async <T extends NumberArray>(out: T, start = 0): Promise<T> => {
    const isRaw = out instanceof Uint8Array;
    const count = isRaw ? out.length / type.bytes : out.length;
    if (!(start >= 0 && start + count <= length)) {
      throw fail(`expected ${start + count} values, found ${length}`);
    }
    if (count === 0) return out;
    if (!Number.isInteger(count)) throw fail(`expected bytes, found values of ${type.bytes} bytes`);
    if (!isRaw && type.kind === "text") throw fail("expected numbers, found text");
    if (isRaw || isTypeOf(out, type)) {
      await fill(isRaw ? out : bytesOf(out), start);
      if (!isRaw) toHostOrder(bytesOf(out), type);
      return out;
    }
    const batch = new Uint8Array(Math.min(count, BATCH) * type.bytes);
    for (let done = 0; done < count; done += BATCH) {
      const part = out.subarray(done, done + BATCH);
      const bytes = batch.subarray(0, part.length * type.bytes);
      await fill(bytes, start + done);
      try {
        decodeNumbers(bytes, type, part);
      } catch (error) {
        if (!(error instanceof BadValue)) throw error;
        throw fail(`value ${start + done + error.index + 1}: ${error.message}`);
      }
    }
    return out;
  };
  return { type, shape, length, read };
}

function isTypeOf(out: NumberArray, { kind, bytes }: StoredType): boolean {
  return bytes === out.BYTES_PER_ELEMENT && kind === (out instanceof Int32Array ? "int" : "real");
}

/** Reverses the bytes of each number in place, if the host's order is the other one. */
export function toHostOrder(bytes: Uint8Array, type: StoredType): void {
  if (type.littleEndian === HOST_IS_LITTLE_ENDIAN || type.bytes === 1) return;
  if (type.bytes === 2) return swap16(viewOf(bytes), bytes.length);
  const swap = type.bytes === 4 ? swap32 : swap64;
  for (let at = 0; at < bytes.length; at += BATCH) {
    const part = bytes.subarray(at, at + BATCH);
    swap(viewOf(part), part.length);
  }
}

function swap16(view: DataView, end: number): void {
  for (let at = 0; at < end; at += 2) view.setInt16(at, view.getInt16(at, false), true);
}

function swap32(view: DataView, end: number): void {
  for (let at = 0; at < end; at += 4) view.setInt32(at, view.getInt32(at, false), true);
}

function swap64(view: DataView, end: number): void {
  for (let at = 0; at < end; at += 8) {
    const first = view.getInt32(at, false);
    view.setInt32(at, view.getInt32(at + 4, false), true);
    view.setInt32(at + 4, first, true);
  }
}

const ARRAYS: Readonly<
  Record<string, new (buffer: ArrayBuffer, at: number, length: number) => ArrayLike<number>>
> = {
  int1: Int8Array,
  int2: Int16Array,
  int4: Int32Array,
  uint1: Uint8Array,
  uint2: Uint16Array,
  uint4: Uint32Array,
  real4: Float32Array,
  real8: Float64Array,
};

/** Converts `bytes`, which it may change, and which start at a multiple of the type's size. */
export function decodeNumbers(bytes: Uint8Array, type: StoredType, out: NumberArray): void {
  const Stored = ARRAYS[type.kind + type.bytes];
  if (!Stored) return decodeWideInts(viewOf(bytes), type, out);
  toHostOrder(bytes, type);
  const values = new Stored(bytes.buffer as ArrayBuffer, bytes.byteOffset, out.length);
  out.set(values);
  if (!(out instanceof Int32Array) || type.bytes < 4) return;
  for (let i = 0; i < out.length; i++) if (out[i] !== values[i]) throw tooWide(i, values[i]);
}

function decodeWideInts(view: DataView, type: StoredType, out: NumberArray): void {
  const { littleEndian } = type;
  if (out instanceof Int32Array) {
    const [low, high] = littleEndian ? [0, 4] : [4, 0];
    const isUnsigned = type.kind === "uint";
    for (let i = 0, at = 0; i < out.length; i++, at += 8) {
      const value = out[i] = view.getInt32(at + low, littleEndian);
      if (view.getInt32(at + high, littleEndian) !== value >> 31 || (value < 0 && isUnsigned)) {
        throw tooWide(i, getInt64(view, at, littleEndian));
      }
    }
    return;
  }
  const wrap = type.kind === "int" ? 0 : 2 ** 64;
  for (let i = 0; i < out.length; i++) {
    const value = getInt64(view, 8 * i, littleEndian);
    out[i] = value < 0 ? value + wrap : value;
  }
}

function tooWide(index: number, value: number): BadValue {
  return new BadValue(index, `expected an integer that fits in 32 bits, found ${value}`);
}

/** A buffer for each of the many short arrays of a tree would cost more than reading them. */
const SHORT = new Uint8Array(256);

/** The few numbers of an attribute. */
export function numbersIn(bytes: Uint8Array, type: StoredType): Float64Array {
  const values = new Float64Array(bytes.length / type.bytes);
  const isShort = bytes.length <= SHORT.length;
  if (isShort) SHORT.set(bytes);
  decodeNumbers(isShort ? SHORT.subarray(0, bytes.length) : bytes.slice(), type, values);
  return values;
}
