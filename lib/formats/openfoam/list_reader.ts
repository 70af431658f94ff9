/** One file of a case: its header, and its lists in text or binary. */

import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import type { BinaryLayout } from "../../io/binary/layout.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { outOfRange } from "../../io/number_reader.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, unquoted, withThousands } from "../../io/wording.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { type Bounds, firstOutside } from "../../mesh/util/number_lists.ts";
import { parseFaces, parseLabels, parseScalars, parseTuples, skimFaces } from "./parse_rows.ts";
import { Tokens } from "./tokens.ts";

/** A list of indices, each of a `noun`. */
export interface Labels extends Bounds {
  readonly noun: string;
  /** The most items that it may have, which matters where `n{v}` stands for any number. */
  readonly most: number;
}

/** A long list, to be read a part at a time. */
export interface ListCursor<T> {
  readonly count: number;
  /**
   * The next `most` items, or all that are left. They are good until the next call. With `skims`
   * the labels are passed over, so that only the offsets of faces come back.
   */
  take(most: number, skims?: boolean): Promise<T>;
}

/** A list of scalars, vectors or tensors. */
export interface Rows {
  readonly count: number;
  readonly width: number;
  /** Only one row, where the file has `n{v}`. */
  readonly data: Float64Array;
}

const FLAGS: ReadonlyMap<string | undefined, number> = new Map(
  ["0", "1", "false", "true", "no", "yes", "off", "on"].map((word, i) => [word, i % 2]),
);

export class ListReader {
  private constructor(
    readonly tokens: Tokens,
    readonly className: string | undefined,
    private readonly text: Scanner,
    readonly binary: BinaryReader | undefined,
  ) {}

  /** A reader past the file's header. */
  static async open(source: Source): Promise<ListReader> {
    const text = await Scanner.open(source);
    const tokens = new Tokens(text);
    await tokens.expect("FoamFile", "to start the header");
    const header = new Map<string, string>();
    await tokens.dictionary("the header", async (key) => {
      const value = unquoted(await tokens.value(key));
      header.set(key, value);
      if (key === "class" && value === "decomposedBlockData") {
        throw await tokens.error(
          "this is one of the collated files of a decomposed case; name the folder of the case",
        );
      }
      if (key === "format" && !/^(?:ascii|binary)$/i.test(value)) {
        throw await tokens.unexpected("the format ascii or binary", value);
      }
    });
    let binary: BinaryReader | undefined;
    if (header.get("format")?.toLowerCase() === "binary") {
      const layout = layoutOfArch(header.get("arch") ?? "");
      if (!layout) throw await tokens.unexpected("numbers of 32 or 64 bits", header.get("arch"));
      binary = new BinaryReader(text.window, layout);
      tokens.locate = binary.error.bind(binary);
    }
    return new ListReader(tokens, header.get("class"), text, binary);
  }

  /** A reader of text that needs no header, as an included file has none. */
  static ofText(text: Scanner): ListReader {
    return new ListReader(new Tokens(text), undefined, text, undefined);
  }

  get isBinary(): boolean {
    return this.binary !== undefined;
  }

