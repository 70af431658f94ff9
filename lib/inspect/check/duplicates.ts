/** Finds the cells that stand twice. */

import { blockFinder, cellsOfDimension, placedBlocks } from "../../mesh/blocks.ts";
import { sameMembers, sizeOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import type { FaceOwners } from "../../mesh/topology/face_owners.ts";
import { emptySlots } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { cellHashes, distinctNodes } from "../cell_hashes.ts";

/** The cells of a dimension that have the nodes of an earlier one, in any order. */
export function findDuplicates(mesh: Mesh, dimension: number, skipped: Uint8Array): Int32Array {
  const hashes = cellHashes(mesh);
  const slots = emptySlots(sizeOf(cellsOfDimension(mesh, dimension)));
  const mask = slots.length - 1;
  const blockOf = blockFinder(mesh);
  const nodesOf = (cell: number) => distinctNodes(blockOf(cell).block, cell - blockOf(cell).start);
  const duplicates = new IntList();
  for (const { start, end } of placedBlocks(mesh, dimension)) {
    for (let cell = start; cell < end; cell++) {
      if (skipped[cell]) continue;
      for (let slot = hashes[cell] & mask;; slot = (slot + 1) & mask) {
        const other = slots[slot];
        if (other < 0) slots[slot] = cell;
        else if (hashes[other] !== hashes[cell]) continue;
        else if (!sameMembers(nodesOf(other), nodesOf(cell))) continue;
        else duplicates.push(cell);
        break;
      }
    }
  }
  return duplicates.toArray();
}

/** The faces that repeat another on the same side of a cell. A baffle has one on each side. */
export function findRepeatedFaces(
  { faces, first, owner }: FaceOwners,
  skipped: Uint8Array,
): Int32Array {
  // For each set of corners, a bit for each of its two cells that has a face already.
  const taken = new Uint8Array(faces.length);
  return faces.filter((face, entry) => {
    if (skipped[face]) return false;
    const bit = owner[entry] === owner[first[entry]] ? 1 : 2;
    const isRepeat = (taken[first[entry]] & bit) !== 0;
    taken[first[entry]] |= bit;
    return isRepeat;
  });
}
