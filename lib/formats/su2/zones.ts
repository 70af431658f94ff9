/** SU2's zones are whole meshes on nodes of their own: in our model, separate pieces. */

import { nodeCount, nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { Dimension, Group, Mesh, Range } from "../../mesh/model.ts";
import { cellParts, TagCollector } from "../../mesh/tags.ts";

/** The nodes of each zone. */
export function zonesOf(mesh: Mesh): readonly Range[] {
  return mesh.pieces ?? [{ start: 0, end: nodeCount(mesh) }];
}

/** Whether the pieces are separate, partition the nodes, and each hold their own cells. */
export function piecesAreZones(mesh: Mesh): boolean {
  const { pieces = [] } = mesh;
  const tile = pieces.every(({ start, end, separate }, i) =>
    separate && end > start && start === (pieces[i - 1]?.end ?? 0)
  );
  if (pieces.length < 2 || !tile || pieces[pieces.length - 1].end !== nodeCount(mesh)) return false;
  const zoneOf = zoneFinder(mesh);
  return mesh.blocks.every((block) =>
    block.nodes.every((node, at, nodes) =>
      zoneOf(node) === zoneOf(nodes[at - at % nodeOffset(block, 1)])
    )
  );
}

/** Returns a function from a node to its zone, from 0. */
export function zoneFinder(mesh: Mesh): (node: number) => number {
  const ends = zonesOf(mesh).map(({ end }) => end);
  return (node) => lowerBound(ends, node + 1);
}

/** For each zone that has cells of a dimension, a part of them that has its number, from 1. */
export function zoneParts(mesh: Mesh, dimension: Dimension): Group[] {
  const zoneOf = zoneFinder(mesh);
  const tags = new TagCollector();
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    const width = nodeOffset(block, 1);
    for (let i = 0; i < block.count; i++) tags.add(start + i, 1 + zoneOf(block.nodes[i * width]));
  }
  return tags.groups(cellParts(dimension));
}
