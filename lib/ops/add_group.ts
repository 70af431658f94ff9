import { UsageError } from "../io/errors.ts";
import { quoted } from "../io/wording.ts";
import { cellCount, cellsOfDimension, nodeCount, placedBlocks } from "../mesh/blocks.ts";
import { groupLabel } from "../mesh/groups.ts";
import { clipMembers, filterMembers, sizeOf, toMembers, unionOf } from "../mesh/members.ts";
import type { Dimension, Group, Members, Mesh } from "../mesh/model.ts";
import { joinGroups, kindOf } from "./core/join_groups.ts";
import { SILENT } from "./core/reporter.ts";

/** The options of `addGroup`. */
export interface AddGroupOptions {
  readonly name: string;
  /** Positions from 0, in any order; or a test of each position. */
  readonly members: Iterable<number> | ((index: number) => boolean);
  /** The default is `cell`. */
  readonly on?: "cell" | "node";
  /** Takes only cells of this dimension. */
  readonly dimension?: Dimension;
  /** The default is the next that no part of its dimension has. */
  readonly number?: number;
}

/**
 * Adds a part, or adds to the one of that name. It has a group for each dimension among its cells.
 *
 * @example
 * ```ts
 * import { addGroup, centroids, read } from "../../mod.ts";
 *
 * const mesh = await read("docs/examples/duct.neu");
 * const centres = centroids(mesh);
 * addGroup(mesh, { name: "upstream", dimension: 3, members: (cell) => centres[3 * cell] < 1 });
 * ```
 */
export function addGroup(mesh: Mesh, options: AddGroupOptions): Mesh {
  const { name, on = "cell", dimension, number } = options;
  if (mesh.frames) {
    throw new UsageError(`cannot add ${quoted(name)} by position: the cells change with time`);
  }
  const all = { start: 0, end: on === "node" ? nodeCount(mesh) : cellCount(mesh) };
  const candidates = on === "cell" && dimension !== undefined
    ? cellsOfDimension(mesh, dimension)
    : all;
  const members = typeof options.members === "function"
    ? filterMembers(candidates, options.members)
    : checkedMembers(options.members, all.end, options);
  const dimensions: Dimension[] = on === "node"
    ? [0]
    : dimension === undefined
    ? [3, 2, 1, 0]
    : [dimension];
  return dimensions.reduce((grown, one) => {
    const own = on === "node"
      ? members
      : unionOf(placedBlocks(mesh, one).map((range) => clipMembers(members, range)));
    const part = { name, tag: number, on, dimension: one, members: own };
    return sizeOf(own) > 0 ? withPart(grown, part) : grown;
  }, mesh);
}

function checkedMembers(given: Iterable<number>, count: number, options: AddGroupOptions): Members {
  const { name, on = "cell" } = options;
  return toMembers(Int32Array.from(given, (index) => {
    if (Number.isInteger(index) && index >= 0 && index < count) return index;
    throw new UsageError(
      `${quoted(name)} cannot have ${on} ${index}: the mesh's are from 0 to ${count - 1}`,
    );
  }));
}

/** Adds a named part. Without a number it gets that of its namesake, or else the next free one. */
export function withPart(mesh: Mesh, given: Omit<Group, "role"> & { name: string }): Mesh {
  const part: Group = { ...given, role: "part" };
  const parts = mesh.groups.filter(({ role }) => role === "part");
  const rivals = parts.filter((other) =>
    kindOf(other) === kindOf(part) && other.name !== part.name
  );
  const holder = (tag?: number) => rivals.find((rival) => tag !== undefined && rival.tag === tag);
  const rival = holder(part.tag);
  if (rival) {
    throw new UsageError(`${quoted(groupLabel(rival))} has the number ${part.tag} already`);
  }
  const tag = part.tag ??
    parts.find((other) => other.name === part.name && !holder(other.tag))?.tag ??
    rivals.reduce((highest, other) => Math.max(highest, other.tag ?? 0), 0) + 1;
  const isNamesake = (group: Group) => group.name === part.name && kindOf(group) === kindOf(part);
  const groups = joinGroups([...mesh.groups, { ...part, tag }], SILENT, isNamesake);
  return {
    ...mesh,
    groups: groups.map((group) =>
      isNamesake(group) ? { ...group, tag: part.tag ?? group.tag } : group
    ),
  };
}
