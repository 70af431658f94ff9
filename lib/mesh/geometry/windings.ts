/** Which way round the cells of a plane mesh run. */

import { cellsOfDimension, isFixed, nodeCount, nodeOffset, placedBlocks } from "../blocks.ts";
import { cellInfo } from "../cell_types.ts";
import { areaVector } from "./measure.ts";
import { forEachMember, sizeOf } from "../members.ts";
import type { Group, Members, Mesh } from "../model.ts";
import { DisjointSets } from "../util/disjoint_sets.ts";

export interface Windings {
  /** 1 for each cell that runs against most of those that it is connected to in its zone. */
  readonly against: Uint8Array;
  /** The number of the other cells that run clockwise. */
  readonly clockwise: number;
}

const [CLOCKWISE, COUNTER_CLOCKWISE] = [-1, 1];

export function findWindings(mesh: Mesh, skipped: Uint8Array): Windings {
  const { signs, regions } = windingsAndRegions(mesh, skipped);
  const against = new Uint8Array(signs.length);
  const votes = new Int32Array(nodeCount(mesh));
  for (const zone of zonesOf(mesh)) {
    forEachMember(zone, (cell) => votes[regions[cell]] = 0);
    forEachMember(zone, (cell) => votes[regions[cell]] += signs[cell]);
    forEachMember(zone, (cell) => {
      const minority = votes[regions[cell]] < 0 ? COUNTER_CLOCKWISE : CLOCKWISE;
      against[cell] = +(signs[cell] === minority);
    });
  }
  let clockwise = 0;
  for (let cell = 0; cell < signs.length; cell++) {
    if (signs[cell] === CLOCKWISE && !against[cell]) clockwise++;
  }
  return { against, clockwise };
}

/**
 * A mesher winds each surface of the model the way that its outline was drawn, so each has its own
 * vote. A later zone overrules an earlier one: a cell's entity, or else its largest part, decides.
 */
function zonesOf(mesh: Mesh): Members[] {
  const surfaces = (role: Group["role"]): Members[] =>
    mesh.groups.filter((one) => one.role === role && one.on === "cell" && one.dimension === 2)
      .map(({ members }) => members)
      .filter((members) => sizeOf(members) > 1)
      .sort((a, b) => sizeOf(a) - sizeOf(b));
  return [cellsOfDimension(mesh, 2), ...surfaces("part"), ...surfaces("entity")];
}

/**
 * For each cell the sign of its area, or 0 if it is skipped, and the lowest node that it is connected to.
 */
function windingsAndRegions(
  mesh: Mesh,
  skipped: Uint8Array,
): { signs: Int8Array; regions: Int32Array } {
  const signs = new Int8Array(skipped.length);
  const firstNodes = new Int32Array(skipped.length);
  const joined = new DisjointSets(nodeCount(mesh));
  const normal = new Float64Array(3);
  for (const { block, start } of placedBlocks(mesh, 2)) {
    const { nodes } = block;
    const corners = isFixed(block) ? cellInfo(block.type).corners.length : undefined;
    for (let i = 0, cell = start; i < block.count; i++, cell++) {
      if (skipped[cell]) continue;
      const at = nodeOffset(block, i);
      const size = corners ?? nodeOffset(block, i + 1) - at;
      areaVector(mesh.nodes.xyz, nodes, at, size, normal);
      signs[cell] = normal[2] < 0 ? CLOCKWISE : COUNTER_CLOCKWISE;
      firstNodes[cell] = nodes[at];
      for (let k = 1; k < size; k++) joined.join(nodes[at], nodes[at + k]);
    }
  }
  const roots = joined.roots();
  return { signs, regions: firstNodes.map((node) => roots[node]) };
}
