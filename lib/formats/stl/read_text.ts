/** Reads the solids of an ASCII STL. */

import type { ReadContext } from "../../codec/format.ts";
import { passOverStrayText } from "../../codec/kit/stray_text.ts";
import type { Source } from "../../io/source.ts";
import { Scanner } from "../../io/text/scanner.ts";
import { quoted } from "../../io/wording.ts";
import { BATCH_TRIANGLES, CornerJoiner } from "./corners.ts";
import { ANY_WORD, NUMBERS, parseFacets, POINT, stepsOf } from "./facet_pattern.ts";
import type { Solid, Solids } from "./layout.ts";

const SPACE = 32;

const SHORTEST_FACET = "facet outerloop".length + 3 * " vertex 0 0 0".length;
/** In bytes, with seven digits to a number. */
const USUAL_FACET = 256;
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
  return { mesh: reader.corners.mesh(), solids, hasColours: reader.hasColours };
}

class SolidReader {
  readonly corners: CornerJoiner;
  hasColours = false;
  /** The words of the last facet that was read one by one, which the next ones mostly repeat. */
  #pattern: string[] = [];

  constructor(readonly scanner: Scanner, readonly context: ReadContext) {
    const { size } = scanner.window.source;
    this.corners = new CornerJoiner(Math.ceil(size / SHORTEST_FACET), size / USUAL_FACET);
  }

  async peek(): Promise<string | undefined> {
    return (await this.scanner.peekWord())?.toLowerCase();
  }

  async solid(): Promise<Solid> {
    const { scanner, corners } = this;
    await this.#expect("solid");
    const name = (await scanner.line() ?? "").trim();
    const start = corners.triangleCount;
    for (;;) {
      await this.#skipClosingWords();
      if (await this.peek() !== "facet") break;
      await this.#facet();
      await this.#skipClosingWords();
      const steps = stepsOf(this.#pattern);
      for (let count = BATCH_TRIANGLES; count === BATCH_TRIANGLES;) {
        corners.add(count = parseFacets(scanner.window, steps, corners.batch));
      }
    }
    const end = corners.triangleCount;
    await this.#endSolid(name, end === start);
    return { name, start, end };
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
    for (let at = 0; at < 9;) {
      await this.#expect("vertex");
      await scanner.fillRows(this.corners.batch.subarray(at, at += 3), "rrr", "a vertex");
      this.#pattern.push(POINT);
    }
    this.corners.add(1);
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
    const word = await this.peek();
    if (word === undefined || !choices.includes(word)) return false;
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
