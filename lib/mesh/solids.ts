/** Tells the standard solids among polyhedra. */

import type { FixedCellType } from "./model.ts";

type Face = ArrayLike<number> & Iterable<number>;

/** By the numbers of triangles and quads: the type, and the corners of the face to build on. */
const SOLIDS: Readonly<Record<string, readonly [FixedCellType, number, number]>> = {
  "4 0": ["tetra4", 3, 4],
  "4 1": ["pyramid5", 4, 5],
  "2 3": ["wedge6", 3, 6],
  "0 6": ["hexa8", 4, 8],
};

/** The type and nodes of the cell with these outward faces, if it is a standard solid. */
export function recognizeSolid(
  faces: readonly Face[],
): { type: FixedCellType; nodes: number[] } | undefined {
  const triangles = faces.filter((face) => face.length === 3).length;
  const quads = faces.filter((face) => face.length === 4).length;
  const solid = triangles + quads === faces.length ? SOLIDS[`${triangles} ${quads}`] : undefined;
  if (!solid) return undefined;
  const [type, baseSize, nodeCount] = solid;
  const all = faces.flatMap((face) => [...face]);
  const distinct = [...new Set(all)];
  const onThreeFaces = (node: number) => all.filter((other) => other === node).length >= 3;
  if (distinct.length !== nodeCount || !distinct.every(onThreeFaces)) return undefined;

  const base = [...faces.find((face) => face.length === baseSize) ?? []].reverse();
  const above = nodeCount === baseSize + 1
    ? distinct.filter((node) => !base.includes(node))
    : base.map((node) => nodeAbove(node, base, faces));
  const nodes = [...base, ...above];
  return new Set(nodes).size === nodeCount && !nodes.includes(-1) ? { type, nodes } : undefined;
}

/** The other end of the edge that leaves the base at a node, or -1. */
function nodeAbove(node: number, base: readonly number[], faces: readonly Face[]): number {
  for (const face of faces) {
    for (let k = 0; k < face.length; k++) {
      const next = face[(k + 1) % face.length];
      if (face[k] === node && !base.includes(next)) return next;
    }
  }
  return -1;
}
