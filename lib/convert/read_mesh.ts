/** Reads a mesh with its companions. */

import type { Companion, Format, ReadContext } from "../codec/format.ts";
import { NAME_TABLE, nameTableName } from "../codec/name_table.ts";
import { type GivenSettings, resolveSettings, type Settings } from "../codec/options.ts";
import { Report } from "../codec/report.ts";
import { headOf } from "../codec/sniff.ts";
import { InputError, MisfitError, UsageError } from "../io/errors.ts";
import { suffixOf } from "../io/file_names.ts";
import type { Input } from "../io/files.ts";
import { refuseUtf16, type Source } from "../io/source.ts";
import { allTimes } from "../mesh/fields.ts";
import { firstNotFinite } from "../mesh/geometry/measure.ts";
import type { Mesh } from "../mesh/model.ts";
import { chooseFields } from "../ops/choose_data.ts";
import { onEachFrame } from "../ops/core/remap.ts";
import { chosenTimes, type TimeChoice } from "../ops/time_choice.ts";
import { UnreadInput } from "./unread.ts";

export interface ReadChoices extends TimeChoice {
  /** The reader's own options. */
  readonly set?: GivenSettings;
  /** The names or `*` patterns of the only fields to take. */
  readonly fields?: readonly string[];
  /** Asks for all results, from a reader that leaves them alone unless `fields` or `time` asks. */
  readonly wantsResults?: boolean;
  /** Gives no warning of coordinates that are not finite, which `check` lists itself. */
  readonly forChecking?: boolean;
}

/** What the edits after a read let the reader leave out. */
export type ReadHints = Pick<ReadContext, "chooseParts">;

export interface ReadOptions extends ReadChoices {
  /** The format's name, in place of detecting it. */
  readonly from?: string;
  /** Companions, each told by its content. One that does not fit the mesh is an error. */
  readonly with?: readonly Input[];
}

export interface FoundCompanion {
  readonly companion: Companion;
  readonly source: Source;
  /** False if it did not fit the mesh. */
  readonly applied: boolean;
}

export interface Reading {
  readonly mesh: Mesh;
  readonly format: Format;
  readonly source: Source;
  readonly companions: readonly FoundCompanion[];
  /** The reader's notes. */
  readonly report: Report;
  readonly unread: UnreadInput;
  /** All the file's times, where the mesh has only those that were chosen. */
  readonly fileTimes?: readonly number[];
}

/** The main file with its format, and the companions that the user named. */
export interface MeshFiles {
  readonly format: Format;
  readonly source: Source;
  readonly named: readonly Source[];
  /** Another format's companion may serve too, as a `.mapbc` does. */
  readonly otherFormats?: () => Promise<readonly Format[]>;
}

export function readerSettings({ name, readOptions }: Format, { set }: ReadChoices): Settings {
  return resolveSettings(readOptions, set, `the ${name} reader`);
}

export async function readMesh(
  files: MeshFiles,
  options: ReadChoices,
  warn: (message: string) => void,
  { chooseParts }: ReadHints = {},
): Promise<Reading> {
  const { format } = files;
  const report = new Report();
  const unread = new UnreadInput(files.source.name, report, warn);
  // A step that is loaded twice finds the same thing twice.
  const warned = new Set<string>();
  const { step, time } = options;
  const isChoosing = step !== undefined || time !== undefined;
  let chosen: readonly number[] | undefined;
  let fileTimes: readonly number[] | undefined;
  const context: ReadContext = {
    settings: readerSettings(format, options),
    report,
    warn(message) {
      if (!warned.has(message)) warn(message);
      warned.add(message);
    },
    unread: unread.add,
    fields: options.fields,
    chooseTimes: isChoosing
      ? (times) => chosen = chosenTimes(fileTimes = times, options)
      : undefined,
    // A companion goes by the whole mesh, and may rename its parts.
    chooseParts: chooseParts && !await mayHaveCompanions(files) ? chooseParts : undefined,
    wantsResults: options.wantsResults || time !== undefined,
  };
  const source = await unread.watch(files.source);
  const bare = await format.read(source, context);
  let { mesh, companions } = await addCompanions(bare, files, context, unread);
  if (context.settings.connect === "false") {
    mesh = onEachFrame(mesh, (frame) => ({ ...frame, pieces: undefined }));
  }
  if (options.fields) mesh = chooseFields(mesh, options.fields);
  if (isChoosing) {
    const { keepTimes } = await import("../ops/choose_steps.ts");
    fileTimes ??= allTimes(mesh);
    mesh = await keepTimes(mesh, chosen ?? timesOfChoice(mesh, options, report));
  }
  if (!options.forChecking) warnOfNotFinite(mesh, source, warn);
  return { mesh: unread.addTo(mesh), format, source, companions, report, unread, fileTimes };
}

