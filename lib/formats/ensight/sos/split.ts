/** The mesh of one server: its partition of the cells, with every part present. */

import { nodeCount, topDimension, usedNodes } from "../../../mesh/blocks.ts";
import { extendIds } from "../../../mesh/ids.ts";
import {
  filterMembers,
  indicesWhere,
  listMembers,
  NO_MEMBERS,
  sizeOf,
} from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { remap } from "../../../ops/core/remap.ts";
import { planParts } from "../parts/plan.ts";
import type { Partition } from "./partition.ts";

/** Nodes get ids, if they have none, so that the pieces join again exactly as they were. */
export function pieceOf(
  mesh: Mesh,
  { serverOfCell, serverOfNode }: Partition,
  server: number,
): Mesh {
  const isFirst = server === 0;
  const whole: Mesh = {
    ...mesh,
    nodes: { ...mesh.nodes, ids: mesh.nodes.ids ?? extendIds(undefined, nodeCount(mesh), 1) },
    groups: mesh.groups.filter(({ members }) => sizeOf(members) > 0).map((group) =>
      group.on === "node"
        ? {
          ...group,
          members: filterMembers(group.members, (node) => serverOfNode[node] === server),
        }
        : group
    ),
    particles: isFirst ? mesh.particles : undefined,
    fields: mesh.fields.filter(({ on }) => isFirst || on !== "particle"),
  };
  const cells = filterMembers(
    { start: 0, end: serverOfCell.length },
    (cell) => serverOfCell[cell] === server,
  );
  const cut = remap(whole, { cells: { from: listMembers(cells) } });
  const kept = usedNodes(cut.blocks, serverOfNode.length);
  for (let node = 0; node < kept.length; node++) if (serverOfNode[node] === server) kept[node] = 1;
  const piece = remap(cut, { nodes: { from: indicesWhere(kept, 1) } });

  const own = new Map<number | undefined, Group[]>();
  const filled = piece.groups.filter(({ members }) => sizeOf(members) > 0);
  for (const group of filled.filter(({ role }) => role === "part")) {
    own.set(group.tag, [...own.get(group.tag) ?? [], group]);
  }
  const dimension = topDimension(piece);
  const parts = planParts(mesh).flatMap(({ number: tag, name }): Group[] =>
    own.get(tag) ?? [{ role: "part", on: "cell", dimension, tag, name, members: NO_MEMBERS }]
  );
  return { ...piece, groups: [...parts, ...filled.filter(({ role }) => role !== "part")] };
}
