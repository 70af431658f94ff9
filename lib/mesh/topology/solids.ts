/** Tells the standard solids among polyhedra. */

import { cellInfo, LINEAR_SOLIDS } from "../cell_types.ts";
import type { FixedCellType } from "../model.ts";
import { IntList } from "../util/int_list.ts";
import { distinctCorners, type SideWalker } from "./sides.ts";

const MOST_CORNERS = 8;

interface Pattern {
  readonly type: FixedCellType;
  readonly nodeCount: number;
  readonly sides: readonly (readonly number[])[];
  /** The corners of the face that the first nodes are on. */
  readonly baseSize: number;
  /** For the edge from corner i to corner j, at 8 i + j, the side that runs along it, or -1. */
  readonly sideOfEdge: Int8Array;
}

function patternOf(type: FixedCellType): Pattern {
  const { sides, nodeCount } = cellInfo(type);
  const sideOfEdge = new Int8Array(MOST_CORNERS ** 2).fill(-1);
  sides.forEach((corners, side) =>
    corners.forEach((from, k) =>
      sideOfEdge[MOST_CORNERS * from + corners[(k + 1) % corners.length]] = side
    )
  );
  const baseSize = type === "tetra4" || type === "wedge6" ? 3 : 4;
  return { type, nodeCount, sides, baseSize, sideOfEdge };
}

/** By the number of corners that all the faces have together, which differs among the four. */
const PATTERNS: (Pattern | undefined)[] = [];
for (const pattern of LINEAR_SOLIDS.map(patternOf)) PATTERNS[pattern.sides.flat().length] = pattern;

const farOfNext = new Int32Array(4);