/** The step that is missing may be among results that nothing asked for. */
function timesOfChoice(mesh: Mesh, choice: TimeChoice, { notes }: Report): number[] {
  try {
    return chosenTimes(allTimes(mesh), choice);
  } catch (error) {
    const unread = notes.find(({ code }) => code === "fields.unread");
    if (!unread || !(error instanceof UsageError)) throw error;
    throw new UsageError(`${error.message}; ${unread.message}`);
  }
}

/** No reader refuses such coordinates, so that `check` can list them in every format. */
function warnOfNotFinite(
  { nodes: { xyz, ids } }: Mesh,
  { name }: Source,
  warn: (message: string) => void,
): void {
  const at = firstNotFinite(xyz);
  if (at < 0) return;
  const node = Math.floor(at / 3);
  const id = ids?.[node] ?? node + 1;
  warn(`${name}: node ${id} has the coordinate ${xyz[at]}; check lists all such nodes`);
}

/** The companions that a format looks for beside its files. */
export function companionsOf(format: Format): Companion[] {
  return [...format.companions ?? [], NAME_TABLE];
}

/** Only a name table is looked for, since opening another companion may mean unpacking it. */
async function mayHaveCompanions({ format, source, named }: MeshFiles): Promise<boolean> {
  if (named.length > 0 || format.companions) return true;
  for (const name of NAME_TABLE.names(nameForCompanions(source, format))) {
    if (await source.sibling(name)) return true;
  }
  return false;
}

async function addCompanions(
  mesh: Mesh,
  files: MeshFiles,
  context: ReadContext,
  unread: UnreadInput,
): Promise<{ mesh: Mesh; companions: FoundCompanion[] }> {
  const { format, source, named } = files;
  const companions: FoundCompanion[] = [];
  const isSame = (a: Source, b: Source) => a.identity !== undefined && a.identity === b.identity;
  const apply = (companion: Companion, file: Source): Promise<Mesh> =>
    unread.attempt(async () => companion.apply(mesh, await unread.watch(file), context));
  const explicit: FoundCompanion[] = [];
  for (const file of named) {
    if (!explicit.some((other) => isSame(other.source, file))) {
      explicit.push({ companion: await companionKind(files, file), source: file, applied: true });
    }
  }
  const fileName = nameForCompanions(source, format);
  for (const companion of companionsOf(format)) {
    const beside: Source[] = [];
    for (const name of companion.names(fileName)) {
      const file = await source.sibling(name);
      if (file && !isSame(file, source) && !beside.some((other) => isSame(other, file))) {
        beside.push(file);
      }
    }
    const chosen = explicit.filter((one) => one.companion === companion);
    const unasked = beside.some((file) => chosen.some((one) => isSame(one.source, file)))
      ? []
      : beside;
    for (const [i, file] of unasked.entries()) {
      let applied = false;
      try {
        if (i > 0) {
          context.warn(
            `left out ${file.name}, since ${beside[0].name} is there too; --with adds it`,
          );
        } else {
          mesh = await apply(companion, file);
          applied = true;
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const { title, holds = "fields" } = companion;
        if (error instanceof MisfitError) {
          context.warn(`left out a ${title} that does not fit the mesh: ${error.message}`);
        } else unread.add(`left out a ${title} that cannot be read: ${error.message}`, holds);
      }
      companions.push({ companion, source: file, applied });
    }
  }
  for (const { companion, source: file } of explicit) mesh = await apply(companion, file);
  return { mesh, companions: [...companions, ...explicit] };
}

/** A folder goes by the format's usual file in it, or else by the one that has a name table. */
function nameForCompanions(source: Source, { fileInFolder, extensions }: Format): string {
  if (!source.isFolder || !fileInFolder) return source.fileName;
  const names = source.list?.() ?? [];
  const tabled = names.filter((name) =>
    suffixOf(name, extensions) && names.includes(nameTableName(name))
  );
  if (tabled.length === 1) return tabled[0];
  return fileInFolder(source.name, (name) => names.includes(name));
}

async function companionKind(
  { format, otherFormats }: MeshFiles,
  file: Source,
): Promise<Companion> {
  const head = await headOf(file);
  const fits = (companion: Companion) => companion.sniff(head);
  const own = companionsOf(format);
  const kind = own.filter(({ hasSignature }) => hasSignature).find(fits) ?? own.find(fits) ??
    (await otherFormats?.())?.flatMap(companionsOf).find(fits);
  if (kind) return kind;
  refuseUtf16(file, head.bytes);
  const expected = own.map(({ title }) => `a ${title}`).join(" or ");
  throw new InputError(
    file.name,
    head.bytes.includes(0) ? { byte: 0 } : { line: 1 },
    `expected a companion of the mesh (${expected}), found none`,
  );
}
