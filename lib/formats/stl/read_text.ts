/** Reads the solids of an ASCII STL. */

import type { ReadContext } from "../../codec/format.ts";
import { passOverStrayText } from "../../codec/kit/stray_text.ts";
import type { ByteWindow } from "../../io/byte_window.ts";
import type { Source } from "../../io/source.ts";
import { parseReals } from "../../io/text/parse_numbers.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import type { Solid, Solids } from "./layout.ts";

const SPACE = 32, LOWER_CASE = 32, NINE = 57;

/** The normal is skipped unparsed, since real files have `-1.#IND` and the like there. */
const ANY_WORD = "*", POINT = "xyz", NUMBERS = "#";
const SHORTEST_FACET = "facet outerloop".length + 3 * " vertex 0 0 0".length;
const KEYWORDS = ["SOLID", "FACET", "VERTEX"];

export interface TextSolids extends Solids {
  readonly hasColours: boolean;
}

export async function readText(source: Source, context: ReadContext): Promise<TextSolids> {
  const scanner = await Scanner.open(source);
  const reader = new SolidReader(scanner, context);
  const solids = [await reader.solid()];
  while (!await scanner.atEnd()) {
    const word = await reader.peek();
    if (word === "solid") solids.push(await reader.solid());
    else if (word?.startsWith("endsolid")) await scanner.line();
    else if (await passOverStrayText(scanner, KEYWORDS, context)) break;
    else throw await scanner.unexpected('"solid"');
  }
  const { corners, count, hasColours } = reader;
  return { corners: corners.subarray(0, 9 * count), solids, hasColours };
}

class SolidReader {
  readonly corners: Float64Array;
  count = 0;
  hasColours = false;
  /** The words of the last facet that was read one by one, which the next ones mostly repeat. */
  #pattern: string[] = [];

  constructor(readonly scanner: Scanner, readonly context: ReadContext) {
    // Memory that is never touched costs nothing.
    this.corners = new Float64Array(9 * Math.ceil(scanner.window.source.size / SHORTEST_FACET));
  }

  async peek(): Promise<string | undefined> {
    return (await this.scanner.peekWord())?.toLowerCase();
  }

  async solid(): Promise<Solid> {
    const { scanner } = this;
    await this.#expect("solid");
    const name = (await scanner.line() ?? "").trim();
    const start = this.count;
    for (;;) {
      await this.#skipClosingWords();
      if (await this.peek() !== "facet") break;
      await this.#facet();
      await this.#skipClosingWords();
      this.count = parseFacets(scanner.window, this.#pattern, this.corners, this.count);
    }
    await this.#endSolid(name, this.count === start);
    return { name, start, end: this.count };
  }

  async #endSolid(name: string, isEmpty: boolean): Promise<void> {
    const { scanner } = this;
    const { window } = scanner;
    const word = await this.peek();
    // Some programs write the first and the last line twice.
    if (word === "solid" && isEmpty) return;
    const { offset } = scanner;
    const isEndLine = word === "end" || word?.startsWith("endsolid");
    if (isEndLine) {
      const line = await scanner.line() ?? "";
      const isLast = window.remaining <= 0 && window.bytes[window.at - 1] >= SPACE;
      if (!isLast || !isCutEndLine(line, name)) return;
    }
    // Only after a closed facet can the triangles so far be trusted.
    const isClosed = isEmpty ? isEndLine : /facet$|#/.test(this.#pattern.at(-1) ?? "");
    if (!isClosed || !(isEndLine || word === undefined || word === "solid")) {
      scanner.seek(offset);
      throw await scanner.unexpected('"facet" or "endsolid"');
    }
    const solid = name ? `the solid ${quoted(name)}` : "a solid";
    this.context.unread(
      `${window.source.name} seems cut short: ${solid} lacks a whole "endsolid" line`,
      "cells",
    );
  }

  async #facet(): Promise<void> {
    const { scanner } = this;
    this.#pattern = [];
    await this.#expect("facet");
    await this.#take("normal");
    for (let k = 0; k < 3 && !/^(?:outer|vertex|$)/.test(await this.peek() ?? ""); k++) {
      await scanner.word();
      this.#pattern.push(ANY_WORD);
    }
    if (!await this.#take("outerloop")) {
      await this.#expect("outer");
      await this.#expect("loop");
    }
    for (let k = 0, at = 9 * this.count++; k < 3; k++) {
      await this.#expect("vertex");
      await scanner.fillRows(this.corners.subarray(at, at += 3), "rrr", "a vertex");
      this.#pattern.push(POINT);
    }
    if (await this.peek() === "vertex") throw await scanner.unexpected('"endloop"');
  }

  /** `endloop` and `endfacet`, which may be split or left out, and colours. */
  async #skipClosingWords(): Promise<void> {
    const { scanner } = this;
    for (;;) {
      if (await this.#take("endloop", "endfacet")) continue;
      if (await this.#take("color", "colour")) {
        this.hasColours = true;
        while (/^[-+.\d]/.test(await this.peek() ?? "")) await scanner.word();
        this.#pattern.push(NUMBERS);
        continue;
      }
      const { offset } = scanner;
      if (!await this.#take("end")) return;
      if (await this.#take("loop", "facet")) continue;
      this.#pattern.pop();
      return scanner.seek(offset);
    }
  }

  async #take(...choices: string[]): Promise<boolean> {
    const found = await this.peek();
    // The literal goes into the pattern, since literals compare faster than text from the file.
    const word = choices.find((choice) => choice === found);
    if (word === undefined) return false;
    await this.scanner.word();
    this.#pattern.push(word);
    return true;
  }

  async #expect(word: string): Promise<void> {
    if (!await this.#take(word)) throw await this.scanner.unexpected(`"${word}"`);
  }
}

/** For a line with no line end. The name may be left out, or be any other, but not half there. */
function isCutEndLine(line: string, name: string): boolean {
  const repeated = /^end\s*solid(.*)/i.exec(line)?.[1].trim();
  if (repeated === undefined) return true;
  return repeated !== "" && repeated !== name && name.startsWith(repeated);
}

/** Takes facets for as long as they fit the pattern and the window, and returns how far it got. */
function parseFacets(
  window: ByteWindow,
  pattern: readonly string[],
  corners: Float64Array,
  count: number,
): number {
  for (let start = window.at;; start = window.at, count++) {
    for (let i = 0, to = 9 * count; i < pattern.length; i++) {
      const isRead = pattern[i] === POINT
        ? parseReals(window, window.filled, corners, to, to += 3) === to
        : pattern[i] === NUMBERS
        ? skipNumbers(window)
        : skipWord(window, pattern[i]);
      if (isRead && window.at < window.filled) continue;
      window.at = start;
      return count;
    }
  }
}

function skipWord(window: ByteWindow, word: string): boolean {
  const { bytes, filled } = window;
  let at = window.at;
  while (at < filled && bytes[at] <= SPACE) at++;
  if (word === ANY_WORD) { while (bytes[at] > SPACE) at++; }
  else {
    for (let k = 0; k < word.length; k++) {
      if ((bytes[at++] | LOWER_CASE) !== word.charCodeAt(k)) return false;
    }
  }
  window.at = at;
  return bytes[at] <= SPACE;
}

/** Goes to the next word that starts with a letter. */
function skipNumbers(window: ByteWindow): boolean {
  const { bytes, filled } = window;
  let at = window.at;
  while (at < filled && (bytes[at] <= NINE || bytes[at - 1] > SPACE)) at++;
  window.at = at;
  return true;
}
