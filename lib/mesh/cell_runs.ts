import { nodeOffset } from "./blocks.ts";
import type { PlacedBlock } from "./blocks.ts";
import { clipMembers, memberAt, sizeOf } from "./members.ts";
import type { Members } from "./model.ts";

/** Some cells of one block, by their numbers in the mesh. */
export interface Run extends PlacedBlock {
  readonly cells: Members;
}

/** Splits a set of cells by the blocks that they are in. */
export function runsOf(members: Members, blockOf: (cell: number) => PlacedBlock): Run[] {
  const runs: Run[] = [];
  for (let done = 0; done < sizeOf(members);) {
    const placed = blockOf(memberAt(members, done));
    const cells = clipMembers(members, placed);
    runs.push({ ...placed, cells });
    done += sizeOf(cells);
  }
  return runs;
}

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
