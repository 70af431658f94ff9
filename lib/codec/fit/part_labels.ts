/** Fits the names and numbers of parts. */

import { MeshpipeError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group } from "../../mesh/model.ts";
import { groupLabel } from "../../mesh/groups.ts";
import type { FitContext, NameRules, TagRules } from "../holds.ts";
import { isTableOnly, tableEntry } from "../name_table.ts";
import { inventedName, numberInName } from "../names.ts";
import type { RulesOf } from "./groups.ts";
import { labels } from "./leave_out.ts";

/** Hands out names that a format allows. Two that differed still differ afterwards. */
export class NameFitter {
  /** "old" to new, for each that changed. */
  readonly changes: string[] = [];
  readonly #reserved: ReadonlySet<string>;
  readonly #given = new Set<string>();
  readonly #fitted = new Map<string, string>();
  readonly #nextSuffix = new Map<string, number>();

  /** `names` are all that will be fitted: one that needs no change keeps its claim. */
  constructor(names: Iterable<string>) {
    this.#reserved = new Set(names);
  }

  /** With `rules.unique`, a name may still repeat between different values of `scope`. */
  fit(name: string, { clean, unique }: NameRules, scope = ""): string {
    const earlier = this.#fitted.get(name);
    const isFree = (candidate: string) =>
      !(unique && this.#given.has(`${scope} ${candidate}`)) &&
      (candidate === name || candidate === earlier ||
        !(this.#reserved.has(candidate) || this.#given.has(candidate)));
    const base = clean(name);
    let fitted = earlier !== undefined && clean(earlier) === earlier && base !== name
      ? earlier
      : base;
    for (
      let n = this.#nextSuffix.get(base) ?? 2;
      !isFree(fitted);
      this.#nextSuffix.set(base, ++n)
    ) {
      // A name at the format's greatest length gives up letters to make room for the number.
      let stem = base;
      while (stem && !clean(`${stem}_${n}`).endsWith(`_${n}`)) {
        stem = [...stem].slice(0, -1).join(
          "",
        );
      }
      fitted = clean(`${stem}_${n}`);
    }
    this.#given.add(fitted).add(`${scope} ${fitted}`);
    if (earlier === undefined) this.#fitted.set(name, fitted);
    if (fitted !== name) this.changes.push(`${quoted(name)} to ${quoted(fitted)}`);
    return fitted;
  }
}

export function fitNames(
  groups: Group[],
  top: number,
  rulesOf: RulesOf,
  { title, report }: FitContext,
): Group[] {
  const fitter = new NameFitter(
    groups.flatMap(({ name, role }) => role === "part" ? name ?? [] : []),
  );
  const invented: string[] = [];
  const named = groups.map((group) => {
    const rules = rulesOf(group);
    if (!rules?.names || isTableOnly(group, rules)) return group;
    if (group.name === undefined && !rules.names.required) return group;
    const changes = fitter.changes.length;
    const name = fitter.fit(
      group.name ?? inventedName(group, top),
      rules.names,
      `${group.on}${group.dimension}`,
    );
    if (group.name === undefined) {
      fitter.changes.length = changes;
      invented.push(name);
    }
    return name === group.name ? group : { ...group, name };
  });
  const { changes } = fitter;
  if (changes.length > 0) {
    report.lose(
      "groups.renamed",
      changes.length,
      `${counted(changes.length, "name")} changed to suit ${title}: ${listed(changes)}`,
    );
  }
  if (invented.length > 0) {
    report.note(
      "groups.named",
      invented.length,
      `${title} needs names, so these were made up: ${listed(invented)}`,
    );
  }
  return named;
}

/** Keeps each number that the format allows, and gives the lowest free ones to the other parts. */
export function fitTags(groups: Group[], rulesOf: RulesOf, { report }: FitContext): Group[] {
  if (areNumbered(groups, rulesOf)) return groups;
  const scopes = new Map<string, TagScope>();
  const inAnyScope = new Set<number>();
  const scopeOf = (group: Group): TagScope | undefined => {
    const rules = rulesOf(group);
    if (!rules?.tags || (isTableOnly(group, rules) && group.tag === undefined)) return undefined;
    const key = rules.tags.shared ? "shared" : `${group.on}${group.dimension}`;
    if (!scopes.has(key)) scopes.set(key, new TagScope(rules.tags, inAnyScope));
    return scopes.get(key);
  };
  // Where dimensions compete for a number, the highest keeps it.
  let waiting = groups.filter(scopeOf).sort((a, b) => b.dimension - a.dimension)
    .filter((group) => !scopeOf(group)?.claim(group, group.tag));
  if (waiting.length === 0) return groups;
  const tags = new Map<Group, number>();
  waiting = waiting.filter((group) => {
    const tag = numberInName(group.name);
    return !(tag !== undefined && scopeOf(group)?.claim(group, tag) && tags.set(group, tag));
  });
  for (const group of waiting) tags.set(group, scopeOf(group)?.claimFree(group) ?? 0);
  const table = [...tags].map(([group, tag]) =>
    `${groupLabel(group)} = ${tag}${group.name && group.tag ? ` (was ${group.tag})` : ""}`
  );
  report.note("groups.numbered", tags.size, `groups were given numbers: ${listed(table, 1000)}`);
  return groups.map((group) => tags.has(group) ? { ...group, tag: tags.get(group) } : group);
}

function isAllowed(
  tag: number | undefined,
  { least = 1, greatest = 2 ** 31 - 1 }: TagRules,
): tag is number {
  return !!tag && tag >= least && tag <= greatest && Number.isInteger(tag);
}

/** Readers give each kind of part in ascending order, which shows without a table that none repeats. */
function areNumbered(groups: readonly Group[], rulesOf: RulesOf): boolean {
  const last = new Array<number>(5).fill(-Infinity);
  return groups.every((group) => {
    const rules = rulesOf(group)?.tags;
    if (!rules) return true;
    const scope = group.on === "node" ? 4 : group.dimension;
    if (rules.shared || !isAllowed(group.tag, rules) || group.tag <= last[scope]) return false;
    last[scope] = group.tag;
    return true;
  });
}

class TagScope {
  readonly #rules: TagRules;
  readonly #holders = new Map<number, Group[]>();
  readonly #byName = new Map<string | undefined, number>();
  #next = 1;

  constructor(rules: TagRules, readonly inAnyScope: Set<number>) {
    this.#rules = rules;
  }

  claim(group: Group, tag: number | undefined): boolean {
    const { shared } = this.#rules;
    if (!isAllowed(tag, this.#rules)) return false;
    const holders = this.#holders.get(tag) ?? [];
    const isSamePart = (other: Group) =>
      shared && other.name === group.name && other.on === group.on &&
      other.dimension !== group.dimension;
    if (!holders.every(isSamePart)) return false;
    this.#holders.set(tag, [...holders, group]);
    this.#byName.set(group.name, tag);
    this.inAnyScope.add(tag);
    return true;
  }

  claimFree(group: Group): number {
    const ofSameName = this.#byName.get(group.name);
    if (
      this.#rules.shared && group.name !== undefined && ofSameName && this.claim(group, ofSameName)
    ) return ofSameName;
    const taken = this.#rules.apart ? this.inAnyScope : this.#holders;
    while (taken.has(this.#next)) this.#next++;
    if (!this.claim(group, this.#next)) {
      throw new MeshpipeError(
        `the mesh has more groups than the ${this.#rules.greatest} that the format can number`,
      );
    }
    return this.#next;
  }
}

/** Where the file has no numbers, a name that ends in the part's number carries it. */
export function leaveTagsToNames(groups: Group[], rulesOf: RulesOf): Group[] {
  return groups.map((group) => {
    const rules = rulesOf(group);
    const isInName = rules && !rules.tags && group.tag !== undefined && !tableEntry(group, rules);
    return isInName ? { ...group, tag: undefined } : group;
  });
}

/** On a stream there is no name table, so what only it would hold is lost. */
export function leaveOutTableData(
  groups: Group[],
  rulesOf: RulesOf,
  { report }: FitContext,
): Group[] {
  const entryOf = (group: Group) => {
    const rules = rulesOf(group);
    return rules && tableEntry(group, rules);
  };
  const affected = groups.filter(entryOf);
  if (affected.length === 0) return groups;
  const message =
    `the names, numbers or codes of ${
      counted(affected.length, "group")
    } need a file beside the output, ` +
    `so write to a path to keep them: ${labels(affected)}`;
  report.lose("groups.names", affected.length, message);
  return groups.flatMap((group) => {
    const rules = rulesOf(group);
    if (!rules || !entryOf(group)) return [group];
    if (sizeOf(group.members) === 0 && !rules.empty) return [];
    return [{
      ...group,
      name: rules.names && group.name,
      tag: rules.tags && group.tag,
      code: rules.codes && group.code,
    }];
  });
}
