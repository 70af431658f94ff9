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
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { visitMarkedSides } from "../../mesh/topology/face_owners.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import type { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { addToList } from "../../mesh/util/list_map.ts";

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
  readonly asStored: boolean;
  claimed: boolean;
}

/**
 * Adds to `joined`, and returns the mesh with each patch's faces on the nodes of their own side.
 */
export function joinAcrossBaffles(mesh: Mesh, known: Places, joined: DisjointSets): Mesh {
  const top = topDimension(mesh);
  const matcher = new SideMatcher(mesh, known, top);
  const { places, pieceOf, ambiguous } = known;

  const nodesAt = new Map<number, number[]>();
  ambiguous.forEach((isAmbiguous, node) => {
    if (isAmbiguous) addToList(nodesAt, places[node], node);
  });
  const joinIfApart = (a: number, b: number): void => {
    const here = nodesAt.get(places[a]) ?? [];
    const piecesWith = (node: number) =>
      here.filter((other) => joined.find(other) === joined.find(node)).map((other) =>
        pieceOf[other]
      );
    const taken = piecesWith(a);
    if (!piecesWith(b).some((piece) => taken.includes(piece))) joined.join(a, b);
  };
  for (const [first, second] of matcher.pairsBetweenPieces()) {
    for (const node of first.cellNodes) {
      const twin = matcher.nodeAtPlaceOf(node, second);
      if (ambiguous[node] && twin !== node) joinIfApart(node, twin);
    }
  }

  const inSolid = new Uint8Array(places.length);
  for (const { block } of placedBlocks(mesh, top)) {
    for (const node of block.nodes) inSolid[node] = 1;
  }
  const settled = inSolid.slice();
  const blocks = mesh.blocks.map((block) => {
    if (dimensionOf(block.type) !== top - 1) return block;
    return matcher.seatFaces(block, inSolid, (node, twin) => {
      if (!settled[node]) joined.join(node, twin);
      settled[node] = 1;
    });
  });
  // What no face could place, such as a node of a line, goes to the first solid there.
  for (const here of nodesAt.values()) {
    const solid = here.find((node) => inSolid[node]);
    for (const node of here) if (!settled[node]) joinIfApart(node, solid ?? here[0]);
  }
  return { ...mesh, blocks };
}

class SideMatcher {
  readonly #known: Places;
  readonly #table = new FaceTable();
  readonly #candidates: Candidate[][] = [];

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
      (this.#candidates[face] ??= []).push({
        cellNodes: cellNodes(block, cell - start),
        corners: corners.slice(0, size),
        asStored: this.#table.runsSameWay(face, key, size),
        claimed: false,
      });
    });
  }

  /** The pairs of sides at one place that belong to different pieces. */
  pairsBetweenPieces(): Candidate[][] {
    const pieceOf = ({ corners }: Candidate) => this.#known.pieceOf[corners[0]];
    return this.#candidates.filter((sides) =>
      sides.length === 2 && pieceOf(sides[0]) !== pieceOf(sides[1])
    );
  }

  /** The node of the candidate's cell at the same place, or else the node itself. */
  nodeAtPlaceOf(node: number, candidate: Candidate): number {
    const { places } = this.#known;
    const isTwin = (other: number) => places[other] === places[node];
    return candidate.corners.find(isTwin) ?? candidate.cellNodes.find(isTwin) ?? node;
  }

  /**
   * Moves each face onto a side at its place: one not yet taken, that runs the same way if it can.
   */
  seatFaces(
    block: CellBlock,
    inSolid: Uint8Array,
    moved: (node: number, twin: number) => void,
  ): CellBlock {
    const { ambiguous } = this.#known;
    const isLoose = (node: number) => ambiguous[node] === 1 && !inSolid[node];
    if (!block.nodes.some(isLoose)) return block;
    const seated = withNodes(block, block.nodes.slice());
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const nodes = cellNodes(seated, i);
      if (!nodes.some(isLoose)) continue;
      const loaded = walker.loadCell(i);
      const size = distinctCorners(walker.corners, loaded);
      const key = this.#placesOf(walker.corners, size);
      const face = this.#table.find(key, size);
      if (face < 0) continue;
      const asStored = this.#table.runsSameWay(face, key, size);
      const rank = (side: Candidate) =>
        (side.claimed ? 0 : 2) + (side.asStored === asStored ? 1 : 0);
      const best = this.#candidates[face].reduce((a, b) => rank(b) > rank(a) ? b : a);
      best.claimed = true;
      nodes.forEach((node, k) => {
        if (isLoose(node)) moved(node, nodes[k] = this.nodeAtPlaceOf(node, best));
      });
    }
    return seated;
  }

  #placesOf(corners: Int32Array, size: number): Int32Array {
    return corners.subarray(0, size).map((node) => this.#known.places[node]);
  }
}
