/** Makes the faces of polyhedra point outward, for formats that do not say which way they point. */

import { measurer } from "../geometry/measure.ts";
import type { PolyhedronBlock } from "../model.ts";
import { DisjointSets } from "../util/disjoint_sets.ts";
import { mix } from "../util/hash.ts";
import { IntList } from "../util/int_list.ts";
import { FaceTable } from "./face_table.ts";

/**
 * Works in place, and returns the number of cells that had faces to flip. It goes by the edges that
 * faces share, so a cell need not be convex.
 */
export function orientPolyhedra(xyz: Float64Array, block: PolyhedronBlock): number {
  const { count, nodes, offsets, cellFaces } = block;
  const flip = (face: number) => nodes.subarray(offsets[face] + 1, offsets[face + 1]).reverse();
  const volumeOf = measurer(xyz, block);
  let ways: DisjointSets | undefined;
  let flipped = 0;
  for (let cell = 0; cell < count; cell++) {
    const first = cellFaces[cell], end = cellFaces[cell + 1];
    let isChanged = false;
    if (!edgesCancel(block, cell)) {
      ways ??= agreeingWays(block, cell);
      for (let face = first; face < end; face++) {
        if (ways.find(2 * face) % 2 === 0) continue;
        flip(face);
        isChanged = true;
      }
    }
    const isInward = volumeOf(cell) < 0;
    if (isInward) { for (let face = first; face < end; face++) flip(face); }
    if (isChanged || isInward) flipped++;
  }
  return flipped;
}

/**
 * Face `f` is `2f` as it stands and `2f + 1` flipped. Those in one set agree: they run along each
 * edge that they share in opposite directions.
 */
function agreeingWays(block: PolyhedronBlock, firstCell: number): DisjointSets {
  const { count, nodes, offsets, cellFaces } = block;
  const ways = new DisjointSets(2 * cellFaces[count]);
  const edges = new FaceTable();
  /** For each edge, the last face that had it, in the way that runs up the edge; or -1. */
  const lastWay = new IntList();
  const ends = new Int32Array(2);
  for (let cell = firstCell; cell < count; cell++) {
    if (edgesCancel(block, cell)) continue;
    for (let face = cellFaces[cell]; face < cellFaces[cell + 1]; face++) {
      for (let at = offsets[face]; at < offsets[face + 1]; at++) {
        ends[0] = nodes[at];
        ends[1] = nodes[at + 1 < offsets[face + 1] ? at + 1 : offsets[face]];
        if (ends[0] === ends[1]) continue;
        const edge = edges.add(ends, 2);
        if (edge === lastWay.length) lastWay.push(-1);
        const way = 2 * face + +(ends[0] > ends[1]);
        const other = lastWay.data[edge];
        const isPair = other >= 2 * cellFaces[cell];
        if (isPair) {
          ways.join(way, other ^ 1);
          ways.join(way ^ 1, other);
        }
        lastWay.data[edge] = isPair ? -1 : way;
      }
    }
  }
  return ways;
}

/** Where all faces point one way, each edge is run once in each direction. */
export function edgesCancel({ nodes, offsets, cellFaces }: PolyhedronBlock, cell: number): boolean {
  let sum = 0;
  for (let face = cellFaces[cell]; face < cellFaces[cell + 1]; face++) {
    let a = nodes[offsets[face + 1] - 1];
    for (let at = offsets[face]; at < offsets[face + 1]; a = nodes[at++]) {
      sum = (sum + mix(mix(a) + nodes[at]) - mix(mix(nodes[at]) + a)) | 0;
    }
  }
  return sum === 0;
}
