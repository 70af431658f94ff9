/** Joins the groups of merged meshes by name, and never by a number that happens to be equal. */

import { counted, listed } from "../../io/wording.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { NO_MEMBERS } from "../../mesh/members.ts";
import type { Group, Link, Mesh } from "../../mesh/model.ts";
import { shiftedLinks } from "../core/append.ts";
import { joinGroups, kindOf } from "../core/join_groups.ts";
import { type Placed, shiftedMembers } from "../core/placed.ts";
import type { Reporter } from "../core/reporter.ts";

/** Gives out the numbers of groups. The first to ask for one keeps it. */
class Numbers {
  readonly #taken = new Set<string>();
  readonly #highest = { part: 0, entity: 0, mark: 0 };
  /** What each name, or each unnamed number of one input, was given. */
  readonly #given = new Map<string, number>();
  readonly #replacements = new Map<string, number>();

  constructor(groups: readonly Group[]) {
    for (const { role, tag = 0 } of groups) {
      this.#highest[role] = Math.max(this.#highest[role], tag);
    }
  }

  of(group: Group, input: number): number | undefined {
    const { role, name, tag } = group;
    const kind = kindOf(group);
    const identity = name === undefined ? `${input}:${tag}` : `"${name}`;
    const known = this.#given.get(`${kind} ${identity}`);
    if (known !== undefined || tag === undefined) return known;
    // A part with cells of several dimensions gets one new number for them all.
    const whole = `${role} ${identity}`;
    let number = name === undefined ? tag : this.#replacements.get(whole) ?? tag;
    if (this.#taken.has(`${kind} ${number}`)) {
      this.#replacements.set(whole, number = ++this.#highest[role]);
    }
    this.#taken.add(`${kind} ${number}`);
    this.#given.set(`${kind} ${identity}`, number);
    return number;
  }
}

export function mergeGroups(
  inputs: readonly Placed[],
  reporter: Reporter,
): Pick<Mesh, "groups" | "links"> {
  const numbers = new Numbers(inputs.flatMap(({ mesh }) => mesh.groups));
  const changes = new Set<string>();
  const groups = inputs.flatMap((input, i) =>
    input.mesh.groups.map((group): Group => {
      const tag = numbers.of(group, i);
      if (group.role === "part" && group.tag !== undefined && tag !== group.tag) {
        changes.add(`${groupLabel(group)} of input ${i + 1} is now ${tag}`);
      }
      return { ...group, tag, members: shiftedMembers(group.members, input[group.on].start) };
    })
  );
  if (changes.size > 0) {
    const changed = listed([...changes], 20);
    const numbers = counted(changes.size, "number");
    const message = `groups join by name, so ${numbers} changed: ${changed}`;
    reporter.note("groups.numbered", changes.size, message);
  }
  return {
    groups: joinGroups(groups, reporter),
    links: inputs.flatMap((input, i) => movedLinks(input, (entity) => numbers.of(entity, i))),
  };
}

function movedLinks(
  input: Placed,
  numberOf: (entity: Group) => number | undefined,
): Link[] {
  const { mesh } = input;
  if (mesh.links.length === 0) return [];
  const known = new Map(
    mesh.groups.filter(({ role, on }) => role === "entity" && on === "cell")
      .map((entity) => [`${entity.dimension} ${entity.tag}`, entity]),
  );
  return shiftedLinks(input).map(({ entities, ...link }) => {
    const renumbered = (tag: number): number => {
      const dimension = entities?.dimension ?? 0;
      // A link may name an entity that has no cells, and so no group.
      const entity = known.get(`${dimension} ${tag}`) ??
        { role: "entity", on: "cell", dimension, tag, members: NO_MEMBERS };
      return numberOf(entity) ?? tag;
    };
    return {
      ...link,
      entities: entities &&
        { ...entities, tag: renumbered(entities.tag), master: renumbered(entities.master) },
    };
  });
}
