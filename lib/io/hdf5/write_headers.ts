/** The bytes of HDF5's superblock and object headers, each in its version 2. */

import { lookup3 } from "./write_checksum.ts";

export type NumberType = "int8" | "int32" | "float32" | "float64";

/** Text in a field of fixed length, or a list of one 32-bit integer. */
export type Attribute = { readonly text: string; readonly bytes: number } | number;

export const SUPERBLOCK_BYTES = 48;

const MESSAGE = {
  space: 1,
  linkInfo: 2,
  type: 3,
  fill: 5,
  link: 6,
  layout: 8,
  groupInfo: 10,
  attribute: 12,
};

const encoder = new TextEncoder();
const NO_ADDRESS = new Array<number>(8).fill(0xff);
const SCALAR: readonly number[] = [], ONE_VALUE: readonly number[] = [1];

function integer(value: number, length: number): number[] {
  const bytes: number[] = [];
  for (; bytes.length < length; value = Math.floor(value / 256)) bytes.push(value % 256);
  return bytes;
}

function signedType(bytes: number): number[] {
  return [0x10, 0x08, 0, 0, ...integer(bytes, 4), 0, 0, ...integer(8 * bytes, 2)];
}

function ieeeType(bytes: number, exponentBits: number): number[] {
  const [bits, bias] = [8 * bytes, 2 ** (exponentBits - 1) - 1];
  const mantissaBits = bits - 1 - exponentBits;
  const places = [0, 0, bits, 0, mantissaBits, exponentBits, 0, mantissaBits];
  return [0x11, 0x20, bits - 1, 0, ...integer(bytes, 4), ...places, ...integer(bias, 4)];
}

export const NUMBER_TYPES: Readonly<Record<NumberType, { bytes: number; message: number[] }>> = {
  int8: { bytes: 1, message: signedType(1) },
  int32: { bytes: 4, message: signedType(4) },
  float32: { bytes: 4, message: ieeeType(4, 8) },
  float64: { bytes: 8, message: ieeeType(8, 11) },
};

/** Makes one structure after another in the same memory, since a file may have very many. */
export class HeaderWriter {
  #bytes = new Uint8Array(1024);
  #at = 0;

  /** Of the last structure, with its checksum. */
  get length(): number {
    return this.#at + 4;
  }

  /** The last structure, which is good until the next is made. */
  withChecksum(): Uint8Array {
    this.#int(lookup3(this.#bytes.subarray(0, this.#at)), 4);
    return this.#bytes.subarray(0, this.#at);
  }

  superblock(rootAddress: number, fileBytes: number): this {
    this.#at = 0;
    this.#int(0x89, 1).#text("HDF\r\n\x1a\n").#list([2, 8, 8, 0]);
    return this.#int(0, 8).#list(NO_ADDRESS).#int(fileBytes, 8).#int(rootAddress, 8);
  }

  /** All links are in the header, each with its order of creation. A name has under 256 bytes. */
  group(
    attributes: Readonly<Record<string, Attribute>>,
    links: readonly { readonly name: string }[],
    addresses: readonly number[],
  ): this {
    const header = this.#openHeader(), info = this.#open(MESSAGE.linkInfo);
    this.#int(0, 1).#int(3, 1).#int(links.length, 8);
    this.#list(NO_ADDRESS).#list(NO_ADDRESS).#list(NO_ADDRESS).#close(info);
    const groupInfo = this.#open(MESSAGE.groupInfo);
    this.#int(0, 2).#close(groupInfo);
    for (const name in attributes) this.#attribute(name, attributes[name]);
    for (let order = 0; order < links.length; order++) {
      const link = this.#open(MESSAGE.link);
      const name = this.#int(1, 1).#int(4, 1).#int(order, 8).#int(0, 1).#at;
      this.#text(links[order].name).#set(name - 1, this.#at - name, 1);
      this.#int(addresses[order] ?? 0, 8).#close(link);
    }
    return this.#set(header - 4, this.#at - header, 4);
  }

  /** `data` is the values themselves, for a compact layout, or else where they are. */
  dataset(
    type: NumberType,
    shape: readonly number[],
    data: Uint8Array | { address: number; length: number },
  ): this {
    const isCompact = data instanceof Uint8Array;
    const header = this.#openHeader(), space = this.#open(MESSAGE.space);
    this.#space(shape).#close(space);
    const datatype = this.#open(MESSAGE.type);
    this.#list(NUMBER_TYPES[type].message).#close(datatype);
    // No fill value, and space that is set aside early for compact data and late for other.
    const fill = this.#open(MESSAGE.fill);
    this.#int(3, 1).#int(isCompact ? 0x09 : 0x0a, 1).#close(fill);
    const layout = this.#open(MESSAGE.layout);
    this.#int(3, 1).#int(isCompact ? 0 : 1, 1);
    if (isCompact) this.#int(data.length, 2).#list(data);
    else if (data.length > 0) this.#int(data.address, 8).#int(data.length, 8);
    else this.#list(NO_ADDRESS).#int(0, 8);
    return this.#close(layout).#set(header - 4, this.#at - header, 4);
  }

  #attribute(name: string, value: Attribute): void {
    const isNumber = typeof value === "number";
    const message = this.#open(MESSAGE.attribute);
    // The lengths of the name, the type and the shape follow the version, and are set as they end.
    const label = this.#int(3, 2).#int(0, 7).#at;
    const type = this.#text(name).#int(0, 1).#at;
    if (isNumber) this.#list(NUMBER_TYPES.int32.message);
    else this.#int(0x13, 4).#int(value.bytes, 4);
    const shape = this.#at, data = this.#space(isNumber ? ONE_VALUE : SCALAR).#at;
    this.#set(message + 2, type - label, 2).#set(message + 4, shape - type, 2);
    this.#set(message + 6, data - shape, 2);
    if (isNumber) this.#int(value, 4);
    else this.#text(value.text).#int(0, Math.max(0, data + value.bytes - this.#at));
    this.#close(message);
  }

  #space(shape: readonly number[]): this {
    this.#int(2, 1).#int(shape.length, 1).#int(0, 1).#int(+(shape.length > 0), 1);
    for (let axis = 0; axis < shape.length; axis++) this.#int(shape[axis], 8);
    return this;
  }

  /** Returns where the messages start, which is after their length. */
  #openHeader(): number {
    this.#at = 0;
    return this.#text("OHDR").#int(2, 1).#int(2, 1).#int(0, 4).#at;
  }

  /** Starts a message, and returns where its body does. */
  #open(kind: number): number {
    return this.#int(kind, 1).#int(0, 3).#at;
  }

  #close(body: number): this {
    return this.#set(body - 3, this.#at - body, 2);
  }

  #int(value: number, length: number): this {
    return this.#set(this.#take(length), value, length);
  }

  #set(at: number, value: number, length: number): this {
    for (let i = 0; i < length; i++, value = Math.floor(value / 256)) this.#bytes[at + i] = value;
    return this;
  }

  #list(bytes: ArrayLike<number>): this {
    const at = this.#take(bytes.length);
    for (let i = 0; i < bytes.length; i++) this.#bytes[at + i] = bytes[i];
    return this;
  }

  #text(text: string): this {
    if (/[^ -~]/.test(text)) return this.#list(encoder.encode(text));
    for (let i = 0; i < text.length; i++) this.#int(text.charCodeAt(i), 1);
    return this;
  }

  /** Returns where the next bytes go. */
  #take(length: number): number {
    if ((this.#at += length) > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#at);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#at - length;
  }
}
