/** Fits the cells below the highest dimension, and the numbers of nodes and elements. */

import {
  attachedTest,
  flipFaces,
  leaveOutBelowFaces,
  leaveOutUnattached,
  ownersOf,
} from "../../codec/fit/boundary.ts";
import { countCells } from "../../codec/fit/cells.ts";
import { separateCells } from "../../codec/fit/separate_cells.ts";
import type { FitStep } from "../../codec/holds.ts";
import type { Settings } from "../../codec/options.ts";
import { counted } from "../../io/wording.ts";
import { cellCount, placedBlocks, topDimension, withIds } from "../../mesh/blocks.ts";
import { filterMembers, forEachMember, maskOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Ids, Mesh } from "../../mesh/model.ts";
import { remap } from "../../ops/core/remap.ts";
import { extra, extrasOf, USUAL_MATERIAL } from "./extras.ts";
import { elementBlocks, partRoles } from "./roles.ts";

/**
 * Importers take elements of one dimension only, so others stay on request, or if the input had
 * them.
 */
export function keepsLowerCells(setting: string | undefined, mesh: Mesh): boolean {
  return setting ? setting === "keep" : hasMixedDimensions(mesh);
}

export function hasMixedDimensions(mesh: Mesh): boolean {
  return extrasOf(mesh, "mixedDimensions").length > 0;
}

export function fitLowerCells(setting: string | undefined): FitStep {
  return (mesh, context) => {
    if (keepsLowerCells(setting, mesh)) mesh = separateFaces(chooseElementGroups(mesh));
    else {
      const top = topDimension(mesh);
      const asSet = (group: Group): Group => ({
        ...group,
        extras: group.extras?.filter(({ name }) => name !== "material types and flags"),
      });
      mesh = {
        ...mesh,
        groups: mesh.groups.map((group) =>
          group.dimension < top && group.extras ? asSet(group) : group
        ),
      };
      mesh = leaveOutUnattached(leaveOutBelowFaces(mesh, context), context);
    }
    const { faces, outward } = ownersOf(mesh);
    const isElement = keepsLowerCells(setting, mesh)
      ? maskOf(elementBlocks(mesh), cellCount(mesh))
      : undefined;
    return flipFaces(
      mesh,
      (entry) => !outward[entry] && !isElement?.[faces[entry]],
      "out of their cells",
      context,
    );
  };
}

/** A part is a set only if all its faces lie on cells, once each, and none is an element. */
function chooseElementGroups(mesh: Mesh): Mesh {
  const owners = ownersOf(mesh);
  const isAttached = attachedTest(mesh, owners);
  const { sets, elementGroups } = partRoles(mesh);
  const isElement = maskOf(elementGroups.map(({ members }) => members), cellCount(mesh));
  owners.faces.forEach((face, entry) => {
    const first = owners.first[entry];
    const repeats = first !== entry && owners.owner[first] === owners.owner[entry] &&
      !isElement[owners.faces[first]];
    if (!isAttached(entry) || repeats) isElement[face] = 1;
  });
  const promoted = new Set<Group>();
  for (let before = -1; before < promoted.size;) {
    before = promoted.size;
    for (const set of sets.filter((one) => one.on === "cell" && !promoted.has(one))) {
      if (sizeOf(filterMembers(set.members, (cell) => isElement[cell] === 1)) === 0) continue;
      promoted.add(set);
      forEachMember(set.members, (cell) => isElement[cell] = 1);
    }
  }
  const material = extra("material", USUAL_MATERIAL, { incidental: true });
  return {
    ...mesh,
    groups: mesh.groups.map((group) =>
      promoted.has(group) ? { ...group, extras: [...group.extras ?? [], material] } : group
    ),
  };
}

/** Splits each block that has both elements and faces of sets. */
function separateFaces(mesh: Mesh): Mesh {
  const inSet = maskOf(
    partRoles(mesh).sets.filter(({ on }) => on === "cell").map(({ members }) => members),
    cellCount(mesh),
  );
  return separateCells(mesh, inSet);
}

