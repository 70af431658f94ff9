/** The bounding boxes that 4.1 gives its entities. */

import { nodeCount, nodeOffset, placedBlocks } from "../../../mesh/blocks.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { endOfRun, type Labelling } from "../labels.ts";

/** Six numbers for each label: the least x, y and z of its cells, and then the greatest. */
export function labelBoxes(mesh: Mesh, { labels, labelOf }: Labelling): Float64Array {
  const { xyz } = mesh.nodes;
  const boxes = new Float64Array(6 * labels.length).map((_, i) => i % 6 < 3 ? Infinity : -Infinity);
  const used = new Uint8Array(nodeCount(mesh));
  for (const placed of placedBlocks(mesh)) {
    const { block: { nodes }, start } = placed;
    const size = nodeOffset(placed.block, 1);
    for (let cell = start, end = 0; cell < placed.end; cell = end) {
      end = endOfRun(labelOf, cell, placed.end);
      const [from, to, box] = [(cell - start) * size, (end - start) * size, 6 * labelOf[cell]];
      // For a long run, a sweep over all the nodes costs less than fetching each of its own.
      if (to - from < used.length / 4) {
        for (let at = from; at < to; at++) widen(boxes, box, xyz, nodes[at]);
      } else {
        mark(used.fill(0), nodes.subarray(from, to));
        for (let node = 0; node < used.length; node++) if (used[node]) widen(boxes, box, xyz, node);
      }
    }
  }
  return boxes;
}

function mark(used: Uint8Array, nodes: Int32Array): void {
  for (let at = 0; at < nodes.length; at++) used[nodes[at]] = 1;
}

function widen(boxes: Float64Array, box: number, xyz: Float64Array, node: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = xyz[3 * node + axis];
    if (value < boxes[box + axis]) boxes[box + axis] = value;
    if (value > boxes[box + 3 + axis]) boxes[box + 3 + axis] = value;
  }
}
