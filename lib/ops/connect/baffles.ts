/**
 * The part of `connect` for places where one piece has several nodes, as on the two sides of a
 * baffle. Position cannot say which is meant there, so faces are matched instead.
 */

import {
  blockFinder,
  cellNodes,
  placedBlocks,
  topDimension,
  withNodes,
} from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { visitMarkedSides } from "../../mesh/topology/face_owners.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import type { DisjointSets } from "../../mesh/util/disjoint_sets.ts";

interface Places {
  /** For each node, the first node at its place. */
  readonly places: Int32Array;
  readonly pieceOf: Int32Array;
  /** 1 for each node at a place where some piece has more than one. */
  readonly ambiguous: Uint8Array;
}

/** A side of a cell that touches an ambiguous place. */
interface Candidate {
  readonly cellNodes: Int32Array;
  readonly corners: Int32Array;
}

/** The candidates at one place: those that run as the first does, and those that run against it. */
interface Stack {
  readonly sides: readonly [Candidate[], Candidate[]];
  /** How many of each list a face has been put on. */
  readonly taken: [number, number];
}

/**
 * What gives way where a baffle ends on a piece that has none: with `baffles` the two sides stay
 * apart along that edge, and with `seams` they share it, so that the seam closes.
 */
export type Priority = "baffles" | "seams";

/** Joins nodes, and knows which pieces each set of them has a node of. */
class PieceSets {
  readonly #pieces = new Map<number, Set<number>>();

  constructor(readonly joined: DisjointSets, readonly pieceOf: Int32Array) {}

  join(a: number, b: number): void {
    const [fewer, more] = this.#piecesOf(a, b);
    for (const piece of fewer) more.add(piece);
    this.joined.join(a, b);
    this.#pieces.set(this.joined.find(a), more);
  }

  /** Joins unless that would make two nodes of one piece into one. */
  joinAcrossPieces(a: number, b: number): void {
    const [fewer, more] = this.#piecesOf(a, b);
    for (const piece of fewer) if (more.has(piece)) return;
    this.join(a, b);
  }

  /** The smaller set first; it is empty if the nodes are joined already. */
  #piecesOf(a: number, b: number): Set<number>[] {
    const [first, second] = [a, b].map((node) =>
      this.#pieces.get(this.joined.find(node)) ?? new Set([this.pieceOf[node]])
    );
    if (first === second) return [new Set(), first];
    return first.size < second.size ? [first, second] : [second, first];
  }
}

/**
 * Adds to `joined`, and returns the mesh with each patch's faces on the nodes of their own side.
 */
export function joinAcrossBaffles(
  mesh: Mesh,
  known: Places,
  joined: DisjointSets,
  priority: Priority,
): Mesh {
  const top = topDimension(mesh);
  const matcher = new SideMatcher(mesh, known, top);
  const { places, pieceOf, ambiguous } = known;
  const sets = new PieceSets(joined, pieceOf);

  for (const [first, second] of matcher.pairsBetweenPieces()) {
    for (const node of first.cellNodes) {
      const twin = matcher.nodeAtPlaceOf(node, second);
      if (!ambiguous[node] || twin === node) continue;
      if (priority === "seams") sets.join(node, twin);
      else sets.joinAcrossPieces(node, twin);
    }
  }

  const inSolid = new Uint8Array(places.length);
  for (const { block } of placedBlocks(mesh, top)) {
    for (const node of block.nodes) inSolid[node] = 1;
  }
  const settled = inSolid.slice();
  const blocks = mesh.blocks.map((block) => {
    if (dimensionOf(block.type) !== top - 1) return block;
    return matcher.attachFaces(block, inSolid, (node, twin) => {
      if (!settled[node]) sets.join(node, twin);
      settled[node] = 1;
    });
  });
  // What no face could place, such as a node of a line, goes to the first solid there.
  const nodes = indicesWhere(ambiguous, 1);
  const target = new Int32Array(places.length).fill(-1);
  for (const node of nodes) {
    const first = target[places[node]];
    if (first < 0 || (inSolid[node] && !inSolid[first])) target[places[node]] = node;
  }
  for (const node of nodes) {
    if (!settled[node] || priority === "seams") sets.joinAcrossPieces(node, target[places[node]]);
  }
  return { ...mesh, blocks };
}

class SideMatcher {
  readonly #known: Places;
  readonly #table = new FaceTable();
  readonly #stacks: Stack[] = [];

  constructor(mesh: Mesh, known: Places, top: number) {
    this.#known = known;
    const blockOf = blockFinder(mesh);
    const slack = Number.MAX_SAFE_INTEGER;
    visitMarkedSides(mesh, top, { marked: known.ambiguous, slack }, (cell, _, corners, size) => {
      let touches = 0;
      for (let k = 0; k < size; k++) touches += known.ambiguous[corners[k]];
      if (touches === 0) return;
      const key = this.#placesOf(corners, size);
      const face = this.#table.add(key, size);
      const { block, start } = blockOf(cell);
      const { sides } = this.#stacks[face] ??= { sides: [[], []], taken: [0, 0] };
      sides[+!this.#table.runsSameWay(face, key, size)].push({
        cellNodes: cellNodes(block, cell - start),
        corners: corners.slice(0, size),
      });
    });
  }

  /** The pairs of sides at one place that belong to different pieces. */
  pairsBetweenPieces(): Candidate[][] {
    const pieceOf = ({ corners }: Candidate) => this.#known.pieceOf[corners[0]];
    return this.#stacks.map(({ sides }) => sides.flat()).filter((sides) =>
      sides.length === 2 && pieceOf(sides[0]) !== pieceOf(sides[1])
    );
  }

  /** The node of the candidate's cell at the same place, or else the node itself. */
  nodeAtPlaceOf(node: number, candidate: Candidate): number {
    const { places } = this.#known;
    const isTwin = (other: number) => places[other] === places[node];
    return candidate.corners.find(isTwin) ?? candidate.cellNodes.find(isTwin) ?? node;
  }

  /** Moves each face onto a side at its place. */
  attachFaces(
    block: CellBlock,
    inSolid: Uint8Array,
    moved: (node: number, twin: number) => void,
  ): CellBlock {
    const { ambiguous } = this.#known;
    const isLoose = (node: number) => ambiguous[node] === 1 && !inSolid[node];
    if (!block.nodes.some(isLoose)) return block;
    const attached = withNodes(block, block.nodes.slice());
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const nodes = cellNodes(attached, i);
      if (!nodes.some(isLoose)) continue;
      const loaded = walker.loadCell(i);
      const size = distinctCorners(walker.corners, loaded);
      const key = this.#placesOf(walker.corners, size);
      const face = this.#table.find(key, size);
      if (face < 0) continue;
      const best = takeSide(this.#stacks[face], +!this.#table.runsSameWay(face, key, size));
      nodes.forEach((node, k) => {
        if (isLoose(node)) moved(node, nodes[k] = this.nodeAtPlaceOf(node, best));
      });
    }
    return attached;
  }

  #placesOf(corners: Int32Array, size: number): Int32Array {
    return corners.subarray(0, size).map((node) => this.#known.places[node]);
  }
}

/** A side that no face is on yet if there is one, and one of the given direction if possible. */
function takeSide({ sides, taken }: Stack, direction: number): Candidate {
  for (const list of [direction, 1 - direction]) {
    if (taken[list] < sides[list].length) return sides[list][taken[list]++];
  }
  return sides[direction][0] ?? sides[1 - direction][0];
}
