/** Reads the solids of an ASCII STL. */

import type { ByteWindow } from "../../io/byte_window.ts";
import type { Source } from "../../io/source.ts";
import { parseReals } from "../../io/text/parse_numbers.ts";
import { Scanner } from "../../io/text/scanner.ts";
import type { Solid, Solids } from "./layout.ts";

const SPACE = 32, LOWER_CASE = 32;

/** The normal is skipped unparsed, since real files have `-1.#IND` and the like there. */
const ANY_WORD = "*", POINT = "xyz";
const FACET: readonly string[] = [
  ...["facet", "normal", ANY_WORD, ANY_WORD, ANY_WORD, "outer", "loop"],
  ...["vertex", POINT, "vertex", POINT, "vertex", POINT, "endloop", "endfacet"],
];

export async function readText(source: Source): Promise<Solids> {
  const scanner = await Scanner.open(source);
  // No facet is shorter than its words, and memory that is never touched costs nothing.
  const corners = new Float64Array(9 * Math.ceil(source.size / FACET.join(" ").length));
  const solids: Solid[] = [];
  let count = 0;
  do {
    await expectWord(scanner, "solid");
    const name = (await scanner.line() ?? "").trim();
    const start = count;
    for (;; count++) {
      count = parseFacets(scanner.window, corners, count);
      const word = (await scanner.peekWord())?.toLowerCase();
      if (word === "endsolid" || word === "end") break;
      if (word !== "facet") throw await scanner.unexpected('"facet" or "endsolid"');
      await readFacet(scanner, corners.subarray(9 * count, 9 * count + 9));
    }
    await scanner.line();
    solids.push({ name, start, end: count });
  } while (!await scanner.atEnd());
  return { corners: corners.subarray(0, 9 * count), solids };
}

async function expectWord(scanner: Scanner, word: string): Promise<void> {
  const found = (await scanner.peekWord())?.toLowerCase();
  if (found === undefined || (word !== ANY_WORD && found !== word)) {
    throw await scanner.unexpected(word === ANY_WORD ? "a facet's normal" : `"${word}"`);
  }
  await scanner.word();
}

async function readFacet(scanner: Scanner, corners: Float64Array): Promise<void> {
  let at = 0;
  for (const word of FACET) {
    if (word === POINT) await scanner.fillRows(corners.subarray(at, at += 3), "rrr", "a vertex");
    else await expectWord(scanner, word);
  }
}

/** Takes plain facets for as long as they are whole in the window, and returns how far it got. */
function parseFacets(window: ByteWindow, corners: Float64Array, count: number): number {
  for (let start = window.at;; start = window.at, count++) {
    for (let i = 0, to = 9 * count; i < FACET.length; i++) {
      const isRead = FACET[i] === POINT
        ? parseReals(window, window.filled, corners, to, to += 3) === to
        : skipWord(window, FACET[i]);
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
