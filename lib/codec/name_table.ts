/** `<file>.names.json`: the names, numbers and codes of parts that the file itself cannot hold. */

import { InputError, MisfitError } from "../io/errors.ts";
import { withoutGzip } from "../io/file_names.ts";
import { readText, type Source } from "../io/source.ts";
import { listed } from "../io/wording.ts";
import { groupLabel } from "../mesh/groups.ts";
import { NO_MEMBERS, sizeOf } from "../mesh/members.ts";
import type { Group, Mesh } from "../mesh/model.ts";
import { addToList } from "../mesh/util/list_map.ts";
import { onEachFrame } from "../ops/core/remap.ts";
import { isMeaningful, usesWords, type Vocabulary, VOCABULARY_TITLES } from "./boundary_codes.ts";
import type { Companion, ReadContext } from "./format.ts";
import type { PartRules } from "./holds.ts";
import { numberInName } from "./names.ts";

const VERSION = 1;
const SIGNATURE = "meshpipe-names";

export interface TableEntry extends Pick<Group, "dimension" | "tag" | "name" | "code"> {
  /** Absent for cells. */
  readonly on?: "node";
  /** The part has no members, so the file has no trace of it. */
  readonly empty?: true;
}

export function nameTableName(fileName: string): string {
  return `${fileName}.names.json`;
}

/** Whether a part is in the table alone, and not in the file. */
export function isTableOnly(part: Group, rules: PartRules): boolean {
  return !rules.empty && sizeOf(part.members) === 0;
}

/** The entry that a part needs, if the file cannot hold all of it. */
export function tableEntry(part: Group, rules: PartRules): TableEntry | undefined {
  const { dimension, tag, name } = part;
  const empty = isTableOnly(part, rules);
  const code = (empty || !rules.codes) && isMeaningful(part.code) ? part.code : undefined;
  const losesName = name !== undefined && !rules.names;
  const losesTag = tag !== undefined && !rules.tags && tag !== numberInName(name);
  if (!empty && !code && !losesName && !losesTag) return undefined;
  return {
    on: part.on === "node" ? "node" : undefined,
    dimension,
    tag,
    name,
    code,
    empty: empty || undefined,
  };
}

export function nameTableText(entries: readonly TableEntry[]): string {
  const rows = entries.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n");
  return `{\n  "format": "${SIGNATURE}",\n  "version": ${VERSION},\n  "groups": [\n${rows}\n  ]\n}\n`;
}

function isEntry(value: unknown): value is TableEntry {
  const { on, dimension, tag, name, code } = Object(value) as Record<string, unknown>;
  return [0, 1, 2, 3].includes(dimension as number) &&
    [undefined, "node", "cell"].includes(on as string) &&
    (tag === undefined || Number.isSafeInteger(tag)) &&
    (name === undefined || typeof name === "string") &&
    (code === undefined || isCode(code));
}

/** Writers print a code as it is, so one that its vocabulary cannot have would spoil their file. */
function isCode(code: unknown): boolean {
  const { vocabulary, value } = Object(code) as Record<string, unknown>;
  if (typeof vocabulary !== "string") return false;
  if (typeof value !== "string") return Number.isSafeInteger(value);
  return !Object.hasOwn(VOCABULARY_TITLES, vocabulary) || usesWords(vocabulary as Vocabulary);
}

async function readEntries(source: Source): Promise<TableEntry[]> {
  const { parseJson } = await import("../io/text/json.ts");
  const table = parseJson(await readText(source), source.name);
  const { version = VERSION, groups } = Object(table) as Record<string, unknown>;
  const refuse = (reason: string) => new InputError(source.name, undefined, reason);
  if (version !== VERSION) {
    throw refuse(
      `expected a name table of version ${VERSION}, found version ${JSON.stringify(version)}`,
    );
  }
  if (!Array.isArray(groups)) throw refuse('expected a name table, with a list under "groups"');
  // `info --json` has null for a name or a number that is absent.
  const entries: unknown[] = groups.map((entry) =>
    Object.fromEntries(Object.entries(entry ?? {}).filter(([, value]) => value !== null))
  );
  const bad = entries.findIndex((entry) => !isEntry(entry));
  if (bad >= 0) {
    throw refuse(
      `entry ${bad + 1} of "groups" needs a dimension from 0 to 3, a whole number as its tag, ` +
        "text as its name, and a code such as its vocabulary has",
    );
  }
  return entries as TableEntry[];
}

