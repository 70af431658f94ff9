/**
 * A text that ends with the nodes of its cells may be cut within the last of them. The number that
 * is left is a node too, but the last cell then no longer fits its neighbours.
 */

import type { ReadContext } from "../../codec/format.ts";
import { readBytes, type Source } from "../../io/source.ts";
import { cellNodes, isFixed, nodeOffset } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";

/** The cell that the file ends with, and the place in it of the file's last number. */
export interface LastNode {
  readonly block: CellBlock;
  readonly index: number;
  readonly corner: number;
}

/** Reports a cut if the cell has an open side, and a longer number would close all of them. */
export async function checkLastNode(
  source: Source,
  mesh: Mesh,
  { block, index, corner }: LastNode,
  { unread }: ReadContext,
): Promise<void> {
  const [lastByte] = await readBytes(source, source.size - 1, 1);
  if (lastByte <= 32) return;
  const nodes = cellNodes(block, index);
  const others = [...nodes].filter((_, i) => i !== corner);
  const sides = sidesOf(block, nodes.length).filter((side) => side.includes(corner));
  // The neighbour across from the last node would fit any cell that repeated it.
  const neighbours = cellsAt(mesh, others).filter((cell) => !others.every((n) => cell.includes(n)));
  const closes = (node: number) =>
    sides.every((side) =>
      neighbours.filter((cell) => side.every((i) => cell.includes(i === corner ? node : nodes[i])))
        .length === 1
    );
  if (closes(nodes[corner])) return;
  const found = String(nodes[corner] + 1);
  const fitting = [...new Set(neighbours.flatMap((cell) => [...cell]))]
    .find((node) => String(node + 1).startsWith(found) && !others.includes(node) && closes(node));
  if (fitting === undefined) return;
  unread(
    `${source.name} seems cut short: it ends with node ${found}, ` +
      `but the last cell fits its neighbours only with node ${fitting + 1}`,
    "cells",
  );
}

function sidesOf(block: CellBlock, corners: number): readonly (readonly number[])[] {
  return isFixed(block)
    ? cellInfo(block.type).sides
    : Array.from({ length: corners }, (_, i) => [i, (i + 1) % corners]);
}

/** The nodes of each cell that has any of these. */
function cellsAt({ blocks }: Mesh, nodes: readonly number[]): Int32Array[] {
  const cells: Int32Array[] = [];
  for (const block of blocks) {
    const hits = nodes.flatMap((node) => positionsOf(block.nodes, node));
    const indices = new Set(hits.map((at) => cellAt(block, at)));
    for (const index of indices) cells.push(cellNodes(block, index));
  }
  return cells;
}

function positionsOf(list: Int32Array, value: number): number[] {
  const positions: number[] = [];
  for (let at = -1; (at = list.indexOf(value, at + 1)) >= 0;) positions.push(at);
  return positions;
}

function cellAt(block: CellBlock, position: number): number {
  return isFixed(block)
    ? Math.floor(position / nodeOffset(block, 1))
    : lowerBound(block.offsets, position + 1) - 1;
}
