import { UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { groupLabel } from "../mesh/groups.ts";
import type { BoundaryCode, Field, Group, Mesh } from "../mesh/model.ts";
import { checkChoices, groupMatcher } from "./core/choose_groups.ts";
import { retagFields, spreadFieldsOfGroups, valuedParts } from "./core/group_fields.ts";
import { joinGroups, kindOf } from "./core/join_groups.ts";
import { onEachFrame } from "./core/remap.ts";
import { type Reporter, SILENT } from "./core/reporter.ts";

/** What to change about a group. */
export interface GroupChange {
  readonly name?: string;
  readonly number?: number;
  readonly code?: BoundaryCode;
}

/** The options of `rename`. All changes apply at once, so two names can be swapped. */
export interface RenameOptions {
  /** By name, `*` pattern, number or `dimension:number`: a new name, or several changes. */
  readonly groups?: Readonly<Record<string, string | GroupChange>>;
  /** By name: a new name. */
  readonly fields?: Readonly<Record<string, string>>;
}

/** Renames groups and fields, and sets groups' numbers and boundary codes. */
export function rename(
  mesh: Mesh,
  options: RenameOptions,
  reporter: Reporter = SILENT,
): Mesh {
  const [groups, fields] = [options.groups ?? {}, new Map(Object.entries(options.fields ?? {}))];
  checkChoices(mesh, Object.keys(groups), reporter);
  const names = mesh.fields.map(({ name }) => name);
  const unknown = [...fields.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`no field is named ${quoted(unknown)}; ${alternatives(unknown, names)}`);
  }
  return onEachFrame(mesh, (frame, isFirst) => {
    const renamed = renameGroups(frame, groups, isFirst ? reporter : SILENT);
    return { ...renamed, fields: renameFields(renamed.fields, fields) };
  });
}

function renameGroups(
  mesh: Mesh,
  given: NonNullable<RenameOptions["groups"]>,
  reporter: Reporter,
): Mesh {
  const changed = new Map<Group, Group>();
  const numbered = new Set<Group>();
  const matching = groupMatcher(mesh);
  for (const [choice, change] of Object.entries(given)) {
    const { name, number, code }: GroupChange = typeof change === "string"
      ? { name: change }
      : change;
    for (const group of matching(choice)) {
      const last = changed.get(group) ?? group;
      const next = { name: name ?? last.name, tag: number ?? last.tag, code: code ?? last.code };
      changed.set(group, { ...group, ...next });
      if (number !== undefined) numbered.add(group);
    }
  }
  const newNames = new Set(
    [...changed].flatMap(([old, { name }]) => name === old.name ? [] : name),
  );
  // A number that was asked for goes to the whole of a joined group.
  const asked = new Map(
    [...numbered].map((old) => changed.get(old) ?? old)
      .map((group) => [`${kindOf(group)} ${group.name}`, group.tag]),
  );
  const each = mesh.groups.map((group) => changed.get(group) ?? group).map((group) =>
    newNames.has(group.name)
      ? { ...group, tag: asked.get(`${kindOf(group)} ${group.name}`) ?? group.tag }
      : group
  );
  const groups = joinGroups(
    withReferencesRenamed(each, changed),
    reporter,
    ({ name }) => newNames.has(name),
  );
  refuseSharedNumbers(groups);
  const valued = valuedParts(mesh);
  if (valuedParts({ ...mesh, groups }).length < valued.length) {
    return { ...spreadFieldsOfGroups(mesh, reporter), groups };
  }
  const newTag = new Map(mesh.groups.map((group, i) => [group, each[i].tag]));
  const tags = new Map(valued.map((group) => [group.tag, newTag.get(group)]));
  return { ...mesh, groups, fields: retagFields(mesh.fields, tags) };
}

function withReferencesRenamed(groups: Group[], changed: ReadonlyMap<Group, Group>): Group[] {
  const names = new Map(
    [...changed].map(([old, { name }]) => [`${kindOf(old)} ${old.name}`, name]),
  );
  return groups.map((group) => {
    if (!group.extras) return group;
    const extras = group.extras.map((extra) => {
      const refersTo = extra.refersTo && names.get(`${kindOf(group)} ${extra.refersTo}`);
      return refersTo ? { ...extra, refersTo } : extra;
    });
    return { ...group, extras };
  });
}

function refuseSharedNumbers(groups: readonly Group[]): void {
  const holders = new Map<string, Group>();
  for (const group of groups.filter(({ tag }) => tag !== undefined)) {
    const key = `${kindOf(group)} ${group.tag}`;
    const other = holders.get(key);
    if (other) {
      const [first, second] = [other, group].map((one) => quoted(groupLabel(one)));
      throw new UsageError(
        `${first} and ${second} would both have the number ${group.tag}; one name joins them`,
      );
    }
    holders.set(key, group);
  }
}

function renameFields(fields: readonly Field[], names: ReadonlyMap<string, string>): Field[] {
  const renamed = fields.map((field) => ({ ...field, name: names.get(field.name) ?? field.name }));
  const clash = renamed.find((field, i) =>
    field.name !== fields[i].name &&
    renamed.some((other) => other !== field && other.name === field.name && other.on === field.on)
  );
  if (clash) throw new UsageError(`two fields would be named ${quoted(clash.name)}`);
  return renamed;
}
