/** Removes cells or nodes, and reports the groups that go with them. */

import { counted, listed } from "../../io/wording.ts";
import { cellCount, nodeCount, usedNodes } from "../../mesh/blocks.ts";
import { groupLabel } from "../../mesh/groups.ts";
import { filterMembers, indicesWhere, maskOf, sizeOf } from "../../mesh/members.ts";
import type { Group, Members, Mesh } from "../../mesh/model.ts";
import { remap } from "../../ops/core/remap.ts";
import type { FitContext, FitStep } from "../holds.ts";

export function labels(groups: readonly Group[]): string {
  return listed([...new Set(groups.map(groupLabel))]);
}

export function reportEmptied(
  mesh: Mesh,
  on: Group["on"],
  isGone: (index: number) => boolean,
  { report }: FitContext,
): void {
  const gone = mesh.groups.filter(({ role, on: place, members }) =>
    role === "part" && place === on && sizeOf(members) > 0 &&
    sizeOf(filterMembers(members, isGone)) === sizeOf(members)
  );
  if (gone.length === 0) return;
  report.lose(
    "groups.dropped",
    gone.length,
    `${counted(gone.length, "group")} went with the ${on}s left out: ${labels(gone)}`,
  );
}

/** The caller reports the cells themselves. */
export function leaveOutCells(mesh: Mesh, cells: readonly Members[], context: FitContext): Mesh {
  if (cells.every((set) => sizeOf(set) === 0)) return mesh;
  const gone = maskOf(cells, cellCount(mesh));
  reportEmptied(mesh, "cell", (cell) => gone[cell] === 1, context);
  return remap(mesh, { cells: { from: indicesWhere(gone, 0) } });
}

/** A step for formats whose users need every node to be in a cell. */
export const leaveOutUnusedNodes: FitStep = (mesh, context) => {
  const used = usedNodes(mesh.blocks, nodeCount(mesh));
  if (!used.includes(0)) return mesh;
  const from = indicesWhere(used, 1);
  const count = used.length - from.length;
  context.report.lose(
    "nodes.unused",
    count,
    `left out ${counted(count, "node")} that no cell uses, as ${context.title} needs`,
  );
  reportEmptied(mesh, "node", (node) => used[node] === 0, context);
  return remap(mesh, { nodes: { from } });
};
