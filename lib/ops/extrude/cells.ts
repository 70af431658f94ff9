/** The cells that a block sweeps, layer by layer, and its copies at the two ends. */

import { isFixed, withIds, withNodes } from "../../mesh/blocks.ts";
import { cellInfo, typeOfOrder } from "../../mesh/cell_types.ts";
import type { CellBlock, FixedBlock, PolygonBlock, Shape } from "../../mesh/model.ts";
import { nodeAt, referenceNodes } from "../../mesh/reference_cell.ts";
import type { Levels } from "./levels.ts";

const SWEPT: Readonly<Partial<Record<Shape, Shape>>> = {
  point: "line",
  line: "quad",
  triangle: "wedge",
  quad: "hexa",
};

/** Cells on the axis repeat nodes. `complete` gives curved cells nodes inside their faces. */
export function sweptBlock(block: CellBlock, levels: Levels, complete: boolean): CellBlock {
  return isFixed(block) ? sweptFixed(block, levels, complete) : prisms(block, levels);
}

function sweptFixed(block: FixedBlock, levels: Levels, complete: boolean): FixedBlock {
  const { shape, dimension, nodeCount: width } = cellInfo(block.type);
  const { order, sweep: { layers } } = levels;
  const type = typeOfOrder(SWEPT[shape] ?? shape, order, complete);
  // The path is the unit cell's next axis.
  const points = referenceNodes(type);
  const sources = Int32Array.from(points, (point) => nodeAt(block.type, point.with(dimension, 0)));
  const heights = Int32Array.from(points, (point) => Math.round(point[dimension] * order));
  const old = block.nodes, nodes = new Int32Array(layers * block.count * points.length);
  for (let layer = 0, to = 0; layer < layers; layer++) {
    for (let start = 0; start < old.length; start += width) {
      for (let k = 0; k < sources.length; k++) {
        nodes[to++] = levels.node(old[start + sources[k]], layer * order + heights[k]);
      }
    }
  }
  return { type, count: layers * block.count, nodes };
}

function prisms(
  block: Pick<PolygonBlock, "count" | "nodes" | "offsets">,
  levels: Levels,
): CellBlock {
  const { layers } = levels.sweep, old = block.nodes, count = layers * block.count;
  const nodes = new Int32Array(6 * layers * old.length);
  const offsets = new Int32Array(2 * count + layers * old.length + 1);
  const cellFaces = new Int32Array(count + 1);
  for (let cell = 0, face = 0, to = 0; cell < count; cell++) {
    const low = Math.floor(cell / block.count), index = cell % block.count;
    const start = block.offsets[index], end = block.offsets[index + 1];
    for (let k = end - 1; k >= start; k--) nodes[to++] = levels.node(old[k], low);
    offsets[++face] = to;
    for (let k = start; k < end; k++) nodes[to++] = levels.node(old[k], low + 1);
    offsets[++face] = to;
    for (let k = start; k < end; k++) {
      const next = old[k + 1 < end ? k + 1 : start];
      nodes[to++] = levels.node(old[k], low);
      nodes[to++] = levels.node(next, low);
      nodes[to++] = levels.node(next, low + 1);
      nodes[to++] = levels.node(old[k], low + 1);
      offsets[++face] = to;
    }
    cellFaces[cell + 1] = face;
  }
  return { type: "polyhedron", count, nodes, offsets, cellFaces };
}

export function blockAtLevel(block: CellBlock, levels: Levels, level: number): CellBlock {
  return withIds(withNodes(block, block.nodes.map((node) => levels.node(node, level))), undefined);
}
