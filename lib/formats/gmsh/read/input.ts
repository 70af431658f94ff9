/** An MSH file as it is read: sections with text delimiters, whose data may be binary. */

import { BinaryReader } from "../../../io/binary/reader.ts";
import { ByteWindow } from "../../../io/byte_window.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { BatchTaker, NumberReader } from "../../../io/number_reader.ts";
import { decodeText } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { printable, quoted, withThousands } from "../../../io/wording.ts";
import type { Dimension, Ids } from "../../../mesh/model.ts";
import type { Tagged } from "../hints.ts";

const VERSIONS = [2, 2.1, 2.2, 4, 4.1];
const DOLLAR = 36;

export class MshInput {
  /** A file is of version 1 until a header says otherwise. */
  version = 1;
  /** Reads what the format calls `int` and `double`. */
  ints: Scanner | BinaryReader;
  /** Reads what it calls `size_t`, and `double` too. */
  sizes: NumberReader;
  /** What had to be skipped, for the report. */
  readonly skipped = new Set<string>();
  /** The file stops within the word that closes a section. */
  endsInClosing = false;

  constructor(readonly text: Scanner) {
    this.ints = this.sizes = text;
  }

  get isBinary(): boolean {
    return this.ints !== this.text;
  }

  /** The reader of node and element tags, which are `int` before 4.1. */
  get tags(): NumberReader {
    return this.version < 4.1 ? this.ints : this.sizes;
  }

  /** Another reader of the same file, at an offset, for data that is loaded later. */
  reopen(offset: number): MshInput {
    const other = new MshInput(new Scanner(new ByteWindow(this.text.window.source)));
    other.version = this.version;
    if (this.ints instanceof BinaryReader) {
      other.ints = new BinaryReader(other.text.window, this.ints.layout);
    }
    other.text.seek(offset);
    return other;
  }

  /** Reads the inside of `$MeshFormat`. */
  async readHeader(): Promise<void> {
    const { text } = this;
    const version = this.version = await text.real("the version");
    if (!VERSIONS.includes(version)) {
      throw await text.error(`expected version 2.0, 2.1, 2.2, 4.0 or 4.1, found ${version}`);
    }
    const encoding = await text.int("0 for ASCII or 1 for binary");
    const size = await text.int("the data size");
    this.ints = this.sizes = text;
    if (encoding === 0) return;
    if (encoding !== 1) {
      throw await text.error(`expected 0 for ASCII or 1 for binary, found ${encoding}`);
    }
    if (size !== 8 && (size !== 4 || version < 4.1)) {
      const sizes = version < 4.1 ? "8" : "4 or 8";
      throw await text.error(`expected a data size of ${sizes}, found ${size}`);
    }
    await text.line();
    const little = new BinaryReader(text.window, { littleEndian: true, intBytes: 4, realBytes: 8 });
    const one = await little.int("the number 1, which shows the byte order");
    if (one !== 1 && one !== 1 << 24) {
      throw await little.error(`expected the number 1, which shows the byte order, found ${one}`);
    }
    const ints = this.ints = little.with({ littleEndian: one === 1 });
    this.sizes = ints.with({ intBytes: size });
  }

  /** Moves to where binary data starts, after the end of the line. */
  async startData(): Promise<void> {
    if (this.isBinary) await this.text.line();
  }

  /** Reads a count that is text in every file, of rows that may be binary. */
  async textCount(layout: string, what: string): Promise<number> {
    const count = await this.text.int(`the count of ${what}`);
    await this.startData();
    await this.ints.checkCount(count, layout, what);
    return count;
  }

  /** Reads a count, and then that many `int`. */
  async intList(what: string): Promise<number[]> {
    const count = await this.sizes.int(`the count of ${what}`);
    return count === 0 ? [] : Array.from(await this.ints.ints(count, what));
  }

  /** Reads rows of tags, as 32-bit integers unless `greatest` needs more. */
  tagRows(
    count: number,
    width: number,
    greatest: number,
    what: string,
    take: BatchTaker<Ids>,
  ): Promise<void> {
    return greatest > LIMITS.count
      ? this.tags.rows(count, "i".repeat(width), what, take)
      : this.tags.intRows(count, width, what, take);
  }

