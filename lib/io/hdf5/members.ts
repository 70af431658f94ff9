/** What an object lists: its links and its attributes, in its header or stored densely. */

import { numbersIn, productOf } from "../binary/stored_numbers.ts";
import { textIn } from "../source.ts";
import { oldTreeEntries, treeRecords } from "./btrees.ts";
import { type Cursor, type Hdf5File, UNDEFINED } from "./file.ts";
import {
  bodyOf,
  findMessage,
  MESSAGE,
  Message,
  parseDataspace,
  parseDatatype,
  VARIABLE_STRINGS,
} from "./header.ts";
import { globalHeapBytes, openFractalHeap } from "./heaps.ts";

/** A hard link has an address, a soft link a path, and a link to another file neither. */
export class Link {
  constructor(
    readonly name: string,
    readonly order: number,
    readonly address?: number,
    readonly path?: string,
  ) {}
}

/** Several strings are joined by line ends. It is undefined if it is neither text nor numbers. */
export type AttributeValue = string | Float64Array | undefined;

/** A group's links, in the order of their creation if the file has it, or else of their names. */
export async function readLinks(file: Hdf5File, messages: readonly Message[]): Promise<Link[]> {
  const table = findMessage(file, messages, MESSAGE.symbolTable);
  if (table) return symbolTableLinks(table);
  const bodies = inHeader(file, messages, MESSAGE.link);
  const info = findMessage(file, messages, MESSAGE.linkInfo);
  const dense = isDense(info, 8) ? await denseBodies(info, (record) => record.skip(4)) : [];
  const links = bodies.concat(dense).map(parseLink);
  return links.length < 2
    ? links
    : links.sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1));
}

/** With `wanted`, the others are checked and get no value. */
export async function readAttributes(
  file: Hdf5File,
  messages: readonly Message[],
  wanted?: readonly string[],
): Promise<Map<string, AttributeValue>> {
  const bodies = inHeader(file, messages, MESSAGE.attribute);
  const info = findMessage(file, messages, MESSAGE.attributeInfo);
  const dense = !isDense(info, 2) ? [] : await denseBodies(info, (record) => {
    const [body, flags] = [record.part(8), record.int(1)];
    return bodyOf(file, new Message(MESSAGE.attribute, (flags & 2) !== 0, body));
  });
  const attributes = new Map<string, AttributeValue>();
  for (const body of dense.length > 0 ? bodies.concat(dense) : bodies) {
    const { name, value } = parseAttribute(body, wanted);
    attributes.set(name, value instanceof Promise ? await value : value);
  }
  return attributes;
}

function inHeader(file: Hdf5File, messages: readonly Message[], wanted: number): Cursor[] {
  const bodies: Cursor[] = [];
  for (let i = 0; i < messages.length; i++) {
    if (messages[i].type === wanted) bodies.push(bodyOf(file, messages[i]));
  }
  return bodies;
}

/** Whether a link or attribute info message points to a heap, at whose address it is left. */
function isDense(info: Cursor | undefined, orderBytes: number): info is Cursor {
  if (!info) return false;
  info.version(0);
  const skipped = info.int(1) & 1 ? orderBytes : 0;
  return info.skip(skipped).again().skip(2 + skipped).address() !== UNDEFINED;
}

/** The messages in that heap. */
async function denseBodies(info: Cursor, idIn: (record: Cursor) => Cursor): Promise<Cursor[]> {
  const objectOf = await openFractalHeap(info.file, info.address());
  const bodies: Cursor[] = [];
  for (const record of await treeRecords(info.file, info.address())) {
    bodies.push(await objectOf(idIn(record)));
  }
  return bodies;
}

function parseLink(body: Cursor): Link {
  body.version(1);
  const flags = body.int(1);
  const kind = flags & 8 ? body.int(1) : 0;
  const order = flags & 4 ? body.int(8) : 0;
  const name = body.text(body.skip(flags & 16 ? 1 : 0).int(1 << (flags & 3)));
  if (kind === 0) return new Link(name, order, body.address());
  return new Link(name, order, undefined, kind === 1 ? body.text(body.int(2)) : undefined);
}

async function symbolTableLinks(table: Cursor): Promise<Link[]> {
  const { file } = table;
  const { addressBytes, lengthBytes } = file.superblock;
  const what = "a symbol table";
  const tree = table.address();
  const heap = (await file.head(table.address(), 32, "a local heap", "HEAP")).skip(4);
  const size = heap.length();
  const names = await file.cursor(heap.skip(lengthBytes).address(), size, "a local heap");
  const { bytes } = names;
  let unused = size;
  const nameAt = (offset: number): string => {
    const end = bytes.indexOf(0, offset);
    if (end < 0 || (unused -= end - offset) < 0) throw names.damaged("its names overlap or run on");
    return textIn(bytes, offset, end);
  };
  const entryBytes = lengthBytes + addressBytes + 24;
  const visit = file.walk(what);
  const links: Link[] = [];
  for (const leaf of await oldTreeEntries(file, tree, lengthBytes)) {
    const node = leaf.skip(lengthBytes).address();
    const count = (await file.cursor(node, 8, what, "SNOD")).skip(2).int(2);
    visit(node, 8 + count * entryBytes);
    const entries = await file.cursor(node + 8, count * entryBytes, what);
    while (entries.left > 0) {
      const entry = entries.part(entryBytes);
      const [name, address] = [nameAt(entry.length()), entry.address()];
      const isSoft = entry.int(4) === 2;
      links.push(
        isSoft
          ? new Link(name, 0, undefined, nameAt(entry.skip(4).int(4)))
          : new Link(name, 0, address),
      );
    }
  }
  return links;
}

/** Only a string in a heap has to be waited for. */
function parseAttribute(
  body: Cursor,
  wanted?: readonly string[],
): { name: string; value?: AttributeValue | Promise<string> } {
  const version = body.version(1, 3);
  const hasSharedParts = body.int(1) !== 0 && version > 1;
  const padding = version === 1 ? 7 : 0;
  const nameBytes = body.int(2) + padding & ~padding;
  const typeBytes = body.int(2) + padding & ~padding;
  const spaceBytes = body.int(2) + padding & ~padding;
  const name = body.skip(version === 3 ? 1 : 0).text(nameBytes);
  const datatype = body.part(typeBytes), dataspace = body.part(spaceBytes);
  if (hasSharedParts) return { name };
  const type = parseDatatype(datatype);
  const count = productOf(parseDataspace(dataspace).shape);
  if (typeof type === "string") {
    // Each such string costs a walk through a heap, so only a lone one is fetched.
    const isString = type === VARIABLE_STRINGS && count === 1;
    return { name, value: isString ? globalHeapBytes(body).then(textIn) : undefined };
  }
  if (wanted && !wanted.includes(name)) {
    body.skip(count * type.bytes);
    return { name };
  }
  if (type.kind !== "text") return { name, value: numbersIn(body.take(count * type.bytes), type) };
  if (count === 1) return { name, value: body.text(type.bytes) };
  const values = body.part(count * type.bytes);
  return { name, value: Array.from({ length: count }, () => values.text(type.bytes)).join("\n") };
}
