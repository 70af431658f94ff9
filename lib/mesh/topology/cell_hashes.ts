/** A number for each cell that depends on which nodes it has, and not on their order. */

import { cellCount, cellNodes, isFixed, placedBlocks } from "../blocks.ts";
import type { CellBlock, Mesh } from "../model.ts";
import { mix } from "../util/hash.ts";

/** Each of a cell's nodes once, ascending. It allocates, so it is for the few and the unusual. */
export function distinctNodes(block: CellBlock, index: number): Int32Array {
  const nodes = cellNodes(block, index).slice().sort();
  let kept = 1;
  for (let k = 1; k < nodes.length; k++) if (nodes[k] !== nodes[kept - 1]) nodes[kept++] = nodes[k];
  return nodes.subarray(0, kept);
}

function hashRows(nodes: Int32Array, hashes: Int32Array): void {
  const width = nodes.length / hashes.length;
  for (let row = 0, at = 0; row < hashes.length; row++) {
    let sum = 0;
    for (const end = at + width; at < end; at++) sum = (sum + mix(nodes[at])) | 0;
    hashes[row] = sum;
  }
}

/** Fills `hashes`. A polyhedron gets the hash of the standard solid with the same nodes. */
export function hashCells(block: CellBlock, hashes: Int32Array): void {
  if (isFixed(block)) return hashRows(block.nodes, hashes);
  for (let i = 0; i < block.count; i++) {
    for (const node of distinctNodes(block, i)) hashes[i] += mix(node);
  }
}

export function cellHashes(mesh: Mesh): Int32Array {
  const hashes = new Int32Array(cellCount(mesh));
  for (const { block, start, end } of placedBlocks(mesh)) {
    hashCells(block, hashes.subarray(start, end));
  }
  return hashes;
}
