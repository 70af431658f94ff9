/** Fits the numbers of parts. */

import { MeshpipeError } from "../../io/errors.ts";
import { listed } from "../../io/wording.ts";
import { groupLabel } from "../../mesh/groups.ts";
import type { Group } from "../../mesh/model.ts";
import type { FitContext, TagRules } from "../holds.ts";
import { isTableOnly, tableEntry } from "../name_table.ts";
import { numberInName } from "../names.ts";
import type { RulesOf } from "./groups.ts";

/** Keeps each number that the format allows, and gives the lowest free ones to the other parts. */
export function fitTags(groups: Group[], rulesOf: RulesOf, { report }: FitContext): Group[] {
  if (areNumbered(groups, rulesOf)) return groups;
  const scopes = new Map<string, TagScope>();
  const inAnyScope = new Set<number>();
  const scopeOf = (group: Group): TagScope | undefined => {
    const rules = rulesOf(group);
    if (!rules?.tags || (isTableOnly(group, rules) && group.tag === undefined)) return undefined;
    const key = rules.tags.oneAcrossDimensions ? "shared" : `${group.on}${group.dimension}`;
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
    if (tag === undefined || !scopeOf(group)?.claim(group, tag)) return true;
    tags.set(group, tag);
    return false;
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
  { least = 1, greatest = 2 ** 31 - 1, zero = false }: TagRules,
): tag is number {
  if (tag === 0) return zero;
  return !!tag && tag >= least && tag <= greatest && Number.isInteger(tag);
}

/**
 * Readers give each kind of part in ascending order, which shows without a table that none repeats.
 */
function areNumbered(groups: readonly Group[], rulesOf: RulesOf): boolean {
  const last = new Array<number>(5).fill(-Infinity);
  return groups.every((group) => {
    const rules = rulesOf(group)?.tags;
    if (!rules) return true;
    const scope = group.on === "node" ? 4 : group.dimension;
    if (rules.oneAcrossDimensions || !isAllowed(group.tag, rules) || group.tag <= last[scope]) {
      return false;
    }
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
    const { oneAcrossDimensions, neverShared } = this.#rules;
    if (!isAllowed(tag, this.#rules)) return false;
    const holders = this.#holders.get(tag) ?? [];
    const isSamePart = (other: Group) =>
      oneAcrossDimensions && !neverShared && other.name === group.name && other.on === group.on &&
      other.dimension !== group.dimension;
    if (!holders.every(isSamePart)) return false;
    this.#holders.set(tag, [...holders, group]);
    this.#byName.set(group.name, tag);
    this.inAnyScope.add(tag);
    return true;
  }

  claimFree(group: Group): number {
    const ofSameName = this.#byName.get(group.name);
    const mayShare = this.#rules.oneAcrossDimensions && group.name !== undefined;
    if (mayShare && ofSameName && this.claim(group, ofSameName)) return ofSameName;
    const taken = this.#rules.inventUnique ? this.inAnyScope : this.#holders;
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
