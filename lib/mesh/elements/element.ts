/** The cells of a block as finite elements: a place in one is a weight for each of its nodes. */

import type { CellBlock } from "../model.ts";

/** The numbers that say where in its cell a point is. Only the cell's element knows their meaning. */
export const LOCAL_SIZE = 4;

/** How far past its cell's side a point is still in it, as a fraction of the cell. */
export const SLACK = 1e-10;

/** One cell is selected at a time, and every array is reused for the next. */
export abstract class Element {
  /** The selected cell's nodes are these many of the block's, from `start`. */
  start = 0;
  size = 0;
  isCurved = false;
  weights: Float64Array = new Float64Array(0);
  /** After `integrate`, three numbers a node: its share of a face's area vector, or a line's run. */
  vectors: Float64Array = new Float64Array(0);
  readonly local: Float64Array = new Float64Array(LOCAL_SIZE);
  /** The first node's place. `points` and `target` are measured from it, to keep their digits. */
  readonly origin: Float64Array = new Float64Array(3);
  readonly target: Float64Array = new Float64Array(3);
  /** What `combine` last gave. */
  readonly position: Float64Array = new Float64Array(3);
  points: Float64Array = new Float64Array(0);

  constructor(readonly nodes: CellBlock["nodes"], readonly xyz: Float64Array) {}

  /** Sets `start` and `size`, which is all that `weigh` needs. */
  abstract select(index: number): void;

  /** Sets `weights` for the place that `local` has from `at`. */
  abstract weigh(local: Float64Array, at: number): void;

  /** Whether the target is in the cell. If so, `local` has its place. */
  abstract contains(): boolean;

  /** After `contains`: true only if the place is so far from the sides that no neighbour has it. */
  isClearOfSides(): boolean {
    return false;
  }

  /**
   * A quick test that needs no `gather` and finds no place: true only if the cell has the point
   * `xyz[at]` clear of its sides. False says nothing.
   */
  surelyHolds(_xyz: Float64Array, _at: number): boolean {
    return false;
  }

  /** Sets `local` to the place in the cell that is nearest to the target. */
  abstract approach(): void;

  /** Sets each weight to the integral of its shape function, and returns the cell's measure. */
  abstract integrate(): number;

  /** Copies the places of the selected cell's nodes. */
  gather(): void {
    const { nodes, xyz, points, origin, start, size } = this;
    const first = 3 * nodes[start];
    const x = origin[0] = xyz[first],
      y = origin[1] = xyz[first + 1],
      z = origin[2] = xyz[first + 2];
    for (let k = 0, to = 0; k < size; k++, to += 3) {
      const from = 3 * nodes[start + k];
      points[to] = xyz[from] - x;
      points[to + 1] = xyz[from + 1] - y;
      points[to + 2] = xyz[from + 2] - z;
    }
  }

  aim(xyz: Float64Array, at: number): void {
    for (let axis = 0; axis < 3; axis++) this.target[axis] = xyz[at + axis] - this.origin[axis];
  }

  /** The sum of the nodes' places, each times its weight. */
  combine(weights: Float64Array = this.weights): Float64Array {
    const { points, size, position } = this;
    let x = 0, y = 0, z = 0;
    for (let k = 0, at = 0; k < size; k++, at += 3) {
      x += weights[k] * points[at];
      y += weights[k] * points[at + 1];
      z += weights[k] * points[at + 2];
    }
    position[0] = x, position[1] = y, position[2] = z;
    return position;
  }

  /** The square of the distance from the target to the place `local`, which `position` gets. */
  miss(): number {
    this.weigh(this.local, 0);
    const at = this.combine(), { target } = this;
    return (at[0] - target[0]) ** 2 + (at[1] - target[1]) ** 2 + (at[2] - target[2]) ** 2;
  }

  /** Sets weights that give a field's mean over the cell. With no measure, the nodes count alike. */
  weighMean(): void {
    const measure = this.integrate(), { weights, size } = this;
    const isFlat = !(measure > 1e-9 * sumOfMagnitudes(weights, size));
    for (let k = 0; k < size; k++) weights[k] = isFlat ? 1 / size : weights[k] / measure;
  }

  /** Sets `position` to the centre of mass. */
  findCentre(): Float64Array {
    this.weighMean();
    return this.combine();
  }

  /** Puts the centres of mass of a run of cells into `out`, from `at` on. */
  putCentres(from: number, to: number, out: Float64Array, at: number): void {
    for (let index = from; index < to; index++) {
      this.select(index);
      this.gather();
      const centre = this.findCentre(), { origin } = this;
      for (let axis = 0; axis < 3; axis++) out[at++] = origin[axis] + centre[axis];
    }
  }

  /** The square of a length like the cell's. */
  protected extent(): number {
    const { points } = this;
    let sum = 0;
    for (let at = 3 * this.size - 1; at > 2; at--) sum += points[at] * points[at];
    return sum / this.size;
  }

  protected makeRoom(size: number): void {
    this.size = size;
    if (size <= this.weights.length) return;
    this.weights = new Float64Array(2 * size);
    this.vectors = new Float64Array(6 * size);
    this.points = new Float64Array(6 * size);
  }

  /** Ends `integrate`. An inverted solid has the weights of a sound one. */
  protected unsignedTotal(): number {
    const { weights, size } = this;
    let total = 0;
    for (let k = 0; k < size; k++) total += weights[k];
    for (let k = 0; total < 0 && k < size; k++) weights[k] = -weights[k];
    return Math.abs(total);
  }
}

function sumOfMagnitudes(values: Float64Array, count: number): number {
  let sum = 0;
  for (let k = 0; k < count; k++) sum += Math.abs(values[k]);
  return sum;
}
