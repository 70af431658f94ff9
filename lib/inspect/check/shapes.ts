/** Judges the shape of each cell of the highest dimension. */

import { placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { isFlat, measurer, sizeSigner } from "../../mesh/geometry/measure.ts";
import { findWindings } from "../../mesh/geometry/windings.ts";
import { listMembers, toMembers, unionOf } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { type Histogram, Tally } from "./histogram.ts";
import type { QualityLimits } from "./limits.ts";
import { BATCH, rater, type Ratings } from "./quality.ts";

/** Null where no cell has the measure. */
export interface CellQuality {
  readonly scaledJacobian: Histogram | null;
  readonly aspectRatio: Histogram | null;
}

/** Each list has cell numbers, ascending. */
export interface Shapes {
  readonly inverted: Int32Array;
  readonly degenerate: Int32Array;
  /** Cells that have an edge of no length, and still have a size. */
  readonly collapsed: Int32Array;
  /** Cells of positive size with a corner that is folded inward. */
  readonly concave: Int32Array;
  /** The number of cells of a plane mesh that run clockwise, as most in their region do. */
  readonly clockwise: number;
  /** The cells that are past the limits. */
  readonly distorted: Int32Array;
  readonly stretched: Int32Array;
  readonly quality: CellQuality;
}

/** A cell whose scaled Jacobian is above this is sound, and need not be measured. */
const SOUND = 1e-4;

/** `known` has the aspect ratio of each polyhedron that is known to be sound, and else 0. */
export function judgeShapes(
  mesh: Mesh,
  skipped: Uint8Array,
  limits: QualityLimits,
  known?: Float64Array,
): Shapes {
  const { scaledJacobian: least = -Infinity, aspectRatio: most = Infinity } = limits;
  const { xyz } = mesh.nodes;
  const top = topDimension(mesh);
  const lists = {
    inverted: new IntList(),
    degenerate: new IntList(),
    collapsed: new IntList(),
    concave: new IntList(),
    distorted: new IntList(),
    stretched: new IntList(),
  };
  const windings = top === 2 && isFlat(xyz) ? findWindings(mesh, skipped) : undefined;
  const jacobianTally = new Tally([0, 0.2, 0.4, 0.6, 0.8]);
  const aspectTally = new Tally([2, 5, 10, 100, 1000]);
  const ratings: Ratings = { jacobians: new Float64Array(BATCH), aspects: new Float64Array(BATCH) };
  const { jacobians, aspects } = ratings;

  for (const { block, start } of top > 0 ? placedBlocks(mesh, top) : []) {
    const [rate, signOf] = [rater(xyz, block, known?.subarray(start)), signer(xyz, block)];
    const judge = (i: number, cell: number): void => {
      if (known?.[cell]) return;
      const sign = signOf(cell - start) * (windings?.against[cell] ? -1 : 1);
      if (windings?.against[cell]) jacobians[i] = -Math.abs(jacobians[i]);
      if (sign === 0) lists.degenerate.push(cell);
      else if (sign < 0) lists.inverted.push(cell);
      else if (sign > 0 && aspects[i] === Infinity && top > 1) lists.collapsed.push(cell);
      else if (sign > 0 && jacobians[i] < -SOUND) lists.concave.push(cell);
    };
    for (let first = 0; first < block.count; first += BATCH) {
      const count = Math.min(BATCH, block.count - first);
      rate(first, count, ratings);
      for (let i = 0, cell = start + first; i < count; i++, cell++) {
        if (skipped[cell]) jacobians[i] = aspects[i] = NaN;
        else if (!(jacobians[i] > SOUND) || windings?.against[cell]) judge(i, cell);
        if (jacobians[i] < least) lists.distorted.push(cell);
        if (aspects[i] > most) lists.stretched.push(cell);
      }
      jacobianTally.addAll(jacobians, count);
      aspectTally.addAll(aspects, count);
    }
  }
  const degenerate = [lists.degenerate, facesOfNoSize(mesh, skipped)];
  return {
    inverted: lists.inverted.toArray(),
    degenerate: listMembers(unionOf(degenerate.map((list) => toMembers(list.toArray())))),
    collapsed: lists.collapsed.toArray(),
    concave: lists.concave.toArray(),
    distorted: lists.distorted.toArray(),
    stretched: lists.stretched.toArray(),
    clockwise: windings?.clockwise ?? 0,
    quality: { scaledJacobian: jacobianTally.histogram(), aspectRatio: aspectTally.histogram() },
  };
}

/** Returns a function from a cell to the sign of its size: 0 for none, NaN if it has no measure. */
function signer(xyz: Float64Array, block: CellBlock): (index: number) => number {
  const measure = measurer(xyz, block);
  const signOf = sizeSigner(xyz, block);
  return (index) => signOf(index, measure(index));
}

/** Boundary faces have no quality of their own, but one of no area breaks a solver too. */
function facesOfNoSize(mesh: Mesh, skipped: Uint8Array): IntList {
  const found = new IntList();
  const top = topDimension(mesh);
  for (const { block, start } of top > 1 ? placedBlocks(mesh, top - 1) : []) {
    const signOf = signer(mesh.nodes.xyz, block);
    for (let i = 0; i < block.count; i++) {
      if (!skipped[start + i] && signOf(i) === 0) found.push(start + i);
    }
  }
  return found;
}
