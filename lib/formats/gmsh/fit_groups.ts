/** MSH's own steps of `fit`, for its groups. */

import { labels } from "../../codec/fit/leave_out.ts";
import type { FitStep } from "../../codec/holds.ts";
import { LIMITS } from "../../io/limits.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, gatherRows, nodeCount, placedBlocks } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import {
  filterMembers,
  forEachMember,
  listMembers,
  maskOf,
  sizeOf,
  toMembers,
  unionOf,
} from "../../mesh/members.ts";
import type { Group } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { appendCells } from "../../ops/core/remap.ts";
import { keyOf } from "./hints.ts";

/** A part of nodes becomes a part of point cells, which are added where the mesh has none. */
export const nodePartsAsPoints: FitStep = (mesh, { title, report }) => {
  const isOnNodes = ({ role, on }: Group) => role === "part" && on === "node";
  const parts = mesh.groups.filter(isOnNodes);
  if (parts.length === 0) return mesh;
  const pointAt = new Int32Array(nodeCount(mesh)).fill(-1);
  for (const { block, start } of placedBlocks(mesh, 0)) {
    block.nodes.forEach((node, i) => pointAt[node] = start + i);
  }
  const added = new IntList();
  const firstAdded = cellCount(mesh);
  forEachMember(unionOf(parts.map(({ members }) => members)), (node) => {
    if (pointAt[node] >= 0) return;
    pointAt[node] = firstAdded + added.length;
    added.push(node);
  });
  const message = `${title} has no groups of nodes, so ` +
    `${counted(parts.length, "such group")} became point cells: ${labels(parts)}`;
  report.lose("groups.points", parts.length, message);
  const onPoints = (part: Group): Group => ({
    ...part,
    on: "cell",
    members: toMembers(gatherRows(pointAt, 1, listMembers(part.members))),
  });
  return appendCells(
    { ...mesh, groups: mesh.groups.map((group) => isOnNodes(group) ? onPoints(group) : group) },
    added.length > 0 ? [{ type: "point1", count: added.length, nodes: added.toArray() }] : [],
  );
};

/** An entity is a set of cells with a positive number of its own, and a cell lies in only one. */
export const fitEntities: FitStep = (mesh, { title, report }) => {
  if (!mesh.groups.some(({ role }) => role === "entity")) return mesh;
  const claims = new Uint8Array(cellCount(mesh));
  const taken = new Set<number>();
  const changed: Group[] = [];
  const groups = mesh.groups.flatMap((group): Group[] => {
    const { role, on, dimension, tag = 0, members } = group;
    if (role !== "entity") return [group];
    const key = keyOf({ dimension, tag });
    if (on !== "cell" || tag < 1 || tag > LIMITS.count || taken.has(key)) {
      changed.push(group);
      return [];
    }
    taken.add(key);
    let isContested = false;
    forEachMember(members, (cell) => {
      isContested = (claims[cell] = claims[cell] === 0 ? 1 : 2) === 2 || isContested;
    });
    if (!isContested && group.name === undefined) return [group];
    changed.push(group);
    const own = filterMembers(members, (cell) => claims[cell] === 1);
    return sizeOf(own) > 0 ? [{ role, on, dimension, tag, members: own }] : [];
  });
  if (changed.length === 0) return mesh;
  const message = `in ${title} a cell has one entity, known by a positive number alone, so ` +
    `${counted(changed.length, "entity", "entities")} changed or went: ${labels(changed)}`;
  report.lose("groups.entities", changed.length, message);
  return { ...mesh, groups };
};

/**
 * Where each cell is in exactly one part, the parts serve as the entities. No later format misses
 * such entities, so the file needs no section of hints, which version 1 does not provide for.
 */
export const partsAsEntities: FitStep = (mesh) => {
  const parts = partsOf(mesh).filter(({ members }) => sizeOf(members) > 0);
  const sets = parts.map(({ members }) => members);
  const count = cellCount(mesh);
  const isExact = !mesh.groups.some(({ role }) => role === "entity") &&
    sets.reduce((total, set) => total + sizeOf(set), 0) === count &&
    !maskOf(sets, count).includes(0);
  if (!isExact) return mesh;
  const entities = parts.map(({ on, dimension, tag, members }): Group => {
    return { role: "entity", on, dimension, tag, members };
  });
  return { ...mesh, groups: [...mesh.groups, ...entities] };
};
