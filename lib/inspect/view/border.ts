/** Narrows the search for faces to draw to the few solids that can have one. */

import { isFixed, nodeCount, nodeOffset, placedBlocks, usedNodes } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { findOuterSides, sidesAsCells } from "../../mesh/outer_sides.ts";

export interface Border {
  /** 1 for each node between two zones, beside a skipped cell, or on an unlisted outer side. */
  readonly nodes: Uint8Array;
  /** 1 for each cell that is skipped, or has too few of those nodes to make a face. */
  readonly otherCells: Uint8Array;
}

const [UNSEEN, SKIPPED] = [-1, -2];

function forEachSolid(
  mesh: Mesh,
  visit: (cell: number, nodes: Int32Array, start: number, end: number) => void,
): void {
  for (const { block, start } of placedBlocks(mesh, 3)) {
    const { nodes, count } = block;
    const width = isFixed(block) ? nodes.length / count : 0;
    for (let i = 0, at = 0; i < count; i++) {
      const end = width > 0 ? at + width : nodeOffset(block, i + 1);
      visit(start + i, nodes, at, end);
      at = end;
    }
  }
}

export function findBorder(mesh: Mesh, zones: Int32Array, skipped: Uint8Array): Border {
  const unlisted = sidesAsCells(mesh, findOuterSides(mesh, 3, "unlisted")).blocks;
  const border = usedNodes(unlisted, nodeCount(mesh));
  const zoneAt = new Int32Array(border.length).fill(UNSEEN);
  forEachSolid(mesh, (cell, nodes, start, end) => {
    const zone = skipped[cell] ? SKIPPED : zones[cell];
    for (let at = start; at < end; at++) {
      const earlier = zoneAt[nodes[at]];
      if (earlier === UNSEEN) zoneAt[nodes[at]] = zone;
      else if (earlier !== zone) border[nodes[at]] = 1;
    }
  });
  const otherCells = skipped.slice();
  forEachSolid(mesh, (cell, nodes, start, end) => {
    let count = 0;
    for (let at = start; at < end; at++) count += border[nodes[at]];
    if (count < 3) otherCells[cell] = 1;
  });
  return { nodes: border, otherCells };
}
