/** A node of a CGNS file, whichever container it came from. */

import type { NumberArray, StoredArray } from "../../../io/binary/stored_numbers.ts";
import { InputError } from "../../../io/errors.ts";
import { textIn } from "../../../io/source.ts";
import { counted, printable, withThousands } from "../../../io/wording.ts";

/** What a container gives for each node. */
export interface StoredNode {
  readonly name: string;
  readonly label: string;
  readonly array?: StoredArray;
  readonly children: readonly StoredNode[];
  /** Of a link. `file` is empty where the target is in the same one. */
  readonly target?: { readonly file: string; readonly path: string };
}

/** An array in memory, which keeps nothing else of its container there. */
class HeldArray implements StoredArray {
  readonly type: StoredArray["type"];
  readonly shape: readonly number[];
  readonly length: number;
  /** A character for each byte, or else the numbers: a typed array takes several times the room. */
  readonly #packed: string | number[];

  constructor({ type, shape, length }: StoredArray, values: Uint8Array | Float64Array) {
    this.type = type;
    this.shape = shape;
    this.length = length;
    this.#packed = values instanceof Uint8Array && values.length <= SMALL_COUNT
      ? Reflect.apply(String.fromCharCode, undefined, values)
      : listOf(values);
  }

  get values(): Uint8Array | Float64Array {
    const packed = this.#packed;
    if (typeof packed !== "string") {
      return isText(this) ? new Uint8Array(packed) : new Float64Array(packed);
    }
    const bytes = new Uint8Array(packed.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = packed.charCodeAt(i);
    return bytes;
  }

  read<T extends NumberArray>(out: T, start = 0): Promise<T> {
    out.set(this.values.subarray(start, start + out.length));
    return Promise.resolve(out);
  }
}

function listOf(values: ArrayLike<number>): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < list.length; i++) list[i] = values[i];
  return list;
}

function isText(array: StoredArray | undefined): boolean {
  return array?.type.kind === "text" || array?.type.bytes === 1;
}

function readWhole(array: StoredArray): Promise<Uint8Array | Float64Array> {
  const { length, type } = array;
  return array.read(isText(array) ? new Uint8Array(length * type.bytes) : new Float64Array(length));
}

const SMALL_COUNT = 1024;

/** The few values of a node that only describes others are read with the tree. */
export async function heldIfSmall(
  label: string,
  array: StoredArray | undefined,
): Promise<StoredArray | undefined> {
  if (!array || array.length > SMALL_COUNT || /^(?:Data|Index)Array_t$/.test(label)) return array;
  return new HeldArray(array, await readWhole(array));
}

const NO_CHILDREN: readonly TreeNode[] = [];

export class TreeNode {
  children: readonly TreeNode[] = NO_CHILDREN;
  /** Set by looking the node up, so that what the reader never asked for can be reported. */
  isUsed = false;
  #value: Uint8Array | Float64Array | undefined;

  /** `name` differs from the stored one where a link led here. */
  constructor(
    readonly name: string,
    readonly stored: StoredNode,
    readonly file: string,
    readonly parent?: TreeNode,
  ) {}

  get label(): string {
    return this.stored.label;
  }

  /** Safe to print. */
  get path(): string {
    return this.parent ? `${this.parent.path}/${printable(this.name)}` : "";
  }

  /** The number of values. */
  get count(): number {
    return this.stored.array?.length ?? 0;
  }

  /** The fastest first. */
  get sizes(): number[] {
    return this.stored.array?.shape.toReversed() ?? [];
  }

  get isText(): boolean {
    return isText(this.stored.array);
  }

  /** The children that have a label. */
  all(label: string): TreeNode[] {
    const found = this.children.filter((child) => child.label === label);
    for (const child of found) child.isUsed = true;
    return found;
  }

  /** The first child that has a label, and the name if one is given. */
  find(label: string, name?: string): TreeNode | undefined {
    const found = this.children.find((child) =>
      child.label === label && (name === undefined || child.name === name)
    );
    if (found) found.isUsed = true;
    return found;
  }

  need(label: string, name?: string): TreeNode {
    const found = this.find(label, name);
    if (found) return found;
    throw this.error(`expected a child ${name ?? label}, found none`);
  }

  /** Keeps the array in memory, for `text`, `numbers` and `integers`. */
  async load(): Promise<this> {
    const { array } = this.stored;
    if (!(array instanceof HeldArray)) this.#value ??= array && await readWhole(array);
    return this;
  }

  /** With `width`, entry number `index` of a list of names. */
  text(index = 0, width = Infinity): string {
    const value = this.#loaded();
    if (value.length === 0) return "";
    if (!(value instanceof Uint8Array)) throw this.error("expected text, found numbers");
    return textOf(value.subarray(index && index * width, (index + 1) * width));
  }

  numbers(): number[] {
    return [...this.#loaded()];
  }

  /** There must be `count` of them. */
  integers(count: number): number[] {
    const numbers = this.expect(count).numbers();
    const wrong = numbers.find((number) => !Number.isSafeInteger(number));
    if (wrong === undefined) return numbers;
    throw this.error(`expected whole numbers, found ${wrong}`);
  }

  /** Makes sure that the node has so many values. */
  expect(count: number): this {
    if (this.count === count) return this;
    throw this.error(`expected ${counted(count, "value")}, found ${withThousands(this.count)}`);
  }

  /** A sentence about this node, with the file and the path. */
  say(reason: string): string {
    return this.error(reason).message;
  }

  error(reason: string): InputError {
    return new InputError(this.file, undefined, `${this.path || "/"}: ${reason}`);
  }

  #loaded(): Uint8Array | Float64Array {
    if (this.stored.array instanceof HeldArray) return this.stored.array.values;
    if (this.#value || this.count === 0) return this.#value ?? new Uint8Array();
    throw this.error(`expected a few values, found ${withThousands(this.count)}`);
  }
}

/** Writers pad text with blanks or zeros. */
function textOf(bytes: Uint8Array): string {
  return textIn(bytes).trim();
}

/** A file's name and a path together have fewer bytes. */
const LONGEST_LINK = 8192;

export async function linkText(array: StoredArray | undefined): Promise<string> {
  if (!array) return "";
  const length = Math.min(array.length * array.type.bytes, LONGEST_LINK);
  return textOf(await array.read(new Uint8Array(length)));
}
