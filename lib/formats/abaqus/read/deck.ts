/** A deck as keywords and their data lines, with comments passed over and includes followed. */

import type { ReadContext } from "../../../codec/format.ts";
import { IncludeStack } from "../../../codec/kit/includes.ts";
import type { ByteWindow } from "../../../io/byte_window.ts";
import { InputError } from "../../../io/errors.ts";
import { decodeText, type Source } from "../../../io/source.ts";
import { lineAt } from "../../../io/text/line_number.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { REMARKS } from "../layout.ts";
import {
  BadLine,
  fieldsOf,
  type Keyword,
  parameterOf,
  parseKeyword,
  requiredParameter,
  withoutQuotes,
} from "./keywords.ts";

const LINE_FEED = 10, RETURN = 13, SPACE = 32, STAR = 42;
const OUR_REMARKS: readonly string[] = Object.values(REMARKS);

/** The keywords whose `INPUT=` names a file of their data lines. */
const WITH_INPUT = ["NODE", "ELEMENT"];

/** A comma at the end of a keyword line may be idle, so the next line must look like parameters. */
const PARAMETERS = /^(?:[a-z][a-z ]*=|(?:generate|internal|unsorted)\s*(?:,|$))/i;

/** Either method may throw `BadLine`. */
export interface DataReader {
  /** Takes plain lines before `end` from the window, and stops at the start of any other. */
  takePlain?(window: ByteWindow, end: number): void;
  /** Without this, lines are passed over. */
  take?(fields: string[], line: string): void;
}

export class Deck {
  /** Of all files so far. */
  bytes: number;
  readonly #stack: IncludeStack;
  readonly #context: ReadContext;
  /** Our own files that have not yet shown their closing comment. */
  readonly #unclosed = new Set<Source>();
  #remarks: string[] = [];
  #next: Keyword | undefined;

  private constructor(stack: IncludeStack, context: ReadContext) {
    this.#stack = stack;
    this.#context = context;
    this.bytes = stack.scanner.window.source.size;
  }

  static async open(source: Source, context: ReadContext): Promise<Deck> {
    return new Deck(await IncludeStack.open(source, context), context);
  }

  /** Of the file at hand. */
  get remainingBytes(): number {
    return this.#stack.scanner.window.remaining;
  }

  /** The next keyword, past any data lines that were not read. */
  async keyword(): Promise<Keyword | undefined> {
    await this.data({});
    const keyword = this.#next;
    this.#next = undefined;
    return keyword;
  }

  /** Reads the lines up to the next keyword. */
  async data(reader: DataReader): Promise<void> {
    while (!this.#next) {
      const { scanner } = this.#stack;
      const { window } = scanner;
      const end = endOfWholeLines(window);
      try {
        takeLines(window, end, reader);
      } catch (error) {
        throw error instanceof BadLine ? await scanner.error(error.message) : error;
      }
      if (window.at < end) await this.#starredLine(scanner);
      else if (await window.refill()) continue;
      // The scanner refuses a line that fills the window.
      else if (window.remaining > 0) await scanner.line();
      else if (!this.#leave(window.source)) return;
    }
  }

  #leave(source: Source): boolean {
    if (this.#unclosed.delete(source)) {
      this.#context.unread(
        `${source.name} seems cut short: it lacks the closing comment "${REMARKS.end}"`,
      );
    }
    return this.#stack.leave();
  }

  async #starredLine(scanner: Scanner): Promise<void> {
    const { offset, window: { source } } = scanner;
    let line = (await scanner.line() ?? "").trim();
    if (line.startsWith("**") || line === "*") {
      if (line === REMARKS.start) this.#unclosed.add(source);
      else if (line === REMARKS.end) this.#unclosed.delete(source);
      else if (OUR_REMARKS.includes(line)) this.#remarks = [line];
      return;
    }
    for (let last = line; last.endsWith(",");) {
      const before = scanner.offset;
      last = (await scanner.line() ?? "").trim();
      if (PARAMETERS.test(last)) line += last;
      else {
        scanner.seek(before);
        break;
      }
    }
    const keyword = {
      ...parseKeyword(line),
      remarks: this.#remarks,
      error: errorAt(source, offset),
    };
    this.#remarks = [];
    const isInclude = keyword.name === "INCLUDE";
    if (!isInclude) this.#next = keyword;
    if (isInclude || (WITH_INPUT.includes(keyword.name) && parameterOf(keyword, "INPUT"))) {
      await this.#stack.enter(withoutQuotes(await requiredParameter(keyword, "INPUT")), offset);
      this.bytes += this.#stack.scanner.window.source.size;
    }
  }
}

/** It holds no scanner, so that the window of an included file can be freed. */
function errorAt(source: Source, offset: number): Keyword["error"] {
  return async (reason) =>
    new InputError(source.name, { line: await lineAt(source, offset) }, reason);
}

function endOfWholeLines({ bytes, at, filled, isLast }: ByteWindow): number {
  let end = filled;
  while (!isLast && end > at && bytes[end - 1] !== LINE_FEED && bytes[end - 1] !== RETURN) end--;
  return end;
}

/** Stops at `end`, at a star, or with the window at a line that was refused. */
function takeLines(window: ByteWindow, end: number, reader: DataReader): void {
  const { bytes } = window;
  for (;;) {
    reader.takePlain?.(window, end);
    let start = window.at;
    while (start < end && bytes[start] <= SPACE) start++;
    window.at = start;
    if (start >= end || bytes[start] === STAR) return;
    let stop = start;
    while (stop < end && bytes[stop] !== LINE_FEED && bytes[stop] !== RETURN) stop++;
    if (reader.take) {
      const line = decodeText(bytes.subarray(start, stop));
      reader.take(fieldsOf(line), line);
    }
    window.at = stop;
  }
}
