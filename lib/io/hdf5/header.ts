/** An object's header: the messages that say what it is. */

import type { StoredType } from "../binary/stored_numbers.ts";
import type { Cursor, Hdf5File } from "./file.ts";

export const MESSAGE = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  fillValue: 5,
  link: 6,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  symbolTable: 17,
  attributeInfo: 21,
} as const;

/**
 * A class, since V8 puts all objects of a literal among the long-lived ones once most have lasted,
 * as those of one large group do.
 */
export class Message {
  /** With `isShared`, the body only points to the message, which is elsewhere. */
  constructor(readonly type: number, readonly isShared: boolean, readonly body: Cursor) {}
}

const HEADER = "an object header";

export async function readMessages(file: Hdf5File, address: number): Promise<Message[]> {
  const head = file.atHand(address, 40, HEADER) ?? await file.head(address, 40, HEADER);
  const isOld = head.left > 0 && head.again().int(1) === 1;
  let size = 0, orderBytes = 0;
  if (isOld) {
    size = head.skip(8).int(4);
    head.skip(4);
  } else {
    head.signed("OHDR").version(2);
    const flags = head.int(1);
    size = head.skip((flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0)).int(1 << (flags & 3));
    orderBytes = flags & 4 ? 2 : 0;
  }
  let visit: ReturnType<Hdf5File["walk"]> | undefined;
  const messages: Message[] = [];
  const blocks = [{ at: head.position, size, signature: "" }];
  for (let i = 0; i < blocks.length; i++) {
    const { at, size, signature } = blocks[i];
    // Most headers are one block, which cannot lead back into itself.
    if (i === 1) (visit = file.walk(HEADER))(blocks[0].at, blocks[0].size);
    visit?.(at, size);
    const block = file.atHand(at, size, HEADER) ?? await file.cursor(at, size, HEADER);
    if (signature) block.signed(signature);
    while (block.left >= (isOld ? 8 : 4 + orderBytes)) {
      const type = block.int(isOld ? 2 : 1), length = block.int(2), flags = block.int(1);
      const body = block.skip(isOld ? 3 : orderBytes).part(length);
      if (type === MESSAGE.continuation) {
        const [at, size] = [body.address(), body.length()];
        blocks.push(
          isOld ? { at, size, signature: "" } : { at, size: size - 4, signature: "OCHK" },
        );
      } else if (type !== 0) messages.push(new Message(type, (flags & 2) !== 0, body));
    }
  }
  return messages;
}

export function bodyOf(file: Hdf5File, { isShared, body }: Message): Cursor {
  if (isShared) {
    throw file.error("HDF5's shared messages and named types cannot be read", body.start);
  }
  return body.again(file);
}

/** The body of the first message of a type. */
export function findMessage(
  file: Hdf5File,
  messages: readonly Message[],
  type: number,
): Cursor | undefined {
  for (let i = 0; i < messages.length; i++) {
    if (messages[i].type === type) return bodyOf(file, messages[i]);
  }
  return undefined;
}

export const VARIABLE_STRINGS = "strings of varying length";

const CLASSES = [
  "integers",
  "reals",
  "times",
  "strings",
  "bit fields",
  "opaque values",
  "compounds",
  "references",
  "enumerations",
  "sequences",
  "arrays",
  "complex numbers",
];

const NUMBER_TYPES: Record<"int" | "uint" | "real", StoredType[]> = { int: [], uint: [], real: [] };

/** One object for all the arrays of a type. */
function numberType(
  kind: keyof typeof NUMBER_TYPES,
  bytes: number,
  littleEndian: boolean,
): StoredType {
  return NUMBER_TYPES[kind][2 * bytes + +littleEndian] ??= { kind, bytes, littleEndian };
}

/** A type of number or text, or else what to call the type. */
export function parseDatatype(body: Cursor): StoredType | string {
  const kind = body.int(1) & 15, flags = body.int(3), bytes = body.int(4);
  const littleEndian = (flags & 1) === 0;
  if (kind === 3 && bytes > 0) return { kind: "text", bytes, littleEndian: true };
  if (kind === 9 && (flags & 15) === 1) return VARIABLE_STRINGS;
  if (kind > 1) return CLASSES[kind] ?? `values of class ${kind}`;
  const offset = body.int(2), bits = body.int(2);
  if (offset === 0 && bits === 8 * bytes) {
    if (kind === 0 && [1, 2, 4, 8].includes(bytes)) {
      return numberType(flags & 8 ? "int" : "uint", bytes, littleEndian);
    }
    // IEEE 754 has 23 or 52 bits below the exponent. Bit 6 is VAX's byte order.
    const isIeee = kind === 1 && !(flags & 64) && body.int(1) === { 4: 23, 8: 52 }[bytes];
    if (isIeee) return numberType("real", bytes, littleEndian);
  }
  return `${CLASSES[kind]} of ${bits} bits in ${bytes} bytes`;
}

export interface Dataspace {
  readonly shape: readonly number[];
  /** How far each axis may grow. */
  readonly most: readonly number[];
}

export function parseDataspace(body: Cursor): Dataspace {
  const version = body.version(1, 2);
  const head = body.part(version === 1 ? 7 : 3);
  const rank = head.int(1), flags = head.int(1), kind = head.int(1);
  if (version === 2 && kind === 2) return { shape: [0], most: [0] };
  if (rank > 32) throw body.damaged(`an array has ${rank} axes`);
  const shape = lengthsIn(body, rank);
  const most = flags & 1 ? lengthsIn(body, rank) : shape;
  if (shape.some((size, axis) => size > most[axis] || size > Number.MAX_SAFE_INTEGER)) {
    throw body.damaged("an array is larger than its own limit");
  }
  return { shape, most };
}

function lengthsIn(body: Cursor, count: number): number[] {
  const lengths = new Array<number>(count);
  for (let i = 0; i < count; i++) lengths[i] = body.length();
  return lengths;
}
