/** Finds the fields that were asked for among the files of the time folders. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import { readBytes, type Source } from "../../io/source.ts";
import { printable, quoted } from "../../io/wording.ts";
import { matchesPattern } from "../../mesh/groups.ts";
import { shown } from "./case_folders.ts";
import { type FieldClass, fieldClassOf } from "./field_types.ts";
import { ListReader } from "./list_reader.ts";
import { NotEvaluated } from "./read_dictionary.ts";
import { entriesOf, isOriented } from "./read_field.ts";
import { fieldNames, type TimeFolder } from "./time_folders.ts";

/** A file that a person wrote, and that may hold code, is no larger. */
const WRITTEN_BY_HAND = 1 << 20;

export interface ListedField extends FieldClass {
  readonly name: string;
  /** The step whose folder lacks the field, although the solver wrote it at all others. */
  readonly gap?: number;
  readonly isFaceFlux: boolean;
}

export function lossOfCode(name: string, source: Source, { message }: NotEvaluated): string {
  return `the field ${quoted(name)} of ${source.name} was not read, since it needs ` +
    `${printable(message)}, which only OpenFOAM can evaluate`;
}

export async function listFields(
  root: Source,
  times: readonly TimeFolder[],
  context: ReadContext,
): Promise<ListedField[]> {
  const choices = context.fields ?? ["*"];
  const isChosen = (name: string, choice: string) =>
    name === choice || matchesPattern(name, choice);
  const all = fieldNames(times);
  const isKnown = choices.every((choice) => all.some((name) => isChosen(name, choice)));
  // The error for a name that matches nothing lists the fields that there are.
  const names = all.filter((name) => !isKnown || choices.some((one) => isChosen(name, one)));
  const [fields, coded]: ListedField[][] = [[], []];
  for (const name of names) {
    const present = times.filter(({ files }) => files.has(name));
    const found = await classOf(root, name, present, context);
    if (!found) continue;
    const isFaceFlux = found.about.on === "surface" && found.about.type.width === 1 &&
      isOriented(/^\s*oriented\s+(\w+)/m.exec(await headOf(found.source))?.[1], name);
    const field = { ...found.about, name, gap: gapOf(name, times), isFaceFlux };
    const isCoded = present.length === 1 && await needsCode(field, found.source, root, context);
    (isCoded ? coded : fields).push(field);
  }
  // A field that is lost stays, with no values, if a choice would otherwise match nothing.
  const unmet = choices.filter((choice) => !fields.some(({ name }) => isChosen(name, choice)));
  fields.push(...coded.filter(({ name }) => unmet.some((choice) => isChosen(name, choice))));
  report(fields, times, root, context);
  return fields;
}

/** From the first of its files that has a header, since a solver may have left one unfinished. */
async function classOf(
  root: Source,
  name: string,
  present: readonly TimeFolder[],
  { unread, fields }: ReadContext,
): Promise<{ about: FieldClass; source: Source } | undefined> {
  let fault: InputError | undefined;
  for (const { path } of present) {
    try {
      const source = await root.sibling(`${path}/${name}`);
      if (!source || source.isFolder || !await mayBeField(source)) continue;
      const { className = "" } = await ListReader.open(source);
      const about = fieldClassOf(className);
      if (about) return { about, source };
      if (!/Field|List/.test(className)) return undefined;
      fault = new InputError(source.name, undefined, `the class ${quoted(className)} is not read`);
      break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault ??= error;
    }
  }
  if (fault && fields?.includes(name)) throw fault;
  if (fault) unread(`the field ${quoted(name)} was left out: ${fault.message}`, "fields");
  return undefined;
}

/** A file that others include has no header, and one that was just begun has only the banner. */
async function mayBeField(source: Source): Promise<boolean> {
  return source.size === 0 || /FoamFile|internalField/.test(await headOf(source));
}

async function headOf(source: Source): Promise<string> {
  return String.fromCharCode(...await readBytes(source, 0, 1 << 13)).replaceAll("\0", "");
}

async function needsCode(
  field: ListedField,
  source: Source,
  root: Source,
  { unread }: ReadContext,
): Promise<boolean> {
  try {
    if (source.size <= WRITTEN_BY_HAND) await entriesOf({ ...field, source, root });
  } catch (error) {
    // Any other fault is raised when the step is loaded.
    if (error instanceof InputError) return false;
    if (!(error instanceof NotEvaluated)) throw error;
    unread(lossOfCode(field.name, source, error), "fields");
    return true;
  }
  return false;
}

function gapOf(name: string, times: readonly TimeFolder[]): number | undefined {
  const lacking = times.filter(({ files }) => !files.has(name));
  const step = times.indexOf(lacking[0]);
  if (lacking.length !== 1 || step === 0) return undefined;
  const { files, meshFiles } = lacking[0];
  // A tool that makes a new mesh may leave the fields behind.
  if (meshFiles.has("faces") && !times[step - 1].meshFiles.has("faces")) return undefined;
  // With only two times, the field may be one that was set up and is never written.
  const isGap = files.size === 0 ? meshFiles.size === 0 : times.length > 2;
  return isGap ? step : undefined;
}

function report(
  fields: readonly ListedField[],
  times: readonly TimeFolder[],
  root: Source,
  { report, unread, chooseTimes }: ReadContext,
): void {
  const namesOf = (test: (field: ListedField) => boolean) =>
    fields.filter(test).map(({ name }) => name);
  const onFaces = namesOf(({ on }) => on === "surface");
  if (onFaces.length > 0) {
    const message = `${root.name} has fields on faces, which were read on patches and face ` +
      `zones, and not on the other internal faces: ${shown(onFaces)}`;
    unread(message, "fields");
  }
  const chosen = chooseTimes && new Set(chooseTimes(times.map(({ time }) => time)));
  const taken = times.filter(({ time }) => chosen?.has(time) ?? true);
  const sparse = namesOf(({ name, gap }) =>
    gap === undefined && taken.some(({ files }) => !files.has(name))
  );
  if (sparse.length > 0) {
    const message = `these fields are undefined at the times whose folders lack them: ${
      shown(sparse)
    }`;
    report.note("fields.absent", sparse.length, message);
  }
}
