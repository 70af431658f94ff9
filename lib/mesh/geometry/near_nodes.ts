/** Finds nodes that lie together, by a tolerance that follows the size of the cells around them. */

import {
  blockFinder,
  cellNodes,
  isFixed,
  nodeCount,
  placedBlocks,
  topDimension,
  usedNodes,
} from "../blocks.ts";
import { cellInfo, dimensionOf } from "../cell_types.ts";
import { indicesWhere } from "../members.ts";
import type { Mesh } from "../model.ts";
import { sideCells } from "../reference_cell.ts";
import { findOuterSides } from "../topology/outer_sides.ts";
import { SideWalker } from "../topology/sides.ts";
import { distance } from "./measure.ts";
import { PointTree } from "./point_tree.ts";

/** One byte a node: 1 where it is on an outer side, or in a cell below the highest dimension. */
export function boundaryNodes(mesh: Mesh): Uint8Array {
  const top = topDimension(mesh);
  const lower = mesh.blocks.filter(({ type }) => top === 0 || dimensionOf(type) < top);
  const marked = usedNodes(lower, nodeCount(mesh));
  if (top === 0) return marked;
  const { cells, sides } = findOuterSides(mesh, top, "unlisted");
  const blockOf = blockFinder(mesh);
  cells.forEach((cell, i) => {
    const { block, start } = blockOf(cell);
    if (isFixed(block)) {
      const nodes = cellNodes(block, cell - start);
      for (const k of sideCells(block.type)[sides[i]].nodes) marked[nodes[k]] = 1;
    } else {
      const walker = new SideWalker(block);
      const size = walker.load(cell - start, sides[i]);
      for (let k = 0; k < size; k++) marked[walker.corners[k]] = 1;
    }
  });
  return marked;
}

/**
 * For each marked node, the shortest edge of the cells that use it, passing over edges of no
 * length. It is Infinity where there is none.
 */
export function shortestEdges(mesh: Mesh, marked: Uint8Array): Float64Array {
  const { xyz } = mesh.nodes;
  const shortest = new Float64Array(marked.length).fill(Infinity);
  for (const { block } of placedBlocks(mesh)) {
    const { nodes } = block;
    const info = isFixed(block) ? cellInfo(block.type) : undefined;
    const walker = new SideWalker(block);
    const shorter = (least: number, a: number, b: number): number =>
      Math.min(least, distance(xyz, a, b) || Infinity);
    for (let i = 0; i < block.count; i++) {
      const size = info ? info.nodeCount : walker.loadCell(i);
      const list = info ? nodes : walker.corners;
      const start = info ? i * size : 0;
      let hits = 0;
      for (let k = start; k < start + size; k++) hits += marked[list[k]];
      if (hits === 0) continue;
      let least = Infinity;
      if (info) {
        for (const [a, b] of info.edges) least = shorter(least, list[start + a], list[start + b]);
      } else for (let k = 0; k < size; k++) least = shorter(least, list[k], list[(k + 1) % size]);
      for (let k = start; k < start + size; k++) {
        shortest[list[k]] = Math.min(shortest[list[k]], least);
      }
    }
  }
  return shortest;
}

/**
 * Visits, once each, the pairs of marked nodes that are no farther apart than `tolerance` times the
 * shortest edge around either. So the two sides of a thin layer are never a pair.
 */
export function visitNearPairs(
  mesh: Mesh,
  marked: Uint8Array,
  tolerance: number,
  visit: (a: number, b: number) => void,
): void {
  const { xyz } = mesh.nodes;
  const shortest = shortestEdges(mesh, marked);
  const nodes = indicesWhere(marked, 1);
  const tree = new PointTree(xyz, nodes);
  for (const a of nodes) {
    const radius = shortest[a] === Infinity ? 0 : tolerance * shortest[a];
    tree.within(xyz[3 * a], xyz[3 * a + 1], xyz[3 * a + 2], radius, (b, apart) => {
      // Of the two, the node with the shorter edge decides.
      const decides = shortest[a] < shortest[b] || (shortest[a] === shortest[b] && a < b);
      if (decides && apart <= radius) visit(a, b);
    });
  }
}
