/** How far a weld that joined nothing was from joining something. */

import { nodeCount, nodeOffset, placedBlocks, topDimension, usedNodes } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { distance } from "../../mesh/geometry/measure.ts";
import { NearNodes, shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { ABSENT, PointTree } from "../../mesh/geometry/point_tree.ts";
import { pointAt } from "../../mesh/geometry/vectors.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { Mesh, Range } from "../../mesh/model.ts";
import { findOuterSides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";

/** From a half on, the two ends of an edge could both reach a node between them. */
export const GREATEST_TOLERANCE = 0.4;

type Pair = readonly [node: number, other: number];

/** The end of a message; empty where the mesh is one body with no two sides near each other. */
export function describeNearestGap(mesh: Mesh, inputs?: readonly Range[]): string {
  const top = topDimension(mesh);
  if (top === 0) return "";
  const { xyz } = mesh.nodes;
  const onSkin = usedNodes([
    ...mesh.blocks.filter(({ type }) => dimensionOf(type) < top),
    ...sidesAsCells(mesh, findOuterSides(mesh, top, "unlisted")).blocks,
  ], nodeCount(mesh));
  const [skin, shortest] = [indicesWhere(onSkin, 1), shortestEdges(mesh, onSkin)];
  const pair = nearestAcross(xyz, skin, bodiesOf(mesh, inputs)) ??
    (inputs ? undefined : nearestWithin(xyz, skin, shortest));
  if (!pair) return "";
  const width = distance(xyz, ...pair);
  const fraction = width / Math.min(shortest[pair[0]], shortest[pair[1]]);
  const place = pointAt(xyz, pair[0]).map((value) => +value.toPrecision(6)).join(", ");
  return `; the nearest gap is ${+width.toPrecision(3)} wide, or ${+fraction.toPrecision(2)} ` +
    `of an edge, at (${place})`;
}

/** For each node, the number of its input, or else of the cells that hang together with it. */
function bodiesOf(mesh: Mesh, inputs?: readonly Range[]): Int32Array {
  const bodies = new Int32Array(nodeCount(mesh));
  inputs?.forEach(({ start, end }, i) => bodies.fill(i, start, end));
  if (inputs) return bodies;
  const sets = new DisjointSets(bodies.length);
  for (const { block } of placedBlocks(mesh)) {
    const { nodes } = block;
    for (let cell = 0, at = 0; cell < block.count; cell++) {
      const first = nodes[at];
      for (const end = nodeOffset(block, cell + 1); at < end; at++) sets.join(first, nodes[at]);
    }
  }
  const numbers = new Map<number, number>();
  const roots = sets.roots();
  for (const root of roots) if (!numbers.has(root)) numbers.set(root, numbers.size);
  return roots.map((root) => numbers.get(root) ?? 0);
}

/** Any two bodies differ in some bit of their numbers, so a search for each bit finds every pair. */
function nearestAcross(xyz: Float64Array, skin: Int32Array, bodies: Int32Array): Pair | undefined {
  const last = skin.reduce((most, node) => Math.max(most, bodies[node]), 0);
  if (last === 0) return undefined;
  const tree = new PointTree(xyz, skin, () => Infinity);
  let [pair, width]: [Pair | undefined, number] = [undefined, Infinity];
  for (let bit = 1; bit <= last; bit *= 2) {
    tree.reset((node) => bodies[node] & bit ? Infinity : ABSENT);
    for (const node of skin) {
      const other = bodies[node] & bit ? -1 : tree.nearest(node, width);
      if (other >= 0 && distance(xyz, node, other) < width) {
        [pair, width] = [[node, other], distance(xyz, node, other)];
      }
    }
  }
  return pair;
}

/** In one body, only a gap that some tolerance would close can be told from an edge. */
function nearestWithin(
  xyz: Float64Array,
  skin: Int32Array,
  shortest: Float64Array,
): Pair | undefined {
  const sets = new DisjointSets(shortest.length);
  new NearNodes(xyz, skin, shortest).join(sets, (_, edge) => GREATEST_TOLERANCE * edge);
  const roots = sets.roots();
  let [pair, width]: [Pair | undefined, number] = [undefined, Infinity];
  for (const node of skin) {
    const gap = roots[node] === node ? Infinity : distance(xyz, node, roots[node]);
    if (gap < width) [pair, width] = [[node, roots[node]], gap];
  }
  return pair;
}
