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
  const a = nodes[base], b = nodes[base + 3], c = nodes[base + 2], d = nodes[base + 1];
  let top = -1, seen = 0, e = -1, f = -1, g = -1, h = -1, agrees = true;
  for (let face = 1; face < 6; face++) {
    const at = (base + 4 * face) | 0;
    let p = nodes[at], q = nodes[at + 1], r = nodes[at + 2], s = nodes[at + 3], corner = -1;
    for (let turn = 0; turn < 4; turn++) {
      if (p === a) corner = q === b ? 0 : -1;
      else if (p === b) corner = q === c ? 1 : -1;
      else if (p === c) corner = q === d ? 2 : -1;
      else if (p === d) corner = q === a ? 3 : -1;
      if (corner >= 0) break;
      const first = p;
      p = q, q = r, r = s, s = first;
    }
    if (corner < 0) {
      top = at;
      continue;
    }
    seen |= 1 << corner;
    if (corner === 0) agrees &&= (e < 0 || e === s) && (f < 0 || f === r), e = s, f = r;
    else if (corner === 1) agrees &&= (f < 0 || f === s) && (g < 0 || g === r), f = s, g = r;
    else if (corner === 2) agrees &&= (g < 0 || g === s) && (h < 0 || h === r), g = s, h = r;
    else agrees &&= (h < 0 || h === s) && (e < 0 || e === r), h = s, e = r;
  }
  if (seen !== 15 || top < 0 || !agrees) return false;
  const p = nodes[top], q = nodes[top + 1], r = nodes[top + 2], s = nodes[top + 3];
  const isTop = p === e
    ? q === f && r === g && s === h
    : q === e
    ? r === f && s === g && p === h
    : r === e
    ? s === f && p === g && q === h
    : s === e && p === f && q === g && r === h;
  solid[to] = a, solid[to + 1] = b, solid[to + 2] = c, solid[to + 3] = d;
  solid[to + 4] = e, solid[to + 5] = f, solid[to + 6] = g, solid[to + 7] = h;
  return isTop && e !== f && e !== g && e !== h && f !== g && f !== h && g !== h &&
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
