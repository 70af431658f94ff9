/** Counts cells for the report, and leaves out those that only take up a place. */

import { counted, withThousands } from "../../io/wording.ts";
import { nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { marksOf } from "../../mesh/groups.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellBlock } from "../../mesh/model.ts";
import { dropUnusedNodes } from "../../ops/core/remap.ts";
import type { FitStep } from "../holds.ts";
import { leaveOutCells } from "./leave_out.ts";

/** "12 hexa20, 3 quad8". */
export function describeCellCounts(
  blocks: readonly CellBlock[],
  label = (block: CellBlock): string => block.type,
): string {
  const counts = new Map<string, number>();
  for (const block of blocks) {
    counts.set(label(block), (counts.get(label(block)) ?? 0) + block.count);
  }
  return [...counts].map(([name, count]) => `${withThousands(count)} ${name}`).join(", ");
}

export function countCells(blocks: readonly CellBlock[]): number {
  return blocks.reduce((total, block) => total + block.count, 0);
}

export const leaveOutBlanked: FitStep = (mesh, context) => {
  const marks = [...marksOf(mesh, "blanked"), ...marksOf(mesh, "ghost")]
    .filter((mark) => mark.on === "cell" && !context.holds.marks?.(mark));
  const cells = unionOf(marks.map(({ members }) => members));
  if (sizeOf(cells) === 0) return mesh;
  const cellCount = counted(sizeOf(cells), "such cell");
  const message =
    `${context.title} cannot mark cells as blanked or ghost, so ${cellCount} had to be left out`;
  context.report.lose("cells.blanked", sizeOf(cells), message);
  const neverUsed = usedNodes(mesh.blocks, nodeCount(mesh)).map((used) => used ^ 1);
  return dropUnusedNodes(leaveOutCells(mesh, [cells], context), neverUsed);
};

export const leaveOutEmptyBlocks: FitStep = (mesh) => {
  const blocks = mesh.blocks.filter(({ count }) => count > 0);
  return blocks.length < mesh.blocks.length ? { ...mesh, blocks } : mesh;
};
