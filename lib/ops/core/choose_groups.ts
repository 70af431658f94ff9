/** Finds the groups that a user names, for the verbs that take such names. */

import { UsageError } from "../../io/errors.ts";
import { alternatives, listed, quoted } from "../../io/wording.ts";
import { chooseGroups, groupLabel } from "../../mesh/groups.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import type { Reporter } from "./reporter.ts";

/** A name, a `*` pattern, a number or `"dimension:number"`. A string is tried as a name first. */
export type GroupChoice = string | number;

/**
 * Returns a function from a choice to its parts, or else to a mark by its name. Entities have
 * numbers of their own, which would confuse.
 */
export function groupMatcher({ groups }: Pick<Mesh, "groups">): (choice: GroupChoice) => Group[] {
  const parts = groups.filter(({ role }) => role === "part");
  // A script may name thousands of parts, so each name is not sought among them all.
  const namesakes = new Map<GroupChoice | undefined, Group[]>();
  for (const part of parts) {
    const known = namesakes.get(part.name);
    if (known) known.push(part);
    else namesakes.set(part.name, [part]);
  }
  return (choice) => {
    const chosen = namesakes.get(choice) ?? chooseGroups(parts, choice);
    if (chosen.length > 0) return chosen;
    return groups.filter(({ role, name }) => role === "mark" && name === choice);
  };
}

/** Throws if a choice matches nothing, and notes a number that stands for several groups. */
export function checkChoices(
  mesh: Mesh,
  choices: readonly GroupChoice[],
  reporter: Reporter,
): void {
  const matching = groupMatcher(mesh);
  for (const choice of choices) {
    const [text, groups] = [String(choice), matching(choice)];
    if (groups.length === 0) {
      const labels = new Set(mesh.groups.filter(({ role }) => role !== "entity").map(groupLabel));
      throw new UsageError(`no group matches ${quoted(text)}; ${alternatives(text, [...labels])}`);
    }
    if (groups.length > 1 && groups.every(({ tag }) => String(tag) === text)) {
      const message = `the number ${text} chooses ${listed(groups.map(groupLabel))}; ` +
        `"DIMENSION:${text}" chooses in one dimension`;
      reporter.note("groups.chosen", groups.length, message);
    }
  }
}
