/** What the readers of both syntaxes give: a file's contents before any meaning is put on them. */

import type { ReadContext } from "../../../codec/format.ts";
import type { InputError } from "../../../io/errors.ts";
import type { Source } from "../../../io/source.ts";
import type { Extra, Mesh } from "../../../mesh/model.ts";
import type { NumberType } from "./number_types.ts";

export type Numbers = Int32Array | Float64Array;

export type NumbersClass<T extends Numbers> = new (length: number) => T;

export interface StoredArray {
  readonly name: string;
  readonly type: NumberType;
  readonly components: number;
  /** The file calls it a vector or a tensor. */
  readonly isGeometric?: boolean;
  /** Reads its `count` values, after checking that the file has room for them. */
  read<T extends Numbers>(Out: NumbersClass<T>, count: number): Promise<T>;
  /** An error at one of its values, as nearly as the encoding can tell. */
  error(reason: string, index?: number): Promise<InputError>;
}

/** An array of field data, which says how long it is. */
export interface SizedArray extends StoredArray {
  readonly rows: number;
}

export interface Dataset {
  readonly source: Source;
  /** Each array on points or cells is a field of it, with its components as stored. */
  readonly mesh: Mesh;
  readonly fieldData: readonly SizedArray[];
}

export interface Reading extends ReadContext {
  /** The cell orders met so far, so that the steps of a series share one and not keep one each. */
  readonly orders?: Int32Array[];
  /** In the blocks of our own .vtm, the cells of a left-handed grid were inverted when written. */
  readonly keepsInverted?: boolean;
}

/** Something that the file has and the mesh will not. */
export function skipped(what: string): Extra {
  return { name: what };
}
