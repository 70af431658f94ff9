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

function space(shape: readonly number[]): number[] {
  return [2, shape.length, 0, +(shape.length > 0)].concat(...shape.map((n) => integer(n, 8)));
}

function message(kind: number, ...pieces: number[][]): number[] {
  const length = pieces.reduce((total, piece) => total + piece.length, 0);
  return [kind, length & 0xff, length >> 8, 0].concat(...pieces);
}

/** The pieces of a structure, without the checksum that ends it. */
export type Structure = readonly number[][];

export function byteLengthOf(pieces: Structure): number {
  return pieces.reduce((total, { length }) => total + length, 4);
}

export function withChecksum(pieces: Structure): Uint8Array {
  const bytes = new Uint8Array(byteLengthOf(pieces));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  bytes.set(integer(lookup3(bytes.subarray(0, at)), 4), at);
  return bytes;
}

const HEADER_START = [...encoder.encode("OHDR"), 2, 2];

function objectHeader(messages: readonly number[][]): Structure {
  const length = messages.reduce((total, one) => total + one.length, 0);
  return [HEADER_START, integer(length, 4), ...messages];
}

export function superblock(rootAddress: number, fileBytes: number): Uint8Array {
  const start = [0x89, ...encoder.encode("HDF\r\n\x1a\n"), 2, 8, 8, 0];
  const addresses = [integer(0, 8), NO_ADDRESS, integer(fileBytes, 8), integer(rootAddress, 8)];
  return withChecksum([start, ...addresses]);
}

/** Most groups of a file share most of their attributes. */
const knownAttributes = new Map<string, number[]>();
const MOST_KNOWN = 100;

function attribute(name: string, value: Attribute): number[] {
  const key = typeof value === "number"
    ? `${name}/${value}`
    : `${name}/${value.bytes}/${value.text}`;
  const known = knownAttributes.get(key);
  if (known) return known;
  const label = [...encoder.encode(name), 0];
  const [type, shape, data] = typeof value === "number"
    ? [NUMBER_TYPES.int32.message, space([1]), integer(value, 4)]
    : [[0x13, 0, 0, 0, ...integer(value.bytes, 4)], space([]), padded(value.text, value.bytes)];
  const lengths = [label, type, shape].map(({ length }) => integer(length, 2));
  const bytes = message(MESSAGE.attribute, [3, 0], ...lengths, [0], label, type, shape, data);
  if (knownAttributes.size === MOST_KNOWN) knownAttributes.clear();
  knownAttributes.set(key, bytes);
  return bytes;
}

function padded(text: string, length: number): number[] {
  const bytes = new Array<number>(length).fill(0);
  encoder.encode(text).forEach((byte, i) => bytes[i] = byte);
  return bytes;
}

/** All links are in the header, each with its order of creation. A name has under 256 bytes. */
export function groupHeader(
  attributes: Readonly<Record<string, Attribute>>,
  links: readonly { name: string; address: number }[],
): Structure {
  return objectHeader([
    message(MESSAGE.linkInfo, [0, 3], integer(links.length, 8), NO_ADDRESS, NO_ADDRESS, NO_ADDRESS),
    message(MESSAGE.groupInfo, [0, 0]),
    ...Object.entries(attributes).map(([name, value]) => attribute(name, value)),
    ...links.map(({ name, address }, order) => {
      const label = [...encoder.encode(name)];
      const place = integer(address, 8);
      return message(MESSAGE.link, [1, 4], integer(order, 8), [label.length], label, place);
    }),
  ]);
}

/** `data` is the values themselves, for a compact layout, or else where they are. */
export function datasetHeader(
  type: NumberType,
  shape: readonly number[],
  data: Uint8Array | { address: number; length: number },
): Structure {
  const isCompact = data instanceof Uint8Array;
  const layout = isCompact
    ? [[3, 0], integer(data.length, 2), [...data]]
    : [[3, 1], data.length > 0 ? integer(data.address, 8) : NO_ADDRESS, integer(data.length, 8)];
  return objectHeader([
    message(MESSAGE.space, space(shape)),
    message(MESSAGE.type, NUMBER_TYPES[type].message),
    // No fill value, and space that is set aside early for compact data and late for other.
    message(MESSAGE.fill, [3, isCompact ? 0x09 : 0x0a]),
    message(MESSAGE.layout, ...layout),
  ]);
}
