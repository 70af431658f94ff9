/** Finds the faces of polyhedra, and makes them point outward, which VTK does not demand. */

import { BadValue } from "../../../io/errors.ts";
import type { CellBlock } from "../../../mesh/model.ts";
import { edgesCancel, orientPolyhedra } from "../../../mesh/topology/orient_polyhedra.ts";

/** A stream is the number of faces, and then each face's length and nodes. */
export function facesInStream(stream: Int32Array, cell: number): Int32Array[] {
  const faces: Int32Array[] = [];
  let at = 1;
  while (at < stream.length && stream[at] >= 0) {
    faces.push(stream.subarray(at + 1, at += stream[at] + 1));
  }
  if (at === stream.length && faces.length === stream[0]) return faces;
  throw new BadValue(cell, "the lengths of the polyhedron's faces do not add up to its list");
}

/** The nodes are those of the base, and then those of the top. */
export function prismFaces(nodes: Int32Array): Int32Array[] {
  const size = nodes.length / 2;
  const [base, top] = [nodes.slice(0, size), nodes.slice(size)];
  const sides = Array.from(base, (node, k) => {
    const next = (k + 1) % size;
    return Int32Array.of(node, base[next], top[next], top[k]);
  });
  return [base.reverse(), top, ...sides];
}

/**
 * Works in place, and returns the number of cells whose faces disagreed. Where there is none, a
 * cell that is wholly inside out stays so: that is a fault to be seen.
 */
export function flipFacesOutward(xyz: Float64Array, blocks: readonly CellBlock[]): number {
  const polyhedra = blocks.filter((block) => block.type === "polyhedron");
  let count = 0;
  for (const block of polyhedra) {
    for (let cell = 0; cell < block.count; cell++) if (!edgesCancel(block, cell)) count++;
  }
  if (count > 0) polyhedra.forEach((block) => orientPolyhedra(xyz, block));
  return count;
}
