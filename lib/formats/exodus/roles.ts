/** Tells a mesh's elements from the sides that sets list, and finds the element of each side. */

import { ownersOf } from "../../codec/fit/boundary.ts";
import { blockFinder, cellCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import {
  clipMembers,
  forEachMember,
  indicesWhere,
  maskOf,
  memberAt,
  sizeOf,
} from "../../mesh/members.ts";
import type { CellBlock, Field, Group, Members, Mesh } from "../../mesh/model.ts";
import { type FaceOwners, findOwners } from "../../mesh/topology/face_owners.ts";
import { remap } from "../../ops/core/remap.ts";
import { isTwoSided } from "./elements.ts";
import { kindOf, roleOf } from "./extras.ts";

/** The cells of a part that are in one of the mesh's blocks. */
export interface Share {
  readonly block: CellBlock;
  /** The number of the block's first cell. */
  readonly start: number;
  readonly cells: Members;
}

export function sharesOf(members: Members, blockOf: ReturnType<typeof blockFinder>): Share[] {
  const shares: Share[] = [];
  for (let done = 0; done < sizeOf(members); done += sizeOf(shares[shares.length - 1].cells)) {
    const placed = blockOf(memberAt(members, done));
    shares.push({ block: placed.block, start: placed.start, cells: clipMembers(members, placed) });
  }
  return shares;
}

export function blockPartsOf(mesh: Mesh): Group[] {
  return partsOf(mesh).filter((part) => kindOf(part) === "block");
}

/** One byte a cell: 1 for a shell or beam of an Exodus file, which a side set can list itself. */
export function twoSidedMask(mesh: Mesh): Uint8Array {
  const blockOf = blockFinder(mesh);
  const sets = blockPartsOf(mesh).flatMap((part) =>
    sharesOf(part.members, blockOf).flatMap(({ block, cells }) =>
      isTwoSided(roleOf(part)?.spellings?.[block.type] ?? "", mesh.dimension) ? [cells] : []
    )
  );
  return maskOf(sets, cellCount(mesh));
}

/** Matches the cells of a dimension to the sides of the elements of the next. */
export function ownersAmong(
  mesh: Mesh,
  dimension: number,
  isElement: (cell: number) => boolean,
): FaceOwners {
  if (dimension > 0 && dimension === topDimension(mesh) - 1) return ownersOf(mesh);
  const isTaken = maskOf(placedBlocks(mesh, dimension), cellCount(mesh));
  // A beam's sides are the beam itself, so no set can list its ends.
  const isBeam = dimension === 0 ? twoSidedMask(mesh) : undefined;
  for (const range of placedBlocks(mesh, dimension + 1)) {
    forEachMember(range, (cell) => isTaken[cell] = +(isElement(cell) && !isBeam?.[cell]));
  }
  const from = indicesWhere(isTaken, 1);
  const taken = remap({ ...mesh, groups: [], fields: [] }, { cells: { from } });
  const owners = findOwners(taken, dimension + 1);
  const inMesh = (cells: Int32Array): Int32Array => cells.map((cell) => from[cell] ?? -1);
  return {
    ...owners,
    faces: inMesh(owners.faces),
    owner: inMesh(owners.owner),
    neighbour: inMesh(owners.neighbour),
  };
}

/** Whether a field is one that a block had as an attribute, which has no steps. */
export function attributeTest(mesh: Mesh): (field: Field) => boolean {
  const names = new Set(blockPartsOf(mesh).flatMap((part) => roleOf(part)?.attributes ?? []));
  return ({ name, on, components, times }) =>
    on === "cell" && components === 1 && times.length === 0 && names.has(name);
}
