/** The part of `connect` that finds nodes which lie together but for rounding. */

import { isFixed, nodeCount, nodeOffset, topDimension, usedNodes } from "../mesh/blocks.ts";
import { dimensionOf } from "../mesh/cell_types.ts";
import { extent } from "../mesh/ids.ts";
import { IntList } from "../mesh/int_list.ts";
import { distance } from "../mesh/measure.ts";
import { indicesWhere, lowerBound } from "../mesh/members.ts";
import type { CellBlock, Mesh } from "../mesh/model.ts";
import { shortestEdges, visitNearPairs } from "../mesh/near_nodes.ts";
import { findOuterSides, sidesAsCells } from "../mesh/outer_sides.ts";
import { PointTree } from "../mesh/point_tree.ts";

/** Nodes are at one place within this share of the shortest edge around them. */
const TOLERANCE = 1e-3;

/** That of a point, which has no edge but may be within another node's reach. */
const SMALLEST_REACH = Number.MIN_VALUE;

/** A unit vector along which no grid has rows. */
const SKEW = [0.4472, 0.5773, 0.6831];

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
  const suspects = suspectsOfLooseCells(mesh, { ...mesh, blocks: lower });
  // The ends of lines have no edges, so lines are their own skin.
  markSuspects(xyz, reachesOf(xyz, top === 1 ? mesh.blocks : [...lower, ...open]), suspects);
  if (!suspects.includes(1)) return;
  visitNearPairs(
    mesh,
    suspects,
    TOLERANCE,
    (a, b) => void (distance(xyz, a, b) > 0 && visit(a, b)),
  );
}

/** For each node of these cells, no less than the distance within which it joins; 0 for the others. */
function reachesOf(xyz: Float64Array, blocks: readonly CellBlock[]): Float64Array {
  const reaches = new Float64Array(xyz.length / 3);
  for (const block of blocks) {
    const { nodes } = block;
    const width = isFixed(block) ? nodes.length / block.count : 0;
    for (let cell = 0, start = 0; cell < block.count; cell++) {
      const end = width > 0 ? start + width : nodeOffset(block, cell + 1);
      let edge = 0;
      for (let at = start + 1; edge === 0 && at < end; at++) {
        edge = distance(xyz, nodes[at - 1], nodes[at]);
      }
      const reach = edge > 0 ? TOLERANCE * edge : SMALLEST_REACH;
      for (; start < end; start++) {
        if (
          reaches[nodes[start]] <= SMALLEST_REACH || (edge > 0 && reach < reaches[nodes[start]])
        ) reaches[nodes[start]] = reach;
      }
    }
  }
  return reaches;
}

/** Sorts the nodes along a line, on which near nodes are near too, and compares only neighbours there. */
function markSuspects(xyz: Float64Array, reaches: Float64Array, suspects: Uint8Array): void {
  const along = (node: number): number =>
    SKEW[0] * xyz[3 * node] + SKEW[1] * xyz[3 * node + 1] + SKEW[2] * xyz[3 * node + 2];
  const nodes = new IntList();
  for (let node = 0; node < reaches.length; node++) {
    if (reaches[node] > 0 && Number.isFinite(along(node))) nodes.push(node);
  }
  const positions = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) positions[i] = along(nodes.data[i]);
  positions.sort();
  const [sorted, ties] = [new Int32Array(nodes.length), new Int32Array(nodes.length)];
  for (let i = 0; i < nodes.length; i++) {
    const first = lowerBound(positions, along(nodes.data[i]));
    sorted[first + ties[first]++] = nodes.data[i];
  }
  for (let i = 0; i < sorted.length; i++) {
    const reach = reaches[sorted[i]];
    for (let step = -1; step <= 1; step += 2) {
      for (
        let k = i + step;
        k >= 0 && k < sorted.length && Math.abs(positions[k] - positions[i]) <= reach;
        k += step
      ) {
        const apart = distance(xyz, sorted[i], sorted[k]);
        if (apart > 0 && apart <= reach) suspects[sorted[i]] = suspects[sorted[k]] = 1;
      }
    }
  }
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