/** The outward faces of one cell at a time, in arrays that are reused. */
export class CellFaces {
  readonly nodes: IntList = new IntList();
  /** Face `f` has the nodes from `offsets.data[f]` to `offsets.data[f + 1]`. */
  readonly offsets: IntList = new IntList();
  /** Starts with the nodes of the solid that `recognize` last found, in Gmsh's order. */
  readonly solid: Int32Array = new Int32Array(MOST_CORNERS);

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return this.offsets.length - 1;
  }

  clear(): void {
    this.nodes.length = 0;
    this.offsets.length = 1;
  }

  /**
   * Adds the face from `start` up to `end` of a list. A flipped one keeps its first node, unless it
   * is an edge.
   */
  add(list: ArrayLike<number>, start: number, end: number, flipped = false): void {
    this.nodes.reserve(end - start);
    const { data } = this.nodes;
    let at = this.nodes.length;
    const isTurnedEdge = flipped && end - start === 2;
    data[at++] = list[isTurnedEdge ? start + 1 : start];
    if (isTurnedEdge) data[at++] = list[start];
    else if (flipped) { for (let k = end - 1; k > start; k--) data[at++] = list[k]; }
    else for (let k = start + 1; k < end; k++) data[at++] = list[k];
    this.offsets.push(this.nodes.length = at);
  }

  /** Takes the sides of a cell, less the corners and whole sides that have collapsed. */
  load(walker: SideWalker, index: number): void {
    this.clear();
    for (let side = 0, count = walker.count(index); side < count; side++) {
      const loaded = walker.load(index, side);
      const size = distinctCorners(walker.corners, loaded);
      if (size >= 3) this.add(walker.corners, 0, size);
    }
  }

  /** A view of each face's nodes. */
  *[Symbol.iterator](): Iterator<Int32Array> {
    const offsets = this.offsets.data;
    for (let face = 0; face < this.count; face++) {
      yield this.nodes.data.subarray(offsets[face], offsets[face + 1]);
    }
  }

  /** The type of the standard solid that has exactly these faces, if one has. */
  recognize(): FixedCellType | undefined {
    const pattern = PATTERNS[this.nodes.length];
    if (pattern?.sides.length !== this.count) return undefined;
    if (pattern.type === "hexa8" && this.#isPlainHexahedron()) return pattern.type;
    return this.#placeNodes(pattern) && this.#hasSides(pattern) ? pattern.type : undefined;
  }

  /**
   * A short way to the same answer for the commonest cell: each of four faces has one edge of the
   * first and its two far nodes, and the last face has those. False leaves the question open.
   */
  #isPlainHexahedron(): boolean {
    const { solid } = this;
    const nodes = this.nodes.data, offsets = this.offsets.data;
    for (let face = 1; face < 6; face++) if (offsets[face] !== 4 * face) return false;
    const a = solid[0] = nodes[0], b = solid[1] = nodes[3];
    const c = solid[2] = nodes[2], d = solid[3] = nodes[1];
    let top = 0, seen = 0;
    for (let at = 4; at < 24; at += 4) {
      let k = 0, corner = -1;
      for (; k < 4 && corner < 0; k++) {
        const from = nodes[at + k], to = nodes[at + (k + 1 & 3)];
        if (from === a) corner = to === b ? 0 : -1;
        else if (from === b) corner = to === c ? 1 : -1;
        else if (from === c) corner = to === d ? 2 : -1;
        else if (from === d) corner = to === a ? 3 : -1;
      }
      if (corner < 0) top = at;
      else {
        seen |= 1 << corner;
        solid[4 + corner] = nodes[at + (k + 2 & 3)];
        farOfNext[corner] = nodes[at + (k + 1 & 3)];
      }
    }
    if (seen !== 15 || top === 0) return false;
    let turn = 0;
    while (turn < 4 && nodes[top + turn] !== solid[4]) turn++;
    for (let k = 0; k < 4; k++) {
      const far = solid[4 + k];
      if (far !== nodes[top + (turn + k & 3)] || far !== farOfNext[k + 3 & 3]) return false;
      if (far === a || far === b || far === c || far === d) return false;
    }
    const e = solid[4], f = solid[5], g = solid[6], h = solid[7];
    return e !== f && e !== g && e !== h && f !== g && f !== h && g !== h;
  }

  /** Flips a base to point inward, and puts after it the far end of each edge that leaves it. */
  #placeNodes({ baseSize, nodeCount }: Pattern): boolean {
    const { solid, count } = this;
    const nodes = this.nodes.data, offsets = this.offsets.data;
    let base = 0;
    while (base < count && offsets[base + 1] - offsets[base] !== baseSize) base++;
    if (base === count) return false;
    for (let k = 0; k < baseSize; k++) solid[k] = nodes[offsets[base] + (baseSize - k) % baseSize];
    for (let k = baseSize; k < nodeCount; k++) solid[k] = -1;
    for (let face = 0; face < count; face++) {
      if (face === base) continue;
      const end = offsets[face + 1];
      for (
        let at = offsets[face], from = this.#cornerOf(nodes[end - 1], baseSize);
        at < end;
        at++
      ) {
        const to = this.#cornerOf(nodes[at], baseSize);
        if (from >= 0 && to < 0) {
          solid[Math.min(baseSize + from, nodeCount - 1)] = nodes[at];
          if (nodeCount === baseSize + 1) return true;
        }
        from = to;
      }
    }
    return true;
  }

  /** Whether each face runs around another side of the pattern. */
  #hasSides({ nodeCount, sides, sideOfEdge }: Pattern): boolean {
    const nodes = this.nodes.data, offsets = this.offsets.data;
    let seen = 0;
    for (let face = 0; face < sides.length; face++) {
      const end = offsets[face + 1];
      let from = this.#cornerOf(nodes[end - 1], nodeCount);
      let side = -1;
      for (let at = offsets[face]; at < end; at++) {
        const to = this.#cornerOf(nodes[at], nodeCount);
        const along = from < 0 || to < 0 ? -1 : sideOfEdge[MOST_CORNERS * from + to];
        if (along < 0 || (side >= 0 && along !== side)) return false;
        side = along;
        from = to;
      }
      if (side < 0) return false;
      seen |= 1 << side;
    }
    return seen === (1 << sides.length) - 1;
  }

  #cornerOf(node: number, among: number): number {
    for (let k = 0; k < among; k++) if (this.solid[k] === node) return k;
    return -1;
  }
}

const scratch = new CellFaces();

/** The type and nodes of the cell with these outward faces, if it is a standard solid. */
export function recognizeSolid(
  faces: Iterable<ArrayLike<number>>,
): { type: FixedCellType; nodes: number[] } | undefined {
  scratch.clear();
  for (const face of faces) scratch.add(face, 0, face.length);
  const type = scratch.recognize();
  return type && { type, nodes: Array.from(scratch.solid.subarray(0, cellInfo(type).nodeCount)) };
}
