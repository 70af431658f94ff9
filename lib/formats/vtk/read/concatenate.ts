/**
 * Puts the pieces or blocks of a file one after another, as the pieces of one mesh. Unlike the
 * inputs of `merge`, they share their ids and group numbers, which therefore stay as they are.
 */

import { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { Source } from "../../../io/source.ts";
import { withThousands } from "../../../io/wording.ts";
import { cellCount, isFixed, nodeCount } from "../../../mesh/blocks.ts";
import { coverage } from "../../../mesh/fields.ts";
import { freshName } from "../../../mesh/groups.ts";
import { sizeOf, unionOf } from "../../../mesh/members.ts";
import {
  type CellBlock,
  createMesh,
  type Field,
  type Group,
  type Members,
  type Mesh,
  type Range,
  type Values,
} from "../../../mesh/model.ts";
import { concatenated } from "../../../mesh/util/concatenate.ts";
import { addToList } from "../../../mesh/util/list_map.ts";
import { type Placed, shiftedMembers } from "../../../ops/merge/placed.ts";
import { sameNumbers } from "./stored.ts";

/** Groups and fields that are alike in several meshes become one. */
export async function concatenate(meshes: readonly Mesh[], source: Source): Promise<Mesh> {
  if (meshes.length === 1) return meshes[0];
  const totals = { node: 0, cell: 0 };
  const placed = meshes.map((mesh): Placed => ({
    mesh,
    node: { start: totals.node, end: totals.node += nodeCount(mesh) },
    cell: { start: totals.cell, end: totals.cell += cellCount(mesh) },
  }));
  if (Math.max(totals.node, totals.cell) > LIMITS.count) {
    const reason = `its pieces have more than the limit of ${
      withThousands(LIMITS.count)
    } nodes or cells`;
    throw new InputError(source.name, undefined, reason);
  }
  const ids = meshes.flatMap(({ nodes }) => nodes.ids ? [nodes.ids] : []);
  const extras = meshes.flatMap((mesh) => mesh.extras);
  const xyz = concatenated(meshes.map(({ nodes }) => nodes.xyz));
  const hasIds = ids.length > 0 && ids.length === meshes.filter(nodeCount).length;
  if (ids.length > 0 && !hasIds) extras.push({ name: "node ids that only some pieces have" });
  return createMesh({
    dimension: meshes.length > 0 && meshes.every(({ dimension }) => dimension === 2) ? 2 : 3,
    nodes: { xyz, ids: hasIds ? concatenated(ids) : undefined },
    blocks: placed.flatMap(({ mesh, node }) =>
      mesh.blocks.map((one) => movedBlock(one, node.start))
    ),
    groups: joinedGroups(placed),
    fields: [...joinedFields(placed, totals), ...await globalFields(meshes)],
    extras,
    pieces: placed.flatMap(({ mesh, node }) =>
      (mesh.pieces ?? [{ start: 0, end: sizeOf(node) }]).map((piece) => ({
        start: piece.start + node.start,
        end: piece.end + node.start,
      }))
    ).filter(sizeOf),
    precision: meshes.reduce((worst, { precision = 0 }) => Math.max(worst, precision), 0) ||
      undefined,
  });
}

/** In place: the blocks were just read, and belong to nothing else. */
function movedBlock(block: CellBlock, by: number): CellBlock {
  if (by === 0) return block;
  const { nodes } = block;
  for (let i = 0; i < nodes.length; i++) nodes[i] += by;
  const next = { ...block, nodes };
  if (!isFixed(next) || !next.grid) return next;
  return { ...next, grid: { ...next.grid, firstNode: next.grid.firstNode + by } };
}

function joinedGroups(placed: readonly Placed[]): Group[] {
  const alike = new Map<string, { group: Group; sets: Members[] }>();
  for (const one of placed) {
    for (const group of one.mesh.groups) {
      const key = JSON.stringify([group.role, group.on, group.dimension, group.tag, group.name]);
      const entry = alike.get(key) ?? { group, sets: [] };
      alike.set(key, entry);
      entry.sets.push(shiftedMembers(group.members, one[group.on].start));
    }
  }
  const numbered = new Set<string>();
  return Array.from(alike.values(), ({ group, sets }) => {
    const key = `${group.role} ${group.on} ${group.dimension} ${group.tag}`;
    const tag = numbered.has(key) ? undefined : group.tag;
    numbered.add(key);
    return { ...group, tag, members: unionOf(sets) };
  });
}

/** Fields of one key are one field. Two of one mesh never share a key, though they share a name. */
export function keyedFields(fields: readonly Field[]): Map<string, Field> {
  const keyed = new Map<string, Field>();
  for (const field of fields) {
    keyed.set(freshName(JSON.stringify([field.on, field.name, field.components]), keyed), field);
  }
  return keyed;
}

interface Share {
  readonly field: Field;
  readonly range: Range;
}

function joinedFields(placed: readonly Placed[], totals: Record<"node" | "cell", number>): Field[] {
  return (["node", "cell"] as const).flatMap((on) => {
    const alike = new Map<string, Share[]>();
    for (const { mesh, [on]: range } of placed) {
      for (const [key, field] of keyedFields(mesh.fields.filter((one) => one.on === on))) {
        addToList(alike, key, { field, range });
      }
    }
    return Array.from(alike.values(), (shares) => joinedField(shares, totals[on]));
  });
}

function joinedField(shares: readonly Share[], total: number): Field {
  const load = async (): Promise<Values> => {
    const [lists, sets]: [Float64Array[], Members[]] = [[], []];
    for (const { field, range } of shares) {
      const values = await field.load(0);
      lists.push(values.data);
      sets.push(shiftedMembers(coverage(values, sizeOf(range)), range.start));
    }
    const at = unionOf(sets);
    return { data: concatenated(lists), at: sizeOf(at) === total ? undefined : at };
  };
  return { ...shares[0].field, integer: shares.every(({ field }) => field.integer), load };
}

/** Blocks mostly repeat one another's. One that differs from the first is kept beside it. */
async function globalFields(meshes: readonly Mesh[]): Promise<Field[]> {
  const firstValues = new Map<string, Float64Array>();
  const fields: Field[] = [];
  for (const [i, mesh] of meshes.entries()) {
    for (const field of mesh.fields.filter(({ on }) => on === "global")) {
      const { data } = await field.load(0);
      const first = firstValues.get(field.name);
      if (!first) firstValues.set(field.name, data);
      else if (sameNumbers(first, data)) continue;
      fields.push(first ? { ...field, name: `${field.name}_${i + 1}` } : field);
    }
  }
  return fields;
}
