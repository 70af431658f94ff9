/** The values of a binary file, which stay on disk until they are asked for. */

import { HOST_IS_LITTLE_ENDIAN } from "../../../io/binary/layout.ts";
import { InputError } from "../../../io/errors.ts";
import { readBytes, type Source } from "../../../io/source.ts";
import { visitCellOrigins } from "../../../mesh/grids.ts";
import type { Grid } from "../../../mesh/model.ts";

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

export interface NumberType {
  readonly bytes: number;
  /** `at` is in bytes, and has a fraction for a bit. */
  readonly get: Getter;
}

const FLOAT: NumberType = { bytes: 4, get: (view, at, little) => view.getFloat32(at, little) };
const DOUBLE: NumberType = { bytes: 8, get: (view, at, little) => view.getFloat64(at, little) };

/** By their numbers in the file, less 1. */
export const NUMBER_TYPES: readonly NumberType[] = [
  FLOAT,
  DOUBLE,
  { bytes: 4, get: (view, at, little) => view.getInt32(at, little) },
  { bytes: 2, get: (view, at, little) => view.getInt16(at, little) },
  { bytes: 1, get: (view, at) => view.getUint8(at) },
  { bytes: 1 / 8, get: (view, at) => view.getUint8(Math.floor(at)) >> 8 * (at % 1) & 1 },
];

export interface StoredValues {
  readonly type: NumberType;
  readonly offset: number;
  readonly count: number;
  /** The bytes from one value to the next. */
  readonly stride: number;
}

export function isSingle({ type }: StoredValues): boolean {
  return type === FLOAT;
}

export async function loadValues(
  source: Source,
  littleEndian: boolean,
  { type, offset, count, stride }: StoredValues,
): Promise<Float64Array> {
  const length = count && Math.ceil((count - 1) * stride + type.bytes);
  const { buffer, length: found } = await readBytes(source, offset, length);
  if (found < length) {
    throw new InputError(
      source.name,
      { byte: offset },
      "expected values, found the end of the file",
    );
  }
  if (littleEndian === HOST_IS_LITTLE_ENDIAN && stride === type.bytes) {
    if (type === DOUBLE) return new Float64Array(buffer);
    if (type === FLOAT) return new Float64Array(new Float32Array(buffer));
  }
  const [view, values] = [new DataView(buffer), new Float64Array(count)];
  for (let i = 0; i < count; i++) values[i] = type.get(view, i * stride, littleEndian);
  return values;
}

/** An ordered zone stores a cell's value at its first node, and leaves out only the last layer. */
export function paddedCount(size: Grid["size"]): number {
  const last = size.findLastIndex((count) => count > 1);
  return size.reduce((total, count, axis) => total * (axis === last ? count - 1 : count), 1);
}

export function withoutPadding(
  padded: Float64Array,
  size: Grid["size"],
  count: number,
): Float64Array {
  const values = new Float64Array(count);
  let cell = 0;
  const ends = size.map((nodes) => nodes - 1);
  visitCellOrigins(
    { size, firstNode: 0 },
    [0, 0, 0],
    ends,
    (node) => values[cell++] = padded[node],
  );
  return values;
}
