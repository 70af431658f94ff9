/** How cells meet: two on a side, which run along it in opposite ways. */

import { cellCount, isFixed, nodeCount, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import type { CellBlock, Mesh } from "../model.ts";
import { DisjointSets } from "../util/disjoint_sets.ts";
import { matchSides, sideFinder } from "./side_matches.ts";

/** The number of sides that more than two cells have. */
export function countOvershared(mesh: Mesh, dimension: number, skipped: Uint8Array): number {
  let count = 0;
  matchSides(mesh, dimension, skipped, {
    outer() {},
    shared() {},
    overshared: (_, isThird) => count += +isThird,
  });
  return count;
}

/**
 * Cell c is at 2c as it is, and at 2c + 1 flipped. Windings that agree across the sides get one
 * number, so both of a cell get the same only where none can agree, as on a Möbius strip.
 */
export function agreeingWindings(mesh: Mesh, dimension: number, skipped: Uint8Array): Int32Array {
  const windings = new DisjointSets(2 * cellCount(mesh));
  const visitSide = sideFinder(mesh);
  let parity = 0;
  const addParity = (corners: Int32Array, size: number): void => {
    let low = 0;
    for (let k = 1; k < size; k++) if (corners[k] < corners[low]) low = k;
    parity ^= size === 2 ? low : +(corners[(low + 1) % size] < corners[(low + size - 1) % size]);
  };
  matchSides(mesh, dimension, skipped, {
    outer() {},
    shared(cell, other, hash) {
      parity = 1;
      visitSide(cell, hash, addParity);
      visitSide(other, hash, addParity);
      windings.join(2 * cell, 2 * other + parity);
      windings.join(2 * cell + 1, 2 * other + 1 - parity);
    },
  });
  return windings.roots();
}

/** Whether no two faces run along an edge the same way. Then no edge has three faces either. */
export function edgesRunOnce(mesh: Mesh): boolean {
  const blocks = placedBlocks(mesh, 2).map(({ block }) => block);
  // The far ends of the edges, sorted by the node that they leave.
  const ends = new Int32Array(nodeCount(mesh));
  for (const block of blocks) addEdges(block, ends);
  let total = 0;
  for (let node = 0; node < ends.length; node++) {
    const count = ends[node];
    ends[node] = total;
    total += count;
  }
  const targets = new Int32Array(total);
  for (const block of blocks) addEdges(block, ends, targets);
  const reachedFrom = new Int32Array(ends.length).fill(-1);
  for (let node = 0, at = 0; node < ends.length; node++) {
    for (; at < ends[node]; at++) {
      if (reachedFrom[targets[at]] === node) return false;
      reachedFrom[targets[at]] = node;
    }
  }
  return true;
}

/** Without `targets`, it only counts them. */
function addEdges(block: CellBlock, ends: Int32Array, targets?: Int32Array): void {
  const { nodes, count } = block;
  const offsets = isFixed(block) ? undefined : block.offsets;
  const size = isFixed(block) ? cellInfo(block.type).corners.length : 0;
  const width = (nodes.length / count) | 0;
  for (let i = 0; i < count; i++) {
    const start = offsets ? offsets[i] : i * width, end = offsets ? offsets[i + 1] : start + size;
    for (let at = start, from = nodes[end - 1]; at < end; from = nodes[at++]) {
      const place = ends[from]++;
      if (targets) targets[place] = nodes[at];
    }
  }
}
