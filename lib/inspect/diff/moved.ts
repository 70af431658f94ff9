/**
 * Tells a node that moved from one that is missing, so that the report names the node and not all
 * the cells around it.
 */

import { nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { distinctNodes } from "../../mesh/topology/cell_hashes.ts";
import { IN_A, IN_B, IN_BOTH, type Places, presence } from "./places.ts";

/** Each round follows moved nodes one cell farther from those that stayed. */
const MOST_ROUNDS = 4;

/** Nodes of `Places`: `from[i]`, of the first mesh, became `to[i]`, of the second. */
export interface Moves {
  readonly from: IntList;
  readonly to: IntList;
}

/** Finds the moved nodes, and gives each the place that it has in the first mesh. */
export function followMoves(a: Mesh, b: Mesh, places: Places): Moves {
  const moves = { from: new IntList(), to: new IntList() };
  const { first, split } = places;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const present = presence(places);
    if (!present.includes(IN_A) || !present.includes(IN_B)) break;
    const known = moves.from.length;
    const renamed = new Int32Array(first.length).fill(-1);
    const pair = (from: number, to: number): void => {
      if (present[from] !== IN_A || present[to] !== IN_B) return;
      present[from] = present[to] = IN_BOTH;
      renamed[to] = from;
      moves.from.push(from);
      moves.to.push(to);
    };
    if (isNumberedAlike(a, b)) {
      for (let node = 0; node < split; node++) pair(first[node], first[split + node]);
    } else pairByCells(a, b, places, present, pair);
    if (moves.from.length === known) break;
    for (let node = split; node < first.length; node++) {
      if (renamed[first[node]] >= 0) first[node] = renamed[first[node]];
    }
  }
  return moves;
}

function isNumberedAlike(a: Mesh, b: Mesh): boolean {
  const [mine, theirs] = [a, b].map((mesh) => placedBlocks(mesh).map(({ block }) => block));
  return a.nodes.xyz.length === b.nodes.xyz.length &&
    mine.length === theirs.length &&
    mine.every(({ type, nodes }, i) => {
      const isSame = (other: CellBlock) => other.type === type && sameMembers(other.nodes, nodes);
      return isSame(theirs[i]) || theirs.some(isSame);
    });
}

/** Two cells that have all their places but one in common tell where that one went. */
function pairByCells(
  a: Mesh,
  b: Mesh,
  { first, split }: Places,
  present: Uint8Array,
  pair: (from: number, to: number) => void,
): void {
  const [NONE, SEVERAL] = [-1, -2];
  const stayed = new FaceTable();
  // For each set of places that stayed, the one that completes a cell, in each mesh.
  const odd = new IntList();
  for (const [side, mesh] of [a, b].entries()) {
    visitNearlyMatched(mesh, first.subarray(side * split), present, (others, place) => {
      const at = 2 * stayed.add(others, others.length) + side;
      if (at >= odd.length) odd.pushAll([NONE, NONE]);
      odd.data[at] = odd.data[at] === NONE || odd.data[at] === place ? place : SEVERAL;
    });
  }
  for (let at = 0; at < odd.length; at += 2) {
    if (odd.data[at] >= 0 && odd.data[at + 1] >= 0) pair(odd.data[at], odd.data[at + 1]);
  }
}

/** Visits the cells that have exactly one place that the other mesh lacks. */
function visitNearlyMatched(
  mesh: Mesh,
  placeOf: Int32Array,
  present: Uint8Array,
  visit: (others: Int32Array, place: number) => void,
): void {
  const unmatched = new Uint8Array(mesh.nodes.xyz.length / 3);
  for (let node = 0; node < unmatched.length; node++) {
    unmatched[node] = +(present[placeOf[node]] !== IN_BOTH);
  }
  for (const { block } of placedBlocks(mesh)) {
    const { nodes } = block;
    const width = "offsets" in block ? 0 : nodes.length / block.count;
    for (let i = 0, at = 0; i < block.count; i++) {
      let odd = -1;
      let several = false;
      for (const end = width > 0 ? at + width : nodeOffset(block, i + 1); at < end; at++) {
        if (!unmatched[nodes[at]]) continue;
        several ||= odd >= 0 && odd !== nodes[at];
        odd = nodes[at];
      }
      if (odd < 0 || several) continue;
      const others = distinctNodes(block, i).filter((node) => node !== odd);
      if (others.length > 0) visit(others.map((node) => placeOf[node]), placeOf[odd]);
    }
  }
}
