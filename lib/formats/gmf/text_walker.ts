/** Finds the keywords of a text file. */

import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { counted, quoted } from "../../io/wording.ts";
import { type Keyword, rowsOf } from "./keywords.ts";
import { readTable } from "./records.ts";
import {
  dependsOnDimension,
  readDimension,
  readHeading,
  type Section,
  type SectionWalker,
} from "./section.ts";

const KEYWORD = /^[A-Za-z][\w-]*(?=$|#)/;

export class TextWalker implements SectionWalker {
  dimension = 0;
  keywords = 0;
  ending: SectionWalker["ending"];
  #last: Section | undefined;

  private constructor(readonly reader: Scanner) {}

  static async open(source: Source): Promise<TextWalker> {
    const scanner = await Scanner.open(source, { comment: "#" });
    if ((await scanner.peekWord())?.toLowerCase() !== "meshversionformatted") {
      throw await scanner.unexpected("MeshVersionFormatted");
    }
    await scanner.word();
    // Reals are read as doubles in every version, so it does not matter which this is.
    const version = await scanner.int("the version");
    if (version >= 0 && version <= 4) return new TextWalker(scanner);
    throw await scanner.error(`expected a version from 1 to 4, found ${version}`);
  }

  async next(): Promise<Section | undefined> {
    const { reader } = this;
    await this.#passUnread();
    while (!await reader.atEnd()) {
      const at = reader.offset;
      const rows = rowsOf(await this.#name());
      const { name } = rows[0];
      if (name === "End") {
        this.ending = await reader.atEnd() ? "end" : reader.offset;
        return undefined;
      }
      if (name === "Dimension") this.dimension = await readDimension(reader, this.dimension);
      else if (name === "FloatingPointPrecision") await reader.int(name);
      else {
        this.keywords++;
        return this.#last = await this.#section(await this.#choose(rows), at);
      }
    }
    this.ending = "none";
    return undefined;
  }

  async #passUnread(): Promise<void> {
    const last = this.#last;
    if (!last) return;
    if (last.end !== undefined) return this.reader.seek(last.end);
    if (this.reader.offset !== last.start) return;
    if (last.layout.includes("c")) await readTable(last);
    else await this.reader.rows(last.count, last.layout, last.keyword.name, () => {});
  }

  async #name(): Promise<string> {
    const { reader } = this;
    const name = KEYWORD.exec(await reader.peekWord() ?? "")?.[0];
    if (name !== undefined) {
      reader.seek(reader.offset + name.length);
      return name;
    }
    const last = this.#last;
    const after = last && last.layout !== "?"
      ? ` after the ${counted(last.count, "record")} of ${last.keyword.name}`
      : "";
    throw await reader.unexpected(`a keyword${after}`);
  }

  /** Of several layouts, the one that accounts for all the numbers up to the next keyword. */
  async #choose(rows: readonly Keyword[]): Promise<Keyword> {
    if (rows.length === 1) return rows[0];
    const { reader } = this;
    const start = reader.offset;
    const count = await reader.int(rows[0].name);
    const numbers = 1 + await reader.skipNumbers(Infinity);
    reader.seek(start);
    const fits = ({ single, record }: Keyword): boolean =>
      numbers === (single ? record.length : 1 + count * record.length);
    return rows.find(fits) ?? rows[0];
  }

  /** Where a file states no dimension: the one that accounts for a keyword's numbers, or 0. */
  async #impliedDimension(keyword: Keyword): Promise<number> {
    const { reader } = this;
    const start = reader.offset;
    for (const dimension of [3, 2]) {
      const { count, layout } = await readHeading(keyword, dimension, reader);
      const numbers = await reader.skipNumbers(Infinity);
      reader.seek(start);
      if (numbers === count * layout.length) return dimension;
    }
    return 0;
  }

  async #section(keyword: Keyword, at: number): Promise<Section> {
    if (dependsOnDimension(keyword)) this.dimension ||= await this.#impliedDimension(keyword);
    const { reader, dimension } = this;
    if (keyword.record === "?") {
      const start = reader.offset;
      const end = await this.#passUnknown(keyword);
      return { keyword, count: 0, layout: "?", reader, dimension, at, start, end };
    }
    const heading = await readHeading(keyword, dimension, reader);
    await reader.checkCount(heading.count, heading.layout, keyword.name);
    return { ...heading, reader, dimension, at, start: reader.offset };
  }

  /** An unknown keyword owns all up to the next word that starts with a letter, outside quotes. */
  async #passUnknown({ name }: Keyword): Promise<number> {
    const { reader } = this;
    if (await reader.atEnd()) {
      throw await reader.error(`the file ends with the word ${quoted(name)}, so it is cut short`);
    }
    for (let word; (word = await reader.peekWord()) !== undefined;) {
      const before = reader.offset;
      if (word.startsWith('"')) await reader.line();
      else await reader.skipNumbers(Infinity);
      if (reader.offset > before) continue;
      if (KEYWORD.test(word)) break;
      await reader.word();
    }
    return reader.offset;
  }
}
