/** Fits the names of parts. */

import { counted, listed, quoted } from "../../io/wording.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { Group } from "../../mesh/model.ts";
import type { FitContext, NameRules } from "../holds.ts";
import { isTableOnly, tableEntry } from "../name_table.ts";
import { inventedName } from "../names.ts";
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
    while (!isFree(fitted)) {
      const number = this.#nextSuffix.get(base) ?? 2;
      this.#nextSuffix.set(base, number + 1);
      fitted = withSuffix(base, `_${number}`, clean);
    }
    this.#given.add(fitted).add(`${scope} ${fitted}`);
    if (earlier === undefined) this.#fitted.set(name, fitted);
    if (fitted !== name) this.changes.push(`${quoted(name)} to ${quoted(fitted)}`);
    return fitted;
  }
}

/** A name at the format's greatest length gives up letters to make room for the suffix. */
function withSuffix(name: string, suffix: string, clean: NameRules["clean"]): string {
  const stem = [...name];
  const joined = () => clean(stem.join("") + suffix);
  while (stem.length > 0 && !joined().endsWith(suffix)) stem.pop();
  return joined();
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
  const groupCount = counted(affected.length, "group");
  const message = `the names, numbers or codes of ${groupCount} need a file beside the output, ` +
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
