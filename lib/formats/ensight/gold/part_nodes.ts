/** Which nodes each part stores, since Gold has no list of nodes but the parts' own. */

import { nodeCount, usedNodes } from "../../../mesh/blocks.ts";
import {
  forEachMember,
  indicesWhere,
  lowerBound,
  maskOf,
  memberAt,
  NO_MEMBERS,
  sizeOf,
  toMembers,
  unionOf,
} from "../../../mesh/members.ts";
import type { Members, Mesh } from "../../../mesh/model.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { type PartPlan, visitNodeSpans } from "../parts/plan.ts";

/** Past this fraction of all nodes, a pass over them all is quicker than sorting a part's. */
const SORTED_SHARE = 1 / 16;

/** For each part, the nodes that it uses. */
export function usedByParts(mesh: Mesh, parts: readonly PartPlan[]): Members[] {
  const seen = new Uint8Array(nodeCount(mesh));
  return parts.map(({ runs, grid, nodes: given }) => {
    if (grid || given) return grid?.nodes ?? given ?? NO_MEMBERS;
    const blocks = runs.flatMap(({ block, cells }) => sizeOf(cells) === block.count ? block : []);
    if (blocks.reduce((total, { nodes }) => total + nodes.length, 0) >= seen.length) {
      // The main part often has every node.
      const used = usedNodes(blocks, seen.length);
      if (!used.includes(0)) return { start: 0, end: seen.length };
      if (blocks.length === runs.length) return toMembers(indicesWhere(used, 1));
    }
    const found = new IntList();
    for (const run of runs) {
      const { nodes } = run.block;
      visitNodeSpans(run, (from, to) => {
        for (let at = from; at < to; at++) {
          if (seen[nodes[at]] === 1) continue;
          seen[nodes[at]] = 1;
          found.push(nodes[at]);
        }
      });
    }
    const members = toMembers(
      found.length > SORTED_SHARE * seen.length ? indicesWhere(seen, 1) : found.toArray().slice(),
    );
    forEachMember(members, (node) => seen[node] = 0);
    return members;
  });
}

/** For each part, the piece that has all its nodes, or -1. */
export function piecesOfParts({ pieces = [] }: Mesh, used: readonly Members[]): number[] {
  const ends = pieces.map(({ end }) => end);
  return used.map((nodes) => {
    if (sizeOf(nodes) === 0) return -1;
    const piece = lowerBound(ends, memberAt(nodes, sizeOf(nodes) - 1) + 1);
    return pieces[piece]?.start <= memberAt(nodes, 0) ? piece : -1;
  });
}

export function isUnstructured({ runs, grid }: PartPlan): boolean {
  return runs.length > 0 && !grid;
}

/** The nodes that no part uses. */
export function strayNodes(mesh: Mesh, used: readonly Members[]): Int32Array {
  const mask = maskOf(used, nodeCount(mesh));
  return mask.includes(0) ? indicesWhere(mask, 0) : new Int32Array(0);
}

/** A node that no part uses goes with its piece, or else with the first unstructured part. */
export function storedByParts(mesh: Mesh, parts: readonly PartPlan[]): Members[] {
  const used = usedByParts(mesh, parts);
  const pieces = piecesOfParts(mesh, used);
  const stored = used.map((nodes, i) =>
    (isUnstructured(parts[i]) && mesh.pieces?.[pieces[i]]) || nodes
  );
  const first = parts.findIndex(isUnstructured);
  if (first >= 0) stored[first] = unionOf([stored[first], strayNodes(mesh, stored)]);
  return stored;
}
