/** Reads the keywords, descriptions and numbers of an EnSight file, in any encoding. */

import { passOverStrayText, type StrayTextContext } from "../../../codec/kit/stray_text.ts";
import { openFortranRecords } from "../../../io/binary/fortran_records.ts";
import { BinaryReader } from "../../../io/binary/reader.ts";
import { InputError } from "../../../io/errors.ts";
import type { NumberReader } from "../../../io/number_reader.ts";
import { decodeText, readBytes, type Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { quoted } from "../../../io/wording.ts";
import type { LossTopic } from "../../../ops/core/reporter.ts";
import { BEGIN_STEP, type Encoding, END_STEP, possibleEncodings, TEXT_BYTES } from "./encoding.ts";
import { statedItems } from "./item_count.ts";
import { stopsInColumn, stopsInLoneReal } from "./last_line.ts";
import { firstOpening, hasOpening } from "./step_offsets.ts";

const PREAMBLE = /^(?:(?:c|fortran) binary|begin time step)$/;

/** Three words or more, or a comment. Anything shorter may be a mistyped keyword. */
const REMARK = /^(?:[a-z]\S* \S+ \S|[#!%])/;
/** Those that start a line of three words, and `part`, which starts a section. */
const KEYWORDS = ["BEGIN", "END", "NODE", "ELEMENT", "BLOCK", "PART"];

/** Ends the message for what follows a variable's values and is no keyword. */
export const MISCOUNT_HINT = "; the values before it may not be as many as the geometry needs";

export class RecordReader {
  /** The same reader as `numbers`, in an ASCII file. */
  readonly scanner: Scanner | undefined;
  #keywordStart = 0;
  #inStep = false;
  #statedItems: number | undefined;
  #descriptionEnd = -1;
  #endsInRemark = false;
  /** The file's next time step is read too, so it is not passed over. */
  nextStepIsRead = false;

  private constructor(
    readonly numbers: NumberReader,
    readonly encoding: Encoding,
    readonly context: StrayTextContext,
  ) {
    this.scanner = numbers instanceof Scanner ? numbers : undefined;
  }

  static async open(
    source: Source,
    encoding: Encoding,
    context: RecordReader["context"],
  ): Promise<RecordReader> {
    const { name, littleEndian } = encoding;
    if (name === "ascii") return new RecordReader(await Scanner.open(source), encoding, context);
    const contents = name === "fortran" ? await openFortranRecords(source, littleEndian) : source;
    const layout = { littleEndian, intBytes: 4, realBytes: 4 } as const;
    return new RecordReader(new BinaryReader(contents, layout), encoding, context);
  }

  /** Another reader of the same file, at its start, which avoids checking the file again. */
  fork(): Promise<RecordReader> {
    const { numbers, encoding, context } = this;
    return numbers instanceof BinaryReader
      ? Promise.resolve(
        new RecordReader(new BinaryReader(this.source, numbers.layout), encoding, context),
      )
      : RecordReader.open(this.source, encoding, context);
  }

  /** The file, without any Fortran record markers. */
  get source(): Source {
    return this.numbers.window.source;
  }

  /** The file has a description with meshpipe's count of items. */
  get statesItems(): boolean {
    return this.#statedItems !== undefined;
  }

  /** Goes to the data of the file's first or only step, past any comments before its opening. */
  async seekFirstStep(): Promise<void> {
    this.numbers.seek(await firstOpening(this.source) ?? this.numbers.offset);
    await this.skipPreamble();
  }

  /** Skips the name of the encoding and the opening of a time step, where they are next. */
  async skipPreamble(): Promise<void> {
    for (;;) {
      const start = this.numbers.offset;
      const keyword = await this.#nextText() ?? "";
      if (!PREAMBLE.test(keyword)) return this.numbers.seek(start);
      this.#inStep ||= keyword === BEGIN_STEP.toLowerCase();
    }
  }

  /** The next keyword line, in lower case; undefined where the file or its time step ends. */
  async keyword(): Promise<string | undefined> {
    const keyword = await this.#nextText();
    if (keyword === END_STEP.toLowerCase()) return void this.unread();
    if (keyword === undefined && this.#inStep) throw await this.unexpected(quoted(END_STEP));
    return keyword !== undefined && await this.#passOverRemark(keyword) ? undefined : keyword;
  }

  /** Goes to the end of the file, if the line that was just read starts text after the data. */
  async #passOverRemark(line: string): Promise<boolean> {
    const { scanner } = this;
    // A file's first line is its description.
    if (!scanner || this.#inStep || this.#descriptionEnd < 0 || !REMARK.test(line)) return false;
    const { offset } = scanner;
    this.unread();
    this.#endsInRemark = await passOverStrayText(scanner, KEYWORDS, this.context);
    scanner.seek(this.#endsInRemark ? this.#keywordStart = this.source.size : offset);
    return this.#endsInRemark;
  }

  /** Goes back to before the last keyword. */
  unread(): void {
    this.numbers.seek(this.#keywordStart);
  }

  /** Takes the next keyword only if it matches. */
  async accept(pattern: RegExp): Promise<RegExpExecArray | undefined> {
    return pattern.exec(await this.keyword() ?? "") ?? void this.unread();
  }

  async expect(pattern: RegExp, expected: string): Promise<RegExpExecArray> {
    const match = pattern.exec(await this.keyword() ?? "");
    if (match) return match;
    throw await this.unexpected(expected);
  }

  async expectEnd(hint?: string): Promise<void> {
    if (await this.keyword() !== undefined) {
      throw await this.unexpected("the end of the file", hint);
    }
  }

  /** Reports a sign that the file is cut, unless the closing line of a step shows that it is not. */
  reportCut(reason: string, topic: LossTopic, isUsable = false): void {
    if (!this.#inStep) {
      this.context.unread(`${this.source.name} seems cut short: ${reason}`, topic, { isUsable });
    }
  }

  /** Accounts for the end of the file, once the keywords have run out after `items` items. */
  async finish(items: number, topic: LossTopic): Promise<void> {
    const { source, scanner } = this;
    if (this.#inStep) {
      if (this.nextStepIsRead || !await hasOpening(source, this.numbers.offset)) return;
      const message = `${source.name} has later time steps, for which no time is given`;
      return this.context.unread(message, "times", { isUsable: true });
    }
    if (items < (this.#statedItems ?? 0)) {
      const reason =
        `its description counts ${this.#statedItems} parts and lists, and it has ${items}`;
      return this.reportCut(reason, topic);
    }
    if (!scanner || this.#endsInRemark) return;
    const tail = decodeText(await readBytes(source, Math.max(0, source.size - 256), 256));
    const line = tail.slice(tail.search(/[^\r\n]*$/));
    const isCut = topic === "fields" && this.#descriptionEnd === source.size
      ? line !== ""
      : this.statesItems
      ? stopsInColumn(line, scanner.columns?.width)
      : stopsInLoneReal(tail);
    if (isCut) {
      this.reportCut(`it ends in the middle of the line ${quoted(line)}`, topic);
    }
  }

  /** An error at the last keyword, which is not what it should be. */
  async unexpected(expected: string, hint = ""): Promise<InputError> {
    this.unread();
    const found = await this.#nextText();
    const shown = found === undefined
      ? "the end of the file"
      : /^[ -~]+$/.test(found) || this.scanner
      ? quoted(found)
      : "binary data";
    return this.errorAtKeyword(`expected ${expected}, found ${shown}${hint}`);
  }

  errorAtKeyword(reason: string): Promise<InputError> {
    return this.numbers.error(reason, this.#keywordStart);
  }

  /** A line of free text, which may be blank. */
  async description(): Promise<string> {
    const { numbers, scanner } = this;
    const line = numbers instanceof BinaryReader
      ? await numbers.text(TEXT_BYTES, "a description")
      : await scanner?.line();
    if (line === undefined) {
      throw await numbers.error("expected a description, found the end of the file");
    }
    this.#statedItems = statedItems(line) ?? this.#statedItems;
    this.#descriptionEnd = numbers.offset;
    return line.split(/[\r\n]/)[0].trim();
  }

  /** Skips numbers that must be there. */
  async skip(count: number, what: string): Promise<void> {
    const { numbers, scanner } = this;
    if (numbers instanceof BinaryReader) return numbers.skipRows(count, "i", what);
    await numbers.checkCount(count, "i", what);
    if (scanner && await scanner.skipNumbers(count) < count) throw await scanner.unexpected(what);
  }

  /** Whether a number is next in an ASCII file. */
  async numberFollows(): Promise<boolean> {
    return /^[-+.\d]/.test(await this.scanner?.peekWord() ?? "");
  }

  async #nextText(): Promise<string | undefined> {
    const { numbers, scanner } = this;
    const ended = await numbers.atEnd();
    this.#keywordStart = numbers.offset;
    if (ended) return undefined;
    const text = numbers instanceof BinaryReader
      ? await binaryKeyword(numbers)
      : await scanner?.nextLine();
    return text?.toLowerCase().replace(/\s+/g, " ");
  }
}

/** A line ending after the last record is no keyword. Any other bytes there are a wrong one. */
async function binaryKeyword(numbers: BinaryReader): Promise<string | undefined> {
  const { remaining } = numbers.window;
  if (remaining >= TEXT_BYTES) return numbers.text(TEXT_BYTES, "a keyword");
  return decodeText(await numbers.bytes(remaining, "a keyword")).trim() ? "" : undefined;
}

/**
 * Runs `read` in each encoding that a geometry file may have, until one works. In the wrong byte
 * order the first count fails, so the error that came latest in the file is the true one.
 */
export async function withDetectedEncoding<T>(
  source: Source,
  read: (encoding: Encoding) => Promise<T>,
): Promise<T> {
  const byteOf = ({ place }: InputError): number => place && "byte" in place ? place.byte : 0;
  const errors: InputError[] = [];
  for (const encoding of possibleEncodings(await readBytes(source, 0, 2 * TEXT_BYTES))) {
    try {
      return await read(encoding);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  throw errors.reduce((best, error) => byteOf(error) > byteOf(best) ? error : best);
}
