/** Chooses the quads that are cut about their centres, and not along a diagonal. */

import { blockFinder, cellCount, cellNodes, nodeOffset, placedBlocks } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { partsOf } from "../../mesh/groups.ts";
import { forEachMember, maskOf } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { type CornerVisitor, matchSides, sideFinder } from "../../mesh/topology/side_matches.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { mix } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { SimplexCutter } from "./cutter.ts";
import type { NodeClasses } from "./node_classes.ts";

/** A quad is flat if its corners leave its plane by less than this fraction of its size. */
const WARPED = 1e-5;

/** A diagonal across a warped side of the mesh, or of a part, would change the volume within. */
export function centreWarpedBounds(mesh: Mesh, { roots, centred }: NodeClasses): void {
  const partsAt = new Int32Array(cellCount(mesh));
  partsOf(mesh).forEach(({ dimension, members }, i) => {
    if (dimension === 3) forEachMember(members, (cell) => partsAt[cell] += mix(i + 1));
  });
  const [{ xyz }, normal, visitSide] = [mesh.nodes, new Float64Array(3), sideFinder(mesh)];
  const markIfWarped: CornerVisitor = (corners, size) => {
    if (size !== 4) return;
    areaVector(xyz, corners, 0, 4, normal);
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      height += normal[axis] * (xyz[3 * corners[1] + axis] - xyz[3 * corners[0] + axis]);
    }
    if (Math.abs(height) <= WARPED * Math.hypot(...normal) ** 1.5) return;
    for (let k = 0; k < 4; k++) centred[roots[corners[k]]] = 1;
  };
  const skipped = maskOf(
    placedBlocks(mesh, 3).filter(({ block }) => block.type.startsWith("tetra")),
    partsAt.length,
  );
  matchSides(mesh, 3, skipped, {
    outer: (cell, hash) => visitSide(cell, hash, markIfWarped),
    shared(cell, other, hash) {
      if (partsAt[cell] !== partsAt[other]) visitSide(cell, hash, markIfWarped);
    },
  });
}

/**
 * In a thin, warped cell, as in a boundary layer, the diagonals of opposite faces may cross. Faces
 * that are cut about their centres stay apart, but the cell beyond must then agree, and may fail in
 * turn.
 */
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
