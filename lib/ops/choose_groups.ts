/** Finds the groups that a user names, for the verbs that take such names. */

import { UsageError } from "../io/errors.ts";
import { alternatives, quoted } from "../io/wording.ts";
import { chooseGroups, groupLabel } from "../mesh/groups.ts";
import type { Group, Mesh } from "../mesh/model.ts";

/** A name, a `*` pattern, a number or `"dimension:number"`. A string is tried as a name first. */
export type GroupChoice = string | number;

/** Parts, or else a mark by its name. Entities have numbers of their own, which would confuse. */
export function groupsMatching({ groups }: Mesh, choice: GroupChoice): Group[] {
  const parts = chooseGroups(groups.filter(({ role }) => role === "part"), choice);
  return parts.length > 0
    ? parts
    : groups.filter(({ role, name }) => role === "mark" && name === choice);
}

/** Throws if a choice matches nothing, and lists the names that there are. */
export function requireGroups(mesh: Mesh, choices: readonly GroupChoice[]): void {
  const unknown = choices.find((choice) => groupsMatching(mesh, choice).length === 0);
  if (unknown === undefined) return;
  const labels = mesh.groups.filter(({ role }) => role !== "entity").map(groupLabel);
  throw new UsageError(
    `no group matches ${quoted(String(unknown))}; ${
      alternatives(String(unknown), [...new Set(labels)])
    }`,
  );
}
