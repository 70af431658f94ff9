/** Opens a file of either encoding, and gives scripts its keywords one by one. */

import { readBytes, type Source } from "../../io/source.ts";
import { BinaryWalker } from "./binary_walker.ts";
import { byteOrderOf } from "./encoding.ts";
import { keywordNamed } from "./keywords.ts";
import { readOpaque, readTable } from "./records.ts";
import type { Heading, SectionWalker, SolutionHeader } from "./section.ts";

export async function openWalker(source: Source): Promise<SectionWalker> {
  const order = byteOrderOf(await readBytes(source, 0, 4));
  return order
    ? BinaryWalker.open(source, order === "little")
    : (await import("./text_walker.ts")).TextWalker.open(source);
}

/** What the header of a GMF keyword says. */
export interface GmfKeywordInfo {
  readonly name: string;
  /** The number of records. */
  readonly count: number;
  /** A record's items: `i` an integer, `r` a real, `c` a string. `?` where they are not known. */
  readonly layout: string;
  readonly solution?: SolutionHeader;
}

/** The records of a GMF keyword as the file has them: indices count from 1. */
export interface GmfKeyword extends GmfKeywordInfo {
  /** The numbers of all records, one after another. */
  readonly values: Float64Array;
  /** Each record's string, where the layout has one. */
  readonly strings?: readonly string[];
  /** The data as it is, where the layout is `?`. */
  readonly bytes?: Uint8Array;
}

function infoOf({ keyword: { name }, count, layout, solution }: Heading): GmfKeywordInfo {
  return solution ? { name, count, layout, solution } : { name, count, layout };
}

/** The keywords of a mesh or solution file, in their order. */
export async function listKeywords(source: Source): Promise<GmfKeywordInfo[]> {
  const walker = await openWalker(source);
  const found: GmfKeywordInfo[] = [];
  for (let section; (section = await walker.next());) found.push(infoOf(section));
  return found;
}

/**
 * The first keyword of a name or a code, or undefined if the file has none. In a binary file the
 * records of the others are never read; in text those before it are skipped.
 */
export async function readKeyword(
  source: Source,
  wanted: string | number,
): Promise<GmfKeyword | undefined> {
  const name = typeof wanted === "string" ? keywordNamed(wanted).name : undefined;
  const walker = await openWalker(source);
  for (let section; (section = await walker.next());) {
    if (section.keyword.name !== name && section.keyword.code !== wanted) continue;
    if (section.layout === "?") {
      const { bytes } = await readOpaque(section);
      return { ...infoOf(section), values: new Float64Array(0), bytes };
    }
    const { values, strings } = await readTable(section);
    return { ...infoOf(section), values, ...strings && { strings } };
  }
  return undefined;
}