/** A part with no number takes the next entry with its name; then the others go by number. */
function matchEntries(
  parts: readonly Group[],
  entries: readonly TableEntry[],
): Map<Group, TableEntry> {
  const matched = new Map<Group, TableEntry>();
  const used = new Set<TableEntry>();
  for (const label of ["name", "tag"] as const) {
    const key = (one: Group | TableEntry) => `${one.on ?? "cell"} ${one.dimension} ${one[label]}`;
    const waiting = new Map<string, TableEntry[]>();
    const candidates = entries.filter((one) => !used.has(one) && one[label] !== undefined);
    for (const entry of candidates.reverse()) addToList(waiting, key(entry), entry);
    for (const part of parts.filter(({ tag }) => (tag === undefined) === (label === "name"))) {
      const entry = waiting.get(key(part))?.at(-1);
      if (!entry || (entry.empty && sizeOf(part.members) > 0 && part.name !== undefined)) continue;
      waiting.get(key(part))?.pop();
      matched.set(part, entry);
      used.add(entry);
    }
  }
  return matched;
}

export function withEntries(
  mesh: Mesh,
  entries: readonly TableEntry[],
): { mesh: Mesh; unused: TableEntry[] } {
  const matched = matchEntries(mesh.groups.filter(({ role }) => role === "part"), entries);
  const unused = new Set(entries);
  const groups = mesh.groups.map((group): Group => {
    const entry = matched.get(group);
    if (!entry) return group;
    unused.delete(entry);
    return {
      ...group,
      tag: entry.tag,
      name: entry.name ?? group.name,
      code: entry.code ?? group.code,
    };
  });
  const empty = [...unused].filter((entry) => entry.empty).map(asGroup);
  return { mesh: { ...mesh, groups: [...groups, ...empty] }, unused: [...unused] };
}

function asGroup({ on, dimension, tag, name, code }: TableEntry): Group {
  return { role: "part", on: on ?? "cell", dimension, tag, name, code, members: NO_MEMBERS };
}

async function apply(mesh: Mesh, source: Source, { warn, settings }: ReadContext): Promise<Mesh> {
  const entries = await readEntries(source);
  const { unused } = withEntries(mesh, entries);
  // One table serves all regions of a case, which are read singly or with names as `heater/wall`.
  const inRegions = new Set(mesh.groups.flatMap(({ name }) => name?.split("/").slice(1) ?? []));
  const isExpected = ({ empty, name }: TableEntry): boolean =>
    !empty && settings.region === undefined && !inRegions.has(name ?? "");
  const missing = unused.filter(isExpected).map((entry) => groupLabel(asGroup(entry)));
  if (missing.length > 0 && unused.length === entries.length) {
    throw new MisfitError(
      source.name,
      undefined,
      `the mesh has none of the groups that this table names: ${listed(missing)}`,
    );
  }
  if (missing.length > 0) warn(`${source.name}: the mesh has no group for ${listed(missing)}`);
  return onEachFrame(mesh, (frame) => withEntries(frame, entries).mesh);
}

export const NAME_TABLE: Companion = {
  title: "name table",
  holds: "groups",
  names: (fileName) => [...new Set([fileName, withoutGzip(fileName)])].map(nameTableName),
  sniff: ({ text, source }) =>
    /\.names\.json$/i.test(source.fileName) || /^\s*[{/][^]*"groups"\s*:/.test(text),
  apply,
  async supersede(old, next) {
    const kept = new Set((await readEntries(next)).map(({ name }) => name));
    return (await readEntries(old)).every(({ name }) => kept.has(name)) ? "replace" : "refuse";
  },
};
