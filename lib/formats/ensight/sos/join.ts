/** Makes one mesh of the servers' meshes. Their parts join by number, and their nodes stay pieces. */

import { nodeCount, topDimension, withIds } from "../../../mesh/blocks.ts";
import { frameAt, unionTimes } from "../../../mesh/fields.ts";
import { extendIds } from "../../../mesh/ids.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Group, Ids, Mesh } from "../../../mesh/model.ts";
import { append } from "../../../ops/core/append.ts";
import { joinPoints, withCompleteIds } from "../parts/builder.ts";
import { headerOf, sharesNodes } from "../parts/header.ts";

export function joinServers(servers: readonly Mesh[]): Mesh {
  const times = unionTimes(servers.map(({ frames }) => frames?.times));
  const load = async (step: number): Promise<Mesh> => {
    const frames: Mesh[] = [];
    for (const mesh of servers) frames.push(await frameAt(mesh, times[step]));
    return joinFrames(frames);
  };
  return { ...joinFrames(servers), frames: times.length > 0 ? { times, load } : undefined };
}

function joinFrames(servers: readonly Mesh[]): Mesh {
  const groups = ownGroups(servers);
  const constants = servers.flatMap(({ fields }) => fields.filter(({ on }) => on === "global"));
  const firsts = new Map(constants.toReversed().map((field) => [field.name, field]));
  const merged = append(
    servers.map((mesh, i) => ({
      ...mesh,
      nodes: { xyz: mesh.nodes.xyz },
      groups: groups[i],
      fields: mesh.fields.filter((field) =>
        field.on !== "global" || firsts.get(field.name) === field
      ),
    })),
    { groupKey: labelOf },
  );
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
  return isConnected ? { ...whole, pieces: undefined } : whole;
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

function labelOf({ role, tag, name }: Group): string {
  return `${role} ${tag ?? name}`;
}

/** Each server lists every part, also those that it has no cells of, which have no dimension. */
function ownGroups(servers: readonly Mesh[]): Group[][] {
  const isFilled = ({ members }: Group) => sizeOf(members) > 0;
  const filled = new Set(servers.flatMap(({ groups }) => groups.filter(isFilled).map(labelOf)));
  const dimension = topDimension({
    ...servers[0],
    blocks: servers.flatMap(({ blocks }) => blocks),
  });
  return servers.map(({ groups }) =>
    groups.flatMap((group) =>
      isFilled(group) ? group : filled.has(labelOf(group)) ? [] : { ...group, dimension }
    )
  );
}
