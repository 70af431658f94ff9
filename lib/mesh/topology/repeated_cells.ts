/** Finds the cells that a mesh lists more than once. */

import { blockFinder, cellCount, isFixed, placedBlocks } from "../blocks.ts";
import { listMembers, lowerBound, sameMembers } from "../members.ts";
import type { Mesh } from "../model.ts";
import { emptySlots, mix } from "../util/hash.ts";
import { IntList } from "../util/int_list.ts";
import { distinctNodes, hashCells } from "./cell_hashes.ts";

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

export interface Repeats {
  /** Ascending. */
  readonly cells: Int32Array;
  /** For each of them, the first cell on the same nodes. */
  readonly originals: Int32Array;
}

/** The cells of a dimension that have the nodes of an earlier one, in any order. */
export function findRepeats(mesh: Mesh, dimension: number, skipped?: Uint8Array): Repeats {
  const placed = placedBlocks(mesh, dimension);
  let total = 0;
  const ends = placed.map(({ block }) => total += block.count);
  const hashes = new Int32Array(total);
  placed.forEach(({ block }, i) => hashCells(block, hashes.subarray(ends[i - 1] ?? 0, ends[i])));
  const locate = (entry: number): { cell: number; nodes: Int32Array } => {
    const i = lowerBound(ends, entry + 1);
    const { block, start, end } = placed[i];
    const cell = end - (ends[i] - entry);
    return { cell, nodes: distinctNodes(block, cell - start) };
  };
  const [cells, originals] = [new IntList(), new IntList()];
  visitEqualHashes(hashes, (entry, earlier) => {
    const [mine, theirs] = [locate(entry), locate(earlier)];
    if (skipped?.[mine.cell]) return true;
    if (skipped?.[theirs.cell] || !sameMembers(mine.nodes, theirs.nodes)) return false;
    cells.push(mine.cell);
    originals.push(theirs.cell);
    return true;
  });
  return { cells: cells.toArray(), originals: originals.toArray() };
}

/** The entries whose hash may be another's too, by sets of bits that are small enough to cache. */
function mayRepeat(hashes: Int32Array): Int32Array {
  // By the high bits of a hash, since the table goes by the low ones.
  const shift = Math.max(Math.clz32(hashes.length | 1) - 3, 1);
  const once = new Int32Array((-1 >>> shift >>> 5) + 1), twice = new Int32Array(once.length);
  for (let entry = 0; entry < hashes.length; entry++) {
    const bit = hashes[entry] >>> shift;
    twice[bit >> 5] |= once[bit >> 5] & (1 << bit);
    once[bit >> 5] |= 1 << bit;
  }
  const entries = new IntList();
  for (let entry = 0; entry < hashes.length; entry++) {
    const bit = hashes[entry] >>> shift;
    if (twice[bit >> 5] & (1 << bit)) entries.push(entry);
  }
  return entries.toArray();
}

/** An entry that `settles` accepts is not compared with any other. */
function visitEqualHashes(
  hashes: Int32Array,
  settles: (entry: number, earlier: number) => boolean,
): void {
  const entries = mayRepeat(hashes);
  const slots = emptySlots(entries.length);
  const mask = slots.length - 1;
  for (let i = 0; i < entries.length; i++) {
    const entry = entries[i];
    for (let slot = hashes[entry] & mask;; slot = (slot + 1) & mask) {
      const earlier = slots[slot];
      if (earlier < 0) slots[slot] = entry;
      else if (hashes[earlier] !== hashes[entry] || !settles(entry, earlier)) continue;
      break;
    }
  }
}
