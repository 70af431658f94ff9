/** Reports on nodes, and pairs them for the comparison of what they carry. */

import { counted } from "../../io/wording.ts";
import { blockFinder, cellCount, cellNodes, usedNodes } from "../../mesh/blocks.ts";
import { boundingBox, distance } from "../../mesh/geometry/measure.ts";
import { indicesWhere, maskOf } from "../../mesh/members.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { placeText, shortNumber } from "../spots.ts";
import { type Comparison, type MatchedSide, placeCount } from "./comparison.ts";
import type { Moves } from "./moved.ts";
import { IN_A, IN_B, IN_BOTH, type Places, presence } from "./places.ts";
import { Worst } from "./worst.ts";

/** Rows of the two meshes that must hold the same values: `a[i]` and `b[i]`. */
export interface Pairs {
  readonly a: Int32Array;
  readonly b: Int32Array;
}

export function reportMoves(
  { a, b, found }: Comparison,
  { xyz, split }: Places,
  moves: Moves,
): void {
  const [from, to] = [moves.from.toArray(), moves.to.toArray()];
  const gap = (i: number) => distance(xyz, from[i], to[i]);
  const worst = new Worst<number>();
  for (let i = 0; i < from.length; i++) if (worst.takes(gap(i))) worst.add(gap(i), i);
  const farthest = worst.items[0]?.item ?? 0;
  const examples = worst.items.map(({ item: i }) => ({
    ...a.spotter.node(from[i]),
    detail: `moved by ${shortNumber(gap(i), 3)}, to ${placeText(b.spotter.node(to[i] - split).at)}`,
  }));
  const by = `${from.length > 1 ? "up to " : ""}${shortNumber(gap(farthest), 3)}`;
  found.differ(
    "nodes.moved",
    from.length,
    `${counted(from.length, "node")} moved by ${by}`,
    examples,
  );
}

/** Where most nodes match none, the cause is usually a unit, a shift or the tolerance. */
export function noteBoxes({ a, b, found }: Comparison, places: Places): void {
  const present = presence(places);
  const count = (where: number) => indicesWhere(present, where).length;
  if (count(IN_BOTH) >= Math.min(count(IN_A), count(IN_B))) return;
  const [mine, theirs] = [a, b].map(({ label, mesh }) => {
    const corners = boundingBox(mesh.nodes.xyz) ?? [];
    return `${label} spans ${corners.map((corner) => placeText(corner)).join(" to ")}`;
  });
  found.note("nodes.astray", 1, `most nodes match none of the other's: ${mine}, and ${theirs}`);
}

/** A node counts through its cells. Only in a mesh of no cells does it count by itself. */
export function reportUnusedNodes({ a, b, found }: Comparison, places: Places): void {
  const present = presence(places);
  for (const { mesh, label, spotter, places: placeOf } of [a, b]) {
    if (placeOf.every((place) => present[place] === IN_BOTH)) continue;
    const unmatched = indicesWhere(usedNodes(mesh.blocks, placeOf.length), 0)
      .filter((node) => present[placeOf[node]] !== IN_BOTH);
    const message = `only ${label} has ${counted(unmatched.length, "node")} that no cell uses`;
    if (cellCount(mesh) > 0) found.note("nodes.unused", unmatched.length, message);
    else {found.differ(
        "nodes.missing",
        unmatched.length,
        message,
        spotter.examples("node", unmatched),
      );}
  }
  const [mine, theirs] = [a, b].map((side) => countRepeats(side, present.length));
  const [{ label }, more] = [mine > theirs ? a : b, Math.abs(mine - theirs)];
  const message = `${label} has ${counted(more, "more node")} at the place of another`;
  found.note("nodes.coincident", more, message);
}

function countRepeats({ places }: MatchedSide, size: number): number {
  return places.length - indicesWhere(maskOf([places], size), 1).length;
}

/**
 * Where a mesh has several nodes at a place, as on a baffle, the matched cells say which is which.
 */
export function pairNodes({ a, b }: Comparison): Pairs {
  const size = placeCount(a, b);
  const isMultiple = new Uint8Array(size);
  const [nodeOfA, nodeOfB] = [a, b].map(({ places }) => {
    const nodeOf = new Int32Array(size).fill(-1);
    places.forEach((place, node) => {
      if (nodeOf[place] >= 0) isMultiple[place] = 1;
      else nodeOf[place] = node;
    });
    return nodeOf;
  });
  const [mine, theirs] = [new IntList(a.places.length), new IntList(a.places.length)];
  const [seenA, seenB] = [a, b].map(({ places }) => new Uint8Array(places.length));
  const pair = (nodeA: number, nodeB: number): void => {
    if (nodeA < 0 || nodeB < 0 || (seenA[nodeA] && seenB[nodeB])) return;
    seenA[nodeA] = seenB[nodeB] = 1;
    mine.push(nodeA);
    theirs.push(nodeB);
  };
  if (isMultiple.includes(1)) {
    visitCellNodes(a, b, isMultiple, (cellA, k, cellB, j) => pair(cellA[k], cellB[j]));
  }
  for (let place = 0; place < size; place++) {
    if (!seenA[nodeOfA[place]] && !seenB[nodeOfB[place]]) pair(nodeOfA[place], nodeOfB[place]);
  }
  return { a: mine.toArray(), b: theirs.toArray() };
}

/** Called with the nodes of two matched cells, and a position in each that has the same place. */
type CellNodeVisitor = (a: Int32Array, k: number, b: Int32Array, j: number, cell: number) => void;

/** Visits the nodes of all matched cells, or only those at the places that `only` marks. */
export function visitCellNodes(
  a: MatchedSide,
  b: MatchedSide,
  only: Uint8Array | undefined,
  visit: CellNodeVisitor,
): void {
  const [blockOfA, blockOfB] = [blockFinder(a.mesh), blockFinder(b.mesh)];
  const nodesOf = (blockOf: typeof blockOfA, cell: number) =>
    cellNodes(blockOf(cell).block, cell - blockOf(cell).start);
  a.partners.forEach((partner, cell) => {
    if (partner < 0) return;
    const mine = nodesOf(blockOfA, cell);
    let theirs: Int32Array | undefined;
    for (let k = 0; k < mine.length; k++) {
      const place = a.places[mine[k]];
      if (only && !only[place]) continue;
      theirs ??= nodesOf(blockOfB, partner);
      const j = b.places[theirs[k]] === place ? k : theirs.findIndex((n) => b.places[n] === place);
      if (j >= 0) visit(mine, k, theirs, j, cell);
    }
  });
}
