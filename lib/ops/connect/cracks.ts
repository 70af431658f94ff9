/**
 * Follows a seam face by face from where it is joined. In a wall layer the two copies of a node can
 * be farther apart than the layers are, so distance alone cannot pair them.
 */

import { blockFinder, cellNodes } from "../../mesh/blocks.ts";
import { distance } from "../../mesh/geometry/measure.ts";
import { edgeLength } from "../../mesh/geometry/near_nodes.ts";
import { dot, meanOf, minus, norm, pointAt, type Triple } from "../../mesh/geometry/vectors.ts";
import type { Mesh } from "../../mesh/model.ts";
import type { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { OpenFaces } from "./open_faces.ts";

/** A node may move by this fraction of an edge. From a half on, both its ends could reach it. */
export const SAFE_FRACTION = 0.4;

/** A gap up to this many times one that was joined beside it is the same seam. */
const SIMILAR_GAP = 4;

/** No more faces than this are tried on one edge, which may be an axis with very many. */
const MOST_FACES = 4;

/** A node on one side of a crack, and its distance from the other side. */
export interface Gap {
  readonly node: number;
  readonly width: number;
}

export interface CrackRules {
  readonly tolerance: number;
  /** 1 for each node that may be near another. */
  readonly candidates: Uint8Array;
  /** Whether two nodes differ only by rounding. */
  agree(a: number, b: number): boolean;
  mayJoin(cell: number, other: number): boolean;
}

/**
 * Joins in `places` the faces that continue a seam and differ only by rounding. Returns the gap at
 * each face that continues one and cannot be joined.
 */
export function closeCracks(
  mesh: Mesh,
  faces: OpenFaces,
  places: DisjointSets,
  rules: CrackRules,
): Gap[] {
  const { cells, faceOf, nodes, next } = faces;
  const fold = new Fold(mesh, faces, places, rules);
  const isClosed = new Uint8Array(cells.length);
  const gaps = new Map<number, Gap>();
  /** Pairs of corners whose edges have been joined. */
  const joinedEdges = new IntList();
  const attempt = (mine: number, theirs: number): void => {
    const face = faceOf[mine], other = faceOf[theirs];
    if (isClosed[face] || isClosed[other] || cells[face] === cells[other]) return;
    const verdict = fold.load(mine, theirs) ? fold.judge() : undefined;
    if (verdict !== "join") {
      if (verdict && !gaps.has(other)) gaps.set(face, verdict);
      return;
    }
    isClosed[face] = isClosed[other] = 1;
    for (let k = 0; k < fold.size; k++) {
      places.join(nodes[fold.corner(k)], nodes[fold.opposite(k)]);
      joinedEdges.push(fold.corner(k));
      joinedEdges.push(fold.oppositeEdge(k));
    }
  };
  const attemptAround = (mine: number, theirs: number): void => {
    for (let i = 1, other = next[theirs]; i < MOST_FACES && other !== theirs; i++) {
      attempt(mine, other);
      other = next[other];
    }
  };

  for (let corner = 0; corner < next.length; corner++) attemptAround(corner, corner);
  for (let at = 0; at < joinedEdges.length; at += 2) {
    const first = joinedEdges.data[at];
    for (let i = 1, mine = next[first]; i < MOST_FACES && mine !== first; i++) {
      attemptAround(mine, joinedEdges.data[at + 1]);
      mine = next[mine];
    }
  }
  return [...gaps].flatMap(([face, gap]) => isClosed[face] ? [] : [gap]);
}

/** Two faces with an edge in common, and which corners would meet if they were folded about it. */
class Fold {
  size = 0;
  readonly #xyz: Float64Array;
  readonly #blockOf: ReturnType<typeof blockFinder>;
  #face = 0;
  #other = 0;
  /** Corner `k` of the face meets corner `#shift + #step * k` of the other. */
  #shift = 0;
  #step = 1;

  constructor(
    mesh: Mesh,
    readonly faces: OpenFaces,
    readonly places: DisjointSets,
    readonly rules: CrackRules,
  ) {
    this.#xyz = mesh.nodes.xyz;
    this.#blockOf = blockFinder(mesh);
  }

  /** Takes the corners at which that edge starts in each. False if the faces differ in shape. */
  load(mine: number, theirs: number): boolean {
    const { faceOf, offsets, nodes } = this.faces;
    const face = this.#face = faceOf[mine], other = this.#other = faceOf[theirs];
    const size = this.size = offsets[face + 1] - offsets[face];
    const isForward = this.places.find(nodes[mine]) === this.places.find(nodes[theirs]);
    const k = mine - offsets[face], j = theirs - offsets[other];
    this.#step = isForward ? 1 : size - 1;
    this.#shift = isForward ? j - k + size : j + 1 + k;
    return offsets[other + 1] - offsets[other] === size;
  }

  corner(k: number): number {
    return this.faces.offsets[this.#face] + k;
  }

  opposite(k: number): number {
    return this.faces.offsets[this.#other] + (this.#shift + this.#step * k) % this.size;
  }

  /** The corner that starts the edge opposite to the one that starts at corner `k`. */
  oppositeEdge(k: number): number {
    return this.opposite(this.#step === 1 ? k : k + 1);
  }

  /** Whether the faces can be joined, have a gap too wide for that, or are no crack at all. */
  judge(): "join" | Gap | undefined {
    const { places, rules, faces: { nodes, cells } } = this;
    let joinedWidth = 0, width = 0, widest = -1;
    let isRounding = true, areCandidates = true;
    for (let k = 0; k < this.size; k++) {
      const a = nodes[this.corner(k)], b = nodes[this.opposite(k)];
      const apart = distance(this.#xyz, a, b);
      if (places.find(a) === places.find(b)) {
        joinedWidth = Math.max(joinedWidth, apart);
        continue;
      }
      isRounding &&= rules.agree(a, b);
      areCandidates &&= rules.candidates[a] + rules.candidates[b] === 2;
      if (apart > width) widest = a;
      width = Math.max(width, apart);
    }
    if (width === 0) return "join";
    const isLikely = isRounding || width <= SIMILAR_GAP * joinedWidth;
    if (!isLikely && !(areCandidates && width <= rules.tolerance * this.#sizeOfCell())) return;

    // The two cells lie on opposite sides of a crack; beside each other, they are layers.
    const [mine, theirs] = [this.#outward(this.#face), this.#outward(this.#other)];
    if (!(dot(mine, theirs) < -0.5 * norm(mine) * norm(theirs))) return;
    const thickness = 2 * Math.min(norm(mine), norm(theirs));
    if (!isLikely && width > rules.tolerance * thickness) return;
    if (!rules.mayJoin(cells[this.#face], cells[this.#other])) return;

    const edge = Math.min(this.#shortestEdge(this.#face), this.#shortestEdge(this.#other));
    let isSafe = isRounding;
    for (let k = 0; k < this.size; k++) {
      const [a, b] = [this.corner(k), this.opposite(k)].map((at) => pointAt(this.#xyz, nodes[at]));
      const shift = minus(b, a);
      const across = dot(shift, mine) / norm(mine);
      // The cells are between the faces, as in a thin wedge.
      if (across < -1.5 * norm(mine)) return;
      isSafe &&= Math.abs(across) <= SAFE_FRACTION * thickness &&
        dot(shift, shift) - across ** 2 <= (SAFE_FRACTION * edge) ** 2;
    }
    return isSafe ? "join" : { node: widest, width };
  }

  #cornersOf(face: number): Int32Array {
    const { nodes, offsets } = this.faces;
    return nodes.subarray(offsets[face], offsets[face + 1]);
  }

  #cellNodesOf(face: number): Int32Array {
    const cell = this.faces.cells[face];
    const { block, start } = this.#blockOf(cell);
    return cellNodes(block, cell - start);
  }

  /** From the centre of its cell to that of a face. */
  #outward(face: number): Triple {
    const xyz = this.#xyz;
    return minus(meanOf(xyz, this.#cornersOf(face)), meanOf(xyz, this.#cellNodesOf(face)));
  }

  /** No less than the thickness of the first cell, and quicker to find. */
  #sizeOfCell(): number {
    const nodes = this.#cellNodesOf(this.#face);
    let farthest = 0;
    for (const node of nodes) farthest = Math.max(farthest, distance(this.#xyz, nodes[0], node));
    return 2 * farthest;
  }

  #shortestEdge(face: number): number {
    const corners = this.#cornersOf(face);
    return corners.reduce(
      (least, node, k) => Math.min(least, edgeLength(this.#xyz, node, corners.at(k - 1) ?? node)),
      Infinity,
    );
  }
}
