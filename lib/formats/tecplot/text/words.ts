/** The words of a text file's records. Commas are blanks, and `=` stands alone. */

import type { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import { decodeText, readBytes } from "../../../io/source.ts";
import { numbersInWord } from "../../../io/text/number_words.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import { quoted, withThousands } from "../../../io/wording.ts";

export interface Word {
  /** Without any quotes. */
  readonly text: string;
  /** In upper case; empty if it was in quotes. */
  readonly key: string;
  readonly start: number;
}

const RECORDS: ReadonlySet<string> = new Set(
  "TITLE VARIABLES FILETYPE ZONE TEXT GEOMETRY CUSTOMLABELS DATASETAUXDATA VARAUXDATA".split(" "),
);

const [QUOTE, APOSTROPHE, COMMA, EQUALS, BACKSLASH, LINE_FEED] = Array.from(
  `"',=\\\n`,
  (mark) => mark.charCodeAt(0),
);

/** Tecplot reads no longer line. */
const LONGEST_ROW = 32_000;

export function isRecord({ key }: Word): boolean {
  return RECORDS.has(key);
}

export function isNumber({ key }: Word): boolean {
  return key !== "" && (/^[-+]?\.?\d/.test(key) || numbersInWord(key) !== undefined);
}

export class Words {
  constructor(readonly scanner: Scanner) {}

  /** Undefined at the end of the file. */
  async next(): Promise<Word | undefined> {
    const { scanner, scanner: { window } } = this;
    for (;; window.at++) {
      if (await scanner.atEnd()) return undefined;
      if (window.bytes[window.at] !== COMMA) break;
    }
    const start = window.offset;
    let length: number;
    while ((length = wordLength(window.bytes, window.at, window.filled)) < 0) {
      if (window.isLast) {
        length = window.filled - window.at;
        break;
      }
      if (!await window.refill()) {
        const limit = withThousands(LIMITS.lineBytes);
        throw await scanner.error(`found a word past the limit of ${limit} bytes`);
      }
    }
    const text = decodeText(window.bytes.subarray(window.at, window.at += length));
    if (text[0] !== '"' && text[0] !== "'") return { text, key: text.toUpperCase(), start };
    if (text.length < 2 || !text.endsWith(text[0])) {
      throw await scanner.error(
        `the text ${quoted(text.slice(1).trim())} has no closing quote`,
        start,
      );
    }
    return { text: text.slice(1, -1).replace(/\\(["\\])/g, "$1"), key: "", start };
  }

  async peek(): Promise<Word | undefined> {
    const word = await this.next();
    if (word) this.scanner.seek(word.start);
    return word;
  }

  /** How many numbers the next line of them has. Nothing is passed. */
  async firstRowLength(): Promise<number> {
    const { scanner, scanner: { offset } } = this;
    let word: Word | undefined;
    while ((word = await this.next()) && !isNumber(word)) if (word.key === "=") await this.next();
    const bytes = word && await readBytes(scanner.window.source, word.start, LONGEST_ROW);
    scanner.seek(offset);
    return bytes ? decodeText(bytes).split(/[\r\n#]/, 1)[0].match(/[^\s,]+/g)!.length : 0;
  }

  /** Passes an `=`, if one follows. */
  async acceptEquals(): Promise<boolean> {
    if ((await this.peek())?.key !== "=") return false;
    await this.next();
    return true;
  }

  /** The word after a key and its `=`. */
  async value(key: string): Promise<Word> {
    await this.acceptEquals();
    const word = await this.next();
    if (word && word.key !== "=") return word;
    throw await this.unexpected(`the value of ${key}`, word);
  }

  unexpected(expected: string, found: Word | undefined): Promise<InputError> {
    const shown = found ? quoted(found.text) : "the end of the file";
    return this.scanner.error(`expected ${expected}, found ${shown}`, found?.start);
  }
}

/** -1 if it may go on past `end`. Brackets hold blanks and commas, and a quote ends with its line. */
function wordLength(bytes: Uint8Array, start: number, end: number): number {
  const first = bytes[start];
  if (first === EQUALS) return 1;
  if (first === QUOTE || first === APOSTROPHE) {
    for (let at = start + 1; at < end; at++) {
      if (bytes[at] === first || bytes[at] === LINE_FEED) return at + 1 - start;
      if (bytes[at] === BACKSLASH) at++;
    }
    return -1;
  }
  for (let at = start, depth = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === 40 || byte === 91) depth++;
    else if (depth > 0) {
      if ((byte === 41 || byte === 93) && --depth === 0 && (first === 40 || first === 91)) {
        return at + 1 - start;
      }
    } else if (byte <= 32 || byte === COMMA || byte === EQUALS || byte === QUOTE) return at - start;
  }
  return -1;
}
