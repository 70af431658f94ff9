/** Finds the blocks that overlap, so that their nodes are not joined where they happen to meet. */

import { boundingBox, type Box } from "../../mesh/geometry/measure.ts";
import { axesOf, gridNodeCount, stridesOf } from "../../mesh/grids.ts";
import type { Grid, Mesh, Piece } from "../../mesh/model.ts";
import { type Point, pointsInside } from "./containment.ts";

interface Sample extends Point {
  readonly block: number;
}

/** Each block is tried at this many of its cells along each axis, the outermost among them. */
const SAMPLES_PER_AXIS = 7;

/** Where in its cell a sample is: off the centre, which in a regular grid lines up with edges. */
const SAMPLE_WEIGHTS = [0.4817, 0.5293, 0.4561];

/** For each block, those that it overlaps. */
export function findOverlaps(mesh: Mesh, grids: readonly Grid[]): Set<number>[] {
  const { nodes: { xyz }, dimension } = mesh;
  const overlaps = grids.map(() => new Set<number>());
  const full = [...grids.keys()].filter((block) => axesOf(grids[block].size).length === dimension);
  if (full.length < 2) return overlaps;
  const boxes = grids.map((grid) => {
    const { start, end } = nodesOf(grid);
    return boundingBox(xyz.subarray(3 * start, 3 * end)) as Box;
  });
  const samples: Sample[][] = [];
  for (const host of full) {
    const box = boxes[host];
    const near = full.filter((block) => block !== host && boxesMeet(boxes[block], box, dimension))
      .flatMap((block) =>
        (samples[block] ??= samplesOf(xyz, grids[block], block)).filter((one) => isIn(box, one))
      );
    const hits = pointsInside(xyz, grids[host], near);
    for (const block of new Set(hits.map((hit) => hit.block))) {
      // The sample of a thin warped cell may lie beyond its own block, in one that only abuts.
      const own = hits.filter((hit) => hit.block === block);
      if (pointsInside(xyz, grids[block], own).length === 0) continue;
      overlaps[host].add(block);
      overlaps[block].add(host);
    }
  }
  return overlaps;
}

function boxesMeet(a: Box, b: Box, dimension: number): boolean {
  for (let axis = 0; axis < dimension; axis++) {
    if (a[0][axis] >= b[1][axis] || b[0][axis] >= a[1][axis]) return false;
  }
  return true;
}

function isIn(box: Box, { x, y, z }: Point): boolean {
  const low = box[0], high = box[1];
  return x >= low[0] && x <= high[0] && y >= low[1] && y <= high[1] && z >= low[2] && z <= high[2];
}

/**
 * A piece for each block. One that overlaps an earlier block is separate, and those that follow it
 * share its piece while they do not overlap it, so the blocks of one body still join.
 */
export function piecesOf(grids: readonly Grid[], overlaps: readonly Set<number>[]): Piece[] {
  const pieces: Piece[] = [];
  const pieceOf: number[] = [];
  grids.forEach((grid, block) => {
    const rivals = [...overlaps[block]].filter((other) => other < block).map((one) => pieceOf[one]);
    const separate = rivals.some((piece) => !pieces[piece].separate);
    const last = pieces.length - 1;
    const { start, end } = nodesOf(grid);
    if (separate && pieces[last].separate && !rivals.includes(last)) {
      pieces[last] = { ...pieces[last], end };
    } else pieces.push(separate ? { start, end, separate } : { start, end });
    pieceOf.push(pieces.length - 1);
  });
  return pieces;
}

function nodesOf({ firstNode, size }: Grid): Piece {
  return { start: firstNode, end: firstNode + gridNodeCount(size) };
}

function samplesOf(xyz: Float64Array, { size, firstNode }: Grid, block: number): Sample[] {
  let origins = [firstNode];
  let corners = [{ step: 0, weight: 1 }];
  for (const axis of axesOf(size)) {
    const [stride, fraction, cells] = [stridesOf(size)[axis], SAMPLE_WEIGHTS[axis], size[axis] - 1];
    const count = Math.min(cells, SAMPLES_PER_AXIS);
    const chosen = Array.from(
      { length: count },
      (_, i) => i && Math.round(i * (cells - 1) / (count - 1)),
    );
    origins = origins.flatMap((origin) => chosen.map((cell) => origin + cell * stride));
    corners = corners.flatMap(({ step, weight }) => [
      { step, weight: weight * (1 - fraction) },
      { step: step + stride, weight: weight * fraction },
    ]);
  }
  return origins.map((origin) => {
    let x = 0, y = 0, z = 0;
    for (const { step, weight } of corners) {
      x += weight * xyz[3 * (origin + step)];
      y += weight * xyz[3 * (origin + step) + 1];
      z += weight * xyz[3 * (origin + step) + 2];
    }
    return { block, x, y, z };
  });
}
