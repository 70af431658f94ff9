/** The part of `connect` that finds nodes which lie together but for rounding. */

import { isFixed, nodeCount, nodeOffset, topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";

import { IntList } from "../../mesh/util/int_list.ts";
import { distance } from "../../mesh/geometry/measure.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { visitNearPairs } from "../../mesh/geometry/near_nodes.ts";
import { findOuterSides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { PointTree } from "../../mesh/geometry/point_tree.ts";

/** Nodes are at one place within this share of the shortest edge around them. */
const TOLERANCE = 1e-3;

/** That of a point, which has no edge but may be within another node's reach. */
const SMALLEST_REACH = Number.MIN_VALUE;

/** A unit vector along which no grid has rows. */
const SKEW = [0.4472, 0.5773, 0.6831];

/**
 * Visits the pairs of nodes that are near and not equal, in a mesh whose equal nodes are joined.
 * The edges of its skin, which are few, name the suspects; only those need the edges of the solids.
 * `loose` marks the nodes that may be in no solid.
 */
export function visitNearNodes(
  mesh: Mesh,
  loose: Uint8Array,
  visit: (a: number, b: number) => void,
): void {
  const { xyz } = mesh.nodes;
  const top = topDimension(mesh);
  if (top === 0) return;
  const lower = mesh.blocks.filter(({ type }) => dimensionOf(type) < top);
  const open = sidesAsCells(mesh, findOuterSides(mesh, top, "unlisted")).blocks;
  const suspects = new Uint8Array(nodeCount(mesh));
  // The ends of lines have no edges, so lines are their own skin.
  const { skin, reaches } = reachesOf(xyz, top === 1 ? mesh.blocks : [...lower, ...open]);
  markNeighbours(xyz, skin, reaches, suspects);
  const looseSkin = skin.filter((node) => loose[node]);
  if (looseSkin.length > 0) markNearLoose(xyz, looseSkin, reaches, suspects);
  if (!suspects.includes(1)) return;
  visitNearPairs(
    mesh,
    suspects,
    TOLERANCE,
    (a, b) => void (distance(xyz, a, b) > 0 && visit(a, b)),
  );
}

/** The nodes of these cells, and for each no less than the distance within which it joins. */
function reachesOf(
  xyz: Float64Array,
  blocks: readonly CellBlock[],
): { skin: Int32Array; reaches: Float64Array } {
  const skin = new IntList();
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
        if (reaches[nodes[start]] === 0) skin.push(nodes[start]);
        if (
          reaches[nodes[start]] <= SMALLEST_REACH || (edge > 0 && reach < reaches[nodes[start]])
        ) reaches[nodes[start]] = reach;
      }
    }
  }
  return { skin: skin.toArray(), reaches };
}

/**
 * Sorts the nodes along a line, on which near nodes are near too, and compares only neighbours
 * there.
 */
function markNeighbours(
  xyz: Float64Array,
  nodes: Int32Array,
  reaches: Float64Array,
  suspects: Uint8Array,
): void {
  const along = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const at = 3 * nodes[i];
    const position = SKEW[0] * xyz[at] + SKEW[1] * xyz[at + 1] + SKEW[2] * xyz[at + 2];
    along[i] = Number.isFinite(position) ? position : Infinity;
  }
  const positions = along.toSorted();
  const [sorted, ties] = [new Int32Array(nodes.length), new Int32Array(nodes.length)];
  for (let i = 0; i < nodes.length; i++) {
    const first = lowerBound(positions, along[i]);
    sorted[first + ties[first]++] = nodes[i];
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
function markNearLoose(
  xyz: Float64Array,
  loose: Int32Array,
  reaches: Float64Array,
  suspects: Uint8Array,
): void {
  const reach = loose.reduce((most, node) => Math.max(most, reaches[node]), 0);
  const tree = new PointTree(xyz, loose);
  let node = 0;
  const suspect = (other: number, apart: number): void => {
    if (apart > 0 && apart <= reaches[other]) suspects[node] = suspects[other] = 1;
  };
  for (; node < suspects.length; node++) {
    tree.within(xyz[3 * node], xyz[3 * node + 1], xyz[3 * node + 2], reach, suspect);
  }
}
