/** Naming and choosing groups. */

import { isRange, sizeOf } from "./members.ts";
import type { Group, Mesh, Range } from "./model.ts";

export function partsOf(mesh: Mesh): Group[] {
  return mesh.groups.filter((group) => group.role === "part" && group.on === "cell");
}

export function marksOf(mesh: Mesh, name: string): Group[] {
  return mesh.groups.filter((group) => group.role === "mark" && group.name === name);
}

/** What to call a group in a message: its name, or else `dimension:number`. */
export function groupLabel({ name, tag, on, dimension }: Group): string {
  return name ?? `${on === "node" ? "node" : dimension}:${tag ?? "?"}`;
}

/** Whether a name fits a pattern in which `*` stands for any text. */
export function matchesPattern(name: string, pattern: string): boolean {
  const [head, ...rest] = pattern.split("*");
  const tail = rest.pop();
  if (tail === undefined) return name === head;
  if (!name.startsWith(head)) return false;
  let at = head.length;
  for (const piece of rest) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return name.length - tail.length >= at && name.endsWith(tail);
}

/** The groups that a name, a `*` pattern, a number or `dimension:number` stands for. */
export function chooseGroups(groups: readonly Group[], choice: string | number): Group[] {
  const text = String(choice);
  const named = typeof choice === "string" ? groups.filter(({ name }) => name === text) : [];
  if (named.length > 0) return named;
  if (text.includes("*")) return groups.filter((group) => matchesPattern(groupLabel(group), text));
  const [, dimension, tag] = /^(?:([0-3]):)?(-?\d+)$/.exec(text) ?? [];
  if (tag === undefined) return [];
  return groups.filter((group) =>
    group.tag === Number(tag) && (dimension === undefined || group.dimension === Number(dimension))
  );
}

/** `name`, or else `name_2`, `name_3` and so on: the first that is not taken. */
export function freshName(name: string, taken: { has(name: string): boolean }): string {
  let fresh = name;
  for (let n = 2; taken.has(fresh); n++) fresh = `${name}_${n}`;
  return fresh;
}

/** Whether it is plain that no two share a member: they are ranges that do not overlap. */
export function areApart(groups: readonly Group[]): boolean {
  if (!groups.every(({ members }) => isRange(members))) return groups.length < 2;
  const ranges = groups.map(({ members }) => members as Range).filter(sizeOf).sort((a, b) =>
    a.start - b.start
  );
  return ranges.every((range, i) => i === 0 || range.start >= ranges[i - 1].end);
}
