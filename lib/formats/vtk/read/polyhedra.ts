/** The faces of polyhedra: finding them, and making them point outward, which VTK does not demand. */

import { BadValue } from "../../../io/errors.ts";
import { mix } from "../../../mesh/hash.ts";
import { measurer } from "../../../mesh/measure.ts";
import type { CellBlock, PolyhedronBlock } from "../../../mesh/model.ts";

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
 * Turns faces in place, and returns the number of cells that changed. Only where some cell's faces
 * disagree is a cell that is wholly inside out turned too; elsewhere that is a fault to be seen.
 */
export function turnFacesOutward(xyz: Float64Array, blocks: readonly CellBlock[]): number {
  const polyhedra = blocks.filter((block) => block.type === "polyhedron");
  const mended = polyhedra.map((block) => {
    const flags = new Uint8Array(block.count);
    for (let cell = 0; cell < block.count; cell++) {
      if (!edgesCancel(block, cell)) flags[cell] = +makeAgree(facesOf(block, cell));
    }
    return flags;
  });
  if (!mended.some((flags) => flags.includes(1))) return 0;
  let changed = 0;
  polyhedra.forEach((block, i) => {
    const volumeOf = measurer(xyz, block);
    for (let cell = 0; cell < block.count; cell++) {
      const isInsideOut = volumeOf(cell) < 0;
      if (isInsideOut) facesOf(block, cell).forEach((face) => face.reverse());
      if (isInsideOut || mended[i][cell]) changed++;
    }
  });
  return changed;
}

function facesOf({ nodes, offsets, cellFaces }: PolyhedronBlock, cell: number): Int32Array[] {
  return Array.from(
    offsets.subarray(cellFaces[cell], cellFaces[cell + 1]),
    (start, k) => nodes.subarray(start, offsets[cellFaces[cell] + k + 1]),
  );
}

/** Where faces agree, each edge is run through once in each direction. */
function edgesCancel({ nodes, offsets, cellFaces }: PolyhedronBlock, cell: number): boolean {
  let sum = 0;
  for (let face = cellFaces[cell]; face < cellFaces[cell + 1]; face++) {
    const end = offsets[face + 1];
    for (let k = offsets[face], a = nodes[end - 1]; k < end; a = nodes[k++]) {
      sum = (sum + mix(mix(a) + nodes[k] | 0) - mix(mix(nodes[k]) + a | 0)) | 0;
    }
  }
  return sum === 0;
}

function edgesOf(face: Int32Array): [number, number][] {
  return Array.from(face, (node, k) => [node, face[(k + 1) % face.length]]);
}

/** Turns faces to agree with the first, going from neighbour to neighbour. Says if any turned. */
function makeAgree(faces: readonly Int32Array[]): boolean {
  const key = (a: number, b: number): string => `${a} ${b}`;
  const runners = new Map<string, Int32Array[]>();
  for (const face of faces) {
    for (const [a, b] of edgesOf(face)) {
      runners.get(key(a, b))?.push(face) ?? runners.set(key(a, b), [face]);
    }
  }
  const settled = new Set(faces.slice(0, 1));
  let turned = false;
  for (const face of settled) {
    for (const [a, b] of edgesOf(face)) {
      for (const opposed of runners.get(key(b, a))?.splice(0) ?? []) settled.add(opposed);
      for (const alike of runners.get(key(a, b))?.splice(0) ?? []) {
        if (settled.has(alike)) continue;
        settled.add(alike.reverse());
        turned = true;
      }
    }
  }
  return turned;
}
