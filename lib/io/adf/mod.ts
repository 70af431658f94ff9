/** ADF, the older container of CGNS: a tree of named nodes, each with one array. */

import {
  productOf,
  type StoredArray,
  storedArray,
  type StoredType,
} from "../binary/stored_numbers.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { PagedSource } from "../paged_source.ts";
import { decodeText, readBytes, type Source } from "../source.ts";
import { printable, quoted, withThousands } from "../wording.ts";

export interface AdfNode {
  readonly name: string;
  readonly label: string;
  /** `MT`, `I4`, `R8` and so on. */
  readonly type: string;
  /** Absent where there is no data, or it is complex or compound. */
  readonly array?: StoredArray;
  readonly children: readonly AdfNode[];
}

/** By the first letter of a type, whose second is its width. A link is text. */
const KINDS: Readonly<Record<string, StoredType["kind"]>> = {
  B: "uint",
  C: "int",
  I: "int",
  L: "int",
  U: "uint",
  R: "real",
};

const HEADER = { bytes: 186, version: 25, numbers: 100, root: 134 };
const NODE = {
  bytes: 246,
  name: 4,
  label: 36,
  childCount: 68,
  children: 84,
  type: 96,
  rank: 128,
  sizes: 130,
  chunkCount: 226,
  chunks: 230,
};
const NAME_BYTES = 32, POINTER_BYTES = 12, BLOCK_BYTES = 4096, MOST_RANK = 12;
/** A table or a chunk starts with a tag and a pointer to its end. */
const PREAMBLE_BYTES = 4 + POINTER_BYTES;

interface Chunk {
  readonly start: number;
  readonly length: number;
}

/** The root, with all that is under it. */
export async function openAdf(source: Source): Promise<AdfNode> {
  const head = await readBytes(source, 0, HEADER.bytes);
  const refuse = (byte: number, reason: string) => new InputError(source.name, { byte }, reason);
  if (head.length < HEADER.bytes) throw refuse(head.length, "the file ends within ADF's header");
  const [version, numbers] = [HEADER.version, HEADER.numbers].map((at) => wordAt(head, at, 1));
  if (version !== "A" && version !== "B") {
    throw refuse(HEADER.version, `expected ADF of version A or B, found ${quoted(version)}`);
  }
  if (numbers !== "L" && numbers !== "B") {
    const reason = `expected IEEE numbers (L or B), found the format ${quoted(numbers)}; ` +
      "cgnsconvert -h IN OUT converts the file on the kind of machine that wrote it";
    throw refuse(HEADER.numbers, reason);
  }
  const reader = new NodeReader(new PagedSource(source), version === "B", numbers === "L");
  const root = reader.pointer({ bytes: head, position: 0, path: "/" }, HEADER.root);
  return reader.node(root, "", 0);
}

function wordAt(bytes: Uint8Array, at: number, length: number): string {
  return decodeText(bytes.subarray(at, at + length)).split("\0")[0].trimEnd();
}

/** Bytes of the file, and what locates a fault in them. */
interface Span {
  readonly bytes: Uint8Array;
  readonly position: number;
  readonly path: string;
}

class NodeReader {
  readonly #visited = new Set<number>();

  constructor(
    private readonly pages: PagedSource,
    private readonly isBinary: boolean,
    private readonly littleEndian: boolean,
  ) {}

