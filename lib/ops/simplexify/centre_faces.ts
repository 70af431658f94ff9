/**
 * In a thin, warped cell, as in a boundary layer, the diagonals of opposite faces may cross. Faces
 * that are cut about their centres stay apart, but the cell beyond must then agree.
 */

import { blockFinder, cellCount, cellNodes, nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { SimplexCutter } from "./cutter.ts";
import type { NodeClasses } from "./node_classes.ts";

/** Marks the corners of the cells that failed, and of those that fail in turn, as `centred`. */
export function centreFaces(mesh: Mesh, classes: NodeClasses, failed: Int32Array): void {
  const { roots, centred } = classes;
  const { latest, earlier, cells } = solidsByClass(mesh, roots);
  const [trial, blockOf] = [new SimplexCutter(mesh, classes), blockFinder(mesh)];
  const walkers = new Map(placedBlocks(mesh, 3).map(({ block }) => [block, new SideWalker(block)]));
  const [waiting, pieces] = [new IntList(), new IntList()];
  const isWaiting = new Uint8Array(cellCount(mesh));
  const mark = (nodes: Int32Array): void => {
    for (const node of nodes) {
      if (centred[roots[node]] === 1) continue;
      centred[roots[node]] = 1;
      for (let use = latest[roots[node]]; use >= 0; use = earlier[use]) {
        if (isWaiting[cells[use]] === 0) waiting.push(cells[use]);
        isWaiting[cells[use]] = 1;
      }
    }
  };
  for (const cell of failed) mark(cellNodes(blockOf(cell).block, cell - blockOf(cell).start));
  for (let at = 0; at < waiting.length; at++) {
    const cell = waiting.data[at];
    isWaiting[cell] = 0;
    const { block, start } = blockOf(cell);
    const nodes = cellNodes(block, cell - start);
    if (nodes.every((node) => centred[roots[node]] === 1)) continue;
    pieces.length = 0;
    if (trial.solid(walkers.get(block) as SideWalker, cell - start, pieces) !== "sound") {
      mark(nodes);
    }
  }
}

/** Each class has a chain of its uses, from `latest` through `earlier`, and each use a cell. */
function solidsByClass(
  mesh: Mesh,
  roots: Int32Array,
): Record<"latest" | "earlier" | "cells", Int32Array> {
  const latest = new Int32Array(roots.length).fill(-1);
  const [earlier, cells] = [new IntList(), new IntList()];
  for (const { block, start } of placedBlocks(mesh, 3)) {
    if (block.type === "tetra4") continue;
    for (let i = 0, at = 0; i < block.count; i++) {
      for (const end = nodeOffset(block, i + 1); at < end; at++) {
        const root = roots[block.nodes[at]];
        if (latest[root] >= 0 && cells.data[latest[root]] === start + i) continue;
        earlier.push(latest[root]);
        latest[root] = cells.length;
        cells.push(start + i);
      }
    }
  }
  return { latest, earlier: earlier.toArray(), cells: cells.toArray() };
}
