/** For the formats whose polyhedra have no winding, and so are always read with outward faces. */

import { counted } from "../../io/wording.ts";
import { nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import { measurer, prefetchPoints } from "../../mesh/geometry/measure.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import type { FitStep } from "../holds.ts";

const CELLS_AT_ONCE = 8;

export const flipInvertedPolyhedra: FitStep = (mesh, { holds, title, report, warn }) => {
  const inverted = new IntList(), { xyz } = mesh.nodes;
  for (const { block, start } of placedBlocks(mesh, 3)) {
    if (block.type !== "polyhedron") continue;
    const volumeOf = measurer(xyz, block);
    const screen = (first: number): void => {
      const end = Math.min(block.count, first + CELLS_AT_ONCE);
      prefetchPoints(xyz, block.nodes, nodeOffset(block, first), nodeOffset(block, end));
      for (let i = first; i < end; i++) if (volumeOf(i) < 0) inverted.push(start + i);
    };
    inShortCalls(block.count, CELLS_AT_ONCE, (first, end) => {
      for (; first < end; first += CELLS_AT_ONCE) screen(first);
    });
  }
  if (inverted.length === 0) return mesh;
  const cells = counted(inverted.length, "inside-out polyhedron", "inside-out polyhedra");
  const message = `flipped ${cells}, since ${title} does not say which way their faces point`;
  report.note("cells.turned", inverted.length, message);
  // Those that were merely wound the wrong way are mended by now.
  if (holds.sound) warn(`the mesh folds over itself, with ${cells} on top of a neighbour`);
  return flipCells(mesh, inverted.toArray());
};
