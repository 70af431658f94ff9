/**
 * Makes one mesh of the servers' meshes. Their parts join by number, and their nodes stay pieces.
 */

import { cellCount, nodeCount, topDimension, withIds } from "../../../mesh/blocks.ts";
import { stepAt } from "../../../mesh/fields.ts";
import { extendIds } from "../../../mesh/ids.ts";
import { sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Dimension, Group, Ids, Mesh, Piece } from "../../../mesh/model.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { merge } from "../../../ops/merge/mod.ts";
import { shiftedMembers } from "../../../ops/merge/placed.ts";
import { joinPoints, withCompleteIds } from "../parts/builder.ts";
import { headerOf, sharesNodes } from "../parts/header.ts";

export function joinServers(servers: readonly Mesh[]): Mesh {
  const times = [...new Set(servers.flatMap(({ frames }) => frames?.times ?? []))].sort((a, b) =>
    a - b
  );
  const load = async (step: number): Promise<Mesh> => {
    const frames: Mesh[] = [];
    for (const mesh of servers) {
      frames.push(await mesh.frames?.load(stepAt(mesh.frames, times[step])) ?? mesh);
    }
    return joinFrames(frames);
  };
  return { ...joinFrames(servers), frames: times.length > 0 ? { times, load } : undefined };
}

function joinFrames(servers: readonly Mesh[]): Mesh {
  // `merge` would renumber ids and groups, where here an equal number means the same thing.
  const merged = merge(servers.map((mesh, i) => ({
    ...mesh,
    nodes: { xyz: mesh.nodes.xyz },
    blocks: mesh.blocks.map((block) => withIds(block, undefined)),
    groups: [],
    fields: mesh.fields.filter(({ on }) => on !== "global" || i === 0),
    pieces: undefined,
    frames: undefined,
  })));
  const ids = servers.flatMap((mesh) =>
    ownIds(mesh, "elementIds") ? numberedBlocks(mesh) : mesh.blocks.map(() => undefined)
  );
  const nodes = joinPoints(servers.map((mesh) => ({
    ...mesh.nodes,
    ids: mesh.nodes.ids ??
      (ownIds(mesh, "nodeIds") ? extendIds(undefined, nodeCount(mesh), 1) : undefined),
  })));
  const whole = {
    ...merged,
    nodes: { ...nodes, xyz: merged.nodes.xyz },
    blocks: withCompleteIds(merged.blocks.map((block, i) => withIds(block, ids[i]))),
  };
  const isConnected = servers.every((mesh) => headerOf(mesh)?.connected) && !sharesNodes(whole);
  return {
    ...whole,
    groups: joinGroups(servers, topDimension(whole)),
    pieces: isConnected ? undefined : piecesOf(servers),
  };
}

/** Ids that count from 1 in one server's file are no longer in order in the whole. */
function ownIds(mesh: Mesh, kind: "nodeIds" | "elementIds"): boolean {
  return headerOf(mesh)?.[kind] === "given";
}

function numberedBlocks({ blocks }: Mesh): Ids[] {
  let last = 0;
  return blocks.map(({ ids, count }) => {
    last += count;
    return ids ?? extendIds(undefined, count, last - count + 1);
  });
}

function piecesOf(servers: readonly Mesh[]): Piece[] {
  let end = 0;
  return servers.flatMap((mesh) => {
    const start = end;
    end += nodeCount(mesh);
    return mesh.pieces?.map((piece) => ({
      ...piece,
      start: start + piece.start,
      end: start + piece.end,
    })) ?? [{ start, end }];
  });
}

function joinGroups(servers: readonly Mesh[], top: Dimension): Group[] {
  const before = { node: 0, cell: 0 };
  const shares = new Map<string, Group[]>();
  const labelOf = ({ role, tag, name }: Group) => `${role} ${tag ?? name}`;
  const filled = new Set(
    servers.flatMap(({ groups }) =>
      groups.filter(({ members }) => sizeOf(members) > 0).map(labelOf)
    ),
  );
  for (const mesh of servers) {
    for (const group of mesh.groups) {
      const isEmpty = sizeOf(group.members) === 0;
      if (isEmpty && filled.has(labelOf(group))) continue;
      const share = {
        ...group,
        dimension: isEmpty ? top : group.dimension,
        members: shiftedMembers(group.members, before[group.on]),
      };
      const key = `${labelOf(share)} ${share.on} ${share.dimension}`;
      addToList(shares, key, share);
    }
    before.node += nodeCount(mesh);
    before.cell += cellCount(mesh);
  }
  return [...shares.values()].map((all) => ({
    ...all[0],
    members: unionOf(all.map(({ members }) => members)),
    extras: all.flatMap(({ extras = [] }) =>
      extras.map((extra) => ({ ...extra, stale: extra.indexed }))
    ),
  }));
}
