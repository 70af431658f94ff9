/** A netCDF file of any kind: named dimensions, attributes and variables. */

import type { StoredArray, StoredType } from "../binary/stored_numbers.ts";
import type { InputError } from "../errors.ts";

/** Text or numbers. A value of any other type is undefined. */
export type Attributes = ReadonlyMap<string, string | Float64Array | undefined>;

export interface Variable {
  readonly attributes: Attributes;
  /** Throws if its type or its storage is one that is not read. */
  values(): StoredArray;
  /** An error with the file, the byte and the variable's name. */
  error(reason: string): InputError;
}

export interface Netcdf {
  /** That of the records is not to be relied on: go by each variable's own shape. */
  readonly dimensions: ReadonlyMap<string, number>;
  readonly attributes: Attributes;
  readonly variables: ReadonlyMap<string, Variable>;
  /** Records that the header counts and the file lacks. No variable's shape includes them. */
  readonly missingRecords: number;
}

/** 1 is the first format, 2 has 64-bit offsets, and 5 has 64-bit counts too. */
export type ClassicVersion = 1 | 2 | 5;

export function classicVersionOf([c, d, f, version]: Uint8Array): ClassicVersion | undefined {
  const isClassic = c === 0x43 && d === 0x44 && f === 0x46;
  return isClassic && (version === 1 || version === 2 || version === 5) ? version : undefined;
}

/** What starts each list of a classic header. */
export const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;

/** The classic types, from number 1 on. */
export const TYPES: readonly StoredType[] = ([
  ["int", 1],
  ["text", 1],
  ["int", 2],
  ["int", 4],
  ["real", 4],
  ["real", 8],
  ["uint", 1],
  ["uint", 2],
  ["uint", 4],
  ["int", 8],
  ["uint", 8],
] as const).map(([kind, bytes]) => ({ kind, bytes, littleEndian: false }));

export function padded(bytes: number): number {
  return 4 * Math.ceil(bytes / 4);
}

/** The bytes of one record, from those of each variable in it. A lone variable is not padded. */
export function recordBytesOf(slabs: readonly number[]): number {
  return slabs.length === 1 ? slabs[0] : slabs.reduce((total, slab) => total + padded(slab), 0);
}
