/** Writes classic netCDF from start to end, with no seeking. */

import { setInt64, viewOf } from "../binary/layout.ts";
import { productOf } from "../binary/stored_numbers.ts";
import { BinaryWriter } from "../binary/writer.ts";
import type { Sink } from "../sink.ts";
import { joinBytes } from "../source.ts";
import { LIST_TAGS, padded, recordBytesOf, TYPES } from "./model.ts";

const TYPE_NUMBERS = { char: 2, int: 4, float: 5, double: 6 } as const;

export type NewAttributes = Readonly<Record<string, string | Int32Array | Float32Array>>;

export interface NewVariable {
  readonly name: string;
  readonly type: "char" | "int" | "double";
  /** By name, slowest first. */
  readonly dimensions: readonly string[];
  readonly attributes?: NewAttributes;
  /** Writes all its values, or those of one record. */
  write(out: BinaryWriter, record: number): Promise<void>;
}

export interface NewNetcdf {
  /** The one of size 0 is that of the records. */
  readonly dimensions: ReadonlyMap<string, number>;
  readonly attributes: NewAttributes;
  /** They are written in this order, and so are those of each record. */
  readonly variables: readonly NewVariable[];
  readonly records: number;
}

interface Sized extends NewVariable {
  readonly inRecords: boolean;
  /** Of all its values, or of those in one record. */
  readonly bytes: number;
}

function sized({ dimensions, variables }: NewNetcdf): Sized[] {
  return variables.map((variable) => {
    const shape = variable.dimensions.map((name) => dimensions.get(name) ?? NaN);
    const inRecords = shape[0] === 0;
    const { bytes } = TYPES[TYPE_NUMBERS[variable.type] - 1];
    return { ...variable, inRecords, bytes: bytes * productOf(shape.slice(+inRecords)) };
  });
}

/** Version 2 unless a variable is past its limit of 4 GiB, or a dimension past 31 bits. */
export function leastVersionFor(file: NewNetcdf): 2 | 5 {
  const fits = sized(file).every(({ bytes }) => bytes <= 2 ** 32 - 4) &&
    [...file.dimensions.values()].every((size) => size <= 2 ** 31 - 4);
  return fits ? 2 : 5;
}

/** Writes the file, and closes the sink. */
export async function writeNetcdf(file: NewNetcdf, sink: Sink, version: 2 | 5): Promise<void> {
  const variables = sized(file);
  const [fixed, slabs] = [false, true].map((is) => variables.filter((one) => one.inRecords === is));
  const begins = new Map<Sized, number>();
  let end = headerOf(file, variables, version, begins).length;
  for (const variable of [...fixed, ...slabs]) {
    begins.set(variable, end);
    end += padded(variable.bytes);
  }
  const out = new BinaryWriter(sink, { littleEndian: false, intBytes: 4, realBytes: 8 });
  await out.buffer.write(headerOf(file, variables, version, begins));
  const write = async (variable: Sized, record: number, room: number): Promise<void> => {
    const start = out.buffer.offset;
    await variable.write(out, record);
    if (out.buffer.offset - start !== variable.bytes) {
      throw new Error(`The variable ${variable.name} is not as long as declared`);
    }
    if (room > variable.bytes) await out.buffer.write(new Uint8Array(room - variable.bytes));
  };
  for (const variable of fixed) await write(variable, 0, padded(variable.bytes));
  const recordBytes = recordBytesOf(slabs.map(({ bytes }) => bytes));
  for (let record = 0; record < file.records; record++) {
    for (const slab of slabs) await write(slab, record, Math.min(recordBytes, padded(slab.bytes)));
  }
  await out.close();
}

function headerOf(
  file: NewNetcdf,
  variables: readonly Sized[],
  version: 2 | 5,
  begins: ReadonlyMap<Sized, number>,
): Uint8Array {
  const parts: Uint8Array[] = [Uint8Array.of(0x43, 0x44, 0x46, version)];
  const field = (bytes: number): DataView => viewOf(parts[parts.push(new Uint8Array(bytes)) - 1]);
  const word = (value: number): void => field(4).setUint32(0, value);
  const wide = (value: number): void => setInt64(field(8), 0, value, false);
  const count = version === 5 ? wide : word;
  const text = (value: string): void => {
    const bytes = new TextEncoder().encode(value);
    count(bytes.length);
    parts.push(bytes, new Uint8Array(padded(bytes.length) - bytes.length));
  };
  const list = (kind: keyof typeof LIST_TAGS, length: number): void => {
    word(length > 0 ? LIST_TAGS[kind] : 0);
    count(length);
  };
  const attributes = (all: NewAttributes = {}): void => {
    list("attributes", Object.keys(all).length);
    for (const [name, value] of Object.entries(all)) {
      const isInt = value instanceof Int32Array;
      text(name);
      word(TYPE_NUMBERS[typeof value === "string" ? "char" : isInt ? "int" : "float"]);
      if (typeof value === "string") text(value);
      else {
        count(value.length);
        for (const number of value) field(4)[isInt ? "setInt32" : "setFloat32"](0, number);
      }
    }
  };

  count(file.records);
  list("dimensions", file.dimensions.size);
  const numbers = new Map<string, number>();
  for (const [name, size] of file.dimensions) {
    numbers.set(name, numbers.size);
    text(name);
    count(size);
  }
  attributes(file.attributes);
  list("variables", variables.length);
  for (const variable of variables) {
    text(variable.name);
    count(variable.dimensions.length);
    for (const name of variable.dimensions) count(numbers.get(name)!);
    attributes(variable.attributes);
    word(TYPE_NUMBERS[variable.type]);
    count(padded(variable.bytes));
    wide(begins.get(variable) ?? 0);
  }
  return joinBytes(parts);
}
