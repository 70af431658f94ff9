/** Curved elements that are not in GAMBIT's node order, as those from Gmsh never are. */

import type { ReadContext } from "../../codec/format.ts";
import { counted } from "../../io/wording.ts";
import { isFixed, permuteRows } from "../../mesh/blocks.ts";
import { cellInfo, typeOfOrder } from "../../mesh/cell_types.ts";
import type { CellBlock, FixedBlock } from "../../mesh/model.ts";
import { elementOfType, linearElement } from "./elements.ts";

const SAMPLED_CELLS = 100;

/** Of mid nodes from the middles of their edges, as a fraction of the edges' length. */
const SMALL_OFFSET = 0.1, LARGE_OFFSET = 0.3;

export interface Origin {
  readonly name: string;
  readonly isFromGmsh: boolean;
}

/** Takes blocks as GAMBIT's order gives them, and may change their nodes in place. */
export function withTrueOrder(
  blocks: readonly CellBlock[],
  xyz: Float64Array,
  origin: Origin,
  context: ReadContext,
): CellBlock[] {
  return blocks.map((block) =>
    isFixed(block) && cellInfo(block.type).order > 1 ? ordered(block, xyz, origin, context) : block
  );
}

function ordered(
  block: FixedBlock,
  xyz: Float64Array,
  { name, isFromGmsh }: Origin,
  { report, warn, unread }: ReadContext,
): FixedBlock {
  const { shape, order, nodeCount } = cellInfo(block.type);
  const asRead = [...Array(nodeCount).keys()];
  const asListed = order === 2 ? [...elementOfType(block.type).fileOrder] : asRead;
  const offset = order === 2 ? midNodeOffset(block, xyz, asRead) : Infinity;
  if (offset < SMALL_OFFSET) return block;
  const cells = counted(block.count, `${block.type} element`);
  if (isFromGmsh && (shape === "hexa" || shape === "pyramid")) {
    unread(
      `Gmsh writes wrong mid nodes for such cells, so the ${cells} of ${name} ` +
        "kept only their corners; have it save MSH instead",
      "cells",
    );
    return cornersOf(block, linearElement(shape).order.map((k) => asListed[k]));
  }
  if (isFromGmsh || midNodeOffset(block, xyz, asListed) < SMALL_OFFSET) {
    permuteRows(block.nodes, asListed);
    const message = `${name} has ${cells} in Gmsh's node order, with the corners first`;
    report.note("format.order", block.count, message);
  } else if (offset > LARGE_OFFSET) {
    warn(`${name}: the mid nodes of ${cells} lie far from their edges; is their order GAMBIT's?`);
  }
  return block;
}

/** Over a sample of quadratic cells, whose node `k` is taken to be at `order[k]`. */
function midNodeOffset(
  { type, count, nodes }: FixedBlock,
  xyz: Float64Array,
  order: readonly number[],
): number {
  const { corners, edges } = cellInfo(type);
  let [offsets, lengths] = [0, 0];
  for (let cell = 0; cell < count; cell += Math.ceil(count / SAMPLED_CELLS)) {
    edges.forEach((ends, edge) => {
      const [a, b, middle] = [...ends, corners.length + edge]
        .map((k) => 3 * nodes[cell * order.length + order[k]])
        .map((at) => xyz.subarray(at, at + 3));
      offsets += Math.hypot(...middle.map((value, axis) => value - (a[axis] + b[axis]) / 2));
      lengths += Math.hypot(...a.map((value, axis) => value - b[axis]));
    });
  }
  return offsets === 0 ? 0 : offsets / lengths;
}

function cornersOf(block: FixedBlock, positions: readonly number[]): FixedBlock {
  const { shape, nodeCount } = cellInfo(block.type);
  const width = positions.length;
  const nodes = new Int32Array(block.count * width)
    .map((_, at) => block.nodes[Math.floor(at / width) * nodeCount + positions[at % width]]);
  return { ...block, type: typeOfOrder(shape, 1), nodes };
}
