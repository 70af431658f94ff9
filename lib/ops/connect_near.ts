/** The part of `connect` that finds nodes which lie together but for rounding. */

import { nodeCount, topDimension, usedNodes } from "../mesh/blocks.ts";
import { dimensionOf } from "../mesh/cell_types.ts";
import { extent } from "../mesh/ids.ts";
import { indicesWhere } from "../mesh/members.ts";
import type { Mesh } from "../mesh/model.ts";
import { shortestEdges, visitNearPairs } from "../mesh/near_nodes.ts";
import { findOuterSides, sidesAsCells } from "../mesh/outer_sides.ts";
import { PointTree } from "../mesh/point_tree.ts";
import { distance } from "../mesh/measure.ts";

/** Nodes are at one place within this share of the shortest edge around them. */
const TOLERANCE = 1e-3;

/**
 * Visits the pairs of nodes that are near and not equal, in a mesh whose equal nodes are joined.
 * The edges of its skin, which are few, name the suspects; only those need the edges of the solids.
 */
export function visitNearNodes(mesh: Mesh, visit: (a: number, b: number) => void): void {
  const { xyz } = mesh.nodes;
  const top = topDimension(mesh);
  if (top === 0) return;
  const lower = mesh.blocks.filter(({ type }) => dimensionOf(type) < top);
  const open = sidesAsCells(mesh, findOuterSides(mesh, top, "unlisted")).blocks;
  // The ends of lines have no edges, so lines are their own skin.
  const skin = top === 1 ? mesh : { ...mesh, blocks: [...lower, ...open] };
  const suspects = suspectsOfLooseCells(mesh, { ...mesh, blocks: lower });
  visitNearPairs(skin, usedNodes([...lower, ...open], nodeCount(mesh)), TOLERANCE, (a, b) => {
    if (distance(xyz, a, b) > 0) suspects[a] = suspects[b] = 1;
  });
  if (!suspects.includes(1)) return;
  visitNearPairs(
    mesh,
    suspects,
    TOLERANCE,
    (a, b) => void (distance(xyz, a, b) > 0 && visit(a, b)),
  );
}

/** A face or a line that found no equal nodes may belong inside a solid, far from its skin. */
function suspectsOfLooseCells(mesh: Mesh, lower: Mesh): Uint8Array {
  const { xyz } = mesh.nodes;
  const suspects = new Uint8Array(nodeCount(mesh));
  if (lower.blocks.length === 0) return suspects;
  const isLower = new Set(lower.blocks);
  const inSolid = usedNodes(mesh.blocks.filter((block) => !isLower.has(block)), suspects.length);
  if (!inSolid.includes(0)) return suspects;
  const loose = indicesWhere(inSolid, 0);
  const edges = shortestEdges(lower, inSolid.map((used) => used ^ 1));
  const reach = TOLERANCE * Math.max(0, extent(edges.filter(Number.isFinite))[1]);
  const tree = new PointTree(xyz, loose);
  let node = 0;
  const suspect = (other: number): void => void (suspects[node] = suspects[other] = 1);
  for (; node < suspects.length; node++) {
    if (inSolid[node]) {
      tree.within(xyz[3 * node], xyz[3 * node + 1], xyz[3 * node + 2], reach, suspect);
    }
  }
  return suspects;
}
