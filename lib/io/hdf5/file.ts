/** An HDF5 file's superblock, and guarded reading of the structures that it leads to. */

import { InputError } from "../errors.ts";
import { PagedSource } from "../paged_source.ts";
import { readBytes, type Source, textIn } from "../source.ts";
import { printable, withThousands } from "../wording.ts";

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];

/** The address of what has not been stored. */
export const UNDEFINED = -1;

export function hasHdf5Signature(head: Uint8Array): boolean {
  return SIGNATURE.every((byte, i) => head[i] === byte);
}

/** The bytes that it takes to store numbers up to `most`. */
export function bytesFor(most: number): number {
  return Math.floor(Math.log2(Math.max(1, most)) / 8) + 1;
}

interface Superblock {
  /** Where address 0 is: after the user block, if there is one. */
  readonly base: number;
  readonly addressBytes: number;
  readonly lengthBytes: number;
}

/** The file as one of its objects sees it, so that each error names that object. */
export class Hdf5File {
  constructor(
    readonly pages: PagedSource,
    readonly superblock: Superblock,
    private readonly name?: string,
    private readonly parent?: Hdf5File,
  ) {}

  /** Safe to print, and empty before the root is found. It is made only for errors. */
  get path(): string {
    if (!this.parent) return this.name ?? "";
    return `${this.parent.parent ? this.parent.path : ""}/${printable(this.name ?? "")}`;
  }

  get size(): number {
    return this.pages.source.size;
  }

  member(name: string): Hdf5File {
    return new Hdf5File(this.pages, this.superblock, name, this);
  }

  error(reason: string, address: number): InputError {
    const byte = Math.min(this.size, this.superblock.base + Math.max(0, address));
    const where = this.path && `${this.path}: `;
    return new InputError(this.pages.source.name, { byte }, where + reason);
  }

  /** For a sound file that uses more of HDF5 than is read here. */
  refusal(feature: string, address: number, command = "h5repack in out"): InputError {
    return this.error(`HDF5's ${feature} cannot be read; convert it with: ${command}`, address);
  }

  check(address: number, length: number, what: string): void {
    if (address >= 0 && length >= 0 && this.superblock.base + address + length <= this.size) return;
    throw this.error(`${what} lies outside the file, which is cut short or damaged`, address);
  }

  /** A structure, after the four letters that start it if there are any. */
  async cursor(address: number, length: number, what: string, signature = ""): Promise<Cursor> {
    this.check(address, length, what);
    const cursor = this.atHand(address, length, what) ??
      new Cursor(
        this,
        await this.pages.bytes(this.superblock.base + address, length),
        address,
        what,
      );
    return signature ? cursor.signed(signature) : cursor;
  }

  /** `cursor` with no wait, if the structure is in the page that was read last. */
  atHand(address: number, length: number, what: string): Cursor | undefined {
    const { lastPage, lastStart } = this.pages, from = this.superblock.base + address - lastStart;
    const isThere = address >= 0 && length >= 0 && from >= 0 && from + length <= lastPage.length;
    return isThere ? new Cursor(this, lastPage, address, what, from, from + length) : undefined;
  }

  /** As `cursor`, for a structure of at most this length. */
  head(address: number, most: number, what: string, signature = ""): Promise<Cursor> {
    const length = Math.min(most, this.size - this.superblock.base - address);
    return this.cursor(address, length, what, signature);
  }

  fill(out: Uint8Array, address: number): Promise<void> {
    this.check(address, out.length, "the data");
    return this.pages.fill(out, this.superblock.base + address);
  }

  /** Counts the bytes of a linked structure, whose parts cannot repeat or outgrow the file. */
  walk(what: string): (address: number, length: number) => void {
    const seen = new Set<number>();
    let total = 0;
    return (address, length) => {
      this.check(address, length, what);
      if (seen.has(address) || (total += length) > this.size) {
        throw this.error(`${what} leads back into itself`, address);
      }
      seen.add(address);
    };
  }
}

/** Reads the little-endian fields of one structure, and never past its end. */
export class Cursor {
  /** The structure lies from `#from` to `#end` in these, so that a part needs no view of its own. */
  readonly #bytes: Uint8Array;
  readonly #from: number;
  readonly #end: number;
  #at: number;

