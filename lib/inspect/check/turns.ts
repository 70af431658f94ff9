/** Which way round the cells of a plane mesh run. */

import { isFixed, nodeCount, nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { DisjointSets } from "../../mesh/disjoint_sets.ts";
import { areaVector } from "../../mesh/measure.ts";
import type { Mesh } from "../../mesh/model.ts";

export interface Turns {
  /** 1 for each cell that runs against most of those that it is connected to. */
  readonly against: Uint8Array;
  /** The number of the other cells that run clockwise. */
  readonly clockwise: number;
}

export function findTurns(mesh: Mesh, skipped: Uint8Array): Turns {
  const forEachCell = (
    visit: (cell: number, nodes: Int32Array, at: number, size: number) => void,
  ) => {
    for (const { block, start } of placedBlocks(mesh, 2)) {
      const corners = isFixed(block) ? cellInfo(block.type).corners.length : undefined;
      for (let i = 0; i < block.count; i++) {
        const at = nodeOffset(block, i);
        if (skipped[start + i]) continue;
        visit(start + i, block.nodes, at, corners ?? nodeOffset(block, i + 1) - at);
      }
    }
  };
  const isClockwise = new Uint8Array(skipped.length);
  const normal = new Float64Array(3);
  const regions = new DisjointSets(nodeCount(mesh));
  forEachCell((cell, nodes, at, size) => {
    isClockwise[cell] = +(areaVector(mesh.nodes.xyz, nodes, at, size, normal)[2] < 0);
    for (let k = 1; k < size; k++) regions.join(nodes[at], nodes[at + k]);
  });
  const roots = regions.roots();
  const votes = new Int32Array(roots.length);
  forEachCell((cell, nodes, at) => votes[roots[nodes[at]]] += 2 * isClockwise[cell] - 1);

  const against = new Uint8Array(skipped.length);
  let clockwise = 0;
  forEachCell((cell, nodes, at) => {
    against[cell] = isClockwise[cell] ^ +(votes[roots[nodes[at]]] > 0);
    if (isClockwise[cell] && !against[cell]) clockwise++;
  });
  return { against, clockwise };
}
