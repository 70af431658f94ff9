/** Finds nodes that lie together, by a tolerance that follows the size of the cells around them. */

import { isFixed, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import type { Mesh } from "../model.ts";
import { SideWalker } from "../topology/sides.ts";
import type { DisjointSets } from "../util/disjoint_sets.ts";
import { distance } from "./measure.ts";
import { PointTree } from "./point_tree.ts";

/** The relative error of a few operations on doubles, such as `r * sin(pi)` at a pole. */
const ROUND_OFF = 4e-15;

/** The largest magnitude among a point's coordinates, which its rounding errors scale with. */
export function magnitudeOf(xyz: Float64Array, point: number): number {
  const at = 3 * point;
  return Math.max(Math.abs(xyz[at]), Math.abs(xyz[at + 1]), Math.abs(xyz[at + 2]));
}

/** The length of an edge, or Infinity if it has collapsed to round-off or is not finite. */
export function edgeLength(xyz: Float64Array, a: number, b: number): number {
  const length = distance(xyz, a, b);
  return length > ROUND_OFF * magnitudeOf(xyz, a) ? length : Infinity;
}

/** For each marked node, the least `edgeLength` in the cells that use it. */
export function shortestEdges(mesh: Mesh, marked: Uint8Array): Float64Array {
  const { xyz } = mesh.nodes;
  const shortest = new Float64Array(marked.length).fill(Infinity);
  for (const { block } of placedBlocks(mesh)) {
    const { nodes } = block;
    const info = isFixed(block) ? cellInfo(block.type) : undefined;
    const ends = Int32Array.from(info?.edges.flat() ?? []);
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const size = info ? info.nodeCount : walker.loadCell(i);
      const list = info ? nodes : walker.corners;
      const start = info ? i * size : 0;
      let hits = 0;
      for (let k = start; k < start + size; k++) hits += marked[list[k]];
      if (hits === 0) continue;
      let least = Infinity;
      for (let k = 0; k < ends.length; k += 2) {
        least = Math.min(least, edgeLength(xyz, list[start + ends[k]], list[start + ends[k + 1]]));
      }
      for (let k = 0; !info && k < size; k++) {
        least = Math.min(least, edgeLength(xyz, list[k], list[(k + 1) % size]));
      }
      for (let k = start; k < start + size; k++) {
        shortest[list[k]] = Math.min(shortest[list[k]], least);
      }
    }
  }
  return shortest;
}

/** A tree of nodes with their `shortestEdges`, which sets how far each may be from another. */
export class NearNodes {
  readonly #nodes: Int32Array;
  readonly #shortest: Float64Array;
  readonly #tree: PointTree;

  constructor(xyz: Float64Array, nodes: Int32Array, shortest: Float64Array) {
    this.#nodes = nodes;
    this.#shortest = shortest;
    this.#tree = new PointTree(xyz, nodes, () => 0);
  }

  /**
   * Joins the nodes that are within the radius of both, where `accepts` agrees. A node with no edge
   * goes by the radius of the other.
   */
  join(
    places: DisjointSets,
    radiusOf: (node: number, shortestEdge: number) => number,
    accepts: (a: number, b: number) => boolean = () => true,
  ): void {
    const shortest = this.#shortest;
    const hasEdge = (node: number): boolean => shortest[node] < Infinity;
    const searchRadius = (node: number): number =>
      hasEdge(node) ? radiusOf(node, shortest[node]) : 0;
    const visit = (node: number, seed: number): void => {
      if (accepts(node, seed)) places.join(node, seed);
    };
    this.#tree.reset((node) => hasEdge(node) ? radiusOf(node, shortest[node]) : Infinity);
    this.#tree.flood(this.#nodes.filter(hasEdge), searchRadius, visit);
    this.#tree.flood(this.#nodes.filter((node) => !hasEdge(node)), searchRadius, visit);
  }
}
