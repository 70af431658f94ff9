/** The words, strings and punctuation of an OpenFOAM file. */

import type { ByteWindow } from "../../io/byte_window.ts";
import type { InputError } from "../../io/errors.ts";
import { LIMITS } from "../../io/limits.ts";
import { decodeText } from "../../io/source.ts";
import { numbersInWord } from "../../io/text/number_words.ts";
import type { Scanner } from "../../io/text/scanner.ts";
import { quoted, unquoted, withThousands } from "../../io/wording.ts";

const SPACE = 32, QUOTE = 34, OPEN = 40, CLOSE = 41, STAR = 42, SLASH = 47, BACKSLASH = 92;
const HASH = 35, DOLLAR = 36, OPEN_BRACE = 123, CLOSE_BRACE = 125;
const PUNCTUATION: readonly number[] = Array.from("(){}[];", (mark) => mark.charCodeAt(0));

export class Tokens {
  readonly window: ByteWindow;
  /** Where the token last read starts. */
  start = 0;
  /**
   * Makes an error at a byte offset: with its line, until a header says that the file is binary.
   */
  locate: (reason: string, offset: number) => Promise<InputError>;
  readonly #scanner: Scanner;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
    this.window = scanner.window;
    this.locate = (reason, offset) => scanner.error(reason, offset);
  }

  /** An error at the token last read. */
  error(reason: string): Promise<InputError> {
    return this.locate(reason, this.start);
  }

  unexpected(expected: string, found: string | undefined): Promise<InputError> {
    const shown = found === undefined ? "the end of the file" : quoted(found);
    const hint = /^[-+]?\d+,\d/.test(found ?? "")
      ? ", which has a decimal comma; save the file with points"
      : /^[#$]/.test(found ?? "")
      ? "; meshpipe does not expand directives and macros"
      : "";
    return this.error(`expected ${expected}, found ${shown}${hint}`);
  }

  /** A string keeps its quotes. Undefined at the end of the file. */
  async next(): Promise<string | undefined> {
    const { window } = this;
    const ended = await this.#skipComments();
    this.start = window.offset;
    if (ended) return undefined;
    let length: number;
    while ((length = tokenLength(window)) < 0) {
      if (!await window.refill()) {
        throw await this.error(
          `found a word past the limit of ${withThousands(LIMITS.lineBytes)} bytes`,
        );
      }
    }
    return decodeText(window.bytes.subarray(window.at, window.at += length));
  }

  async peek(): Promise<string | undefined> {
    const token = await this.next();
    this.window.seek(this.start);
    return token;
  }

  /** Reads the next token only if it is this one. */
  async accept(token: string): Promise<boolean> {
    if (await this.next() === token) return true;
    this.window.seek(this.start);
    return false;
  }

  async expect(token: string, purpose: string): Promise<void> {
    const found = await this.next();
    if (found !== token) throw await this.unexpected(`"${token}" ${purpose}`, found);
  }

  async expectEnd(): Promise<void> {
    await this.accept(";");
    const found = await this.next();
    if (found !== undefined) throw await this.unexpected("the end of the file", found);
  }

  /** A keyword or a name, without any quotes. */
  async name(what: string): Promise<string> {
    const token = await this.next();
    if (token === undefined || /^[(){}[\];#$]/.test(token)) {
      throw await this.unexpected(what, token);
    }
    return unquoted(token);
  }

  async integer(what: string): Promise<number> {
    const token = await this.next();
    if (!/^[-+]?\d{1,20}$/.test(token ?? "")) throw await this.unexpected(what, token);
    return Number(token);
  }

  async real(what: string): Promise<number> {
    const token = await this.next();
    const numbers = token === undefined ? undefined : numbersInWord(token, false);
    if (numbers?.length !== 1) throw await this.unexpected(what, token);
    return numbers[0].value;
  }

  /** The value of an entry as text: up to its `;`, which is passed, or a whole `{ }`. */
  async value(key: string): Promise<string> {
    const tokens: string[] = [];
    for (let depth = 0;;) {
      const token = await this.next();
      if (token === undefined || /^[#$]/.test(token) || (token === "}" && depth === 0)) {
        throw await this.unexpected(`the value of ${quoted(key)} and a ";"`, token);
      }
      if (token === ";" && depth === 0) break;
      tokens.push(token);
      if (token === "{") depth++;
      if (token === "}" && --depth === 0 && tokens[0] === "{") break;
    }
    return joinTokens(tokens);
  }

  /** Reads `{ key value; … }`. `entry` is given each key, and must read its value. */
  async dictionary(what: string, entry: (key: string) => Promise<void>): Promise<void> {
    await this.expect("{", `to open ${what}`);
    while (!await this.accept("}")) {
      if (!await this.accept(";")) await entry(await this.name(`a keyword or "}" in ${what}`));
    }
  }

  /** Says whether the file ends after them. */
  async #skipComments(): Promise<boolean> {
    const { window } = this;
    while (!await this.#scanner.atEnd()) {
      if (window.bytes[window.at] !== SLASH || !await window.ensure(2)) return false;
      if (window.bytes[window.at + 1] === SLASH) await this.#scanner.line();
      else if (window.bytes[window.at + 1] === STAR) await this.#skipBlockComment();
      else return false;
    }
    return true;
  }

  async #skipBlockComment(): Promise<void> {
    const { window } = this;
    this.start = window.offset;
    for (window.at += 2; await window.ensure(2);) {
      for (; window.at + 1 < window.filled; window.at++) {
        if (window.bytes[window.at] !== STAR || window.bytes[window.at + 1] !== SLASH) continue;
        window.at += 2;
        return;
      }
    }
    throw await this.error("the comment that starts here has no end");
  }
}

export function joinTokens(tokens: readonly string[]): string {
  return tokens.map((token, i) => i > 0 && isSpaced(tokens[i - 1], token) ? ` ${token}` : token)
    .join("");
}

/** As OpenFOAM prints them: `2(wall hot)`. */
function isSpaced(before: string, token: string): boolean {
  return before !== "(" && token !== ")" && before !== "[" && token !== "]" && token !== ";" &&
    !(token === "(" && /^\d+$/.test(before));
}

/** The length of the token that starts here, or -1 if it may go on past the window. */
function tokenLength({ bytes, at: start, filled, isLast }: ByteWindow): number {
  const first = bytes[start];
  if (PUNCTUATION.includes(first)) return 1;
  if ((first === HASH || first === DOLLAR) && bytes[start + 1] === OPEN_BRACE) {
    // Verbatim text ends with `#}`, and a macro with the brace that matches.
    for (let at = start + 2, depth = 1; at < filled; at++) {
      if (bytes[at] === OPEN_BRACE) depth++;
      if (bytes[at] !== CLOSE_BRACE) continue;
      if (first === HASH ? bytes[at - 1] === HASH : --depth === 0) return at + 1 - start;
    }
    return isLast ? filled - start : -1;
  }
  // A word may hold brackets that close, as `wall(2)` does; `4(` is a count and then a list.
  const isWord = first > 57;
  for (let at = start + 1, depth = 0; at < filled; at++) {
    const byte = bytes[at];
    if (first === QUOTE) {
      if (byte === QUOTE) return at + 1 - start;
      if (byte === BACKSLASH) at++;
    } else if (byte === OPEN && isWord) depth++;
    else if (byte === CLOSE && depth > 0) depth--;
    else if (byte <= SPACE || byte === QUOTE || PUNCTUATION.includes(byte)) return at - start;
    else if (byte === SLASH && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR)) {
      return at - start;
    }
  }
  return isLast ? filled - start : -1;
}
