/** Finds the nodes that are nowhere, in no cell, or on top of another. */

import { nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { firstNotFinite } from "../../mesh/geometry/measure.ts";
import { findCandidates } from "../../mesh/geometry/near_candidates.ts";
import { NearNodes, shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { indicesWhere } from "../../mesh/members.ts";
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
  const first = firstCoincident(xyz);
  const candidates = findCandidates(xyz, skin, { ofEdge: TOLERANCE, ofMagnitude: 0 });
  if (!candidates) return laterMembers(first);
  const places = new DisjointSets(first);
  const shortest = shortestEdges({ ...mesh, blocks: skin }, candidates);
  new NearNodes(xyz, indicesWhere(candidates, 1), shortest)
    .join(places, (_, edge) => TOLERANCE * edge);
  return laterMembers(places.roots());
}

function laterMembers(roots: Int32Array): Int32Array {
  const found = new IntList();
  for (let node = 0; node < roots.length; node++) if (roots[node] !== node) found.push(node);
  return found.toArray();
}
