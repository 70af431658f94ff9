/** Finds the faces of boundaries that a file gives as nodes, since most formats need faces. */

import { blockFinder, cellNodes, placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import { forEachMember, listMembers, sizeOf, toMembers } from "../../../mesh/members.ts";
import type { Members, Mesh } from "../../../mesh/model.ts";
import { findOuterSides, sidesAsCells } from "../../../mesh/topology/outer_sides.ts";
import { SideWalker } from "../../../mesh/topology/sides.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import type { Claim, Claims } from "./parts.ts";

export interface NodeBoundary extends Claim {
  /** Those of a section that has the boundary's name. */
  readonly faces?: Members;
}

/**
 * A boundary gets the faces and outer sides whose corners are all among its nodes. It stays a part
 * of nodes as well if those faces miss any.
 */
export function addNodeBoundaries(
  mesh: Mesh,
  boundaries: readonly NodeBoundary[],
  claims: Claims,
): Mesh {
  const byNode = new Map<number, number[]>();
  boundaries.forEach(({ members, faces }, i) => {
    if (!faces) forEachMember(members, (node) => addToList(byNode, node, i));
  });
  const found = boundaries.map((): number[] => []);
  if (byNode.size > 0 && topDimension(mesh) > 1) mesh = findFaces(mesh, byNode, found);
  const blockOf = blockFinder(mesh);
  boundaries.forEach(({ label, members, faces }, i) => {
    faces ??= toMembers(Int32Array.from(found[i]));
    claims.cells.push({ label, members: faces });
    const missed = new Set(listMembers(members));
    forEachMember(faces, (face) => {
      const { block, start } = blockOf(face);
      for (const node of cellNodes(block, face - start)) missed.delete(node);
    });
    if (missed.size === 0) return;
    claims.nodes.push({ label: sizeOf(faces) > 0 ? { name: label.name } : label, members });
  });
  return mesh;
}

function findFaces(mesh: Mesh, byNode: ReadonlyMap<number, number[]>, found: number[][]): Mesh {
  const top = topDimension(mesh);
  const boundariesAt = (corners: Int32Array): number[] =>
    byNode.get(corners[0])?.filter((i) => corners.every((node) => byNode.get(node)?.includes(i))) ??
      [];
  const outer = findOuterSides(mesh, top, "unlisted");
  const blockOf = blockFinder(mesh);
  const walkers = new Map(mesh.blocks.map((block) => [block, new SideWalker(block)]));
  const isWanted = outer.cells.map((cell, i) => {
    const { block, start } = blockOf(cell);
    const walker = walkers.get(block) as SideWalker;
    const size = walker.load(cell - start, outer.sides[i]);
    return boundariesAt(walker.corners.subarray(0, size)).length;
  });
  const [cells, sides] = [outer.cells, outer.sides].map((list) =>
    list.filter((_, i) => isWanted[i])
  );
  const faced = {
    ...mesh,
    blocks: [...mesh.blocks, ...sidesAsCells(mesh, { cells, sides }).blocks],
  };
  for (const { block, start } of placedBlocks(faced, top - 1)) {
    const walker = new SideWalker(block);
    for (let index = 0; index < block.count; index++) {
      const size = walker.loadCell(index);
      for (const i of boundariesAt(walker.corners.subarray(0, size))) found[i].push(start + index);
    }
  }
  return faced;
}
