/**
 * The results file, which lists the times and the files of each variable. EnSight5, its measured
 * particles and Movie.BYU have the plain form; PLOT3D and FAST add where in a file a variable is.
 */

import type { Head } from "../../../codec/format.ts";
import type { NameRules } from "../../../codec/holds.ts";
import { oneWord, withinBytes } from "../../../codec/names.ts";
import { headOf } from "../../../codec/sniff.ts";
import { MisfitError } from "../../../io/errors.ts";
import { refuseUtf16, type Source } from "../../../io/source.ts";
import { Scanner } from "../../../io/text/scanner.ts";
import { quoted } from "../../../io/wording.ts";
import { readSteps, stepLines, type Steps } from "./steps.ts";

/** What changes with time, in the order of the file's flag. */
const CHANGES = ["nothing", "cells", "coordinates"] as const;

export interface ResultsFile {
  readonly changing: typeof CHANGES[number];
  readonly steps: Steps;
  /** The name of the geometry's files, with wildcards. Measured particles always have one. */
  readonly geometry?: string;
  readonly variables: readonly ResultVariable[];
}

export interface ResultVariable {
  readonly name: string;
  readonly kind: "scalar" | "vector";
  /** The name of its files, with wildcards. */
  readonly file: string;
  readonly location?: Location;
}

/** Where a variable is in a PLOT3D solution (`S`) or function (`F`) file. */
export interface Location {
  readonly type: "S" | "F";
  /** For each component its array, from 1; 0 for a component that is zero. */
  readonly arrays: readonly number[];
}

/** A description has at most 19 characters, no operator among them, and no digit first. */
export const VARIABLE_NAMES: NameRules = {
  clean: (name) =>
    withinBytes(oneWord(name).replace(/[-()[\]+@!*$#^/]/g, "_").replace(/^(?=\d)/, "_"), 19),
  unique: true,
};

/** Three counts, the third a flag, and the count of steps; then times, and a name with letters. */
export function looksLikeResults({ text }: Head): boolean {
  const body = text.replace(/(?:^|\s)#.*/g, "");
  return /^\s*\d+[\s,]+\d+[\s,]+[012][\s,]+-?\d+[\s,]/.test(body) &&
    (/[^-+.,\s\ded]/i.test(body.replace(/\d\*[-+.\d]|nan|inf(?:inity)?/gi, "")) ||
      /^\s*0[\s,]+0\s/.test(body));
}

/** Many solvers give the suffix `.res` to their residuals or restart files. */
async function refuseForeign(source: Source): Promise<void> {
  const { bytes, text } = await headOf(source);
  refuseUtf16(source, bytes);
  const words = text.replace(/(?:^|\s)#.*/g, "").match(/[^\s,]+/g) ?? [];
  const word = words.slice(0, 3).find((word) => !/^[-+]?\d+(?:\*\d*)?$/.test(word));
  if (word === undefined) return;
  const found = bytes.includes(0) ? "binary data" : quoted(word);
  const reason = `expected the three counts that start EnSight's results file, found ${found}`;
  throw new MisfitError(source.name, { line: 1 }, reason);
}

export async function readResults(source: Source): Promise<ResultsFile> {
  await refuseForeign(source);
  const scanner = await Scanner.open(source, { comment: "#", listDirected: true });
  const scalars = await scanner.count("r", "scalar variables");
  const vectors = await scanner.count("r", "vector variables");
  const flag = await scanner.int("the flag for changing geometry");
  const changing = CHANGES[flag];
  if (!changing) {
    throw await scanner.error(
      `expected 0, 1 or 2 as the flag for changing geometry, found ${flag}`,
    );
  }
  const steps = await readSteps(scanner);
  const geometry = await readGeometryName(scanner, changing !== "nothing");
  const variables: ResultVariable[] = [];
  for (let i = 0; i < scalars + vectors; i++) {
    variables.push(await readVariable(scanner, i < scalars ? "scalar" : "vector"));
  }
  if (!await scanner.atEnd()) {
    throw await scanner.unexpected("the end of the file after the variables that line 1 counts");
  }
  return { changing, steps, geometry, variables };
}

/** A name alone on its line is the geometry's, whatever the flag: measured particles have it so. */
async function readGeometryName(scanner: Scanner, needed: boolean): Promise<string | undefined> {
  await scanner.atEnd();
  const offset = scanner.offset;
  const words = wordsOf(await scanner.nextLine());
  if (words.length === 1) return words[0];
  scanner.seek(offset);
  if (needed) throw await scanner.unexpected("the name of the geometry's files, alone on its line");
  return undefined;
}

async function readVariable(
  scanner: Scanner,
  kind: ResultVariable["kind"],
): Promise<ResultVariable> {
  const expected = `the file name and the description of a ${kind} variable`;
  if (await scanner.atEnd()) throw await scanner.unexpected(expected);
  const offset = scanner.offset;
  const line = await scanner.nextLine() ?? "";
  const refuse = (what: string) => scanner.error(`expected ${what}, found ${quoted(line)}`, offset);
  const [file, ...words] = wordsOf(line);
  if (words.length === 0) throw await refuse(expected);
  if (!/^[sf] \d+\b/i.test(words.join(" "))) return { name: words.join(" "), kind, file };

  const width = kind === "scalar" ? 1 : 3;
  const arrays = words.slice(1, 1 + width).map((word) => /^\d{1,9}$/.test(word) ? +word : NaN);
  const name = words.slice(1 + width).join(" ");
  if (!name || /^\d+ /.test(name) || arrays.some(Number.isNaN)) {
    const numbers = kind === "scalar" ? "one number" : "three numbers";
    throw await refuse(`a ${kind} variable: a file name, S or F, ${numbers} and a description`);
  }
  return { name, kind, file, location: { type: /s/i.test(words[0]) ? "S" : "F", arrays } };
}

function wordsOf(line = ""): string[] {
  return line.replace(/\s#.*/, "").match(/\S+/g) ?? [];
}

export function variableLine({ file, location, name }: ResultVariable): string {
  return [file, ...location ? [location.type, ...location.arrays] : [], name].join(" ");
}

/** Names and file names must be single words; `VARIABLE_NAMES` has the rule for the first. */
export function resultsText({ changing, steps, geometry, variables }: ResultsFile): string {
  const [scalars, vectors] = ["scalar", "vector"]
    .map((kind) => variables.filter((variable) => variable.kind === kind));
  return [
    `${scalars.length} ${vectors.length} ${CHANGES.indexOf(changing)}`,
    ...stepLines(steps),
    ...geometry === undefined ? [] : [geometry],
    ...[...scalars, ...vectors].map(variableLine),
    "",
  ].join("\n");
}
