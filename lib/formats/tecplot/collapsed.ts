/** A zone has one type of element, so other shapes repeat nodes. */

import { placedBlocks } from "../../mesh/blocks.ts";
import { CellCollector, type CollectedCells } from "../../mesh/cell_collector.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { positionOf } from "../../mesh/members.ts";
import type { FixedCellType, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** For each node of a brick or a quadrilateral, the node of the true shape that stands there. */
export const REPEATS: Readonly<Partial<Record<FixedCellType, readonly number[]>>> = {
  triangle3: [0, 1, 2, 2],
  tetra4: [0, 1, 2, 2, 3, 3, 3, 3],
  pyramid5: [0, 1, 2, 3, 4, 4, 4, 4],
  wedge6: [0, 1, 2, 2, 3, 4, 5, 5],
};

/** The quick way for the patterns of `REPEATS`. Undefined if no element has one. */
export function collectTrueShapes(
  type: FixedCellType,
  elements: Int32Array,
): CollectedCells | undefined {
  if (type !== "hexa8" && type !== "quad4") return undefined;
  const [width, shapeAt] = type === "hexa8" ? [8, shapeOfBrick] : [4, shapeOfQuad];
  let first = 0;
  while (first < elements.length && shapeAt(elements, first) === type) first += width;
  if (first === elements.length) return undefined;
  const corners = new Map<FixedCellType, number[]>();
  for (const [shape, pattern] of [...Object.entries(REPEATS), [type, Array(width).keys()]]) {
    const nodes = [...pattern as Iterable<number>];
    corners.set(shape as FixedCellType, [...new Set(nodes)].map((node) => nodes.indexOf(node)));
  }
  const cells = new CellCollector();
  for (let at = 0; at < elements.length; at += width) {
    const shape = shapeAt(elements, at);
    const places = corners.get(shape)!;
    const to = cells.reserve(shape);
    for (let k = 0; k < places.length; k++) cells.nodes[to + k] = elements[at + places[k]];
  }
  return cells.finish();
}

function shapeOfQuad(nodes: Int32Array, at: number): FixedCellType {
  return nodes[at + 2] === nodes[at + 3] ? "triangle3" : "quad4";
}

function shapeOfBrick(nodes: Int32Array, at: number): FixedCellType {
  if (nodes[at + 6] !== nodes[at + 7]) return "hexa8";
  const hasApex = nodes[at + 4] === nodes[at + 6] && nodes[at + 5] === nodes[at + 6];
  if (nodes[at + 2] === nodes[at + 3]) return hasApex ? "tetra4" : "wedge6";
  return hasApex ? "pyramid5" : "hexa8";
}

/** The cells that have a smaller shape to collapse to, and repeat a node. */
export function collapsedCells(mesh: Mesh): Int32Array {
  const found = new IntList();
  for (const { block, start } of placedBlocks(mesh)) {
    if (block.type === "polygon" || block.type === "polyhedron" || block.grid) continue;
    const width = block.nodes.length / block.count;
    if (width > dimensionOf(block.type) + 1) findRepeats(block.nodes, width, start, found);
  }
  return found.toArray();
}

function findRepeats(nodes: Int32Array, width: number, cell: number, found: IntList): void {
  for (let start = 0; start < nodes.length; start += width, cell++) {
    let repeats = false;
    for (let a = start + 1; a < start + width; a++) {
      const node = nodes[a];
      for (let b = start; b < a; b++) if (nodes[b] === node) repeats = true;
    }
    if (repeats) found.push(cell);
  }
}

/** For every other pattern. A cell that has collapsed to nothing stays as it is. */
export async function withTrueShapes(mesh: Mesh): Promise<{ mesh: Mesh; count: number }> {
  const suspects = collapsedCells(mesh);
  if (suspects.length === 0) return { mesh, count: 0 };
  const { retypeCollapsed } = await import("../../ops/core/retype_collapsed.ts");
  const retyped = retypeCollapsed(mesh, suspects);
  const { vanished } = retyped;
  if (vanished.length === 0) return retyped;
  return retypeCollapsed(mesh, suspects.filter((cell) => positionOf(vanished, cell) < 0));
}
