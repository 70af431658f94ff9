/** Decides which cells are elements, and which parts are blocks, side sets and element sets. */

import { attachedTest, flipWithNote } from "../../codec/fit/boundary.ts";
import { labels } from "../../codec/fit/leave_out.ts";
import type { FitContext, FitStep } from "../../codec/holds.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { freshName, partsOf } from "../../mesh/groups.ts";
import { filterMembers, isRange, maskOf, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Dimension, Group, Members, Mesh } from "../../mesh/model.ts";
import { cellParts } from "../../mesh/tags.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { roleOf, type SetKind, withRole } from "./extras.ts";
import { ownersAmong, twoSidedMask } from "./roles.ts";

function mark(mask: Uint8Array, members: Members): void {
  if (isRange(members)) mask.fill(1, members.start, members.end);
  else for (const member of members) mask[member] = 1;
}

function hasMarked(mask: Uint8Array, members: Members): boolean {
  if (isRange(members)) return mask.subarray(members.start, members.end).includes(1);
  return members.some((member) => mask[member] === 1);
}

export const chooseRoles: FitStep = (mesh, context) => {
  const top = topDimension(mesh);
  const isElement = maskOf(placedBlocks(mesh, top), cellCount(mesh));
  const kinds = new Map<Group, SetKind>();
  const added: Group[] = [];
  const inward = new IntList();
  const names = new Set(mesh.groups.map(({ name }) => name));
  for (const dimension of [3, 2, 1, 0] as const) {
    const parts = partsOf(mesh).filter((part) => part.dimension === dimension);
    const sets = chooseSideSets(mesh, dimension, parts, isElement, inward);
    for (const set of sets) kinds.set(set, "side set");
    const inBlock = chooseBlocks(mesh, parts.filter((part) => !sets.has(part)), kinds);
    const cells = cellsOfDimension(mesh, dimension);
    const isLeft = (cell: number): boolean => isElement[cell] > inBlock[cell];
    const isCovered = placedBlocks(mesh, dimension)
      .every(({ start, end }) => !inBlock.subarray(start, end).includes(0));
    const members = isCovered ? undefined : filterMembers(cells, isLeft);
    if (!members || sizeOf(members) === 0) continue;
    const name = freshName(dimension === top ? "domain" : `unassigned_${dimension}d`, names);
    added.push(withRole({ ...cellParts(dimension), name, members }, { kind: "block" }));
    const message = `put ${counted(sizeOf(members), "cell")} into the block "${name}", ` +
      `since ${context.title} needs one for each`;
    context.report.note("groups.added", sizeOf(members), message);
  }
  noteChoices(kinds, top, context);
  const groups = mesh.groups.map((group) => {
    const [kind, role] = [kinds.get(group), roleOf(group)];
    return !kind || kind === role?.kind ? group : withRole(group, { kind });
  });
  const cast = { ...mesh, groups: [...groups, ...added] };
  return flipWithNote(cast, toMembers(inward.toArray()), "out of their cells", context);
};

/**
 * A part is a side set if each of its cells is a side of an element, or is a shell that the set had
 * in an Exodus file. The cells of any other part are elements, which this marks.
 */
function chooseSideSets(
  mesh: Mesh,
  dimension: Dimension,
  parts: readonly Group[],
  isElement: Uint8Array,
  inward: IntList,
): Set<Group> {
  const areFaces = dimension === topDimension(mesh) - 1;
  const sets = new Set(
    parts.filter((part) => roleOf(part) ? roleOf(part)?.kind === "side set" : areFaces),
  );
  const blocks = placedBlocks(mesh, dimension);
  if (blocks.length === 0) return sets;
  for (const part of parts) if (!sets.has(part)) mark(isElement, part.members);
  if (!areFaces) {
    const isListed = maskOf([...sets].map(({ members }) => members), cellCount(mesh));
    for (const { start, end } of blocks) {
      if (sets.size === 0) isElement.fill(1, start, end);
      else for (let cell = start; cell < end; cell++) isElement[cell] |= 1 - isListed[cell];
    }
  }
  const mayHaveSides = blocks.some(({ start, end }) => isElement.subarray(start, end).includes(0));
  const owners = mayHaveSides
    ? ownersAmong(mesh, dimension, (cell) => isElement[cell] === 1)
    : undefined;
  if (owners) {
    const isAttached = attachedTest(mesh, owners);
    // For each set of corners, a bit for each of its two elements whose side is taken.
    const taken = new Uint8Array(owners.faces.length);
    owners.faces.forEach((face, entry) => {
      if (isElement[face]) return;
      const first = owners.first[entry];
      const bit = owners.owner[entry] === owners.owner[first] ? 1 : 2;
      if (!isAttached(entry) || taken[first] & bit) isElement[face] = 1;
      else taken[first] |= bit;
    });
  }
  const isTwoSided = sets.size > 0 ? twoSidedMask(mesh) : undefined;
  for (let before = Infinity; sets.size < before;) {
    before = sets.size;
    for (const set of sets) {
      if (!hasMarked(isElement, set.members)) continue;
      const isUnfit = (cell: number): boolean => isElement[cell] > isTwoSided![cell];
      if (roleOf(set) && sizeOf(filterMembers(set.members, isUnfit)) === 0) continue;
      sets.delete(set);
      mark(isElement, set.members);
    }
  }
  owners?.faces.forEach((face, entry) => {
    if (!isElement[face] && !owners.outward[entry]) inward.push(face);
  });
  return sets;
}

/**
 * An element is in one block, so of parts that overlap the smallest is one, and the others are
 * element sets. Returns a mask of the cells in blocks.
 */
function chooseBlocks(mesh: Mesh, parts: readonly Group[], kinds: Map<Group, SetKind>): Uint8Array {
  const inBlock = new Uint8Array(cellCount(mesh));
  const wasBlock = (part: Group): number => +(roleOf(part)?.kind === "block");
  const rivals = parts.toSorted((a, b) =>
    wasBlock(b) - wasBlock(a) || sizeOf(a.members) - sizeOf(b.members)
  );
  for (const part of rivals) {
    const isBlock = roleOf(part)?.kind !== "element set" && !hasMarked(inBlock, part.members);
    kinds.set(part, isBlock ? "block" : "element set");
    if (isBlock) mark(inBlock, part.members);
  }
  return inBlock;
}

function noteChoices(kinds: Map<Group, SetKind>, top: number, { report }: FitContext): void {
  const changed = [...kinds].filter(([part, kind]) => roleOf(part)?.kind !== kind);
  const sets = changed.flatMap(([part, kind]) => kind === "element set" ? part : []);
  if (sets.length > 0) {
    const message = `an element is in one block, so these became element sets: ${labels(sets)}`;
    report.note("groups.sets", sets.length, message);
  }
  const blocks = changed.flatMap(([part, kind]) =>
    kind === "block" && part.dimension < top && sizeOf(part.members) > 0 ? part : []
  );
  if (blocks.length > 0) {
    const message = "these are not only sides of cells, so they became blocks of shells, bars or " +
      `points: ${labels(blocks)}`;
    report.note("groups.blocks", blocks.length, message);
  }
}
