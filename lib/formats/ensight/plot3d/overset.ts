/** Finds the blocks that overlap, so that their nodes are not joined where they happen to meet. */

import { axesOf, gridNodeCount, stridesOf, visitOutline } from "../../../mesh/grids.ts";
import { boundingBox, type Box } from "../../../mesh/measure.ts";
import { lowerBound } from "../../../mesh/members.ts";
import type { Grid, Mesh, Piece } from "../../../mesh/model.ts";

interface Sample {
  readonly block: number;
  readonly at: readonly number[];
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
  const meet = (a: readonly (readonly number[])[], b: Box) =>
    a[0][0] < b[1][0] && b[0][0] < a[1][0] && a[0][1] < b[1][1] && b[0][1] < a[1][1] &&
    (dimension === 2 || (a[0][2] < b[1][2] && b[0][2] < a[1][2]));

  // A warped thin cell's sample may lie beyond its own block's outline, in a neighbour that only
  // abuts. Keeping those inside their own block leaves none that is in two abutting blocks.
  const samples: Sample[][] = [];
  const samplesIn = (block: number) =>
    samples[block] ??= inside(xyz, grids[block], samplesOf(xyz, grids[block], block));
  for (const host of full) {
    const near = full.filter((block) => block !== host && meet(boxes[block], boxes[host]))
      .flatMap(samplesIn).filter(({ at }) => meet([at, at], boxes[host]));
    for (const { block } of inside(xyz, grids[host], near)) {
      overlaps[host].add(block);
      overlaps[block].add(host);
    }
  }
  return overlaps;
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
    const [stride, share, cells] = [stridesOf(size)[axis], SAMPLE_WEIGHTS[axis], size[axis] - 1];
    const count = Math.min(cells, SAMPLES_PER_AXIS);
    const chosen = Array.from(
      { length: count },
      (_, i) => i && Math.round(i * (cells - 1) / (count - 1)),
    );
    origins = origins.flatMap((origin) => chosen.map((cell) => origin + cell * stride));
    corners = corners.flatMap(({ step, weight }) => [
      { step, weight: weight * (1 - share) },
      { step: step + stride, weight: weight * share },
    ]);
  }
  const coordinate = (origin: number, axis: number) =>
    corners.reduce((sum, { step, weight }) => sum + weight * xyz[3 * (origin + step) + axis], 0);
  return origins.map((origin) => ({
    block,
    at: [0, 1, 2].map((axis) => coordinate(origin, axis)),
  }));
}

/** The samples from which a ray along x crosses the block's outline an odd number of times. */
function inside(xyz: Float64Array, grid: Grid, samples: readonly Sample[]): Sample[] {
  if (samples.length === 0) return [];
  const sorted = samples.toSorted((a, b) => a.at[1] - b.at[1]);
  const heights = Float64Array.from(sorted, ({ at }) => at[1]);
  const odd = new Uint8Array(sorted.length);
  visitOutline(grid, (corners) => {
    let [low, high, back, front] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let c = 0; c < corners.length; c++) {
      const y = xyz[3 * corners[c] + 1], z = xyz[3 * corners[c] + 2];
      low = Math.min(low, y);
      high = Math.max(high, y);
      back = Math.min(back, z);
      front = Math.max(front, z);
    }
    for (let i = lowerBound(heights, low); heights[i] < high; i++) {
      const { at } = sorted[i];
      if (corners.length === 2) odd[i] ^= +crossesEdge(xyz, corners, at);
      else if (at[2] >= back && at[2] <= front) odd[i] ^= quadCrossings(xyz, corners, at) & 1;
    }
  });
  return sorted.filter((_, i) => odd[i]);
}

/** The caller has checked that the edge spans the point's y. */
function crossesEdge(xyz: Float64Array, [a, b]: Int32Array, [x, y]: readonly number[]): boolean {
  const share = (y - xyz[3 * a + 1]) / (xyz[3 * b + 1] - xyz[3 * a + 1]);
  return xyz[3 * a] + share * (xyz[3 * b] - xyz[3 * a]) > x;
}

/** The quad is a fan about its centre, so two blocks agree on a warped face between them. */
function quadCrossings(xyz: Float64Array, corners: Int32Array, at: readonly number[]): number {
  const points = Array.from(corners, (node) => at.map((own, axis) => xyz[3 * node + axis] - own));
  const centre = at.map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / 4);
  const turn = (p: number[], q: number[]) => p[1] * q[2] - p[2] * q[1];
  return points.filter((a, c) => {
    const b = points[(c + 1) % 4];
    const [u, v, w] = [turn(b, centre), turn(centre, a), turn(a, b)];
    const isHit = (u > 0 && v > 0 && w > 0) || (u < 0 && v < 0 && w < 0);
    return isHit && (u * a[0] + v * b[0] + w * centre[0]) * u > 0;
  }).length;
}