  constructor(
    readonly file: Hdf5File,
    bytes: Uint8Array,
    readonly start: number,
    readonly what: string,
    from = 0,
    end: number = bytes.length,
  ) {
    this.#bytes = bytes;
    this.#from = this.#at = from;
    this.#end = end;
  }

  /** The whole structure. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(this.#from, this.#end);
  }

  /** The address of the next field. */
  get position(): number {
    return this.start + this.#at - this.#from;
  }

  get left(): number {
    return this.#end - this.#at;
  }

  damaged(cause: string): InputError {
    return this.file.error(`${this.what} is damaged: ${cause}`, this.position);
  }

  skip(length: number): this {
    if (!(length >= 0 && length <= this.left)) throw this.damaged("it ends too soon");
    this.#at += length;
    return this;
  }

  take(length: number): Uint8Array {
    return this.#bytes.subarray(this.#at, this.skip(length).#at);
  }

  /** The next bytes as text, which a zero may end early. */
  text(length: number): string {
    return textIn(this.#bytes, this.#at, this.skip(length).#at);
  }

  /** Passes the four letters that must start the structure. */
  signed(signature: string): this {
    if (this.text(4) === signature) return this;
    throw this.file.error(`expected ${this.what}, which starts with ${signature}`, this.start);
  }

  /** The next bytes, as a structure of their own. */
  part(length: number, what: string = this.what): Cursor {
    return new Cursor(this.file, this.#bytes, this.position, what, this.#at, this.skip(length).#at);
  }

  /** The same structure from its start, with errors that name the object of `file`. */
  again(file: Hdf5File = this.file): Cursor {
    return new Cursor(file, this.#bytes, this.start, this.what, this.#from, this.#end);
  }

  int(length: number): number {
    const from = this.#at;
    let value = 0;
    for (let i = this.skip(length).#at; i > from;) value = value * 256 + this.#bytes[--i];
    return value;
  }

  /** A number that stands for "none" or "no limit" when all its bits are set. */
  #intOr(length: number, none: number): number {
    const value = this.int(length);
    return value >= 256 ** length - 1 ? none : value;
  }

  address(): number {
    return this.#intOr(this.file.superblock.addressBytes, UNDEFINED);
  }

  length(): number {
    return this.#intOr(this.file.superblock.lengthBytes, Infinity);
  }

  /** Reads a structure's version, which must be one of those known. */
  version(least: number, most: number = least): number {
    const version = this.int(1);
    if (version >= least && version <= most) return version;
    throw this.file.refusal(`version ${version} of ${this.what}`, this.position - 1);
  }
}

/** It is at the start, or after a user block of 512 bytes or a larger power of 2. */
export async function findSuperblock(source: Source): Promise<number | undefined> {
  for (let base = 0; base < source.size; base = Math.max(512, 2 * base)) {
    if (hasHdf5Signature(await readBytes(source, base, 8))) return base;
  }
  return undefined;
}

/** The file as its root group sees it, and the address of that. */
export async function readSuperblock(source: Source): Promise<[Hdf5File, number]> {
  const base = await findSuperblock(source);
  if (base === undefined) {
    throw new InputError(source.name, { byte: 0 }, "expected the signature of an HDF5 file");
  }
  const pages = new PagedSource(source);
  const unsized = new Hdf5File(pages, { base, addressBytes: 8, lengthBytes: 8 });
  const head = (await unsized.head(0, 128, "the superblock")).skip(8);
  const version = head.version(0, 3);
  const [addressBytes, lengthBytes] = head.skip(version < 2 ? 4 : 0).take(2);
  if (![addressBytes, lengthBytes].every((bytes) => [2, 4, 8].includes(bytes))) {
    throw head.damaged(`its addresses and lengths have ${addressBytes} and ${lengthBytes} bytes`);
  }
  const file = new Hdf5File(pages, { base, addressBytes, lengthBytes });
  const rest = head.again(file).skip([24, 28, 12, 12][version]);
  const storedBase = rest.address();
  const end = rest.skip(addressBytes).address() - storedBase + base;
  if (version < 2 && rest.address() !== UNDEFINED) {
    throw file.refusal("storage in several files", 0, "h5repart -family_to_single in out");
  }
  if (end > source.size) {
    const reason = `the file is cut short: its superblock counts ${withThousands(end)} bytes`;
    throw file.error(reason, source.size);
  }
  const root = rest.skip(version < 2 ? lengthBytes : 0).address();
  return [new Hdf5File(pages, file.superblock, "/"), root];
}
