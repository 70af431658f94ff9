import { UsageError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, topDimension } from "../../mesh/blocks.ts";
import { fillsSpace } from "../../mesh/geometry/orientation.ts";
import { groupLabel, partsOf } from "../../mesh/groups.ts";
import { filterMembers, maskOf, sizeOf, toMembers, unionOf } from "../../mesh/members.ts";
import type { Dimension, Group, Members, Mesh } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { findOuterSides, type Sides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { withPart } from "../add_group.ts";
import { connect } from "../connect/mod.ts";
import { appendCells, onEachFrame } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { type FaceConditions, faceTest, hasGeometry, WHOLE_CELL } from "./conditions.ts";

/** The options of `tag`. A face must meet every condition that is given. */
export interface TagOptions extends FaceConditions {
  readonly name: string;
  /** The default is the next that no boundary has. */
  readonly number?: number;
  /** Takes only faces that are in no part yet. */
  readonly untagged?: boolean;
  /** Leaves the faces in their former parts too. */
  readonly overlap?: boolean;
}

/** Makes a named boundary of outer faces, and adds those that the mesh did not list. */
export function tag(mesh: Mesh, options: TagOptions, reporter: Reporter = SILENT): Mesh {
  return onEachFrame(mesh, (frame, isFirst) => {
    const { name, number, overlap } = options;
    const { listed: old, unlisted, dimension } = chooseFaces(frame, options);
    const count = cellCount(frame);
    const members = unionOf([old, { start: count, end: count + unlisted.cells.length }]);
    const size = sizeOf(members);
    if (isFirst && size === 0 && hasGeometry(options)) {
      throw new UsageError(`no outer face meets the conditions for ${quoted(name)}`);
    }
    const isRival = (group: Group) =>
      !overlap && group.role === "part" && group.on === "cell" && group.name !== name &&
      group.dimension === dimension;
    const { groups, losers } = release(frame, old, isRival);
    if (isFirst) {
      const from = losers.length > 0 ? `, with those taken from ${listed(losers)}` : "";
      const faces = counted(size, dimension === 2 ? "face" : "edge");
      reporter.note("groups.tagged", size, `${quoted(name)} got ${faces}${from}`);
    }
    if (size === 0) return frame;
    const faced = appendCells({ ...frame, groups }, sidesAsCells(frame, unlisted).blocks);
    return withPart(faced, { name, tag: number, on: "cell", dimension, members });
  });
}

function chooseFaces(
  mesh: Mesh,
  options: TagOptions,
): { listed: Members; unlisted: Sides; dimension: Dimension } {
  const top = topDimension(mesh);
  if (top < 2) throw new UsageError("the mesh has no faces and no solids, so no boundary to tag");
  const passes = faceTest(mesh, options);
  const parts = options.untagged ? partsOf(mesh) : [];
  const taken = maskOf(parts.map(({ members }) => members), cellCount(mesh));
  if (!fillsSpace(mesh) && options.side === undefined) {
    const none = new Int32Array(0);
    const all = cellsOfDimension(mesh, 2);
    const listed = filterMembers(all, (face) => !taken[face] && passes(face, WHOLE_CELL));
    return { listed, unlisted: { cells: none, sides: none }, dimension: 2 };
  }
  // Only a copy is joined, so that structured blocks last for the next step's `side`.
  const joined = connect(mesh, SILENT);
  const { faces, owner, side, neighbour } = findOwners(joined, top);
  const listed = faces.filter((face, i) =>
    owner[i] >= 0 && neighbour[i] < 0 && !taken[face] && passes(owner[i], side[i])
  );
  const { cells, sides } = findOuterSides(joined, top, "unlisted");
  const chosen = cells.map((cell, i) => +passes(cell, sides[i]));
  const isChosen = (_: number, i: number) => chosen[i] === 1;
  return {
    listed: toMembers(listed),
    unlisted: { cells: cells.filter(isChosen), sides: sides.filter(isChosen) },
    dimension: top - 1 as Dimension,
  };
}

/** Takes faces out of the rival groups. One that loses them all goes. */
function release(
  mesh: Mesh,
  faces: Members,
  isRival: (group: Group) => boolean,
): { groups: Group[]; losers: string[] } {
  const isTaken = maskOf([faces], cellCount(mesh));
  const losers: string[] = [];
  const groups = mesh.groups.flatMap((group) => {
    if (!isRival(group)) return [group];
    const members = filterMembers(group.members, (face) => !isTaken[face]);
    if (members === group.members) return [group];
    losers.push(sizeOf(members) > 0 ? groupLabel(group) : `${groupLabel(group)} (all)`);
    return sizeOf(members) > 0 ? [{ ...group, members }] : [];
  });
  return { groups, losers };
}
