/** The text of a boundary file (ENSBND): names, and then index ranges on structured blocks. */

import type { Head } from "../../../codec/format.ts";
import { oneLine, withinBytes } from "../../../codec/names.ts";
import { InputError, MisfitError } from "../../../io/errors.ts";
import { readText, type Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { END_MARK, END_NOTICE } from "../end_mark.ts";

export interface BoundaryFile {
  readonly names: readonly string[];
  readonly sections: readonly BoundarySection[];
}

export interface BoundarySection {
  /** Both count from 1. */
  readonly boundary: number;
  readonly block: number;
  /** imin imax jmin jmax kmin kmax, from 1. The far plane, `$`, is -1, and the one before it -2. */
  readonly range: readonly number[];
  /** Copies at steps of `delta` along i, j and k. Without `count`, as many as fit. */
  readonly repeat?: { readonly delta: readonly number[]; readonly count?: number };
  /** Where the file has it. */
  readonly line?: number;
}

const DIVIDER = /^BOUNDARIES$/i;
const COLUMNS = "bnd blk imin imax jmin jmax kmin kmax";

export function looksLikeBoundaries({ text }: Head): boolean {
  return /^\s*(?:#.*\s+)*ENSBND\b/i.test(text);
}

export async function readBoundaries(source: Source): Promise<BoundaryFile> {
  const lines = (await readText(source)).split(/\r\n?|\n/)
    .map((text, i) => ({ text: text.startsWith("#") ? "" : text.trim(), line: i + 1 }))
    .filter(({ text }) => text);
  const refuse = (line: number, reason: string) => new InputError(source.name, { line }, reason);
  const [first = { text: "", line: 1 }] = lines;
  if (!/^ENSBND\b/i.test(first.text)) {
    const reason = `expected ENSBND and a version, found ${quoted(first.text)}`;
    const isCut = "ENSBND".startsWith(first.text.toUpperCase());
    throw new (isCut ? InputError : MisfitError)(source.name, { line: first.line }, reason);
  }
  const divider = lines.findIndex(({ text }) => DIVIDER.test(text));
  if (divider < 0) {
    const { line } = lines[lines.length - 1];
    throw refuse(line, "expected BOUNDARIES after the names, found the end of the file");
  }
  const names = lines.slice(1, divider).map(({ text }) => text);
  const sections = lines.slice(divider + 1).filter(({ text }) => !text.startsWith("#"))
    .map(({ text, line }) => {
      const section = parseSection(text);
      if (!section) {
        throw refuse(
          line,
          `expected ${COLUMNS}, and perhaps di dj dk n_ins, found ${quoted(text)}`,
        );
      }
      if (!(section.boundary >= 1 && section.boundary <= names.length)) {
        const reason = `expected a boundary from 1 to ${names.length}, found ${section.boundary}`;
        throw refuse(line, reason);
      }
      return { ...section, line };
    });
  return { names, sections };
}

function parseSection(text: string): BoundarySection | undefined {
  const words = text.replace(/\s#.*/, "").trim().split(/[\s,]+/);
  const mayBeFar = (column: number) => (column >= 2 && column < 8) || column === 11;
  const isValid = (word: string, column: number) =>
    /^[-+]?\d{1,10}$/.test(word) || (word === "$" && mayBeFar(column));
  if (![8, 12].includes(words.length) || !words.every(isValid)) return undefined;
  const [boundary, block, ...rest] = words.map((word) => word === "$" ? -1 : Number(word));
  const delta = rest.slice(6, 9);
  const repeat = delta.some((step) => step !== 0)
    ? { delta, count: words[11] === "$" ? undefined : rest[9] }
    : undefined;
  return { boundary, block, range: rest.slice(0, 6), repeat };
}

/** A name has at most 79 characters, and must not read as a comment or as the divider. */
function nameLine(name: string): string {
  const line = oneLine(name);
  return withinBytes(line.startsWith("#") || DIVIDER.test(line) ? `_${line}` : line, 79);
}

export function boundariesText({ names, sections }: BoundaryFile): string {
  const rows = sections.map(({ boundary, block, range, repeat }) =>
    [boundary, block, ...range, ...repeat ? [...repeat.delta, repeat.count ?? "$"] : []].join(" ")
  );
  const head = ["ENSBND 1.00", ...names.map(nameLine), "BOUNDARIES", END_NOTICE, `#${COLUMNS}`];
  return [...head, ...rows, END_MARK, ""].join("\n");
}
