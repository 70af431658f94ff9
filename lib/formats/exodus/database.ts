/** An Exodus file's arrays by name, each checked against the size that it should have. */

import type { StoredArray } from "../../io/binary/stored_numbers.ts";
import { InputError } from "../../io/errors.ts";
import { LIMITS } from "../../io/limits.ts";
import type { Netcdf } from "../../io/netcdf/model.ts";
import { openNetcdf } from "../../io/netcdf/read.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { type Source, textIn } from "../../io/source.ts";
import { withThousands } from "../../io/wording.ts";
import { IdCollector } from "../../mesh/ids.ts";
import type { Ids } from "../../mesh/model.ts";
import { spread } from "../../mesh/util/concatenate.ts";
import { rebase } from "../../mesh/util/number_lists.ts";
import { KINDS, type SetKind } from "./extras.ts";

const BATCH = 1 << 16;

/** What netCDF gives for a real that was never written. */
export const UNWRITTEN = 9.969209968386869e36;

/** A block or a set. Its arrays go by its number, which counts from 1, and not by its id. */
export interface Entry {
  readonly number: number;
  readonly id: number;
  readonly name: string | undefined;
}

export class Database {
  /** The variables that nothing has asked for. */
  readonly unused: Set<string>;

  constructor(readonly source: Source, readonly netcdf: Netcdf) {
    this.unused = new Set(netcdf.variables.keys());
  }

  static async open(source: Source): Promise<Database> {
    const file = new Database(source, await openNetcdf(source));
    const dimension = file.netcdf.dimensions.get("num_dim");
    if (dimension && dimension <= 3) return file;
    const found = dimension === undefined ? "a netCDF or HDF5 file without it" : dimension;
    throw file.error("num_dim", `expected Exodus II's num_dim, from 1 to 3, found ${found}`);
  }

  /** At a variable if the file has it, or else at the header. */
  error(name: string, reason: string): InputError {
    return this.netcdf.variables.get(name)?.error(reason) ??
      new InputError(this.source.name, { byte: 0 }, reason);
  }

  /** A dimension of size 0 is left out of a file. */
  size(name: string): number {
    const size = this.netcdf.dimensions.get(name) ?? 0;
    if (size <= LIMITS.count) return size;
    throw this.error(name, `${name} is past the limit of ${withThousands(LIMITS.count)}`);
  }

  has(name: string): boolean {
    return this.netcdf.variables.has(name);
  }

  /** A text attribute of a variable. */
  label(name: string, attribute: string): string {
    const value = this.netcdf.variables.get(name)?.attributes.get(attribute);
    return typeof value === "string" ? value.trim() : "";
  }

  array(name: string, length?: number): StoredArray {
    const variable = this.netcdf.variables.get(name);
    if (!variable) throw this.error(name, `expected the variable ${name}, which the file lacks`);
    this.unused.delete(name);
    const values = variable.values();
    if (length === undefined) return values;
    if (values.length !== length) {
      const [expected, found] = [length, values.length].map(withThousands);
      throw variable.error(`expected ${expected} values, found ${found}`);
    }
    if (length <= LIMITS.count) return values;
    throw variable.error(`it is past the limit of ${withThousands(LIMITS.count)} values`);
  }

  async ints(name: string, length: number): Promise<Int32Array> {
    if (length === 0) return new Int32Array(0);
    return await this.array(name, length).read(new Int32Array(length));
  }

  async reals(name: string, length: number): Promise<Float64Array> {
    return await this.array(name, length).read(new Float64Array(length));
  }

  /** Numbers from 1 to `count`, as indices. */
  async indices(name: string, length: number, count: number, what: string): Promise<Int32Array> {
    const indices = await this.ints(name, length);
    const bad = rebase(indices, count);
    if (bad < 0) return indices;
    const reason = outOfRange(`${what} number`, indices[bad], count);
    throw this.error(name, `value ${withThousands(bad + 1)}: ${reason}`);
  }

  /** The user's ids. They are undefined if the file has none, or if they run from 1 in order. */
  async ids(name: string, length: number): Promise<Ids | undefined> {
    if (!this.has(name)) return undefined;
    const ids = new IdCollector(length);
    await eachBatch(this.array(name, length), 0, length, (batch) => {
      for (let i = 0; i < batch.length; i++) {
        if (!Number.isSafeInteger(batch[i])) throw this.error(name, `${batch[i]} is no id`);
        ids.push(batch[i]);
      }
    });
    return ids.finish();
  }

  /** The rows of an array of text, whose width varies from one writer to another. */
  async texts(name: string): Promise<string[]> {
    if (!this.has(name)) return [];
    const values = this.array(name);
    const { bytes } = values.type;
    const width = bytes > 1 ? bytes : values.shape.at(-1) ?? 1;
    const length = values.length * bytes;
    if (length > LIMITS.smallFileBytes || length > width * this.source.size) {
      throw this.error(name, "it has more text than the file can hold");
    }
    const all = await values.read(new Uint8Array(length));
    return Array.from(
      { length: all.length && all.length / width },
      (_, row) => textIn(all.subarray(row * width, (row + 1) * width)).trimEnd(),
    );
  }

  async entries(kind: SetKind): Promise<Entry[]> {
    const { prefix, count } = KINDS[kind];
    const length = this.size(count);
    if (length === 0) return [];
    if (length > this.source.size) throw this.error(count, `${count} is more than the file holds`);
    const ids = await this.ids(`${prefix}_prop1`, length);
    // Without ids, only its arrays show that a block or set is there.
    if (!this.has(`${prefix}_prop1`) && length > this.netcdf.variables.size) {
      this.array(`${prefix}_prop1`);
    }
    const names = await this.texts(`${prefix}_names`);
    return Array.from({ length }, (_, i) => ({
      number: i + 1,
      id: ids?.[i] ?? i + 1,
      name: names[i]?.trim() || undefined,
    }));
  }
}

/** Visits `count` values from `start`, with the number of those that came before each batch. */
export async function eachBatch(
  values: StoredArray,
  start: number,
  count: number,
  visit: (batch: Float64Array, done: number) => void,
): Promise<void> {
  const batch = new Float64Array(Math.min(count, BATCH));
  for (let done = 0; done < count; done += BATCH) {
    visit(await values.read(batch.subarray(0, count - done), start + done), done);
  }
}

/** Reads `count` values from `start` into `table`, from `first` on and `stride` apart. */
export async function readColumn(
  values: StoredArray,
  start: number,
  count: number,
  [table, first, stride]: readonly [Float64Array, number, number],
): Promise<void> {
  if (stride === 1) await values.read(table.subarray(first, first + count), start);
  else {
    await eachBatch(values, start, count, (batch, done) => {
      spread(batch, table, first + done * stride, stride);
    });
  }
}
