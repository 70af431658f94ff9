/** Which way round a cell is. That has a meaning only for cells that fill their space. */

import { blockFinder, placedBlocks, topDimension } from "../blocks.ts";
import type { Mesh } from "../model.ts";
import { isFlat, measurer, signedArea } from "./measure.ts";

/** Whether the highest cells are solids, or faces in the plane z = 0. */
export function fillsSpace(mesh: Mesh): boolean {
  const top = topDimension(mesh);
  return top === 3 || (top === 2 && isFlat(mesh.nodes.xyz));
}

/** Returns a test of the highest cells: a negative volume, or in the plane a clockwise face. */
export function invertedTest(mesh: Mesh): (cell: number) => boolean {
  const top = topDimension(mesh);
  const signed = top === 3 ? measurer : signedArea;
  const measures = new Map(
    placedBlocks(mesh, top).map(({ block }) => [block, signed(mesh.nodes.xyz, block)]),
  );
  const blockOf = blockFinder(mesh);
  return (cell) => {
    const { block, start } = blockOf(cell);
    return (measures.get(block)?.(cell - start) ?? 0) < 0;
  };
}
