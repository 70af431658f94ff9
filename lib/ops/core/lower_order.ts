import { cellCount, isFixed, nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { listMembers } from "../../mesh/members.ts";
import type { FixedBlock, FixedCellType, Mesh } from "../../mesh/model.ts";
import { dropUnusedNodes, replaceCells } from "./remap.ts";

/**
 * Gives each block the type that `lower` chooses, whose nodes must be the first nodes of its own,
 * and drops the nodes that this frees.
 */
export function lowerOrder(mesh: Mesh, lower: (block: FixedBlock) => FixedCellType): Mesh {
  const blocks = mesh.blocks.map((block) =>
    isFixed(block) ? truncated(block, lower(block)) : block
  );
  if (blocks.every((block, i) => block === mesh.blocks[i])) return mesh;
  const neverUsed = usedNodes(mesh.blocks, nodeCount(mesh));
  for (let node = 0; node < neverUsed.length; node++) neverUsed[node] ^= 1;
  const from = listMembers({ start: 0, end: cellCount(mesh) });
  return dropUnusedNodes(replaceCells(mesh, blocks, { from }), neverUsed);
}

function truncated(block: FixedBlock, type: FixedCellType): FixedBlock {
  if (type === block.type) return block;
  const { count, ids, nodes: all } = block;
  const [wide, narrow] = [cellInfo(block.type).nodeCount, cellInfo(type).nodeCount];
  const nodes = new Int32Array(count * narrow);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < narrow; k++) nodes[i * narrow + k] = all[i * wide + k];
  }
  return { type, count, ids, nodes };
}
