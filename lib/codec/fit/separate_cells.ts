/** For formats that store some cells as elements, and others of their type as the sides of sets. */

import { gatherCells, placedBlocks } from "../../mesh/blocks.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { replaceCells } from "../../ops/core/remap.ts";

/** Splits each block for which the mask has both 0 and 1. */
export function separateCells(mesh: Mesh, mask: Uint8Array): Mesh {
  const placed = placedBlocks(mesh);
  const shares = placed.map(({ start, end }) => mask.subarray(start, end));
  if (!shares.some((share) => share.includes(1 - share[0]))) return mesh;
  const blocks: CellBlock[] = [];
  const from = new IntList();
  placed.forEach(({ block, start }, i) => {
    for (const cells of [0, 1].map((value) => indicesWhere(shares[i], value))) {
      if (cells.length > 0) blocks.push(gatherCells(block, cells));
      cells.forEach((cell) => from.push(start + cell));
    }
  });
  return replaceCells(mesh, blocks, { from: from.toArray() });
}
