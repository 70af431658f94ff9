/** How far apart two nodes can be and still join, which may show that no pieces do. */

import { isFixed, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { boundingBox, type Box } from "../../mesh/geometry/measure.ts";
import type { Mesh } from "../../mesh/model.ts";
import { MOST_ERRORS, precisionOf } from "./precision.ts";

/** Nodes that are said to be one must be within this fraction of the mesh's size. */
export const SAME_PLACE = 1e-6;

/** Nodes are at one place within this fraction of the shortest edge around them. */
export const DEFAULT_TOLERANCE = 1e-3;

/** With more comparisons than this for each box, the answer is not worth its time. */
const MOST_COMPARED = 1000;

/** True only if nothing can join. A structured block may join itself, and a face its own piece. */
export function lieApart(mesh: Mesh): boolean {
  const { pieces = [], blocks, links, nodes: { xyz } } = mesh;
  if (links.length > 0 || blocks.some((block) => isFixed(block) && block.grid)) return false;
  if (placedBlocks(mesh, topDimension(mesh) - 1).length > 0) return false;
  if (pieces.length <= 1) return true;
  const boxes = pieces.map(({ start, end }) => boundingBox(xyz.subarray(3 * start, 3 * end)));
  return areOutOfReach(boxes.filter((box) => box !== undefined), precisionOf(mesh));
}

/** True only if no node of one box can join a node of another, at that relative rounding error. */
export function areOutOfReach(boxes: readonly Box[], precision: number): boolean {
  const extents = [0, 1, 2].map((axis) =>
    boxes.reduce((most, [, high]) => Math.max(most, high[axis]), -Infinity) -
    boxes.reduce((least, [low]) => Math.min(least, low[axis]), Infinity)
  );
  if (!extents.every(Number.isFinite)) return false;
  const reaches = boxes.map(([low, high]) => {
    const margin = SAME_PLACE * Math.hypot(...extents) +
      DEFAULT_TOLERANCE * Math.hypot(...high.map((value, axis) => value - low[axis])) +
      MOST_ERRORS * precision * Math.max(...[...low, ...high].map(Math.abs));
    return [low.map((value) => value - margin), high.map((value) => value + margin)];
  });
  // A sweep along the axis on which the fewest boxes lie beside one another.
  const crowding = extents.map((extent, axis) =>
    reaches.reduce((sum, [low, high]) => sum + high[axis] - low[axis], 0) / extent || Infinity
  );
  const axis = crowding.indexOf(Math.min(...crowding));
  reaches.sort(([a], [b]) => a[axis] - b[axis]);
  let comparisons = MOST_COMPARED * boxes.length;
  return reaches.every(([low, high], i) => {
    for (let k = i + 1; k < reaches.length && reaches[k][0][axis] <= high[axis]; k++) {
      const [otherLow, otherHigh] = reaches[k];
      const meets = low.every((value, a) => value <= otherHigh[a] && otherLow[a] <= high[a]);
      if (meets || --comparisons < 0) return false;
    }
    return true;
  });
}
