/** The one reader of text: numbers in free format, words and lines. */

import { ByteWindow } from "../byte_window.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { BATCH_VALUES, NumberReader, type RowLayout } from "../number_reader.ts";
import { byteOrderMarkLength, decodeText, refuseUtf16, type Source } from "../source.ts";
import { quoted, withThousands } from "../wording.ts";
import { lineAt } from "./line_number.ts";
import { hasDecimalComma, numbersInWord, type Repeated } from "./number_words.ts";
import { type Columns, parseInts, parseReals } from "./parse_numbers.ts";

export interface TextSyntax {
  /** A word that starts with this begins a comment, which runs to the end of the line. */
  readonly comment?: string;
  /** Numbers may be parted by commas and repeated (`3*0.0`), as Fortran's free format has them. */
  readonly listDirected?: boolean;
}

const LINE_FEED = 10, RETURN = 13, SPACE = 32;

export class Scanner extends NumberReader {
  /** Set while reading integers that may fill their columns and touch. */
  columns: Columns | undefined;
  readonly #syntax: TextSyntax;
  /** What is left of a word that held several numbers, last first. */
  #pending: Repeated[] = [];

  /** Prefer `open`. This is for text amid binary data, on that reader's window. */
  constructor(window: ByteWindow, syntax: TextSyntax = {}) {
    super(window);
    this.#syntax = syntax;
  }

  /** A scanner at the start of a text file, past any byte order mark. */
  static async open(source: Source, syntax?: TextSyntax): Promise<Scanner> {
    const window = new ByteWindow(source);
    await window.refill();
    const head = window.bytes.subarray(0, window.filled);
    refuseUtf16(source, head);
    window.at = byteOrderMarkLength(head);
    return new Scanner(window, syntax);
  }

  override seek(offset: number): void {
    this.#pending = [];
    super.seek(offset);
  }

  override async error(reason: string, offset: number = this.offset): Promise<InputError> {
    const { source } = this.window;
    return new InputError(source.name, { line: await lineAt(source, offset) }, reason);
  }

