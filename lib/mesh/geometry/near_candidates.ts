/** A quick screening for the nodes that may be near another, which most meshes have none of. */

import { isFixed, nodeOffset } from "../blocks.ts";
import type { CellBlock } from "../model.ts";
import { halvesOf } from "../util/hash.ts";
import { IntList } from "../util/int_list.ts";
import { inShortCalls } from "../util/short_calls.ts";
import { distance } from "./measure.ts";
import { edgeLength, magnitudeOf } from "./near_nodes.ts";
import { PointTree } from "./point_tree.ts";

/** A unit vector along which no grid has rows. */
const SKEW = [0.4472, 0.5773, 0.6831];

/** A node with more neighbours than this along `SKEW` is a candidate without further search. */
const MOST_COMPARED = 64;

/** Below this, the last bit of a double is no longer a fraction of its value. */
const SMALLEST_NORMAL = 2 ** -1022;

/** How far around a node to look: the larger of these two. */
export interface SearchRadius {
  /** A fraction of an edge at the node. */
  readonly ofEdge: number;
  /** A fraction of the node's largest coordinate. */
  readonly ofMagnitude: number;
}

/**
 * One byte a node: 1 for each node of the `skin` that may have another within its radius. `loose`
 * marks those that may also be near a node off the skin. Undefined if there is no candidate.
 */
export function findCandidates(
  xyz: Float64Array,
  skin: readonly CellBlock[],
  { ofEdge, ofMagnitude }: SearchRadius,
  loose?: Uint8Array,
): Uint8Array | undefined {
  const { nodes, edges } = edgesAtNodes(xyz, skin);
  const radiusOf = (node: number): number =>
    Math.max(
      edges[node] < Infinity ? ofEdge * edges[node] : 0,
      ofMagnitude * magnitudeOf(xyz, node),
    );
  const candidates = new Uint8Array(edges.length);
  markNeighbours(xyz, nodes, radiusOf, candidates);

  const looseNodes = loose?.includes(1) ? nodes.filter((node) => loose[node]) : new Int32Array(0);
  if (looseNodes.length > 0) {
    // A face or a line that found no equal nodes may belong inside a solid.
    const tree = new PointTree(xyz, looseNodes, radiusOf);
    let isAnyNear = false;
    for (let node = 0; node < edges.length; node++) {
      if (edges[node] > 0 || tree.nearest(node, Infinity) < 0) continue;
      candidates[node] = 1;
      isAnyNear = true;
    }
    if (isAnyNear) { for (const node of looseNodes) candidates[node] = 1; }
  }
  if (!candidates.includes(1)) return undefined;
  // A node with no edge goes by the radius of the other.
  for (const node of nodes) if (edges[node] === Infinity) candidates[node] = 1;
  return candidates;
}

/** The nodes of these cells, and for each no less than its shortest edge; 0 for other nodes. */
function edgesAtNodes(
  xyz: Float64Array,
  blocks: readonly CellBlock[],
): { nodes: Int32Array; edges: Float64Array } {
  const used = new IntList();
  const edges = new Float64Array(xyz.length / 3);
  for (const block of blocks) {
    const { nodes, count } = block;
    const width = isFixed(block) ? nodes.length / count : 0;
    const offsetOf = (cell: number) => width > 0 ? cell * width : nodeOffset(block, cell);
    inShortCalls(count, 1, (first, end) => {
      for (let cell = first | 0; cell < end; cell++) {
        addEdge(xyz, nodes, offsetOf(cell), offsetOf(cell + 1), edges, used);
      }
    });
  }
  return { nodes: used.toArray(), edges };
}

/** Gives a cell's nodes the first of its edges that has a length. */
function addEdge(
  xyz: Float64Array,
  nodes: Int32Array,
  start: number,
  end: number,
  edges: Float64Array,
  used: IntList,
): void {
  let edge = Infinity;
  for (let at = start + 1; edge === Infinity && at < end; at++) {
    edge = edgeLength(xyz, nodes[at - 1], nodes[at]);
  }
  for (let at = start; at < end; at++) {
    const node = nodes[at], known = edges[node];
    if (known === 0) used.push(node);
    if (known === 0 || edge < known) edges[node] = edge;
  }
}

/** Sorts the nodes along a line, on which near nodes are near too, and compares neighbours there. */
function markNeighbours(
  xyz: Float64Array,
  nodes: Int32Array,
  radiusOf: (node: number) => number,
  candidates: Uint8Array,
): void {
  // The lowest bits of each position give way to its index, so that one sort orders both.
  const mask = 2 ** Math.ceil(Math.log2(nodes.length + 1)) - 1 | 0;
  const positions = new Float64Array(nodes.length);
  const words = halvesOf(positions);
  // The low half of 1 is all zeros, in either byte order.
  const low = halvesOf(Float64Array.of(1)).indexOf(0);
  let count = 0;
  inShortCalls(nodes.length, 1, (start, end) => {
    for (let i = start | 0; i < end; i++) {
      const at = 3 * nodes[i];
      positions[count] = SKEW[0] * xyz[at] + SKEW[1] * xyz[at + 1] + SKEW[2] * xyz[at + 2];
      if (!Number.isFinite(positions[count])) continue;
      const word = 2 * count++ + low;
      words[word] = words[word] & ~mask | i;
    }
  });
  positions.subarray(0, count).sort();
  const error = 4 * (mask + 1) * Number.EPSILON;
  inShortCalls(count, 1, (start, end) => {
    for (let i = start | 0; i < end; i++) {
      const node = nodes[words[2 * i + low] & mask], radius = radiusOf(node);
      const reach = radius + error * (Math.abs(positions[i]) + radius + SMALLEST_NORMAL);
      for (let step = -1; step <= 1; step += 2) {
        for (let k = i + step; k >= 0 && k < count && !candidates[node]; k += step) {
          if (Math.abs(positions[k] - positions[i]) > reach) break;
          const other = nodes[words[2 * k + low] & mask];
          if (Math.abs(k - i) > MOST_COMPARED || distance(xyz, node, other) <= radius) {
            candidates[node] = 1;
          }
        }
      }
    }
  });
}
