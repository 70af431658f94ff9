/** Reads the values of an XML file's arrays. It keeps no element, so a lazy field keeps little. */

import { ByteWindow } from "../../../io/byte_window.ts";
import { BadValue, InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { readBytes, type Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { counted, quoted, withThousands } from "../../../io/wording.ts";
import type { Range } from "../../../mesh/model.ts";
import {
  base64Feed,
  type BlockLayout,
  cutSource,
  mostExpanded,
  plainBlock,
  rawFeed,
  zlibBlock,
} from "./byte_feeds.ts";
import {
  type ByteFeed,
  byteLengthOf,
  fillNumbers,
  isReal,
  type NumberType,
  numberTypeNamed,
  refuseUnfit,
} from "./number_types.ts";
import type { Numbers, NumbersClass, Reading, StoredArray } from "./stored.ts";
import { childrenNamed, errorAt, type XmlFile } from "./xml_file.ts";

const ZLIB = "vtkZLibDataCompressor";
const UNDERSCORE = 95;

/** What the arrays of one file have in common. */
export interface Encoding extends BlockLayout {
  readonly source: Source;
  readonly compressor: string | undefined;
  readonly appended: { readonly start: number; readonly isRaw: boolean } | undefined;
  readonly unread: Reading["unread"];
  /** The bytes that arrays not yet read may have: offsets could name the same bytes many times. */
  allowance: number;
}

export async function encodingOf(file: XmlFile, { unread }: Reading): Promise<Encoding> {
  const { source, root } = file;
  const choice = async (key: string, choices: string[]): Promise<string> => {
    const value = root.attributes.get(key) ?? choices[0];
    const chosen = choices.find((one) => one.toLowerCase() === value.toLowerCase());
    if (chosen) return chosen;
    const expected = `${choices.join(" or ")} as the ${key}`;
    throw await file.error(root, `expected ${expected}, found ${quoted(value)}`);
  };
  return {
    source,
    unread,
    littleEndian: await choice("byte_order", ["LittleEndian", "BigEndian"]) === "LittleEndian",
    headerType: numberTypeNamed(await choice("header_type", ["UInt32", "UInt64"])) ?? "UInt32",
    compressor: root.attributes.get("compressor") || undefined,
    appended: await appendedData(file),
    allowance: mostExpanded(source),
  };
}

async function appendedData(file: XmlFile): Promise<Encoding["appended"]> {
  const [element] = childrenNamed(file.root, "AppendedData");
  if (!element) return undefined;
  const { start } = element.text[0];
  const marker = (await readBytes(file.source, start, 4096)).indexOf(UNDERSCORE);
  if (marker < 0) return undefined;
  return { start: start + marker + 1, isRaw: element.attributes.get("encoding") !== "base64" };
}

export interface ArrayPlace {
  /** Of its tag. */
  readonly offset: number;
  readonly format: "ascii" | "binary" | "appended";
  readonly text: readonly Range[];
  readonly appendedOffset: number;
}

export class XmlArray implements StoredArray {
  readonly name: string;
  readonly type: NumberType;
  readonly components: number;
  readonly isGeometric?: boolean;
  readonly #encoding: Encoding;
  readonly #place: ArrayPlace;
  #wasRead = false;

  constructor(about: Omit<StoredArray, "read" | "error">, place: ArrayPlace, encoding: Encoding) {
    ({ name: this.name, type: this.type, components: this.components } = about);
    this.isGeometric = about.isGeometric;
    this.#place = place;
    this.#encoding = encoding;
  }

  async read<T extends Numbers>(Out: NumbersClass<T>, count: number): Promise<T> {
    if (count === 0) return new Out(0);
    try {
      const isAscii = this.#place.format === "ascii";
      return await (isAscii ? this.#readAscii(Out, count) : this.#readBinary(Out, count));
    } catch (error) {
      throw error instanceof BadValue ? await this.error(error.message, error.index) : error;
    } finally {
      this.#wasRead = true;
    }
  }

  async hasValues(): Promise<boolean> {
    const { format, text } = this.#place;
    return format === "ascii" ? text.length > 0 : (await this.#block()).most > 0;
  }

  error(reason: string, index?: number): Promise<InputError> {
    const { format, text, offset } = this.#place;
    const message = `${reason} (in ${this.#label})`;
    return format === "ascii" && index !== undefined && text.length === 1
      ? this.#scanner(text[0]).errorAtValue(message, text[0].start, index, "r")
      : errorAt(this.#encoding.source, offset, message);
  }

  get #label(): string {
    return `the array ${quoted(this.name)}`;
  }

  #scanner({ start, end }: Range): Scanner {
    const scanner = new Scanner(new ByteWindow(cutSource(this.#encoding.source, end)));
    scanner.seek(start);
    return scanner;
  }

  async #readAscii<T extends Numbers>(Out: NumbersClass<T>, count: number): Promise<T> {
    const { text } = this.#place;
    const room = text.reduce((total, { start, end }) => total + Math.ceil((end - start) / 2), 0);
    const tooFew = (found: string) =>
      this.error(`expected ${counted(count, "number")}, found ${found}`);
    if (count > room) throw await tooFew("too little text for them");
    const out = new Out(count);
    const parsed = isReal(this.type) && out instanceof Int32Array ? new Float64Array(count) : out;
    let next = 0;
    for (const span of text) {
      const scanner = this.#scanner(span);
      const isInts = parsed instanceof Int32Array;
      next = await (isInts ? scanner.someInts(parsed, next) : scanner.someReals(parsed, next));
      if (await scanner.atEnd()) continue;
      if (next === count) return this.#withSurplus(narrowed(parsed, out));
      throw await scanner.unexpected(`${isInts ? "an integer" : "a number"} (in ${this.#label})`);
    }
    if (next < count) throw await tooFew(withThousands(next));
    return narrowed(parsed, out);
  }

  async #readBinary<T extends Numbers>(Out: NumbersClass<T>, count: number): Promise<T> {
    const feed = await this.#block();
    const length = byteLengthOf(this.type, count);
    if (length > feed.most) {
      throw await this.error(
        `expected ${counted(length, "byte")} of data, found ${withThousands(feed.most)}: ` +
          "the file is cut short or a count is wrong",
      );
    }
    const allowance = this.#encoding.allowance -= this.#wasRead ? 0 : Math.max(length, count);
    if (allowance < 0 || feed.most - length > allowance) {
      throw await this.error(
        `the data grows past the limit of ${LIMITS.expansion} times the file's size`,
      );
    }
    const out = new Out(count);
    await fillNumbers(out, feed, this.type, this.#encoding.littleEndian);
    return feed.most > length ? this.#withSurplus(out) : out;
  }

  /** VTK ignores surplus values, so such files exist. */
  #withSurplus<T extends Numbers>(values: T): T {
    const { source, unread } = this.#encoding;
    if (!this.#wasRead) {
      unread(
        `${source.name}: ${this.#label} has more than the ${counted(values.length, "value")} ` +
          "that the counts call for; the rest was not read",
        "fields",
        { isUsable: true },
      );
    }
    return values;
  }

  async #block(): Promise<ByteFeed> {
    const { compressor } = this.#encoding;
    if (compressor !== undefined && compressor !== ZLIB) {
      throw await this.error(
        `the data is compressed by ${quoted(compressor)}, which meshpipe does not read; ` +
          "save the file with zlib or with no compression",
      );
    }
    const feed = await this.#storedBytes();
    return compressor
      ? zlibBlock(feed, this.#encoding, (reason) => this.error(reason))
      : plainBlock(feed, this.#encoding);
  }

  async #storedBytes(): Promise<ByteFeed> {
    const { source, appended } = this.#encoding;
    const { format, text, appendedOffset, offset } = this.#place;
    if (format === "binary") {
      return base64Feed(source, text[0] ?? { start: offset, end: offset }, this.#label);
    }
    if (!appended) throw await this.error("expected AppendedData that starts with _, found none");
    const start = appended.start + appendedOffset;
    if (start >= source.size) {
      const reason = `expected ${this.#label} at byte ${
        withThousands(start)
      }, found the end of the file`;
      throw new InputError(source.name, { byte: source.size }, reason);
    }
    return appended.isRaw
      ? rawFeed(source, start, this.#label)
      : base64Feed(source, { start, end: source.size }, this.#label);
  }
}

function narrowed<T extends Numbers>(parsed: Numbers, out: T): T {
  if (parsed === out) return out;
  refuseUnfit(parsed);
  out.set(parsed);
  return out;
}
