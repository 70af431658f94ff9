/** Fits groups: which kinds may stay, and then the parts' overlap, names, numbers and codes. */

import { counted, listed } from "../../io/wording.ts";
import {
  cellCount,
  cellsOfDimension,
  nodeCount,
  placedBlocks,
  topDimension,
} from "../../mesh/blocks.ts";
import { areApart, freshName, partsOf } from "../../mesh/groups.ts";
import {
  filterMembers,
  forEachMember,
  maskOf,
  NO_MEMBERS,
  positionOf,
  sameMembers,
  sizeOf,
} from "../../mesh/members.ts";
import type { Dimension, Group, Members, Mesh } from "../../mesh/model.ts";
import { cellParts, type GroupKind, isOfKind, NODE_PARTS } from "../../mesh/tags.ts";
import type { FitContext, FitStep, Holds, PartRules } from "../holds.ts";
import { fitCodes } from "./codes.ts";
import { labels } from "./leave_out.ts";
import { StepOnDemand } from "./on_demand.ts";
import { fitNames, leaveOutTableData } from "./part_names.ts";
import { fitTags, leaveTagsToNames } from "./part_numbers.ts";

/** Gives the rules that apply to a group, if it is a part that the format holds. */
export type RulesOf = (group: GroupKind & Pick<Group, "extras">) => PartRules | undefined;

export function partRules(mesh: Mesh, holds: Holds): RulesOf {
  const byDimension = DIMENSIONS.map((dimension) => holds.parts?.(dimension, mesh));
  return ({ role, on, dimension, extras }) => {
    if (role !== "part") return undefined;
    if (on === "node") return holds.nodeParts;
    return extras ? holds.parts?.(dimension, mesh, { extras }) : byDimension[dimension];
  };
}

const DIMENSIONS: readonly Dimension[] = [0, 1, 2, 3];

export const leaveOutUngroupedInterior: StepOnDemand = new StepOnDemand(
  (mesh, { holds }) => {
    const faceRules = holds.sound &&
      holds.parts?.(Math.max(0, topDimension(mesh) - 1) as Dimension, mesh);
    return Boolean(faceRules?.cover && !faceRules.interior);
  },
  async () => (await import("./boundary.ts")).leaveOutUngroupedInterior,
);

export const fitGroups: FitStep = (mesh, context) => {
  const rulesOf = partRules(mesh, context.holds);
  let groups = leaveOutUnheld(mesh, rulesOf, context);
  groups = resolveOverlap(mesh, groups, rulesOf, context);
  groups = coverCells(mesh, groups, rulesOf, context);
  groups = fitNames(groups, topDimension(mesh), rulesOf, context);
  groups = fitTags(groups, rulesOf, context);
  groups = leaveTagsToNames(fitCodes({ ...mesh, groups }, rulesOf, context), rulesOf);
  return {
    ...mesh,
    groups: context.companions ? groups : leaveOutTableData(groups, rulesOf, context),
  };
};

function leaveOutUnheld(
  mesh: Mesh,
  rulesOf: RulesOf,
  { holds, title, report }: FitContext,
): Group[] {
  const { groups } = mesh;
  const isHeld = (group: Group): boolean => {
    if (group.role === "part") return rulesOf(group) !== undefined;
    return sizeOf(group.members) > 0 &&
      (group.role === "entity" ? holds.entities === true : holds.marks?.(group) === true);
  };
  const gone = (role: Group["role"]) =>
    groups.filter((group) => group.role === role && !isHeld(group));
  const parts = gone("part");
  if (parts.length > 0) {
    const what = parts.every(({ on }) => on === "node")
      ? `${counted(parts.length, "group")} of nodes`
      : counted(parts.length, "group");
    report.lose(
      "groups.dropped",
      parts.length,
      `${title} has no place for ${what}: ${labels(parts)}`,
    );
  }
  const marks = gone("mark").filter(({ members }) => sizeOf(members) > 0);
  if (marks.length > 0) {
    report.lose(
      "groups.marks",
      marks.length,
      `${title} has no place for the marks ${labels(marks)}`,
    );
  }

  const entities = gone("entity").filter(({ members }) => sizeOf(members) > 0);
  if (entities.length > 0) {
    const key = ({ on, dimension, tag }: Group) => `${on} ${dimension} ${tag}`;
    const partMembers = new Map(groups.filter(rulesOf).map((part) => [key(part), part.members]));
    // An entity that repeats a part, number and all, says nothing more.
    const count = entities.filter((entity) =>
      !sameMembers(entity.members, partMembers.get(key(entity)) ?? { start: 0, end: 0 })
    ).length;
    const entityCount = counted(count, "entity", "entities");
    const message =
      `${title} has no place for the CAD model's ${entityCount} (Gmsh's elementary tags)`;
    if (count > 0) {
      const tell = areOnlyGrouping(entities, mesh, rulesOf) ? "lose" : "note";
      report[tell]("groups.entities", count, message);
    }
  }
  return groups.filter(isHeld);
}

