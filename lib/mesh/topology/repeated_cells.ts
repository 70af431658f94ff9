/** Finds the cells that a mesh lists more than once. */

import { blockFinder, cellCount, isFixed, placedBlocks } from "../blocks.ts";
import { listMembers } from "../members.ts";
import type { Mesh } from "../model.ts";
import { emptySlots, mix } from "../util/hash.ts";

/**
 * For each cell, the first cell of its type with the same nodes in the same order, which may be
 * itself. Cells with different `keys` never match, nor do polytopes and structured cells.
 */
export function firstListings(mesh: Mesh, keys?: Int32Array): Int32Array {
  const first = listMembers({ start: 0, end: cellCount(mesh) });
  const slots = emptySlots(first.length);
  const blockOf = blockFinder(mesh);
  for (const { block, start, end } of placedBlocks(mesh)) {
    if (!isFixed(block) || block.grid) continue;
    const { nodes, type } = block;
    const width = nodes.length / block.count;
    const isSame = (cell: number, other: number): boolean => {
      const placed = blockOf(other);
      if ((keys && keys[other] !== keys[cell]) || placed.block.type !== type) return false;
      const mine = (cell - start) * width, theirs = (other - placed.start) * width;
      let k = 0;
      while (k < width && nodes[mine + k] === placed.block.nodes[theirs + k]) k++;
      return k === width;
    };
    for (let cell = start, at = 0; cell < end; cell++) {
      // Mixed first, since the key of a point often follows the number of its node.
      let hash = keys ? mix(keys[cell]) : 0;
      for (let k = 0; k < width; k++) hash = mix(hash ^ nodes[at++]);
      let slot = hash & (slots.length - 1);
      while (slots[slot] >= 0 && !isSame(cell, slots[slot])) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] < 0) slots[slot] = cell;
      else first[cell] = slots[slot];
    }
  }
  return first;
}