  /** An error that names what was expected here and the word that stands instead. */
  async unexpected(expected: string): Promise<InputError> {
    const word = this.#pending.length > 0
      ? String(this.#pending.at(-1)?.value)
      : await this.peekWord();
    if (word === undefined) return this.error(`expected ${expected}, found the end of the file`);
    const hint = hasDecimalComma(word)
      ? ", which has a decimal comma; save the file with points"
      : "";
    return this.error(`expected ${expected}, found ${quoted(word)}${hint}`);
  }

  override async errorAtValue(
    reason: string,
    offset: number,
    index: number,
    layout: RowLayout,
  ): Promise<InputError> {
    this.seek(offset);
    await this.#skip(index, !layout.includes("r") && this.columns !== undefined);
    await this.atEnd();
    return this.error(reason);
  }

  /** Passes over white space and comments, and says whether the file ends there. */
  override async atEnd(): Promise<boolean> {
    if (this.#pending.length > 0) return false;
    const { window } = this;
    const { comment, listDirected } = this.#syntax;
    for (;;) {
      while (window.at < window.filled && window.bytes[window.at] <= SPACE) window.at++;
      if (window.at === window.filled) {
        if (!await window.refill()) return true;
      } else if (comment && await this.#startsWith(comment)) await this.line();
      else if (listDirected && await this.#atLoneComma()) window.at++;
      else return false;
    }
  }

  /** The next word, which is left unread; undefined at the end of the file. */
  async peekWord(): Promise<string | undefined> {
    if (await this.atEnd()) return undefined;
    const length = await this.#lengthUntil("word");
    return decodeText(this.window.bytes.subarray(this.window.at, this.window.at + length));
  }

  async word(): Promise<string | undefined> {
    if (this.#pending.length > 0) throw await this.unexpected("a word");
    const word = await this.peekWord();
    while (this.window.bytes[this.window.at] > SPACE) this.window.at++;
    return word;
  }

  /** The rest of this line, blank or not, without its ending; undefined at the end of the file. */
  async line(): Promise<string | undefined> {
    const { window } = this;
    if (window.remaining <= 0) return undefined;
    const length = await this.#lengthUntil("line");
    const line = decodeText(window.bytes.subarray(window.at, window.at += length));
    await window.ensure(2);
    if (window.bytes[window.at] === RETURN) window.at++;
    if (window.bytes[window.at] === LINE_FEED) window.at++;
    return line;
  }

  /** The next line that is neither blank nor a comment, trimmed. */
  async nextLine(): Promise<string | undefined> {
    if (this.#pending.length > 0) throw await this.unexpected("the end of the line");
    return await this.atEnd() ? undefined : (await this.line())?.trim();
  }

  /**
   * Reads integers into `out` from `from` until something else comes, and returns where it stopped.
   */
  someInts(out: Int32Array, from = 0): Promise<number> {
    return this.#some(
      out,
      from,
      (end, next) => parseInts(this.window, end, out, next, out.length, this.columns),
    );
  }

  /**
   * Reads numbers into `out` from `from` until something else comes, and returns where it stopped.
   */
  someReals(out: Float64Array, from = 0): Promise<number> {
    return this.#some(
      out,
      from,
      (end, next) => parseReals(this.window, end, out, next, out.length),
    );
  }

  /** Passes over up to `count` numbers, and returns how many there were. */
  skipNumbers(count: number): Promise<number> {
    return this.#skip(count, false);
  }

  override async fillInts(out: Int32Array, what: string): Promise<void> {
    if (await this.someInts(out) === out.length) return;
    const isLong = /^[-+]?\d{10,}$/.test(await this.peekWord() ?? "");
    throw await this.unexpected(`an integer ${isLong ? "that fits in 32 bits " : ""}(${what})`);
  }

  override async fillRows(out: Float64Array, layout: RowLayout, what: string): Promise<void> {
    const start = this.offset;
    const count = await this.someReals(out);
    if (count < out.length) {
      throw await this.unexpected(
        `${layout[count % layout.length] === "i" ? "an integer" : "a number"} (${what})`,
      );
    }
    const bad = firstFraction(out, layout);
    if (bad >= 0) {
      throw await this.errorAtValue(
        `expected an integer (${what}), found ${out[bad]}`,
        start,
        bad,
        "r",
      );
    }
  }

  protected override roomFor(layout: RowLayout): number {
    const { remaining, source } = this.window;
    const numbers = this.#syntax.listDirected
      ? source.size * LIMITS.repeatsPerByte
      : (remaining + 1) / 2;
    return (numbers + this.#pending.length) / layout.length;
  }

  async #some(
    out: Int32Array | Float64Array,
    next: number,
    parse: (end: number, next: number) => number,
  ): Promise<number> {
    const { window } = this;
    for (;;) {
      next = this.#drain(out, next);
      if (next === out.length || this.#pending.length > 0) return next;
      // A word that touches the end of the window may go on in the next one.
      let end = window.filled;
      if (!window.isLast) { while (end > window.at && window.bytes[end - 1] > SPACE) end--; }
      next = parse(end, next);
      if (next === out.length) return next;
      if (window.at >= end && await window.refill()) continue;
      const before = this.offset;
      if (await this.atEnd()) return next;
      if (this.offset === before && !await this.#queueWord(out instanceof Int32Array)) return next;
    }
  }

  /** Takes the next word as pending numbers, if that is what it holds. */
  async #queueWord(integersOnly: boolean): Promise<boolean> {
    const { comment, listDirected } = this.#syntax;
    let word = await this.peekWord() ?? "";
    if (comment && word.includes(comment)) word = word.slice(0, word.indexOf(comment));
    const numbers = !integersOnly && hasDecimalComma(word)
      ? undefined
      : numbersInWord(word, listDirected);
    if (!numbers || !word || (integersOnly && numbers.length > 0 && !isInt32(numbers[0]))) {
      return false;
    }
    this.#pending = numbers.reverse();
    this.window.at += word.length;
    return true;
  }

  #drain(out: Int32Array | Float64Array, next: number): number {
    const pending = this.#pending;
    while (pending.length > 0 && next < out.length) {
      const number = pending[pending.length - 1];
      if (out instanceof Int32Array && !isInt32(number)) break;
      const times = Math.min(number.times, out.length - next);
      out.fill(number.value, next, next += times);
      if ((number.times -= times) === 0) pending.pop();
    }
    return next;
  }

  async #skip(count: number, asInts: boolean): Promise<number> {
    const size = Math.max(0, Math.min(count, BATCH_VALUES));
    const scratch = asInts ? new Int32Array(size) : new Float64Array(size);
    let skipped = 0;
    while (skipped < count) {
      const batch = scratch.subarray(0, Math.min(size, count - skipped));
      const found =
        await (batch instanceof Int32Array ? this.someInts(batch) : this.someReals(batch));
      skipped += found;
      if (found < batch.length) break;
    }
    return skipped;
  }

  async #atLoneComma(): Promise<boolean> {
    return await this.#startsWith(",") && await this.#lengthUntil("word") === 1;
  }

  async #startsWith(text: string): Promise<boolean> {
    const { window } = this;
    if (window.bytes[window.at] !== text.charCodeAt(0)) return false;
    await window.ensure(text.length);
    return [...text].every((letter, i) => window.bytes[window.at + i] === letter.charCodeAt(0));
  }

  /** Brings the whole of the word or line that starts here into the window, and measures it. */
  async #lengthUntil(unit: "word" | "line"): Promise<number> {
    const { window } = this;
    for (let length = 0;;) {
      for (; window.at + length < window.filled; length++) {
        const byte = window.bytes[window.at + length];
        if (unit === "word" ? byte <= SPACE : byte === LINE_FEED || byte === RETURN) return length;
      }
      if (window.isLast) return length;
      if (!await window.refill()) {
        throw await this.error(
          `found a ${unit} past the limit of ${withThousands(LIMITS.lineBytes)} bytes`,
        );
      }
    }
  }
}

function isInt32({ value, isInteger }: Repeated): boolean {
  return isInteger && Math.abs(value) <= 0x7fffffff;
}

/** The first position that should hold an integer and does not, or -1. */
function firstFraction(rows: Float64Array, layout: RowLayout): number {
  let first = -1;
  for (let column = layout.indexOf("i"); column >= 0; column = layout.indexOf("i", column + 1)) {
    const at = firstInColumn(rows, column, layout.length);
    if (at < rows.length && (first < 0 || at < first)) first = at;
  }
  return first;
}

/** Past the end if there is none. */
function firstInColumn(rows: Float64Array, at: number, width: number): number {
  for (at |= 0; at < rows.length; at = (at + width) | 0) {
    if ((rows[at] | 0) !== rows[at] && !Number.isSafeInteger(rows[at])) break;
  }
  return at;
}
