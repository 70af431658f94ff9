/** The parts: one for each property, and one for each component of HyperMesh that is no property. */

import { cellCount, placedBlocks } from "../../../mesh/blocks.ts";
import { forEachMember, lowerBound, memberAt, sameMembers } from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { cellParts, TagCollector } from "../../../mesh/tags.ts";
import type { BulkData } from "./bulk_data.ts";
import type { Cells } from "./cells.ts";

export function namedParts(mesh: Mesh, cells: Cells, data: BulkData): Group[] {
  const { propertyNames, components } = data.comments;
  const parts = cells.parts.map((part) => withName(part, propertyNames.get(part.tag ?? 0)));
  if (components.size === 0) return parts;
  const byFirstCell = new Map(parts.map(({ members }, i) => [memberAt(members, 0), i]));
  const others: Group[] = [];
  for (const group of componentGroups(mesh, cells, data)) {
    const name = components.get(group.tag ?? 0)?.name;
    if (name === undefined) continue;
    const twin = byFirstCell.get(memberAt(group.members, 0)) ?? -1;
    if (twin >= 0 && sameMembers(parts[twin].members, group.members)) {
      parts[twin] = withName(parts[twin], parts[twin].name ?? name);
    } else others.push({ ...group, name, tag: parts.length === 0 ? group.tag : undefined });
  }
  return [...parts, ...others];
}

function withName(part: Group, name: string | undefined): Group {
  return name === undefined ? part : { ...part, name };
}

/** An element is where `$HMMOVE` puts it, or else `$HMCOMP`, or else with its property. */
function componentGroups(mesh: Mesh, cells: Cells, data: BulkData): Group[] {
  const { components, moves } = data.comments;
  const current = data.components.groups(cellParts(0), cells.cellOf);
  const listed = new Set(current.map(({ tag }) => tag));
  for (let at = 2; at < moves.length; at += 3) listed.add(moves.data[at]);
  const ofProperty = new Map<number | undefined, number>();
  for (const [id, { property }] of components) {
    if (!ofProperty.has(property) && property !== undefined) ofProperty.set(property, id);
  }
  for (const [id, { property }] of components) {
    if (property === undefined && !listed.has(id) && !ofProperty.has(id)) ofProperty.set(id, id);
  }
  const byProperty = cells.parts.map((part) => ({ ...part, tag: ofProperty.get(part.tag) }));
  if (listed.size === 0) return byProperty;

  const componentOf = new Int32Array(cellCount(mesh));
  for (const { members, tag = 0 } of [...byProperty, ...current]) {
    forEachMember(members, (cell) => void (componentOf[cell] = tag));
  }
  const movedTo = moveFinder(moves.toArray());
  return ([3, 2, 1] as const).flatMap((dimension) => {
    const tags = new TagCollector();
    for (const { start, end } of placedBlocks(mesh, dimension)) {
      for (let cell = start; cell < end; cell++) {
        const index = cells.fileIndex?.[cell] ?? cell;
        tags.add(cell, movedTo(cells.ids?.[index] ?? index + 1) || componentOf[cell]);
      }
    }
    return tags.groups(cellParts(dimension));
  });
}

/** Returns a function from an element's id to the component that it was moved to, or 0. */
function moveFinder(moves: Int32Array): (id: number) => number {
  const runs = Int32Array.from({ length: moves.length / 3 }, (_, run) => 3 * run)
    .sort((a, b) => moves[a] - moves[b]);
  const firsts = runs.map((at) => moves[at]);
  return (id) => {
    const at = runs[lowerBound(firsts, id + 1) - 1];
    return id <= moves[at + 1] ? moves[at + 2] : 0;
  };
}
