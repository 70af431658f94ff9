/** A step for formats that hold faces only. */

import { nodeCount, placedBlocks, usedNodes } from "../../mesh/blocks.ts";
import { dropUnusedNodes } from "../../ops/core/remap.ts";
import type { FitStep } from "../holds.ts";
import { addMissingFaces, leaveOutUngroupedInterior, pointFaces } from "./boundary.ts";
import { countCells, describeCellCounts } from "./cells.ts";
import { leaveOutCells } from "./leave_out.ts";
import { mendCells } from "./sound/mend.ts";

/** Leaves the listed faces and the other outer ones, pointing outward, in place of the solids. */
export const takeSurface: FitStep = (mesh, context) => {
  if (placedBlocks(mesh, 3).length === 0) return mesh;
  const neverUsed = usedNodes(mesh.blocks, nodeCount(mesh)).map((used) => used ^ 1);
  mesh = mendCells(mesh, context);
  if (placedBlocks(mesh, 3).length === 0) return mesh;
  const closed = [leaveOutUngroupedInterior, addMissingFaces, pointFaces("outward")]
    .reduce((fitted, step) => step(fitted, context), mesh);
  const solids = placedBlocks(closed, 3);
  const surface = dropUnusedNodes(leaveOutCells(closed, solids, context), neverUsed);
  const blocks = solids.map(({ block }) => block);
  const cells = describeCellCounts(blocks);
  const message = `${context.title} holds a surface, so only the boundary of ${cells} was written`;
  context.report.lose("cells.dropped", countCells(blocks), message);
  return surface;
};
