/** Finds the blocks that overlap, so that their nodes are not joined where they happen to meet. */

import { axesOf, gridNodeCount, stridesOf } from "../../mesh/grids.ts";
import type { Grid, Mesh, Piece } from "../../mesh/model.ts";
import {
  type Bounds,
  emptyBounds,
  outlineBounds,
  type Point,
  pointsInside,
  widen,
} from "./containment.ts";

interface Sample extends Point {
  readonly block: number;
}

/** The points at which one block is tried. */
interface Samples {
  readonly xyz: Float64Array;
  readonly bounds: Bounds;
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
  const boxes = full.map((block) => outlineBounds(xyz, grids[block]));
  const samples: Samples[] = [];
  for (const [h, host] of full.entries()) {
    const near: Sample[] = [];
    for (const b of neighboursOf(h, boxes, dimension)) {
      addSamplesIn(boxes[h], samples[b] ??= samplesOf(xyz, grids[full[b]]), full[b], near);
    }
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

function neighboursOf(own: number, boxes: readonly Bounds[], dimension: number): number[] {
  const found: number[] = [];
  for (let other = 0; other < boxes.length; other++) {
    if (other !== own && boxesMeet(boxes[other], boxes[own], dimension)) found.push(other);
  }
  return found;
}

function boxesMeet(a: Bounds, b: Bounds, dimension: number): boolean {
  for (let axis = 0; axis < dimension; axis++) {
    if (a[axis] >= b[axis + 3] || b[axis] >= a[axis + 3]) return false;
  }
  return true;
}

function addSamplesIn(box: Bounds, { xyz, bounds }: Samples, block: number, list: Sample[]): void {
  for (let axis = 0; axis < 3; axis++) {
    if (bounds[axis] > box[axis + 3] || box[axis] > bounds[axis + 3]) return;
  }
  for (let at = 0; at < xyz.length; at += 3) {
    const x = xyz[at], y = xyz[at + 1], z = xyz[at + 2];
    if (x >= box[0] && x <= box[3] && y >= box[1] && y <= box[4] && z >= box[2] && z <= box[5]) {
      list.push({ block, x, y, z });
    }
  }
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

function samplesOf(xyz: Float64Array, { size, firstNode }: Grid): Samples {
  const strides = stridesOf(size);
  const [is, js, ks] = size.map((nodes, axis) => chosenCells(nodes - 1, strides[axis]));
  const [steps, weights] = [[0], [1]];
  for (const axis of axesOf(size)) {
    for (let c = 0, count = steps.length; c < count; c++) {
      steps.push(steps[c] + strides[axis]);
      weights.push(weights[c] * SAMPLE_WEIGHTS[axis]);
      weights[c] *= 1 - SAMPLE_WEIGHTS[axis];
    }
  }
  const out = new Float64Array(3 * is.length * js.length * ks.length);
  for (let k = 0, at = 0; k < ks.length; k++) {
    for (let j = 0; j < js.length; j++, at += 3 * is.length) {
      blendRow(xyz, firstNode + js[j] + ks[k], is, steps, weights, out, at);
    }
  }
  return { xyz: out, bounds: widen(emptyBounds(), out, 0, out.length / 3, 1) };
}

/** The steps to the cells that are tried along an axis. */
function chosenCells(cells: number, stride: number): number[] {
  const steps = [0], count = Math.min(cells, SAMPLES_PER_AXIS);
  for (let i = 1; i < count; i++) steps.push(stride * Math.round(i * (cells - 1) / (count - 1)));
  return steps;
}

/** Puts the weighted sum of each cell's corners into `out`, from `at`. */
function blendRow(
  xyz: Float64Array,
  first: number,
  cells: readonly number[],
  steps: readonly number[],
  weights: readonly number[],
  out: Float64Array,
  at: number,
): void {
  for (let i = 0; i < cells.length; i++) {
    let x = 0, y = 0, z = 0;
    for (let c = 0; c < steps.length; c++) {
      const corner = 3 * (first + cells[i] + steps[c]);
      x += weights[c] * xyz[corner];
      y += weights[c] * xyz[corner + 1];
      z += weights[c] * xyz[corner + 2];
    }
    out[at++] = x;
    out[at++] = y;
    out[at++] = z;
  }
}
