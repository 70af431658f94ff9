import { cellCount, cellNodes, isFixed, permuteRows, withNodes } from "../mesh/blocks.ts";
import { clipMembers, forEachMember, listMembers, sizeOf } from "../mesh/members.ts";
import type { CellBlock, Members, Mesh } from "../mesh/model.ts";
import { mirrorOrder } from "../mesh/reference_cell.ts";
import { replaceCells } from "./remap.ts";

/** Turns solids inside out, and faces and lines around. */
export function turnCells(mesh: Mesh, cells: Members): Mesh {
  if (sizeOf(cells) === 0) return mesh;
  let end = 0;
  const blocks = mesh.blocks.map((block) => {
    const start = end;
    const chosen = clipMembers(cells, { start, end: end += block.count });
    if (sizeOf(chosen) === 0) return block;
    const turned = withNodes(block, block.nodes.slice());
    forEachMember(chosen, (cell) => turnInPlace(turned, cell - start));
    return turned;
  });
  // No cell changes its number, so only what follows the nodes within a cell needs a map.
  const followsNodes = mesh.fields.some(({ on }) => on === "cell-node") ||
    mesh.extras.some(({ indexed }) => indexed);
  if (!followsNodes) return { ...mesh, blocks };
  return replaceCells(mesh, blocks, { from: listMembers({ start: 0, end: cellCount(mesh) }) });
}

function turnInPlace(block: CellBlock, index: number): void {
  if (isFixed(block)) permuteRows(cellNodes(block, index), mirrorOrder(block.type));
  else if (block.type === "polygon") cellNodes(block, index).subarray(1).reverse();
  else {
    for (let face = block.cellFaces[index]; face < block.cellFaces[index + 1]; face++) {
      block.nodes.subarray(block.offsets[face] + 1, block.offsets[face + 1]).reverse();
    }
  }
}
