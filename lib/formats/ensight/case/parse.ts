/** Parses the case file of EnSight Gold and EnSight6. */

import { InputError } from "../../../io/errors.ts";
import { readText } from "../../../io/source.ts";
import { counted, quoted } from "../../../io/wording.ts";
import { missingEndMark } from "../../_shared/end_mark.ts";
import { hasWildcards } from "../../_shared/wildcards.ts";
import { type Entry, readEntries } from "./entries.ts";
import {
  type Case,
  type Constant,
  type FileName,
  type GeometryName,
  type Materials,
  MOTION_COMMENT,
  type Variable,
  VARIABLE_KINDS,
  VARIABLE_PLACES,
  type VariablePlace,
} from "./model.ts";
import { listedNumbers, type ParseContext, parseSets, type Sets } from "./sets.ts";

const KNOWN_KEYS: Readonly<Record<string, RegExp>> = {
  FORMAT: /^type$/,
  GEOMETRY: /^(?:model|measured|match|boundary)$/,
  TIME:
    /^(?:time set|(?:number of|maximum time) steps|filename (?:start number|increment)|(?:filename numbers|time values)(?: file)?)$/,
  FILE: /^(?:file set|filename index|number of steps)$/,
  MATERIAL: /^material (?:set number|id (?:count|numbers|names|per element)|mixed (?:ids|values))$/,
};

const CONSTANT_KEY = /^constant per case(?: file)?$/;

export async function parseCase(context: ParseContext): Promise<Case> {
  const entries = await readEntries(context.source);
  const find = (key: string) => entries.find((entry) => entry.key === key);
  const model = find("model");
  if (!model) {
    const line = entries.at(-1)?.line ?? 1;
    throw new InputError(
      context.source.name,
      { line },
      'expected a GEOMETRY section with a "model:" line, found none',
    );
  }
  const text = await readText(context.source);
  const cut = missingEndMark(context.source.name, text) ?? cutTitle(context.source.name, text);
  if (cut) context.unread(cut, "fields");
  const sets = await parseSets(entries, context);
  const variables: Variable[] = [];
  const constants: Constant[] = [];
  const unread = new Set<string>();
  for (const entry of entries) {
    const { section, key } = entry;
    const variable = parseVariable(entry, sets);
    if (variable) variables.push(variable);
    else if (CONSTANT_KEY.test(key)) constants.push(await parseConstant(entry, sets, context));
    else if (section === "VARIABLE") {
      unread.add(`the variable ${quoted(`${key}: ${entry.text()}`)}`);
    } else if (section && !Object.hasOwn(KNOWN_KEYS, section)) unread.add(`the ${section} section`);
    else if (!KNOWN_KEYS[section]?.test(key) || (section === "GEOMETRY" && find(key) !== entry)) {
      unread.add(`the line ${quoted(key ? `${key}: ${entry.text()}` : entry.text())}`);
    }
  }
  const named = (key: string): FileName | undefined => {
    const entry = find(key);
    return entry && parseGeometryName(entry, sets);
  };
  const about: Case = {
    model: {
      ...text.includes(MOTION_COMMENT) &&
        { cellsAtStep: 0, undeclared: true },
      ...parseGeometryName(model, sets),
    },
    measured: named("measured"),
    match: named("match"),
    boundary: named("boundary"),
    variables,
    constants,
    materials: parseMaterials(entries.filter(({ section }) => section === "MATERIAL"), named),
    unread: [...unread],
  };
  reportUntimedFiles(about, context);
  return about;
}

/** The start of a section's title would pass for the title of an unknown, empty one. */
function cutTitle(fileName: string, text: string): string | undefined {
  const word = /\n([A-Z]+)$/.exec(text.slice(-12))?.[1];
  const isCut = word &&
    ["VARIABLE", ...Object.keys(KNOWN_KEYS)].some((title) =>
      title !== word && title.startsWith(word)
    );
  return isCut
    ? `${fileName} seems cut short: it ends in the middle of a section's title`
    : undefined;
}

/** A file set may go on in files that come after the last time. */
function reportUntimedFiles({ model, measured, variables }: Case, context: ParseContext): void {
  for (
    const name of [
      model,
      ...measured ? [measured] : [],
      ...variables.flatMap(({ files }) => files),
    ]
  ) {
    const { pattern, timeSet, fileSet = [] } = name;
    const beforeLast = fileSet.slice(0, -1).reduce((total, { steps }) => total + steps, 0);
    if (!timeSet || beforeLast < timeSet.times.length || !fileSet.at(-1)?.steps) continue;
    context.unread(
      `${context.source.name}: ${
        quoted(pattern)
      } has later files, for whose steps no time is given`,
      "times",
    );
  }
}

/** Separates the numbers of a time set and a file set from the `least` or more words after them. */
function splitSetNumbers(words: readonly string[], least: number, most = 2): [number[], string[]] {
  let count = 0;
  while (count < most && count < words.length - least && /^\d+$/.test(words[count])) count++;
  return [words.slice(0, count).map(Number), words.slice(count)];
}

function setNumbered<T>(
  sets: ReadonlyMap<number, T>,
  number: number | undefined,
  noun: string,
  entry: Entry,
): T | undefined {
  if (number === undefined || sets.has(number)) return sets.get(number ?? NaN);
  throw entry.error(`there is no ${noun} ${number}`);
}

