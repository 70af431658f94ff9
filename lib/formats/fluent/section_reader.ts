/** Walks the sections of a file: `(index (header) (body))`. */

import { BinaryReader } from "../../io/binary/reader.ts";
import type { ByteWindow } from "../../io/byte_window.ts";
import type { InputError } from "../../io/errors.ts";
import { LIMITS } from "../../io/limits.ts";
import { decodeText, type Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import { HexScanner } from "./hex_scanner.ts";
import { END_OF_BINARY, SECTION } from "./layout.ts";

const SPACE = 32, QUOTE = 34, HASH = 35, OPEN = 40, CLOSE = 41, BACKSLASH = 92;

export type Body = HexScanner | BinaryReader;

export class SectionReader {
  /** As the file has it. Fluent Meshing has some that are words. */
  label = "";
  /** Without what marks it as binary; NaN for a word. */
  index = NaN;
  /** The offset of the section's first parenthesis. */
  start = 0;
  littleEndian = true;
  readonly text: HexScanner;
  #realBytes: 4 | 8 | undefined;
  /** How many parentheses are open. */
  #depth = 0;

  private constructor(readonly window: ByteWindow) {
    this.text = new HexScanner(window);
  }

  static async open(source: Source): Promise<SectionReader> {
    return new SectionReader((await Scanner.open(source)).window);
  }

  /** Enters the next section, and says whether there is one. */
  async next(): Promise<boolean> {
    const { text, window } = this;
    // Some writers close a section once too often.
    while (this.label && await this.#peek() === CLOSE) window.at++;
    if (await text.atEnd()) return false;
    this.start = text.offset;
    if (!await this.#enter()) {
      throw await text.unexpected('"(" to start a section of a Fluent file');
    }
    this.label = await this.word();
    const number = /^\d+$/.test(this.label) ? Number(this.label) : NaN;
    this.#realBytes = number >= 2000 && number < 4000 ? (number < 3000 ? 4 : 8) : undefined;
    this.index = this.#realBytes ? number % 1000 : number;
    return true;
  }

  /** The next word, which ends at a parenthesis or a quote too. */
  async word(): Promise<string> {
    const { window } = this;
    await this.text.atEnd();
    await window.ensure(64);
    const head = window.bytes.subarray(window.at, Math.min(window.filled, window.at + 64));
    const end = head.findIndex((byte) => byte <= QUOTE || byte === OPEN || byte === CLOSE);
    return decodeText(window.bytes.subarray(window.at, window.at += end < 0 ? head.length : end));
  }

  /** The words of the list that comes next. */
  async words(): Promise<string[]> {
    const { text, window } = this;
    if (await this.#peek() !== OPEN) {
      throw await text.unexpected(`the header of section ${this.label}`);
    }
    for (let length = 1, depth = 1; length < LIMITS.lineBytes; length++) {
      if (window.at + length === window.filled && !await window.refill()) break;
      const byte = window.bytes[window.at + length];
      if ((depth += +(byte === OPEN) - +(byte === CLOSE)) > 0) continue;
      const list = decodeText(window.bytes.subarray(window.at + 1, window.at + length));
      window.at += length + 1;
      return list.match(/"[^"]*"|\S+/g) ?? [];
    }
    throw await this.error(`the header of section ${this.label} is not closed`);
  }

  /** A header of hexadecimal numbers, which has at least those that `names` lists. */
  async header(names: string): Promise<number[]> {
    const words = await this.words();
    const isNumber = (word: string): boolean => /^[\da-f]+$/i.test(word);
    if (words.length < names.split(" ").length || !words.every(isNumber)) {
      throw await this.error(
        `expected (${names}) in hexadecimal as the header of section ${this.label}, ` +
          `found ${quoted(words.join(" "))}`,
      );
    }
    const numbers = words.map((word) => parseInt(word, 16));
    if (numbers.every((number) => number <= LIMITS.count)) return numbers;
    throw await this.error(`the header of section ${this.label} has a number of over 31 bits`);
  }

  /** Enters the body that comes next, if one does. */
  async body(): Promise<Body | undefined> {
    if (!await this.#enter()) return undefined;
    const { littleEndian } = this, realBytes = this.#realBytes;
    return realBytes
      ? new BinaryReader(this.window, { littleEndian, intBytes: 4, realBytes })
      : this.text;
  }

  /** Leaves a body whose values have all been read. */
  async endBody(body: Body, what: string): Promise<void> {
    if (await this.#peek() === CLOSE) {
      this.window.at++;
      this.#depth--;
    } else if (body instanceof Scanner) throw await body.unexpected(`")" after ${what}`);
    else if (!await this.#startsWith(END_OF_BINARY)) {
      throw await body.error(`expected ")" after ${what}`);
    }
  }

  /** Passes over the rest of the section, and says whether that had more than parentheses. */
  async leave(): Promise<boolean> {
    if (this.#realBytes && (this.#depth > 1 || await this.#peek() !== CLOSE)) {
      await this.#passEndOfBinary();
      return true;
    }
    const { window } = this;
    const isComment = this.index === SECTION.comment || this.index === SECTION.program;
    let hasContent = false, isInString = false;
    while (this.#depth > 0) {
      if (window.filled - window.at < 3) await window.ensure(3);
      if (window.at >= window.filled) throw await this.#cutShort();
      const { bytes } = window;
      const byte = bytes[window.at++], after = bytes[window.at];
      if (byte === QUOTE) {
        // People write inches and paths in comments, so there the end of the line decides.
        const endsComment = isComment && after === CLOSE && bytes[window.at + 1] < SPACE;
        isInString = !isInString && !endsComment;
      } else if (isInString) window.at += +(byte === BACKSLASH && !isComment);
      else if (byte === OPEN) this.#depth++;
      else if (byte === CLOSE) this.#depth--;
      else if (byte === HASH && after === BACKSLASH && !isComment) window.at += 2;
      hasContent ||= byte > SPACE && byte !== OPEN && byte !== CLOSE;
    }
    return hasContent;
  }

  /** The number that ends a comment, if this is how the comment starts. */
  async numberAfter(comment: string): Promise<number | undefined> {
    if (await this.#peek() !== QUOTE || !await this.#startsWith(`"${comment}`)) return undefined;
    const { offset } = this.window;
    this.window.at += comment.length + 1;
    const number = Number(await this.word());
    this.window.seek(offset);
    return number;
  }

  /** An error at the start of a section, by default this one. */
  error(reason: string, start: number = this.start): Promise<InputError> {
    return this.text.error(reason, start);
  }

  async #passEndOfBinary(): Promise<void> {
    const { window } = this;
    while (!await this.#startsWith(END_OF_BINARY)) {
      if (window.at >= window.filled) throw await this.#cutShort();
      const found = window.bytes.subarray(0, window.filled)
        .indexOf(END_OF_BINARY.charCodeAt(0), window.at + 1);
      window.at = found < 0 ? window.filled : found;
    }
    window.at += END_OF_BINARY.length;
    await this.word();
    if (await this.text.atEnd()) throw await this.#cutShort();
    this.#depth = 0;
  }

  #cutShort(): Promise<InputError> {
    return this.error(`section ${quoted(this.label)} is not closed, so the file seems cut short`);
  }

  async #enter(): Promise<boolean> {
    if (await this.#peek() !== OPEN) return false;
    this.window.at++;
    this.#depth++;
    return true;
  }

  /** The next byte that is not blank; 0 at the end of the file. */
  async #peek(): Promise<number> {
    return await this.text.atEnd() ? 0 : this.window.bytes[this.window.at];
  }

  async #startsWith(text: string): Promise<boolean> {
    const { window } = this;
    if (!await window.ensure(text.length)) return false;
    for (let i = 0; i < text.length; i++) {
      if (window.bytes[window.at + i] !== text.charCodeAt(i)) return false;
    }
    return true;
  }
}
