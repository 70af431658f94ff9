/**
 * Makes tetrahedra of triangles in one pass, and finds their neighbours as well: a cell's
 * first face is its base, and any other gives its apex.
 */

import { cellInfo } from "../../../mesh/cell_types.ts";
import type { SidedFaces } from "./face_list.ts";

export interface Tetrahedra {
  readonly nodes: Int32Array;
  /** For each side the cell on its other side, or -1. */
  readonly across: Int32Array;
}

/** At 16 i + 4 j + k, the side that the corners i, j and k run around inward, or -1. */
const SIDES = new Int8Array(64).fill(-1);
cellInfo("tetra4").sides.forEach(([k, j, i], side) => {
  SIDES[16 * i + 4 * j + k] = SIDES[16 * j + 4 * k + i] = SIDES[16 * k + 4 * i + j] = side;
});
const BASE = SIDES[4 * 1 + 2];
export const ALL_SIDES = 15;

/** Undefined unless the faces make every cell a tetrahedron. The caller checks their ranges. */
export function assembleTetrahedra(
  runs: readonly SidedFaces[],
  count: number,
): Tetrahedra | undefined {
  if (count === 0 || runs.some(({ offsets, c0 }) => offsets[c0.length] !== 3 * c0.length)) {
    return undefined;
  }
  const made = { nodes: new Int32Array(4 * count), across: new Int32Array(4 * count) };
  const seen = new Uint8Array(count);
  const fit = runs.every(({ nodes, c0, c1 }) =>
    addSides(made, seen, nodes, c0, c1, 1) && addSides(made, seen, nodes, c1, c0, 2)
  );
  return fit && areClosed(seen) ? made : undefined;
}

/** `second` is the corner that follows the first, going around inward. `seen` has a bit a side. */
function addSides(
  { nodes, across }: Tetrahedra,
  seen: Uint8Array,
  corners: Int32Array,
  cells: Int32Array,
  others: Int32Array,
  second: 1 | 2,
): boolean {
  for (let face = 0; face < cells.length; face++) {
    const cell = cells[face];
    if (cell < 0) continue;
    const at = 4 * cell, sides = seen[cell];
    const a = corners[3 * face], b = corners[3 * face + second], c = corners[3 * face + 3 - second];
    const side = addSide(nodes, at, sides, a, b, c);
    if (side < 0) return false;
    seen[cell] = sides | 1 << side;
    across[at + side] = others[face];
  }
  return true;
}

/**
 * Gives the tetrahedron at `at` a face that runs around inward, and returns which side that is, or
 * -1 if it does not fit. `sides` has a bit for each side that came before.
 */
export function addSide(
  nodes: Int32Array,
  at: number,
  sides: number,
  a: number,
  b: number,
  c: number,
): number {
  if (sides === 0) {
    nodes[at] = a, nodes[at + 1] = b, nodes[at + 2] = c;
    return a === b || b === c || c === a ? -1 : BASE;
  }
  const p = nodes[at], q = nodes[at + 1], r = nodes[at + 2];
  const i = cornerOf(a, p, q, r), j = cornerOf(b, p, q, r), k = cornerOf(c, p, q, r);
  const apex = Math.imul(a, +(i === 3)) | Math.imul(b, +(j === 3)) | Math.imul(c, +(k === 3));
  const side = SIDES[i << 4 | j << 2 | k];
  const isOtherApex = +(sides !== 1 << BASE) & +(nodes[at + 3] !== apex);
  if (side < 0 || (sides >> side & 1 | isOtherApex) !== 0) return -1;
  nodes[at + 3] = apex;
  return side;
}

/** Which corner of the base a node is, or 3. It has no branch, as none could be predicted. */
function cornerOf(node: number, p: number, q: number, r: number): number {
  return (3 - 3 * +(node === p) - 2 * +(node === q) - +(node === r)) & 3;
}

function areClosed(seen: Uint8Array): boolean {
  for (let cell = 0; cell < seen.length; cell++) if (seen[cell] !== ALL_SIDES) return false;
  return true;
}