  /** `room` gives the memory for a number of values. A scalar alone has no brackets. */
  async rows(
    noun: string,
    width: number,
    room: (length: number) => Float64Array,
  ): Promise<Rows> {
    const { tokens, binary } = this;
    const count = await this.#count(`${noun}s`);
    const readRow = async (out: Float64Array, row: number): Promise<void> => {
      const which = `${noun} ${withThousands(row + 1)} of ${withThousands(count)}`;
      if (noun !== "scalar") await tokens.expect("(", `to open ${which}`);
      for (let c = 0; c < width; c++) {
        out[row * width + c] = await tokens.real(`a number as ${which}`);
      }
      if (noun !== "scalar") await tokens.expect(")", `to close ${which}`);
    };
    if (await tokens.accept("{")) {
      const data = new Float64Array(width);
      await readRow(data, 0);
      await this.#closeUniform();
      return { count, width, data };
    }
    await (binary ?? this.text).checkCount(count, "r".repeat(width), `${noun}s`);
    const data = room(count * width);
    await this.#body(count, noun, async () => {
      if (binary) return await binary.fillRows(data, "r", `${noun}s`);
      const { window } = tokens;
      const parse = (i: number) =>
        noun === "scalar" ? parseScalars(window, data, i) : parseTuples(window, data, width, i);
      for (let i = 0; (i = parse(i)) < count; i++) await readRow(data, i);
    });
    return { count, width, data };
  }

  async points(): Promise<Float64Array> {
    const { tokens, binary } = this;
    const count = await this.#count("points");
    await (binary ?? this.text).checkCount(count, "rrr", "points");
    const xyz = new Float64Array(3 * count);
    await this.#body(count, "point", async () => {
      if (binary) return await binary.fillRows(xyz, "r", "points");
      for (let i = 0; (i = parseTuples(tokens.window, xyz, 3, i)) < count; i++) {
        await tokens.expect(
          "(",
          `to open point ${withThousands(i + 1)} of ${withThousands(count)}`,
        );
        for (let at = 3 * i; at < 3 * i + 3; at++) xyz[at] = await tokens.real("a coordinate");
        await tokens.expect(")", "after three coordinates");
      }
    });
    return xyz;
  }

  async labels(labels: Labels): Promise<Int32Array> {
    return (await this.openLabels(labels)).take(Infinity);
  }

  async openLabels(labels: Labels): Promise<ListCursor<Int32Array>> {
    const { tokens, binary } = this;
    const count = await this.#count("labels", labels.most);
    const buffer = new IntList(0);
    const room = (size: number) => (buffer.reserve(size), buffer.data.subarray(0, size));
    if (await tokens.accept("{")) {
      const value = await this.#label(labels);
      await this.#closeUniform();
      return cursor(count, (size, _, skims) => Promise.resolve(room(skims ? 0 : size).fill(value)));
    }
    await (binary ?? this.text).checkCount(count, "i", "labels");
    return this.#openBody(count, "label", async (size, _, skims) => {
      if (!binary) await this.#fillTextLabels(room(size), labels);
      else if (skims) await binary.skipRows(size, "i", "labels");
      else await fillBinaryLabels(binary, room(size), labels);
      return room(skims ? 0 : size);
    });
  }

  /** A list of 0 and 1. */
  async flags(most: number): Promise<Int32Array> {
    const { tokens, binary } = this;
    const count = await this.#count("flags", most);
    const out = new Int32Array(count);
    if (await tokens.accept("{")) {
      out.fill(await this.#flag());
      await this.#closeUniform();
      return out;
    }
    await this.#body(count, "flag", async () => {
      if (binary) return out.set((await binary.bytes(count, "flags")).map((byte) => +(byte > 0)));
      for (let i = 0; (i = parseLabels(tokens.window, out, i, { least: 0, limit: 2 })) < count;) {
        out[i++] = await this.#flag();
      }
    });
    return out;
  }

  async openFaces(nodeCount: number): Promise<ListCursor<FaceList>> {
    const { tokens } = this;
    const corners = cornerLabels(nodeCount, tokens.window.source);
    const count = await this.#count("faces");
    await this.text.checkCount(count, "iiii", "faces");
    const nodes = new IntList();
    const ends = new IntList();
    return this.#openBody(count, "face", async (size, first, skims) => {
      ends.reserve(size + 1);
      const offsets = ends.data.subarray(0, size + 1);
      nodes.length = 0;
      nodes.reserve(4 * size);
      const parse = (i: number) =>
        this.binary
          ? i
          : skims
          ? skimFaces(tokens.window, offsets, i)
          : parseFaces(tokens.window, offsets, nodes, i, nodeCount);
      for (let i = 0; (i = parse(i)) < size; i++) {
        const face = await this.labels(corners);
        if (face.length < 3) throw await tokens.error(tooFewCorners(first + i, face.length));
        if (!skims) nodes.pushAll(face);
        offsets[i + 1] = offsets[i] + face.length;
      }
      return { offsets, nodes: nodes.toArray() };
    });
  }

  /** Reads `n ( name { … } … )`. `item` is given each name, and must read its dictionary. */
  async namedItems(nouns: string, item: (name: string) => Promise<void>): Promise<void> {
    const { tokens } = this;
    const count = await tokens.peek() === "(" ? -1 : await tokens.integer(`the count of ${nouns}`);
    if (count === 0 && await tokens.peek() !== "(") return;
    await tokens.expect("(", `to open the list of ${nouns}`);
    let found = 0;
    for (; !await tokens.accept(")"); found++) {
      await item(await tokens.name(`a name or ")" in the list of ${nouns}`));
    }
    if (count >= 0 && found !== count) {
      throw await tokens.error(`the count of ${nouns} is ${count}, but the list has ${found}`);
    }
  }

  /** The count before a list, or else the number of its items. */
  async #count(what: string, most = Infinity): Promise<number> {
    const { tokens } = this;
    if ((await tokens.peek())?.startsWith("List<")) await tokens.next();
    const count = await tokens.peek() === "(" && !this.binary
      ? await this.#countItems(what)
      : await tokens.integer(`the count of ${what}`);
    if (count >= 0 && count <= most) return count;
    const bound = count < 0 ? "0 or more" : `at most ${withThousands(most)}`;
    throw await tokens.error(`expected ${bound} ${what}, found a count of ${withThousands(count)}`);
  }

  async #countItems(what: string): Promise<number> {
    const { tokens } = this;
    const { start } = tokens;
    let [words, lists, depth] = [0, 0, 0];
    do {
      const token = await tokens.next();
      if (token === undefined) throw await tokens.unexpected(`")" to close the ${what}`, token);
      if (token === "(") lists += +(++depth === 2);
      else if (token === ")") depth--;
      else words++;
    } while (depth > 0);
    tokens.start = start;
    tokens.window.seek(start);
    return lists || words;
  }

  async #body(count: number, noun: string, read: () => Promise<void>): Promise<void> {
    await (await this.#openBody(count, noun, read)).take(count);
  }

  /** A binary file has no brackets around a list with no items. */
  async #openBody<T>(count: number, noun: string, read: ReadItems<T>): Promise<ListCursor<T>> {
    const { tokens } = this;
    const close = () => tokens.expect(")", `after ${counted(count, noun)}`);
    if (count > 0 || await tokens.peek() === "(") {
      await tokens.expect("(", `to open the list of ${counted(count, noun)}`);
      if (count === 0) await close();
    }
    return cursor(count, async (size, first, skims) => {
      const items = await read(size, first, skims);
      if (size > 0 && first + size === count) await close();
      return items;
    });
  }

  #closeUniform(): Promise<void> {
    return this.tokens.expect("}", "after the one value of a uniform list");
  }

  async #fillTextLabels(out: Int32Array, labels: Labels): Promise<void> {
    for (let i = 0; (i = parseLabels(this.tokens.window, out, i, labels)) < out.length; i++) {
      out[i] = await this.#label(labels);
    }
  }

  async #label(labels: Labels): Promise<number> {
    const value = await this.tokens.integer(`a ${labels.noun} label`);
    if (value >= labels.least && value < labels.limit) return value;
    throw await this.tokens.error(outOfBounds(value, labels));
  }

  async #flag(): Promise<number> {
    const token = await this.tokens.next();
    const flag = FLAGS.get(token);
    if (flag === undefined) throw await this.tokens.unexpected("0 or 1", token);
    return flag;
  }
}

