/** Narrows the search for faces to draw to the few solids that can have one. */

import { isFixed, nodeCount, nodeOffset, placedBlocks, usedNodes } from "../../mesh/blocks.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { findOuterSides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";

export interface Border {
  /** 1 for each node between two zones, beside a skipped cell, or on an unlisted outer side. */
  readonly nodes: Uint8Array;
  /** 1 for each cell that is skipped, or has too few of those nodes to make a face. */
  readonly otherCells: Uint8Array;
}

const [UNSEEN, SKIPPED] = [-1, -2];

export function findBorder(mesh: Mesh, zones: Int32Array, skipped: Uint8Array): Border {
  const unlisted = sidesAsCells(mesh, findOuterSides(mesh, 3, "unlisted")).blocks;
  const border = usedNodes(unlisted, nodeCount(mesh));
  const zoneAt = new Int32Array(border.length).fill(UNSEEN);
  const solids = placedBlocks(mesh, 3);
  for (const { block, start, end } of solids) {
    markZoneBorders(
      block,
      zones.subarray(start, end),
      skipped.subarray(start, end),
      zoneAt,
      border,
    );
  }
  const otherCells = skipped.slice();
  for (const { block, start, end } of solids) {
    markCellsOffBorder(block, border, otherCells.subarray(start, end));
  }
  return { nodes: border, otherCells };
}

/** The number of nodes of each cell, or 0 where it varies. */
function widthOf(block: CellBlock): number {
  return isFixed(block) ? block.nodes.length / block.count | 0 : 0;
}

/** `zoneAt` keeps, for each node, the zone of the last cell that had it. */
function markZoneBorders(
  block: CellBlock,
  zones: Int32Array,
  skipped: Uint8Array,
  zoneAt: Int32Array,
  border: Uint8Array,
): void {
  const { nodes, count } = block;
  const width = widthOf(block);
  for (let i = 0, at = 0; i < count; i++) {
    const zone = skipped[i] ? SKIPPED : zones[i];
    for (const end = width > 0 ? at + width : nodeOffset(block, i + 1); at < end; at++) {
      const node = nodes[at], earlier = zoneAt[node];
      if (earlier === zone) continue;
      if (earlier !== UNSEEN) border[node] = 1;
      zoneAt[node] = zone;
    }
  }
}

function markCellsOffBorder(block: CellBlock, border: Uint8Array, isOff: Uint8Array): void {
  const { nodes, count } = block;
  const width = widthOf(block);
  for (let i = 0, at = 0; i < count; i++) {
    let hits = 0;
    for (const end = width > 0 ? at + width : nodeOffset(block, i + 1); at < end; at++) {
      hits += border[nodes[at]];
    }
    if (hits < 3) isOff[i] = 1;
  }
}
