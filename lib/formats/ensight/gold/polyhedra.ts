/**
 * No rule says which way the faces of an `nfaced` element point, and the mesh needs them outward.
 */

import { measurer } from "../../../mesh/geometry/measure.ts";
import type { PolyhedronBlock } from "../../../mesh/model.ts";
import { edgesCancel } from "../../../mesh/topology/orient_polyhedra.ts";
import { addToList } from "../../../mesh/util/list_map.ts";

/** Turns faces in place, and returns the number of cells that had any to turn. */
export function turnFacesOutward(block: PolyhedronBlock, xyz: Float64Array): number {
  const volumeOf = measurer(xyz, block);
  let turned = 0;
  for (let cell = 0; cell < block.count; cell++) {
    const changed = !edgesCancel(block, cell) && alignFaces(block, cell);
    const isInward = volumeOf(cell) < 0;
    if (isInward) { for (const face of facesOf(block, cell)) face.subarray(1).reverse(); }
    if (changed || isInward) turned++;
  }
  return turned;
}

function facesOf({ nodes, offsets, cellFaces }: PolyhedronBlock, cell: number): Int32Array[] {
  return Array.from(
    offsets.subarray(cellFaces[cell], cellFaces[cell + 1]),
    (start, i) => nodes.subarray(start, offsets[cellFaces[cell] + i + 1]),
  );
}

/** Makes each face agree with those that it meets, and says whether any was turned. */
function alignFaces(block: PolyhedronBlock, cell: number): boolean {
  const faces = facesOf(block, cell);
  const edgesOf = (face: Int32Array) =>
    Array.from(face, (a, k) => [a, face[(k + 1) % face.length]]);
  const facesAlong = new Map<string, Int32Array[]>();
  for (const face of faces) {
    for (const [a, b] of edgesOf(face)) {
      addToList(facesAlong, `${a} ${b}`, face);
    }
  }
  // A Map's loop also visits what is added on the way.
  const isTurned = new Map([[faces[0], false]]);
  for (const [face, turned] of isTurned) {
    for (const [a, b] of edgesOf(face)) {
      for (const [key, runsAlike] of [[`${a} ${b}`, true], [`${b} ${a}`, false]] as const) {
        for (const other of facesAlong.get(key) ?? []) {
          if (!isTurned.has(other)) isTurned.set(other, turned !== runsAlike);
        }
      }
    }
  }
  const wrong = faces.filter((face) => isTurned.get(face));
  for (const face of wrong) face.subarray(1).reverse();
  return wrong.length > 0;
}