type ReadItems<T> = (size: number, first: number, skims: boolean) => Promise<T>;

export function cursor<T>(count: number, read: ReadItems<T>): ListCursor<T> {
  let taken = 0;
  return {
    count,
    take(most, skims = false) {
      const first = taken;
      taken = Math.min(count, first + most);
      return read(taken - first, first, skims);
    },
  };
}

export function cornerLabels(nodeCount: number, { size }: Source): Labels {
  return { noun: "point", least: 0, limit: nodeCount, most: size };
}

function layoutOfArch(arch: string): BinaryLayout | undefined {
  const bytes = (key: string, usual: number) =>
    Number(new RegExp(`${key}=(\\d+)`).exec(arch)?.[1] ?? usual) / 8;
  const [intBytes, realBytes] = [bytes("label", 32), bytes("scalar", 64)];
  if ((intBytes !== 4 && intBytes !== 8) || (realBytes !== 4 && realBytes !== 8)) return undefined;
  return { littleEndian: !arch.includes("MSB"), intBytes, realBytes };
}

async function fillBinaryLabels(
  from: BinaryReader,
  out: Int32Array,
  labels: Labels,
): Promise<void> {
  const start = from.offset;
  await from.fillInts(out, "labels");
  const bad = firstOutside(out, 0, out.length, labels);
  if (bad < out.length) {
    throw await from.errorAtValue(outOfBounds(out[bad], labels), start, bad, "i");
  }
}

function outOfBounds(value: number, { noun, limit }: Labels): string {
  return outOfRange(`${noun} label`, value, limit, 0);
}

export function tooFewCorners(face: number, size: number): string {
  return `expected at least 3 points on face ${face}, found ${size}`;
}
