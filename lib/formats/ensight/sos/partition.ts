/**
 * Partitions a mesh among servers, in compact pieces whose counts of cells differ by one at most.
 */

import {
  cellCount,
  cellsOfDimension,
  nodeCount,
  nodeOffset,
  placedBlocks,
  topDimension,
} from "../../../mesh/blocks.ts";
import { centroids } from "../../../mesh/geometry/centroids.ts";
import { extent } from "../../../mesh/ids.ts";
import { listMembers } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { findOwners } from "../../../mesh/topology/face_owners.ts";

export interface Partition {
  readonly serverOfCell: Int32Array;
  /** The server of one of the cells that use the node. */
  readonly serverOfNode: Int32Array;
}

/** A face goes with a cell that it lies on, and anything lower with its first node. */
export function partition(mesh: Mesh, servers: number): Partition {
  const top = topDimension(mesh);
  const serverOfCell = new Int32Array(cellCount(mesh)).fill(-1);
  const serverOfNode = new Int32Array(nodeCount(mesh));
  const cells = listMembers(cellsOfDimension(mesh, top)).slice();
  const centres = centroids(mesh);
  const firstOf = (server: number) => Math.ceil(cells.length * server / servers);
  const bisect = (first: number, end: number): void => {
    const own = cells.subarray(firstOf(first), firstOf(end));
    if (end - first === 1) return own.forEach((cell) => serverOfCell[cell] = first);
    const middle = (first + end) >> 1;
    splitAlongLongestAxis(own, centres, firstOf(middle) - firstOf(first));
    bisect(first, middle);
    bisect(middle, end);
  };
  bisect(0, servers);
  if (top > 0) {
    const { faces, owner } = findOwners(mesh, top);
    faces.forEach((face, i) => serverOfCell[face] = owner[i] < 0 ? -1 : serverOfCell[owner[i]]);
  }
  for (let dimension = top; dimension >= 0; dimension--) {
    for (const { block, start } of placedBlocks(mesh, dimension)) {
      for (let i = 0; i < block.count; i++) {
        const [from, to] = [nodeOffset(block, i), nodeOffset(block, i + 1)];
        if (serverOfCell[start + i] < 0) serverOfCell[start + i] = serverOfNode[block.nodes[from]];
        for (let at = from; at < to; at++) serverOfNode[block.nodes[at]] = serverOfCell[start + i];
      }
    }
  }
  return { serverOfCell, serverOfNode };
}

/** Moves the `count` cells that are lowest along the longest side of their box to the front. */
function splitAlongLongestAxis(cells: Int32Array, centres: Float64Array, count: number): void {
  const positions = (axis: number): Float64Array => {
    const along = new Float64Array(cells.length);
    for (let i = 0; i < cells.length; i++) along[i] = centres[3 * cells[i] + axis] || 0;
    return along;
  };
  const span = (along: Float64Array) => extent(along).reduce((least, greatest) => greatest - least);
  const along = [0, 1, 2].map(positions).reduce((best, other) =>
    span(other) > span(best) ? other : best
  );
  const cut = along.toSorted()[count] ?? Infinity;
  const before = cells.slice();
  let next = 0;
  for (const side of [-1, 0, 1]) {
    for (let i = 0; i < before.length; i++) {
      if ((along[i] < cut ? -1 : along[i] > cut ? 1 : 0) === side) cells[next++] = before[i];
    }
  }
}
