import { cellCount, isFixed, withNodes } from "../../mesh/blocks.ts";
import { clipMembers, listMembers, sizeOf } from "../../mesh/members.ts";
import type { CellBlock, Members, Mesh } from "../../mesh/model.ts";
import { mirrorOrder } from "../../mesh/reference_cell.ts";
import { replaceCells } from "./remap.ts";

/** Reverses the orientation of solids, faces and lines. */
export function flipCells(mesh: Mesh, cells: Members): Mesh {
  if (sizeOf(cells) === 0) return mesh;
  let end = 0;
  const blocks = mesh.blocks.map((block) => {
    const start = end;
    const chosen = clipMembers(cells, { start, end: end += block.count });
    return sizeOf(chosen) === 0 ? block : flippedBlock(block, listMembers(chosen), start);
  });
  // No cell changes its number, so only what follows the nodes within a cell needs a map.
  const followsNodes = mesh.fields.some(({ on }) => on === "cell-node") ||
    mesh.extras.some(({ indexed }) => indexed);
  if (!followsNodes) return { ...mesh, blocks };
  return replaceCells(mesh, blocks, { from: listMembers({ start: 0, end: cellCount(mesh) }) });
}

function flippedBlock(block: CellBlock, chosen: Int32Array, firstCell: number): CellBlock {
  const { nodes } = block;
  const flipped = nodes.slice();
  if (isFixed(block)) {
    const order = mirrorOrder(block.type);
    for (let i = 0; i < chosen.length; i++) {
      const start = (chosen[i] - firstCell) * order.length;
      for (let k = 0; k < order.length; k++) flipped[start + k] = nodes[start + order[k]];
    }
    return withNodes(block, flipped);
  }
  for (const cell of chosen) {
    const [first, end] = [cell - firstCell, cell - firstCell + 1].map((i) =>
      block.type === "polygon" ? i : block.cellFaces[i]
    );
    for (let face = first; face < end; face++) {
      flipped.subarray(block.offsets[face] + 1, block.offsets[face + 1]).reverse();
    }
  }
  return withNodes(block, flipped);
}