/** The position of each of 1 to n among the ids, if those are what they are. */
function sortingOrder(ids: Ids): Int32Array | undefined {
  const order = new Int32Array(ids.length).fill(-1);
  ids.forEach((id, position) => order[id - 1] = position);
  return order.includes(-1) ? undefined : order;
}

/**
 * SeisSol and VTK ignore the numbers in the file and count from 1. So a mesh that they could take,
 * of tetrahedra alone, is numbered that way, unless it came from a GAMBIT file that was not.
 */
export function fitNumbering({ ids: setting, lower }: Settings): FitStep {
  return (mesh, { report }) => {
    if (!mesh.nodes.ids && mesh.blocks.every(({ ids }) => !ids)) return mesh;
    const solids = placedBlocks(mesh, topDimension(mesh));
    const forSeisSol = solids.length > 0 && solids.every(({ block }) => block.type === "tetra4");
    if (forSeisSol && setting !== "keep" && !mesh.extras.some(({ indexed }) => indexed)) {
      mesh = sortedByIds(mesh);
    }
    const compacts = setting
      ? setting === "compact"
      : forSeisSol && extrasOf(mesh, "title").length === 0;
    const elements = new Set(
      (keepsLowerCells(lower, mesh) ? elementBlocks(mesh) : placedBlocks(mesh, topDimension(mesh)))
        .map(({ block }) => block),
    );
    const stripped = mesh.blocks.filter((block) => block.ids && (compacts || !elements.has(block)));
    const why = "SeisSol and VTK need numbers from 1 to n";
    if (compacts && mesh.nodes.ids) {
      const count = mesh.nodes.ids.length;
      report.lose(
        "ids.nodes",
        count,
        `${why}, so ${counted(count, "node")} lost the file's own ids; --set ids=keep keeps them`,
      );
    }
    if (stripped.length > 0) {
      const count = countCells(stripped);
      const message = stripped.some((block) => elements.has(block))
        ? `${why}, so ${counted(count, "cell")} lost the file's own ids; --set ids=keep keeps them`
        : "GAMBIT does not number the faces of a set, " +
          `so ${counted(count, "face")} lost the file's own ids`;
      report.lose("ids.cells", count, message);
    }
    const blocks = stripped.length === 0
      ? mesh.blocks
      : mesh.blocks.map((block) => stripped.includes(block) ? withIds(block, undefined) : block);
    return { ...mesh, blocks, nodes: compacts ? { xyz: mesh.nodes.xyz } : mesh.nodes };
  };
}

/**
 * Ids that are 1 to n in another order need no loss: the nodes and elements are put in that order.
 */
function sortedByIds(mesh: Mesh): Mesh {
  const nodeOrder = mesh.nodes.ids && sortingOrder(mesh.nodes.ids);
  if (nodeOrder) {
    const sorted = remap(mesh, { nodes: { from: nodeOrder } });
    mesh = { ...sorted, nodes: { xyz: sorted.nodes.xyz } };
  }
  const [first, ...faces] = mesh.blocks;
  const cellOrder = first.type === "tetra4" && first.ids &&
    faces.every(({ type, ids }) => type === "triangle3" && !ids) && sortingOrder(first.ids);
  if (!cellOrder) return mesh;
  const from = new Int32Array(cellCount(mesh)).map((_, cell) => cellOrder[cell] ?? cell);
  const sorted = remap(mesh, { cells: { from } });
  return { ...sorted, blocks: sorted.blocks.map((block) => withIds(block, undefined)) };
}

/**
 * `fit` gives ids to all cells once some have them, and the faces of sets have no use for theirs.
 */
export const unnumberFaces: FitStep = (mesh) => {
  if (mesh.blocks.every(({ ids }) => !ids)) return mesh;
  const elements = new Set(elementBlocks(mesh).map(({ block }) => block));
  return {
    ...mesh,
    blocks: mesh.blocks.map((block) => elements.has(block) ? block : withIds(block, undefined)),
  };
};
