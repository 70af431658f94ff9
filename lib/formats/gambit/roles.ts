/** Which cells of a mesh are written as elements, and which only as the faces of boundary sets. */

import { type PlacedBlock, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { positionOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { extrasOf } from "./extras.ts";

export function isSet(group: Pick<Group, "on" | "dimension" | "extras">, top: number): boolean {
  return group.on === "node" ||
    (group.dimension === top - 1 && extrasOf(group, "material").length === 0);
}

/** The parts that are written as sets and as element groups. */
export function partRoles(mesh: Mesh): { sets: Group[]; elementGroups: Group[] } {
  const top = topDimension(mesh);
  const parts = mesh.groups.filter(({ role, members }) => role === "part" && sizeOf(members) > 0);
  return {
    sets: parts.filter((part) => isSet(part, top)),
    elementGroups: parts.filter((part) => !isSet(part, top)),
  };
}

/** In a fitted mesh, a block is all elements or all faces of sets. */
export function elementBlocks(mesh: Mesh): PlacedBlock[] {
  const top = topDimension(mesh);
  const faceSets = partRoles(mesh).sets.filter(({ on }) => on === "cell");
  return placedBlocks(mesh).filter(({ block, start }) =>
    dimensionOf(block.type) !== top - 1 ||
    !faceSets.some(({ members }) => positionOf(members, start) >= 0)
  );
}