  /** Reads the counts that open `$Nodes` and `$Elements` in version 4. */
  async blockCounts(what: string): Promise<{ blocks: number; total: number; greatest: number }> {
    await this.startData();
    const blocks = await this.sizes.count("i", `blocks of ${what}`);
    const total = await this.sizes.count("i", what);
    if (this.version < 4.1) return { blocks, total, greatest: 0 };
    await this.sizes.int("the least tag");
    return { blocks, total, greatest: await this.sizes.int("the greatest tag") };
  }

  /** Reads the entity that a block of version 4 lies on. */
  async blockEntity(): Promise<Tagged> {
    if (this.version < 4.1) {
      return { tag: await this.entityTag(), dimension: await this.dimension() };
    }
    return { dimension: await this.dimension(), tag: await this.entityTag() };
  }

  /** Reads the size of a block, of which the section has room for `left`. */
  async blockSize(left: number, what: string): Promise<number> {
    const count = await this.sizes.int(`the size of a block of ${what}`);
    if (count >= 0 && count <= left) return count;
    const reason = `expected a block of up to ${withThousands(left)} ${what}, found ${
      withThousands(count)
    }`;
    throw await this.sizes.error(reason);
  }

  /** Refuses blocks that fall short of their section's count by `left`. */
  async checkTotal(left: number, what: string): Promise<void> {
    if (left === 0) return;
    throw await this.sizes.error(
      `the blocks lack ${withThousands(left)} of the ${what} that were counted`,
    );
  }

  async entityTag(reader: NumberReader = this.ints): Promise<number> {
    const tag = await reader.int("the tag of an entity");
    if (Math.abs(tag) <= LIMITS.count) return tag;
    throw await reader.error(`expected the tag of an entity to fit in 32 bits, found ${tag}`);
  }

  async dimension(reader: NumberReader = this.ints): Promise<Dimension> {
    const found = await reader.int("a dimension");
    if (found >= 0 && found <= 3) return found as Dimension;
    throw await reader.error(`expected a dimension from 0 to 3, found ${found}`);
  }

  /** A negative physical tag is the same group, with its cells to be taken as reversed. */
  unsigned(physical: number): number {
    if (physical < 0) this.skipped.add("the reversal that a negative physical tag asks for");
    return Math.abs(physical) | 0;
  }

  /** Reads a section's last line. Any `$End…` will do, since real files misspell it. */
  async closeSection(name: string): Promise<void> {
    const { text } = this;
    const word = await text.peekWord();
    const expected = this.version === 1 ? `$END${name.toUpperCase()}` : `$End${name}`;
    if (word !== undefined && /^\$end/i.test(word)) {
      await text.word();
      this.endsInClosing = text.window.remaining <= 0 && word.length < expected.length &&
        expected.toLowerCase().startsWith(word.toLowerCase());
      return;
    }
    const found = word === undefined
      ? "the end of the file"
      : `${this.isBinary ? "more data" : quoted(word)}; a count above may be too small`;
    throw await this.ints.error(`expected ${expected}, found ${found}`);
  }

  /** Moves to the next `$` that `word` follows in any letter case, within the section `name`. */
  async skipTo(word: string, name: string): Promise<void> {
    const { window } = this.text;
    const start = window.offset;
    const wanted = `$${word}`.toLowerCase();
    do {
      for (
        let at;
        (at = window.bytes.subarray(0, window.filled).indexOf(DOLLAR, window.at)) >= 0;
      ) {
        window.at = at;
        await window.ensure(wanted.length);
        const end = Math.min(window.filled, window.at + wanted.length);
        if (decodeText(window.bytes.subarray(window.at, end)).toLowerCase() === wanted) return;
        window.at++;
      }
      window.at = window.filled;
    } while (await window.refill());
    const reason = `expected $End${printable(name)} to close this section, ` +
      "found the end of the file";
    throw await this.ints.error(reason, start);
  }
}
