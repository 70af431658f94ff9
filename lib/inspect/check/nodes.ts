/** Finds the nodes that are nowhere, in no cell, or on top of another. */

import { nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { NearNodes, shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";

/** Outer nodes coincide within this fraction of the shortest outer edge around them. */
const TOLERANCE = 1e-6;

export function findNotFinite({ nodes: { xyz } }: Mesh): Int32Array {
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
  new NearNodes(xyz, indicesWhere(outer, 1), shortestEdges({ ...mesh, blocks: skin }, outer))
    .join(places, (_, edge) => TOLERANCE * edge);
  const first = places.roots();
  const repeats = new Uint8Array(first.length);
  for (let node = 0; node < first.length; node++) repeats[node] = +(first[node] !== node);
  return indicesWhere(repeats, 1);
}