/** Whether no part is left, or the entities alone tell the zones or the boundaries apart. */
function areOnlyGrouping(entities: readonly Group[], mesh: Mesh, rulesOf: RulesOf): boolean {
  const parts = partsOf(mesh).filter(({ members }) => sizeOf(members) > 0);
  const top = topDimension(mesh);
  return !parts.some(rulesOf) || [top, top - 1].some((dimension) => {
    const isHere = (group: Group): boolean => group.dimension === dimension;
    return entities.filter(isHere).length > 1 && !parts.some(isHere);
  });
}

/** A member of several parts stays in the smallest, which says the most about it. */
export function resolveOverlap(
  mesh: Mesh,
  groups: Group[],
  rulesOf: RulesOf,
  { title, report }: FitContext,
): Group[] {
  const trimmed = new Map<Group, Group>();
  let count = 0;
  for (const kind of [NODE_PARTS, ...DIMENSIONS.map(cellParts)]) {
    const rivals = groups.filter((group) => isOfKind(group, kind));
    if (rulesOf(kind)?.overlap || areApart(rivals)) continue;
    const claims = new Uint8Array(kind.on === "node" ? nodeCount(mesh) : cellCount(mesh));
    for (const group of rivals.sort((a, b) => sizeOf(a.members) - sizeOf(b.members))) {
      let contested = false;
      forEachMember(group.members, (member) => {
        if (claims[member] === 1) count++;
        if (claims[member] > 0) contested = true;
        claims[member] = claims[member] > 0 ? 2 : 1;
      });
      if (contested) {
        trimmed.set(group, {
          ...group,
          members: filterMembers(group.members, (member) => claims[member] === 1),
        });
      }
    }
  }
  if (count === 0) return groups;
  const outcome = [...trimmed].map(([group, { members }]) =>
    `${labels([group])} keeps ${sizeOf(members)} of ${sizeOf(group.members)}`
  );
  const shared = counted(count, "cell or node", "cells or nodes");
  const message = `${title} allows one group each, so ${shared} ` +
    `in several stayed in the smallest: ${listed(outcome)}`;
  report.lose("groups.overlap", count, message);
  return groups.filter((group) => sizeOf(trimmed.get(group)?.members ?? { start: 0, end: 1 }) > 0)
    .map((group) => trimmed.get(group) ?? group);
}

function coverCells(mesh: Mesh, groups: Group[], rulesOf: RulesOf, context: FitContext): Group[] {
  const top = topDimension(mesh);
  const taken = new Set(groups.map((group) => group.name));
  const added: Group[] = [];
  for (const kind of DIMENSIONS.map(cellParts).filter((kind) => rulesOf(kind)?.cover)) {
    const uncovered = cellsInNone(mesh, groups.filter((group) => isOfKind(group, kind)), kind);
    if (sizeOf(uncovered) === 0) continue;
    const areFaces = kind.dimension === top - 1;
    const add = (wanted: string, members: Members): void => {
      if (sizeOf(members) === 0) return;
      const name = freshName(wanted, taken);
      added.push({ ...kind, name, members });
      const message = `put ${counted(sizeOf(members), areFaces ? "face" : "cell")} that had no ` +
        `group into "${name}", since ${context.title} needs one for each`;
      context.report.note("groups.added", sizeOf(members), message);
    };
    const interior = (areFaces && rulesOf(kind)?.interior?.(mesh, context)) || NO_MEMBERS;
    add(
      kind.dimension === top ? "domain" : areFaces ? "unassigned" : `unassigned_${kind.dimension}d`,
      sizeOf(interior) === 0
        ? uncovered
        : filterMembers(uncovered, (cell) => positionOf(interior, cell) < 0),
    );
    add("interior", interior);
  }
  return [...groups, ...added];
}

function cellsInNone(mesh: Mesh, parts: readonly Group[], { dimension }: GroupKind): Members {
  const cells = cellsOfDimension(mesh, dimension);
  if (parts.length === 0) return cells;
  const total = parts.reduce((sum, { members }) => sum + sizeOf(members), 0);
  if (areApart(parts) && total === sizeOf(cells)) return NO_MEMBERS;
  const covered = maskOf(parts.map(({ members }) => members), cellCount(mesh));
  const hasGaps = placedBlocks(mesh, dimension)
    .some(({ start, end }) => covered.subarray(start, end).includes(0));
  return hasGaps ? filterMembers(cells, (cell) => covered[cell] === 0) : NO_MEMBERS;
}