  async node(position: number, path: string, depth: number): Promise<AdfNode> {
    const span = await this.#span(position, NODE.bytes, path || "/", "NoDe");
    const refuse = (at: number, reason: string) => this.#error(span.path, position + at, reason);
    if (this.#visited.has(position)) throw refuse(0, "the node is in the tree twice");
    if (depth > LIMITS.nesting) {
      throw refuse(0, `nodes are nested more than ${LIMITS.nesting} deep, which is the limit`);
    }
    this.#visited.add(position);
    const type = wordAt(span.bytes, NODE.type, NAME_BYTES).toUpperCase();
    return {
      name: wordAt(span.bytes, NODE.name, NAME_BYTES),
      label: wordAt(span.bytes, NODE.label, NAME_BYTES),
      type,
      array: this.#array(span, type),
      children: await this.#children(span, path, depth),
    };
  }

  pointer(span: Span, at: number): number {
    return this.#number(span, at, 8) * BLOCK_BYTES + this.#number(span, at + 8, 4);
  }

  #array(node: Span, type: string): StoredArray | undefined {
    if (!/^(?:[IUR][48]|[BC]1|LK)$/.test(type)) return undefined;
    const fail = (reason: string) => this.#error(node.path, node.position, reason);
    const rank = this.#hexadecimal(node, NODE.rank, 2);
    if (rank === 0) return undefined;
    if (rank > MOST_RANK) throw fail(`expected at most ${MOST_RANK} sizes, found ${rank}`);
    const sizes = Array.from({ length: rank }, (_, i) => this.#number(node, NODE.sizes + 8 * i, 8));
    const bytes = Number(type[1]) || 1;
    if (productOf(sizes) * bytes > this.pages.source.size) {
      throw fail(`its ${sizes.join(" by ")} values are more than the file can hold`);
    }
    let chunks: Promise<Chunk[]> | undefined;
    return storedArray(
      { kind: KINDS[type[0]], bytes, littleEndian: this.littleEndian },
      sizes.reverse(),
      async (buffer, start) =>
        this.#fill(node, await (chunks ??= this.#chunks(node)), buffer, start * bytes),
      fail,
    );
  }

  async #children(node: Span, path: string, depth: number): Promise<AdfNode[]> {
    const count = this.#hexadecimal(node, NODE.childCount, 8);
    if (count === 0) return [];
    const entryBytes = NAME_BYTES + POINTER_BYTES;
    const length = PREAMBLE_BYTES + count * entryBytes;
    const table = await this.#span(this.pointer(node, NODE.children), length, node.path, "SNTb");
    const children: AdfNode[] = [];
    for (let at = PREAMBLE_BYTES; at < length; at += entryBytes) {
      const own = `${path}/${wordAt(table.bytes, at, NAME_BYTES)}`;
      children.push(await this.node(this.pointer(table, at + NAME_BYTES), own, depth + 1));
    }
    return children;
  }

  /** An array that grew after it was first written has several. */
  async #chunks(node: Span): Promise<Chunk[]> {
    const count = this.#hexadecimal(node, NODE.chunkCount, 4);
    if (count === 0) return [];
    const first = this.pointer(node, NODE.chunks);
    const between = (tag: number, end: number): Chunk => ({
      start: tag + PREAMBLE_BYTES,
      length: Math.max(0, end - tag - PREAMBLE_BYTES),
    });
    if (count === 1) {
      const preamble = await this.#span(first, PREAMBLE_BYTES, node.path, "DaTa");
      return [between(first, this.pointer(preamble, 4))];
    }
    const entryBytes = 2 * POINTER_BYTES;
    const table = await this.#span(first, PREAMBLE_BYTES + count * entryBytes, node.path, "DCtb");
    return Array.from({ length: count }, (_, i) => {
      const at = PREAMBLE_BYTES + i * entryBytes;
      return between(this.pointer(table, at), this.pointer(table, at + POINTER_BYTES));
    });
  }

  async #fill(node: Span, chunks: Chunk[], buffer: Uint8Array, offset: number): Promise<void> {
    for (const { start, length } of chunks) {
      const part = buffer.subarray(0, Math.max(0, length - offset));
      if (part.length > 0) {
        this.#checkInside(start + offset, part.length, node.path);
        await this.pages.fill(part, start + offset);
      }
      buffer = buffer.subarray(part.length);
      offset = Math.max(0, offset - length);
    }
    if (buffer.length > 0) {
      throw this.#error(node.path, node.position, "the node has less data than its sizes say");
    }
  }

  async #span(position: number, length: number, path: string, tag: string): Promise<Span> {
    this.#checkInside(position, length, path);
    const bytes = await this.pages.bytes(position, length);
    const found = wordAt(bytes, 0, 4);
    if (found.toUpperCase() === tag.toUpperCase()) return { bytes, position, path };
    throw this.#error(path, position, `expected ADF's tag ${tag}, found ${quoted(found)}`);
  }

  #checkInside(position: number, length: number, path: string): void {
    const { size } = this.pages.source;
    if (position + length <= size) return;
    const reason = `the file ends before byte ${withThousands(position + length)}, ` +
      "so it is cut short or damaged";
    throw this.#error(path, size, reason);
  }

  /** Pointers and sizes are text in version A. */
  #number(span: Span, at: number, length: number): number {
    if (!this.isBinary) return this.#hexadecimal(span, at, length);
    let value = 0;
    for (let i = 0; i < length; i++) {
      value = 256 * value + span.bytes[at + (this.littleEndian ? length - 1 - i : i)];
    }
    return value;
  }

  #hexadecimal({ bytes, position, path }: Span, at: number, length: number): number {
    const digits = wordAt(bytes, at, length);
    if (/^[\da-f]+$/i.test(digits)) return parseInt(digits, 16);
    throw this.#error(
      path,
      position + at,
      `expected a hexadecimal number, found ${quoted(digits)}`,
    );
  }

  #error(path: string, byte: number, reason: string): InputError {
    return new InputError(this.pages.source.name, { byte }, `${printable(path)}: ${reason}`);
  }
}
