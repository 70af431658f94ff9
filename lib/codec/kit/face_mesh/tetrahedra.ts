/**
 * Makes tetrahedra of triangles in one pass, several times as fast as `CellAssembler`: a cell's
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
const BASE = SIDES[4 * 1 + 2], ALL_SIDES = 15;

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
    let side = BASE;
    if (sides === 0) {
      if (a === b || b === c || c === a) return false;
      nodes[at] = a;
      nodes[at + 1] = b;
      nodes[at + 2] = c;
    } else {
      const p = nodes[at], q = nodes[at + 1], r = nodes[at + 2];
      const i = cornerOf(a, p, q, r), j = cornerOf(b, p, q, r), k = cornerOf(c, p, q, r);
      const apex = i === 3 ? a : j === 3 ? b : c;
      side = SIDES[16 * i + 4 * j + k];
      if (side < 0 || sides & 1 << side) return false;
      if (sides !== 1 << BASE && nodes[at + 3] !== apex) return false;
      nodes[at + 3] = apex;
    }
    seen[cell] = sides | 1 << side;
    across[at + side] = others[face];
  }
  return true;
}

/** Which corner of the base a node is, or 3. It has no branch, as none could be predicted. */
function cornerOf(node: number, p: number, q: number, r: number): number {
  return (3 - 3 * +(node === p) - 2 * +(node === q) - +(node === r)) & 3;
}

function areClosed(seen: Uint8Array): boolean {
  for (let cell = 0; cell < seen.length; cell++) if (seen[cell] !== ALL_SIDES) return false;
  return true;
}
