/** The sides that only one cell has once near nodes are joined, and how they meet along edges. */

import { topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { visitMarkedSides } from "../../mesh/topology/face_owners.ts";
import { faceHash, FaceTable } from "../../mesh/topology/face_table.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/**
 * Face `f` has the corners from `offsets[f]` to `offsets[f + 1]`, and an edge starts at each
 * corner. In two dimensions a face is a line, and its "edges" are its two nodes.
 */
export interface OpenFaces {
  readonly cells: Int32Array;
  readonly offsets: Int32Array;
  /** For each corner, its node and its face. */
  readonly nodes: Int32Array;
  readonly faceOf: Int32Array;
  /** For each corner, the next one that starts the same edge. Those of an edge form a ring. */
  readonly next: Int32Array;
}

/** Only those near a candidate. `places` has for each node the first at its place. */
export function findOpenFaces(
  mesh: Mesh,
  skin: readonly CellBlock[],
  candidates: Uint8Array,
  places: Int32Array,
): OpenFaces | undefined {
  const top = topDimension(mesh);
  const marked = markOpenNodes(skin, top - 1, candidates, places);
  if (!marked.includes(1)) return undefined;

  const [cells, offsets, nodes, faceOf] = [0, 0, 0, 0].map(() => new IntList());
  const [table, key, isShared] = [new FaceTable(), new IntList(), new IntList()];
  offsets.push(0);
  visitMarkedSides(mesh, top, { marked, slack: 0 }, (cell, _, corners, size) => {
    let kept = 0;
    key.length = 0;
    for (let k = 0, before = places[corners[size - 1]]; k < size; k++) {
      if (places[corners[k]] === before) continue;
      key.push(before = places[corners[kept++] = corners[k]]);
    }
    if (kept < top) return;
    const face = table.add(key.data, kept);
    if (face < cells.length) return void (isShared.data[face] = 1);
    cells.push(cell);
    isShared.push(0);
    nodes.pushAll(corners, kept);
    offsets.push(nodes.length);
    while (faceOf.length < nodes.length) faceOf.push(face);
  });
  const faces = {
    cells: cells.toArray(),
    offsets: offsets.toArray(),
    nodes: nodes.toArray(),
    faceOf: faceOf.toArray(),
  };
  return { ...faces, next: linkEdges(faces, isShared.toArray(), places) };
}

/**
 * Marks the corners of the faces that have a candidate, less those of seams that have closed, whose
 * faces come in pairs and so cancel in a checksum.
 */
function markOpenNodes(
  skin: readonly CellBlock[],
  dimension: number,
  candidates: Uint8Array,
  places: Int32Array,
): Uint8Array {
  const checksums = new Int32Array(places.length);
  for (const block of skin.filter(({ type }) => dimensionOf(type) === dimension)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      const size = walker.loadCell(i);
      const { corners } = walker;
      let hits = 0;
      for (let k = 0; k < size; k++) hits += candidates[corners[k] = places[corners[k]]];
      if (hits === 0) continue;
      const distinct = distinctCorners(corners, size);
      const hash = faceHash(corners, distinct) | 1;
      for (let k = 0; k < distinct; k++) checksums[corners[k]] ^= hash;
    }
  }
  const marked = new Uint8Array(places.length);
  for (let node = 0; node < places.length; node++) marked[node] = +(checksums[places[node]] !== 0);
  return marked;
}

/** A face that two cells share is in no ring but its own, and so is never reached. */
function linkEdges(
  { offsets, nodes, faceOf }: Omit<OpenFaces, "next">,
  isShared: Int32Array,
  places: Int32Array,
): Int32Array {
  const next = new Int32Array(nodes.length);
  const [table, firstCorners, ends] = [new FaceTable(), new IntList(), new Int32Array(2)];
  for (let corner = 0; corner < nodes.length; corner++) {
    const face = faceOf[next[corner] = corner];
    if (isShared[face]) continue;
    const start = offsets[face], end = offsets[face + 1];
    ends[0] = places[nodes[corner]];
    ends[1] = places[nodes[corner + 1 < end ? corner + 1 : start]];
    const edge = table.add(ends, end - start === 2 ? 1 : 2);
    if (edge === firstCorners.length) firstCorners.push(corner);
    next[corner] = next[firstCorners.data[edge]];
    next[firstCorners.data[edge]] = corner;
  }
  return next;
}
