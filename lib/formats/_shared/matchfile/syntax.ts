/** The text of a periodic matchfile: one transform, and the nodes that it takes to one another. */

import type { Head } from "../../../codec/format.ts";
import type { Source } from "../../../io/source.ts";
import { realText } from "../../../io/text/print_numbers.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { quoted } from "../../../io/wording.ts";

export type Axis = 0 | 1 | 2;

export type Periodicity =
  | { readonly translation: readonly number[] }
  | { readonly axis: Axis; readonly degrees: number };

export interface Matchfile {
  readonly periodicity: Periodicity;
  /** The id of a node of face 1, then that of its image on face 2, for each pair. */
  readonly pairs: Float64Array;
  readonly blocks: readonly BlockMatch[];
}

/** In these structured blocks, from 1, face 1 is the first plane of an axis and face 2 the last. */
export interface BlockMatch {
  readonly first: number;
  readonly last: number;
  readonly axis: Axis;
}

/** A matchfile as it was read, which can tell where a fault in it is. */
export interface LocatedMatchfile extends Matchfile {
  /** It has a count of pairs, which may be 0. */
  readonly hasCount: boolean;
  errorAtId(reason: string, index: number): Promise<Error>;
  errorAtBlocks(reason: string, index: number): Promise<Error>;
}

export function looksLikeMatchfile({ text }: Head): boolean {
  return /^\s*(?:#.*\s+)*(?:rotate_[xyz]|translate)\s+[-+.\d]/i.test(text);
}

export async function readMatchfile(source: Source): Promise<LocatedMatchfile> {
  const scanner = await Scanner.open(source, { comment: "#", listDirected: true });
  const periodicity = await readPeriodicity(scanner);
  const hasCount = /^[-+\d]/.test(await scanner.peekWord() ?? "");
  const count = hasCount ? await scanner.count("ii", "node pairs") : 0;
  const pairsOffset = scanner.offset;
  const pairs = await readIds(scanner, 2 * count);
  const blocks: BlockMatch[] = [];
  const offsets: number[] = [];
  while (!await scanner.atEnd()) {
    offsets.push(scanner.offset);
    blocks.push(await readBlockMatch(scanner));
  }
  return {
    periodicity,
    pairs,
    blocks,
    hasCount,
    errorAtId: (reason, index) => scanner.errorAtValue(reason, pairsOffset, index, "r"),
    errorAtBlocks: (reason, index) => scanner.error(reason, offsets[index]),
  };
}

async function readPeriodicity(scanner: Scanner): Promise<Periodicity> {
  const keyword = (await scanner.peekWord())?.toLowerCase() ?? "";
  const axis = ["rotate_x", "rotate_y", "rotate_z"].indexOf(keyword);
  if (axis < 0 && keyword !== "translate") {
    throw await scanner.unexpected("rotate_x, rotate_y, rotate_z or translate");
  }
  await scanner.word();
  const values = await scanner.reals(axis < 0 ? 3 : 1, axis < 0 ? "dx dy dz" : "the angle");
  if (!values.every(Number.isFinite)) throw await scanner.error("expected a finite transform");
  return axis < 0 ? { translation: [...values] } : { axis: axis as Axis, degrees: values[0] };
}

/** Ids are integers, so a comma between two is no decimal comma. */
async function readIds(scanner: Scanner, count: number): Promise<Float64Array> {
  return Float64Array.from(await scanner.ints(count, "the node ids of the pairs"));
}

async function readBlockMatch(scanner: Scanner): Promise<BlockMatch> {
  const offset = scanner.offset;
  const line = await scanner.nextLine() ?? "";
  const [, first, last, axis] =
    /^blocks\s+(\d{1,9})\s+(\d{1,9})\s+([ijk])\s*(?:#.*)?$/i.exec(line) ?? [];
  if (axis && +first >= 1 && +first <= +last) {
    return { first: +first, last: +last, axis: "ijk".indexOf(axis.toLowerCase()) as Axis };
  }
  const reason = 'expected "blocks", a first and a last block, and i, j or k, ' +
    `found ${quoted(line)}`;
  throw await scanner.error(reason, offset);
}

/** "rotate_z 45", with `separator` after the keyword. */
export function periodicityText(periodicity: Periodicity, separator = " "): string {
  return "axis" in periodicity
    ? `rotate_${"xyz"[periodicity.axis]}${separator}${realText(periodicity.degrees)}`
    : `translate${separator}${periodicity.translation.map(realText).join(" ")}`;
}

export function matchfileText({ periodicity, pairs, blocks }: Matchfile): string {
  const lines = [periodicityText(periodicity, "\n")];
  if (pairs.length > 0 || blocks.length === 0) lines.push(String(pairs.length / 2));
  for (let at = 0; at < pairs.length; at += 2) lines.push(`${pairs[at]} ${pairs[at + 1]}`);
  for (const { first, last, axis } of blocks) lines.push(`blocks ${first} ${last} ${"ijk"[axis]}`);
  return `${lines.join("\n")}\n`;
}
