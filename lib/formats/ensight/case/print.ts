/** Prints the case file of EnSight Gold and EnSight6. */

import { realText } from "../../../io/text/print_numbers.ts";
import { END_MARK, END_NOTICE } from "../../_shared/end_mark.ts";
import { LONGEST_LINE } from "../../_shared/short_names.ts";
import { hasWildcards } from "../../_shared/wildcards.ts";
import {
  type Case,
  type Constant,
  type FileName,
  type Materials,
  MOTION_COMMENT,
  type TimeSet,
  type Variable,
  VARIABLE_KINDS,
  VARIABLE_PLACES,
} from "./model.ts";

/** A list that goes on in further lines where one would be too long. */
function wrapped(start: string, words: readonly (string | number)[]): string {
  const lines = [start];
  for (const word of words) {
    const longer = `${lines[lines.length - 1]} ${word}`;
    if (longer.length > LONGEST_LINE) lines.push(` ${word}`);
    else lines[lines.length - 1] = longer;
  }
  return lines.join("\n");
}

/** `sets` has the set numbers, each followed by a space. */
export function variableLine(
  { name, kind, components, on, frequency }: Omit<Variable, "files">,
  sets: string,
  files: readonly string[],
): string {
  const [what] = VARIABLE_KINDS.find((row) => row[1] === kind && row[2] === components) ?? [];
  const words = [name, ...files];
  if (kind === "complex") words.push(frequency === undefined ? "UNDEFINED" : realText(frequency));
  return `${what} per ${VARIABLE_PLACES[on]}: ${sets}${words.join(" ")}`;
}

/** Numbers the time sets as they come up. A file set has the number of its time set. */
class CasePrinter {
  readonly #timeSets: TimeSet[] = [];
  readonly #inOneFile = new Set<TimeSet>();
  readonly #inManyFiles = new Set<TimeSet>();

  /** The numbers of a file's sets, each followed by a space. */
  sets({ timeSet, fileSet, pattern = "" }: Partial<FileName>): string {
    if (!timeSet) return "";
    if (!this.#timeSets.includes(timeSet)) this.#timeSets.push(timeSet);
    if (fileSet) this.#inOneFile.add(timeSet);
    if (hasWildcards(pattern)) this.#inManyFiles.add(timeSet);
    return `${this.#timeSets.indexOf(timeSet) + 1} `.repeat(fileSet ? 2 : 1);
  }

  file(key: string, name: FileName | undefined, ending = ""): string[] {
    return name ? [`${key}: ${this.sets(name)}${name.pattern}${ending}`] : [];
  }

  constant({ name, timeSet, values }: Constant): string {
    return wrapped(`constant per case: ${this.sets({ timeSet })}${name}`, values.map(realText));
  }

  variable(variable: Variable): string {
    const { files } = variable;
    return variableLine(variable, this.sets(files[0]), files.map(({ pattern }) => pattern));
  }

  materials({ number, description, materials, ids, mixedIds, mixedValues }: Materials): string[] {
    return [
      `material set number: ${number} ${description}`.trim(),
      `material id count: ${materials.length}`,
      wrapped("material id numbers:", materials.map((material) => material.number)),
      wrapped("material id names:", materials.map(({ name }) => name)),
      ...this.file("material id per element", ids),
      ...this.file("material mixed ids", mixedIds),
      ...this.file("material mixed values", mixedValues),
    ];
  }

  timeSets(): string[] {
    return this.#timeSets.flatMap((set, index) => [
      `time set: ${index + 1} ${set.description ?? ""}`.trim(),
      `number of steps: ${set.times.length}`,
      ...this.#inManyFiles.has(set) ? ["filename start number: 0", "filename increment: 1"] : [],
      wrapped("time values:", set.times.map(realText)),
    ]);
  }

  fileSets(): string[] {
    return this.#timeSets.flatMap((set, index) =>
      this.#inOneFile.has(set)
        ? [`file set: ${index + 1}`, `number of steps: ${set.times.length}`]
        : []
    );
  }
}

/** The files of a series must be numbered from 0, and a file set must be one file. */
export function printCase(
  type: string,
  { model, measured, match, boundary, constants, variables, materials }: Case,
): string {
  const printer = new CasePrinter();
  const onlyMoves = model.cellsAtStep !== undefined;
  const sections = {
    FORMAT: [`type: ${type}`, END_NOTICE],
    GEOMETRY: [
      ...onlyMoves && model.undeclared ? [MOTION_COMMENT] : [],
      ...printer.file("model", model, onlyMoves && !model.undeclared ? " change_coords_only" : ""),
      ...printer.file("measured", measured),
      ...printer.file("match", match),
      ...printer.file("boundary", boundary),
    ],
    VARIABLE: [
      ...constants.map((one) => printer.constant(one)),
      ...variables.map((one) => printer.variable(one)),
    ],
    MATERIAL: materials ? printer.materials(materials) : [],
    TIME: printer.timeSets(),
    FILE: printer.fileSets(),
  };
  return (["FORMAT", "GEOMETRY", "VARIABLE", "TIME", "FILE", "MATERIAL"] as const)
    .filter((title) => sections[title].length > 0)
    .map((title) => `${title}\n${sections[title].join("\n")}\n`)
    .join("\n") + `${END_MARK}\n`;
}
