/** Finds the keywords of a binary file, each by the offset in the one before it. */

import { BinaryReader } from "../../io/binary/reader.ts";
import type { Source } from "../../io/source.ts";
import { counted, withThousands } from "../../io/wording.ts";
import { layoutOf, offsetBytes, recordBytes } from "./encoding.ts";
import { type Keyword, rowsOf } from "./keywords.ts";
import { readDimension, readHeading, type Section, type SectionWalker } from "./section.ts";

export class BinaryWalker implements SectionWalker {
  dimension = 0;
  keywords = 0;
  ending: SectionWalker["ending"];
  /** Codes and a few other numbers have 32 bits in every version. */
  readonly #words: BinaryReader;
  readonly #offsets: BinaryReader;
  #next: number;

  private constructor(public reader: BinaryReader, version: number) {
    this.#words = reader.with({ intBytes: 4 });
    this.#offsets = reader.with({ intBytes: offsetBytes(version) });
    this.#next = reader.offset;
  }

  static async open(source: Source, littleEndian: boolean): Promise<BinaryWalker> {
    const words = new BinaryReader(source, { littleEndian, intBytes: 4, realBytes: 8 });
    const [, version] = await words.ints(2, "the numbers that start the file");
    if (version < 1 || version > 4) {
      throw await words.error(`expected a version from 1 to 4, found ${version}`, 4);
    }
    return new BinaryWalker(words.with(layoutOf({ binary: true, version, littleEndian })), version);
  }

  async next(): Promise<Section | undefined> {
    for (;;) {
      const at = this.#next;
      this.reader.seek(at);
      const rows = rowsOf(await this.#words.int("a keyword or End"));
      const { name } = rows[0];
      if (name === "End") {
        this.ending = this.reader.window.remaining > 8 ? this.reader.offset : "end";
        return undefined;
      }
      this.#next = await this.#nextOffset(name);
      if (name === "Dimension") this.dimension = await readDimension(this.#words, this.dimension);
      else if (name === "FloatingPointPrecision") await this.#setPrecision();
      else {
        this.keywords++;
        return this.#section(rows, at, this.#next);
      }
    }
  }

  async #nextOffset(name: string): Promise<number> {
    const { reader } = this;
    const at = reader.offset;
    const next = await this.#offsets.int(`the offset of the keyword after ${name}`);
    const { size } = reader.window.source;
    if (next >= reader.offset && next <= size) return next;
    const cause = next > size
      ? `but the file has only ${counted(size, "byte")}: it is cut short or damaged`
      : "which is before it starts";
    throw await reader.error(`${name} should end at byte ${withThousands(next)}, ${cause}`, at);
  }

  async #setPrecision(): Promise<void> {
    const bits = await this.reader.int("the precision");
    if (bits !== 32 && bits !== 64) {
      throw await this.reader.error(`expected a precision of 32 or 64, found ${bits}`);
    }
    this.reader = this.reader.with({ realBytes: bits === 32 ? 4 : 8 });
  }

  /** Takes the first row whose records fill the section. */
  async #section(rows: readonly Keyword[], at: number, end: number): Promise<Section> {
    const { reader, dimension } = this;
    const body = reader.offset;
    const place = { reader, dimension, at, end };
    let misfit: { count: number; needed: number; room: number } | undefined;
    for (const keyword of rows.filter(({ record }) => record !== "?")) {
      reader.seek(body);
      // Where a code has two meanings, the first word need not be a count.
      if (rows.length > 1 && !keyword.single && await reader.int(keyword.name) < 0) continue;
      reader.seek(body);
      const heading = await readHeading(keyword, dimension, reader, this.#words);
      const { count, layout } = heading;
      const [needed, room] = [count * recordBytes(reader.layout, layout), end - reader.offset];
      if (needed === room) return { ...heading, ...place, start: reader.offset };
      // NASA's refine counts the bytes of a ByteFlow, where libMeshb counts words.
      if (keyword.name === "ByteFlow" && count === room) {
        return { keyword, count, layout: "?", ...place, start: reader.offset };
      }
      misfit ??= { count, needed, room };
    }
    const [keyword] = rows;
    if (misfit && (keyword.role || misfit.needed > misfit.room)) {
      const { count, needed, room } = misfit;
      const reason = `the count of ${keyword.name} is ${withThousands(count)}, which takes ` +
        `${counted(needed, "byte")}, but there are ${withThousands(room)} before the next keyword`;
      throw await reader.error(reason, body);
    }
    return { keyword, count: 0, layout: "?", ...place, start: body };
  }
}
