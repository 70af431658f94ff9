/** Classic netCDF: a header, the variables of fixed size, and then the records. All is big-endian. */

import { getInt64, viewOf } from "../binary/layout.ts";
import { numbersIn, productOf, storedArray, type StoredType } from "../binary/stored_numbers.ts";
import { InputError } from "../errors.ts";
import { PagedSource } from "../paged_source.ts";
import { type Source, textIn } from "../source.ts";
import { printable, quoted, withThousands } from "../wording.ts";
import {
  type Attributes,
  type ClassicVersion,
  LIST_TAGS,
  type Netcdf,
  padded,
  recordBytesOf,
  TYPES,
  type Variable,
} from "./model.ts";

/** netCDF's own limit. */
const MOST_AXES = 1024;

interface Declaration {
  readonly attributes: Attributes;
  readonly type: StoredType;
  readonly inRecords: boolean;
  /** Without the axis of the records. */
  readonly shape: readonly number[];
  /** Of all its values, or of those in one record. */
  readonly bytes: number;
  readonly begin: number;
}

class Header {
  at = 4;
  /** Where the last field began. */
  #last = 0;

  constructor(readonly pages: PagedSource, readonly version: ClassicVersion) {}

  error(reason: string): InputError {
    return new InputError(this.pages.source.name, { byte: this.#last }, reason);
  }

  async bytes(length: number, what: string): Promise<Uint8Array> {
    if (padded(length) > this.pages.source.size - this.at) {
      throw this.error(`expected ${what}, found the end of the file`);
    }
    this.#last = this.at;
    this.at += padded(length);
    return await this.pages.bytes(this.#last, length);
  }

  /** With all its bits set, it is -1. */
  async int(what: string, isWide: boolean = this.version === 5): Promise<number> {
    const view = viewOf(await this.bytes(isWide ? 8 : 4, what));
    if (isWide) return getInt64(view, 0, false);
    return view.getInt32(0) === -1 ? -1 : view.getUint32(0);
  }

  async count(what: string, isWide?: boolean): Promise<number> {
    const count = await this.int(what, isWide);
    if (count < 0) throw this.error(`expected ${what}, found ${count}`);
    return count;
  }

  async type(): Promise<StoredType> {
    const number = await this.int("a type", false);
    if (TYPES[number - 1]) return TYPES[number - 1];
    throw this.error(`expected a type from 1 to ${TYPES.length}, found ${number}`);
  }

  async list<T>(kind: keyof typeof LIST_TAGS, item: () => Promise<T>): Promise<Map<string, T>> {
    const tag = await this.int(`the list of ${kind}`, false);
    const count = await this.count(`the number of ${kind}`);
    if (tag !== LIST_TAGS[kind] && (tag !== 0 || count > 0)) {
      throw this.error(`expected the list of ${kind}, found the tag ${tag}`);
    }
    const items = new Map<string, T>();
    while (items.size < count) {
      const name = textIn(await this.bytes(await this.count("a name's length"), "a name"));
      if (items.has(name)) throw this.error(`two ${kind} are named ${quoted(name)}`);
      items.set(name, await item());
    }
    return items;
  }

  attributes(): Promise<Attributes> {
    return this.list("attributes", async () => {
      const type = await this.type();
      const count = await this.count("an attribute's length");
      const bytes = await this.bytes(count * type.bytes, "an attribute's value");
      return type.kind === "text" ? textIn(bytes) : numbersIn(bytes, type);
    });
  }

  /** The size that it stores for a variable saturates, so the size is worked out from the shape. */
  async variable(sizes: readonly number[]): Promise<Declaration> {
    const rank = await this.count("a variable's number of axes");
    if (rank > MOST_AXES) throw this.error(`a variable has ${withThousands(rank)} axes`);
    const shape: number[] = [];
    while (shape.length < rank) {
      const size = sizes[await this.int("a dimension's number")];
      if (size === undefined) throw this.error("a variable has a dimension that the file lacks");
      if (size === 0 && shape.length > 0) throw this.error("only a first axis may be unlimited");
      shape.push(size);
    }
    const inRecords = shape[0] === 0;
    if (inRecords) shape.shift();
    const [attributes, type] = [await this.attributes(), await this.type()];
    await this.int("a variable's size");
    const begin = await this.count("a variable's offset", this.version > 1);
    return { attributes, type, inRecords, shape, bytes: productOf(shape) * type.bytes, begin };
  }
}

export async function readClassic(source: Source, version: ClassicVersion): Promise<Netcdf> {
  const pages = new PagedSource(source);
  const header = new Header(pages, version);
  const stated = await header.int("the number of records");
  const dimensions = await header.list("dimensions", () => header.count("a dimension's size"));
  const attributes = await header.attributes();
  const sizes = [...dimensions.values()];
  const declared = await header.list("variables", () => header.variable(sizes));

  const slabs = [...declared.values()].filter(({ inRecords }) => inRecords);
  const recordBytes = recordBytesOf(slabs.map(({ bytes }) => bytes));
  const present = slabs.reduce(
    (least, { begin, bytes }) =>
      Math.min(
        least,
        Math.max(0, Math.floor((source.size - begin - bytes) / recordBytes) + 1) || 0,
      ),
    Infinity,
  );
  // A file that was written as a stream does not count its records.
  const records = slabs.length === 0 ? 0 : stated < 0 ? present : Math.min(stated, present);

  const variables = new Map<string, Variable>();
  let used = header.at;
  for (const [name, { attributes, type, inRecords, shape, bytes, begin }] of declared) {
    const error = (reason: string): InputError =>
      new InputError(
        source.name,
        { byte: Math.min(begin, source.size) },
        `${printable(name)}: ${reason}`,
      );
    if (!inRecords && begin + bytes > source.size) {
      throw error(`the file is cut short: it ends within these ${withThousands(bytes)} bytes`);
    }
    used += inRecords ? records && records * bytes : bytes;
    if (begin < header.at || used > source.size) throw error("its values overlap others");
    const fill = async (out: Uint8Array, start: number): Promise<void> => {
      for (let done = 0, at = start * type.bytes; done < out.length;) {
        const [record, within] = [Math.floor((at + done) / bytes), (at + done) % bytes];
        const part = out.subarray(done, done + bytes - within);
        await pages.fill(part, begin + (record && record * recordBytes) + within);
        done += part.length;
      }
    };
    const values = storedArray(type, inRecords ? [records, ...shape] : shape, fill, error);
    variables.set(name, { attributes, values: () => values, error });
  }
  const missingRecords = slabs.length === 0 ? 0 : Math.max(0, stated - records);
  return { dimensions, attributes, variables, missingRecords };
}
