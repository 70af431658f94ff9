import { nodeOffset } from "./blocks.ts";
import type { PlacedBlock } from "./blocks.ts";

/** Called with a cell's number, and where its nodes lie in `nodes`. */
export type CellVisitor = (cell: number, nodes: Int32Array, from: number, to: number) => void;

/** Visits all the nodes of each cell, whatever its type, without making a view of them. */
export function forEachCell(blocks: readonly PlacedBlock[], visit: CellVisitor): void {
  for (const { block, start } of blocks) {
    const { nodes, count } = block;
    const width = "offsets" in block ? 0 : nodes.length / count;
    for (let i = 0, from = nodeOffset(block, 0); i < count; i++) {
      const to = width > 0 ? from + width : nodeOffset(block, i + 1);
      visit(start + i, nodes, from, to);
      from = to;
    }
  }
}
