/** Finds the nodes that are nowhere, in no cell, or on top of another. */

import { nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { firstNotFinite } from "../../mesh/geometry/measure.ts";
import { magnitudeOf, NearNodes, shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { indicesWhere, lowerBound } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** Outer nodes coincide within this fraction of the shortest outer edge around them. */
const TOLERANCE = 1e-6;

export function findNotFinite({ nodes: { xyz } }: Mesh): Int32Array {
  if (firstNotFinite(xyz) < 0) return new Int32Array(0);
  const faulty = new Uint8Array(xyz.length / 3);
  for (let i = 0; i < xyz.length; i++) if (!Number.isFinite(xyz[i])) faulty[i / 3 | 0] = 1;
  return indicesWhere(faulty, 1);
}

export function findUnused(mesh: Mesh): Int32Array {
  return indicesWhere(usedNodes(mesh.blocks, nodeCount(mesh)), 0);
}

/**
 * The nodes at the place of an earlier one. A crack is all outer sides, so only `skin` is searched.
 */
export function findCoincident(mesh: Mesh, skin: readonly CellBlock[]): Int32Array {
  const { xyz } = mesh.nodes;
  const places = new DisjointSets(firstCoincident(xyz));
  const outer = usedNodes(skin, nodeCount(mesh));
  const shortest = shortestEdges({ ...mesh, blocks: skin }, outer);
  new NearNodes(xyz, crowdedNodes(xyz, indicesWhere(outer, 1), shortest), shortest)
    .join(places, (_, edge) => TOLERANCE * edge);
  return laterMembers(places.roots());
}

function laterMembers(roots: Int32Array): Int32Array {
  const found = new IntList();
  for (let node = 0; node < roots.length; node++) if (roots[node] !== node) found.push(node);
  return found.toArray();
}

/**
 * The nodes that have another within their tolerance along one oblique direction. Only they can be
 * near another, and sorting finds them for much less than a tree of all would cost.
 */
function crowdedNodes(xyz: Float64Array, nodes: Int32Array, shortest: Float64Array): Int32Array {
  // The direction is a little shorter than 1, so no gap along it is more than the distance.
  const along = (node: number): number =>
    0.3271947 * xyz[3 * node] + 0.5403023 * xyz[3 * node + 1] + 0.7390851 * xyz[3 * node + 2];
  const sorted = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) sorted[i] = along(nodes[i]);
  sorted.sort();
  return nodes.filter((node) => {
    const place = along(node), at = lowerBound(sorted, place);
    const reach = TOLERANCE * shortest[node] + 8 * Number.EPSILON * magnitudeOf(xyz, node);
    return (at > 0 && place - sorted[at - 1] <= reach) ||
      (at + 1 < sorted.length && sorted[at + 1] - place <= reach);
  });
}
