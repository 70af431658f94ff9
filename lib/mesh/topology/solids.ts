/** Tells the standard solids among polyhedra. */

import { cellInfo, LINEAR_SOLIDS } from "../cell_types.ts";
import type { FixedCellType, PolyhedronBlock } from "../model.ts";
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

/**
 * A short way to what `recognize` finds for the commonest cell, from six outward quads that begin at
 * `base`: each of four has one edge of the first and its two far nodes, and the last has those.
 * The nodes go into `solid` from `to` on. False leaves the question open.
 */
export function findHexahedron(
  nodes: Int32Array,
  base: number,
  solid: Int32Array,
  to: number,
): boolean {
  const a = nodes[base], b = nodes[base + 3 | 0], c = nodes[base + 2 | 0], d = nodes[base + 1 | 0];
  // Each far node is in two of the four, which must agree on it.
  let e = 0, f = 0, g = 0, h = 0, e2 = 0, f2 = 0, g2 = 0, h2 = 0, seen = 0, top = -1;
  for (let at = base + 4 | 0, end = base + 24 | 0; at < end; at = at + 4 | 0) {
    let p = nodes[at], q = nodes[at + 1 | 0], r = nodes[at + 2 | 0], s = nodes[at + 3 | 0];
    // Of two opposite corners, one is on the base. Half a turn and a quarter put both such first.
    if (r === a || r === b || r === c || r === d) {
      const oldP = p, oldQ = q;
      p = r, q = s, r = oldP, s = oldQ;
    }
    if (s === a || s === b || s === c || s === d) {
      const last = s;
      s = r, r = q, q = p, p = last;
    }
    if (p === a && q === b) seen |= 1, e = s, f2 = r;
    else if (p === b && q === c) seen |= 2, f = s, g2 = r;
    else if (p === c && q === d) seen |= 4, g = s, h2 = r;
    else if (p === d && q === a) seen |= 8, h = s, e2 = r;
    else top = at;
  }
  if (seen !== 15 || top < 0 || e !== e2 || f !== f2 || g !== g2 || h !== h2) return false;
  const p = nodes[top], q = nodes[top + 1 | 0], r = nodes[top + 2 | 0], s = nodes[top + 3 | 0];
  const isTop = p === e
    ? q === f && r === g && s === h
    : q === e
    ? r === f && s === g && p === h
    : r === e
    ? s === f && p === g && q === h
    : s === e && p === f && q === g && r === h;
  solid[to] = a, solid[to + 1 | 0] = b, solid[to + 2 | 0] = c, solid[to + 3 | 0] = d;
  solid[to + 4 | 0] = e, solid[to + 5 | 0] = f, solid[to + 6 | 0] = g, solid[to + 7 | 0] = h;
  return isTop && a !== b && a !== c && a !== d && b !== c && b !== d && c !== d &&
    e !== f && e !== g && e !== h && f !== g && f !== h && g !== h &&
    e !== a && e !== b && e !== c && e !== d && f !== a && f !== b && f !== c && f !== d &&
    g !== a && g !== b && g !== c && g !== d && h !== a && h !== b && h !== c && h !== d;
}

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

  /** Takes the faces of a polyhedron as they are. */
  loadAll({ nodes, offsets, cellFaces }: PolyhedronBlock, index: number): this {
    this.clear();
    for (let face = cellFaces[index]; face < cellFaces[index + 1]; face++) {
      this.add(nodes, offsets[face], offsets[face + 1]);
    }
    return this;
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

  #isPlainHexahedron(): boolean {
    const offsets = this.offsets.data;
    for (let face = 1; face < 6; face++) if (offsets[face] !== 4 * face) return false;
    return findHexahedron(this.nodes.data, 0, this.solid, 0);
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
