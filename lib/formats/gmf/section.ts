/** A keyword as it stands in a file: what its header says, and where its records are. */

import type { InputError } from "../../io/errors.ts";
import type { NumberReader } from "../../io/number_reader.ts";
import { withThousands } from "../../io/wording.ts";
import type { FieldKind } from "../../mesh/model.ts";
import type { Keyword } from "./keywords.ts";

/** The most numbers in one record of a solution. */
const WIDEST_RECORD = 1 << 16;

/** By their number in a solution's header, less 1. */
export const SOLUTION_KINDS = ["scalar", "vector", "symmetric", "tensor"] as const;

export interface SolutionHeader {
  /** The kind of each field. */
  readonly kinds: readonly (typeof SOLUTION_KINDS)[number][];
  /**
   * Of an `HOSolAt` keyword: the degree of the solution, and the nodes that each cell has for it.
   */
  readonly highOrder?: { readonly degree: number; readonly nodes: number };
}

/** What is known of a keyword's records without reading them. */
export interface Heading {
  readonly keyword: Keyword;
  readonly count: number;
  /** The items of a record, as in `rrri`. It is `?` for data that can only be copied. */
  readonly layout: string;
  readonly solution?: SolutionHeader;
}

export interface Section extends Heading {
  /** Shared by the sections of a file. */
  readonly reader: NumberReader;
  readonly dimension: number;
  /** The offsets of the keyword itself and of its first record. */
  readonly at: number;
  readonly start: number;
  /** Where the data ends. Text has this only where the layout is `?`. */
  readonly end?: number;
}

/** Steps through the keywords of a file. Records that the caller does not read are skipped. */
export interface SectionWalker {
  readonly reader: NumberReader;
  /** Undefined at the end. The keywords that only say how to read the others are not returned. */
  next(): Promise<Section | undefined>;
  /** 0 until the file has given it. */
  readonly dimension: number;
  /** How many `next` has returned. */
  readonly keywords: number;
  /** After the last keyword: whether there was an `End`, and the offset of anything after it. */
  readonly ending?: "none" | "end" | number;
}

/** The section's reader, at its first record. */
export function recordsOf({ reader, start }: Section): NumberReader {
  reader.seek(start);
  return reader;
}

export function errorIn({ reader, at }: Section, reason: string): Promise<InputError> {
  return reader.error(reason, at);
}

export function widthOf(kind: FieldKind, dimension: number): number {
  if (kind === "symmetric") return dimension * (dimension + 1) / 2;
  return kind === "tensor" ? dimension ** 2 : kind === "vector" ? dimension : 1;
}

export function solutionWidth({ kinds, highOrder }: SolutionHeader, dimension: number): number {
  return kinds.reduce((sum, kind) => sum + widthOf(kind, dimension), 0) * (highOrder?.nodes ?? 1);
}

export function dependsOnDimension({ record }: Keyword): boolean {
  return /[ds]/.test(record);
}

export function recordLayout({ record }: Keyword, dimension: number): string {
  return record.replaceAll("d", "r".repeat(dimension));
}

export async function readDimension(reader: NumberReader, earlier: number): Promise<number> {
  const dimension = await reader.int("the dimension");
  if (earlier ? dimension === earlier : dimension >= 1 && dimension <= 3) return dimension;
  const expected = earlier ? `${earlier}, as before` : "2 or 3";
  throw await reader.error(`expected a dimension of ${expected}, found ${dimension}`);
}

/** Reads what stands between a keyword and its records. `words` reads a solution's header. */
export async function readHeading(
  keyword: Keyword,
  dimension: number,
  reader: NumberReader,
  words: NumberReader = reader,
): Promise<Heading> {
  const { name } = keyword;
  if (!dimension && dependsOnDimension(keyword)) {
    throw await reader.error(`expected Dimension before ${name}`);
  }
  const count = keyword.single ? 1 : await reader.int(`the count of ${name}`);
  if (count < 0) throw await reader.error(`the count of ${name} is ${count}, which is negative`);
  if (keyword.record !== "s") return { keyword, count, layout: recordLayout(keyword, dimension) };
  const solution = await readSolutionHeader(words, keyword);
  const width = solutionWidth(solution, dimension);
  if (width < 1 || width > WIDEST_RECORD) {
    const expected = `from 1 to ${withThousands(WIDEST_RECORD)} numbers in a record of ${name}`;
    throw await reader.error(`expected ${expected}, found ${withThousands(width)}`);
  }
  return { keyword, count, layout: "r".repeat(width), solution };
}

async function readSolutionHeader(
  reader: NumberReader,
  { name, role }: Keyword,
): Promise<SolutionHeader> {
  const what = `the fields of ${name}`;
  const count = await reader.count("i", what);
  if (count > WIDEST_RECORD) {
    throw await reader.error(`${name} has more than ${withThousands(WIDEST_RECORD)} fields`);
  }
  const types = await reader.ints(count, `the types of ${what}`);
  const bad = types.find((type) => !SOLUTION_KINDS[type - 1]);
  if (bad !== undefined) {
    throw await reader.error(`expected a type from 1 to 4 for each of ${what}, found ${bad}`);
  }
  const kinds = Array.from(types, (type) => SOLUTION_KINDS[type - 1]);
  if (role !== "nodal") return { kinds };
  const [degree, nodes] = await reader.ints(2, `the degree and the nodes of ${name}`);
  return { kinds, highOrder: { degree, nodes } };
}
