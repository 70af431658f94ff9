/** Puts meshes end to end: the zones, blocks or partitions of a file, or the inputs of `merge`. */

import { cellCount, isFixed, nodeCount, withNodes } from "../../mesh/blocks.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import type { CellBlock, Group, Link, Mesh, Piece, Points } from "../../mesh/model.ts";
import { concatenated } from "../../mesh/util/concatenate.ts";
import { joinField, joinSeries, likeFields } from "./append_fields.ts";
import { distinctPointIds } from "./distinct_ids.ts";
import { kindOf } from "./join_groups.ts";
import { type Placed, shifted, shiftedMembers } from "./placed.ts";
import { markStale } from "./remap.ts";

export interface AppendOptions {
  /** The cells were just read and belong to nothing else, so they are renumbered in place. */
  readonly inPlace?: boolean;
  /** Groups of one kind become one where this is equal. By default, their number and name. */
  readonly groupKey?: (group: Group) => string;
}

/**
 * Unlike `merge`, it keeps ids and group numbers, since an equal number means the same thing, and
 * the nodes of each mesh stay a piece. Of a mesh with frames it takes only the first.
 */
export function append(meshes: readonly Mesh[], options: AppendOptions = {}): Mesh {
  const inputs = place(meshes);
  const whole = appendGeometry(inputs, options);
  const ids = meshes.flatMap(({ nodes }) => nodes.ids ? [nodes.ids] : []);
  const hasIds = ids.length > 0 && ids.length === meshes.filter(nodeCount).length;
  const lostIds = ids.length > 0 && !hasIds
    ? [{ name: "node ids that only some pieces have" }]
    : [];
  return {
    ...whole,
    nodes: { ...whole.nodes, ids: hasIds ? concatenated(ids) : undefined },
    groups: appendGroups(inputs, options),
    fields: likeFields(meshes.map(({ fields }) => fields)).map((sources) =>
      joinField(sources, inputs)
    ),
    links: inputs.flatMap(shiftedLinks),
    extras: [...whole.extras, ...lostIds],
    pieces: inputs.flatMap(shiftedPieces).filter(sizeOf),
  };
}

export function place(meshes: readonly Mesh[]): Placed[] {
  let [nodes, cells] = [0, 0];
  return meshes.map((mesh) => ({
    mesh,
    node: { start: nodes, end: nodes += nodeCount(mesh) },
    cell: { start: cells, end: cells += cellCount(mesh) },
  }));
}

/** All that needs no rule for equal names or numbers. The nodes have no ids. */
export function appendGeometry(
  inputs: readonly Placed[],
  { inPlace = false }: AppendOptions = {},
): Omit<Mesh, "groups" | "fields" | "links"> {
  const meshes = inputs.map(({ mesh }) => mesh);
  return {
    dimension: meshes.length > 0 && meshes.every(({ dimension }) => dimension === 2) ? 2 : 3,
    nodes: { xyz: concatenated(meshes.map(({ nodes }) => nodes.xyz)) },
    blocks: inputs.flatMap(({ mesh, node }) =>
      mesh.blocks.map((block) => shiftedBlock(block, node.start, inPlace))
    ),
    extras: markStale([...new Set(meshes.flatMap(({ extras }) => extras))]),
    motion: appendMotion(meshes),
    particles: appendParticles(meshes),
    ...meshes.some(({ isStructure }) => isStructure) && { isStructure: true },
    precision: meshes.reduce((worst, { precision = 0 }) => Math.max(worst, precision), 0) ||
      undefined,
  };
}

export function shiftedLinks({ mesh, node: { start } }: Placed): Link[] {
  return mesh.links.map((link) => ({
    ...link,
    nodes: shifted(link.nodes, start),
    masters: shifted(link.masters, start),
  }));
}

function shiftedPieces({ mesh, node }: Placed): Piece[] {
  return mesh.pieces?.map((piece) => ({
    ...piece,
    start: piece.start + node.start,
    end: piece.end + node.start,
  })) ?? [node];
}

function shiftedBlock(block: CellBlock, by: number, inPlace: boolean): CellBlock {
  if (by === 0) return block;
  const next = withNodes(block, shifted(block.nodes, by, inPlace ? block.nodes : undefined));
  if (!isFixed(block) || !isFixed(next) || !block.grid) return next;
  return { ...next, grid: { ...block.grid, firstNode: block.grid.firstNode + by } };
}

/** Of two groups that have one number and stay apart, the first keeps it. */
function appendGroups(
  inputs: readonly Placed[],
  { groupKey = ({ tag, name }) => JSON.stringify([tag, name]) }: AppendOptions,
): Group[] {
  const groups = inputs.flatMap((input) =>
    input.mesh.groups.map((group) => ({
      ...group,
      members: shiftedMembers(group.members, input[group.on].start),
    }))
  );
  const numbered = new Set<string>();
  const alike = Map.groupBy(groups, (group) => `${kindOf(group)} ${groupKey(group)}`);
  return Array.from(alike.values(), (set): Group => {
    const number = `${kindOf(set[0])} ${set[0].tag}`;
    const tag = numbered.has(number) ? undefined : set[0].tag;
    numbered.add(number);
    const extras = markStale(set.flatMap(({ extras = [] }) => extras));
    const members = unionOf(set.map(({ members }) => members));
    return { ...set[0], tag, members, ...extras.length > 0 && { extras } };
  });
}

function appendMotion(meshes: readonly Mesh[]): Mesh["motion"] {
  if (!meshes.some(({ motion }) => motion)) return undefined;
  const all = meshes.map(({ motion, nodes }) =>
    motion ?? { times: [], load: () => Promise.resolve(nodes.xyz) }
  );
  return joinSeries(all, concatenated);
}

function appendParticles(meshes: readonly Mesh[]): Mesh["particles"] {
  const all = meshes.flatMap(({ particles }) => particles ?? []);
  if (all.length < 2) return all[0];
  return joinSeries(all, (sets): Points => ({
    xyz: concatenated(sets.map(({ xyz }) => xyz)),
    ids: distinctPointIds(sets).ids,
  }));
}