function fileName(entry: Entry, pattern: string, numbers: readonly number[], sets: Sets): FileName {
  if (!pattern) throw entry.error(`expected a file name after "${entry.key}:", found nothing`);
  const isWild = hasWildcards(pattern);
  const fileSet = setNumbered(sets.fileSets, numbers[1], "file set", entry);
  if (!isWild && !fileSet && !sets.timeSets.has(numbers[0])) return { pattern, line: entry.line };
  // Some programs give no number where there is only one time set.
  const only = sets.timeSets.size === 1 ? [...sets.timeSets.values()][0] : undefined;
  const timeSet = setNumbered(sets.timeSets, numbers[0], "time set", entry) ?? only;
  const refuse = (reason: string) => entry.error(`${quoted(pattern)} ${reason}`);
  if (!timeSet) throw refuse("has wildcards, but no time set to number its files");
  if (timeSet.times.length === 0 && (isWild || fileSet)) {
    throw refuse("has a time set with no steps");
  }
  const numbered = fileSet
    ? fileSet.every(({ fileNumber }) => fileNumber !== undefined)
    : timeSet.fileNumbers;
  if (isWild && !numbered) {
    throw refuse(`has wildcards, but its ${fileSet ? "file" : "time"} set gives no file numbers`);
  }
  if (fileSet && fileSet.length > 1 && !isWild) {
    throw refuse("needs wildcards, since its file set has several files");
  }
  const steps = fileSet?.reduce((total, file) => total + file.steps, 0) ?? Infinity;
  if (steps < timeSet.times.length) {
    throw refuse(
      `has ${counted(steps, "step")} in its file set and ${timeSet.times.length} in its time set`,
    );
  }
  return { pattern, timeSet, fileSet, line: entry.line };
}

function parseGeometryName(entry: Entry, sets: Sets): GeometryName {
  const option = entry.words.findIndex((word) =>
    /^(?:change_coords_only|changing_geometry_per_part)$/i.test(word)
  );
  const [numbers, words] = splitSetNumbers(
    option < 0 ? entry.words : entry.words.slice(0, option),
    1,
  );
  const name = fileName(entry, words.join(" "), numbers, sets);
  if (entry.words[option]?.toLowerCase() !== "change_coords_only") return name;
  const cellsAtStep = entry.number(entry.words[option + 1] ?? "0", "the step that has the cells");
  if (cellsAtStep === 0 || name.timeSet?.times[cellsAtStep] !== undefined) {
    return { ...name, cellsAtStep };
  }
  throw entry.error(`there is no step ${cellsAtStep} to take the cells from`);
}

function parseVariable(entry: Entry, sets: Sets): Variable | undefined {
  const [what, where] = entry.key.split(" per ");
  const on = (Object.keys(VARIABLE_PLACES) as VariablePlace[]).find((place) =>
    VARIABLE_PLACES[place] === where
  );
  const [, kind, components] = VARIABLE_KINDS.find(([words]) => words === what) ?? [];
  if (!on || !kind || !components) return undefined;
  const isComplex = kind === "complex";
  const after = isComplex ? 3 : 1;
  const [numbers, words] = splitSetNumbers(entry.words, after + 1);
  if (words.length <= after) {
    const expected = isComplex ? "a name, two files and a frequency" : "a name and a file";
    throw entry.error(`expected ${expected} after "${entry.key}:", found ${quoted(entry.text())}`);
  }
  const [real, imaginary, frequency] = words.slice(-after);
  return {
    name: words.slice(0, -after).join(" "),
    kind,
    components,
    on,
    files: (isComplex ? [real, imaginary] : [real]).map((file) =>
      fileName(entry, file, numbers, sets)
    ),
    frequency: isComplex && !/^undefined$/i.test(frequency)
      ? entry.number(frequency, "a frequency")
      : undefined,
  };
}

async function parseConstant(entry: Entry, sets: Sets, context: ParseContext): Promise<Constant> {
  const [[number], [name, ...words]] = splitSetNumbers(entry.words, 2, 1);
  const timeSet = setNumbered(sets.timeSets, number, "time set", entry);
  // As with a file, one value may serve all steps.
  const isSteady = words.length === 1 && !entry.key.endsWith(" file") &&
    timeSet?.times.length !== 1;
  const steps = isSteady ? 1 : timeSet?.times.length || 1;
  return {
    name,
    timeSet: isSteady ? undefined : timeSet,
    values: await listedNumbers(entry, words, steps, context),
  };
}

function parseMaterials(
  entries: readonly Entry[],
  named: (key: string) => FileName | undefined,
): Materials | undefined {
  if (entries.length === 0) return undefined;
  const need = (key: string): Entry => {
    const [entry, another] = entries.filter((one) => one.key === `material ${key}`);
    if (another) throw another.error("a case can have only one material set");
    if (entry) return entry;
    throw entries[0].error(`the MATERIAL section has no "material ${key}:" line`);
  };
  const [set, numbers, names] = [need("set number"), need("id numbers"), need("id names")];
  const count = need("id count").integer();
  for (const list of [numbers, names]) {
    if (list.words.length !== count) {
      throw list.error(`expected ${counted(count, "material")}, found ${list.words.length}`);
    }
  }
  return {
    number: set.integer(),
    description: set.text(1),
    materials: names.words.map((name, i) => ({
      name,
      number: numbers.number(numbers.words[i], "a material's number"),
    })),
    ids: named(need("id per element").key) as FileName,
    mixedIds: named("material mixed ids"),
    mixedValues: named("material mixed values"),
  };
}
