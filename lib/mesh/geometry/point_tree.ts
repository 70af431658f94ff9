/** A k-d tree for finding the points near another, however unevenly they are spread. */

import { IntList } from "../util/int_list.ts";

const LEAF_SIZE = 8;

/** The radius of a point that no search finds. */
export const ABSENT = -1;

/** A subtree is skipped unless it could be this much nearer, so that near ties cost nothing. */
const NEARER = 0.99;

/**
 * Each point has a radius, and two are near if they are within the radius of both. A subtree knows
 * its bounding box and its largest radius, so many points at one place cost no more than one.
 */
export class PointTree {
  readonly #xyz: Float64Array;
  /** Subtree `k` has a range of these, and its halves are the subtrees `2k` and `2k + 1`. */
  readonly #points: Int32Array;
  /** In the order of `#points`. */
  readonly #radii: Float64Array;
  /** For each subtree its least x, y and z, and then its greatest. */
  readonly #boxes: Float64Array;
  readonly #largestRadii: Float64Array;
  /** The axis along which each subtree is split. */
  readonly #axes: Uint8Array;
  /** The current search: its x, y, z and radius. */
  readonly #query = new Float64Array(4);
  #nearest = -1;

  /** `points` lists the ones to hold, by their index in `xyz`. Those not finite are left out. */
  constructor(xyz: Float64Array, points: Int32Array, radiusOf: (point: number) => number) {
    this.#xyz = xyz;
    this.#points = points.filter((p) =>
      Number.isFinite(xyz[3 * p] + xyz[3 * p + 1] + xyz[3 * p + 2])
    );
    const { length } = this.#points;
    const subtrees = 2 * 2 ** Math.ceil(Math.log2(length / LEAF_SIZE + 1));
    this.#radii = new Float64Array(length);
    this.#boxes = new Float64Array(6 * subtrees);
    this.#largestRadii = new Float64Array(subtrees);
    this.#axes = new Uint8Array(subtrees);
    this.#build(1, 0, length);
    this.reset(radiusOf);
  }

  /** Gives every point a new radius, and puts back those that were removed. */
  reset(radiusOf: (point: number) => number): void {
    for (let i = 0; i < this.#radii.length; i++) this.#radii[i] = radiusOf(this.#points[i]);
    this.#gatherRadii(1, 0, this.#radii.length);
  }

  /** The nearest of the points near one of `xyz`, to a hundredth of the distance; or -1. */
  nearest(point: number, radius: number): number {
    this.#aim(point, radius);
    this.#nearest = -1;
    if (this.#mayBeNearer(1)) this.#findNearest(1, 0, this.#radii.length);
    return this.#nearest;
  }

  /**
   * Visits each point that a chain of near points leads to from a seed, and removes it from the
   * tree. `radiusOf` gives the radius to search around a point.
   */
  flood(
    seeds: Int32Array,
    radiusOf: (point: number) => number,
    visit: (point: number, seed: number) => void,
  ): void {
    const isReached = new Uint8Array(this.#xyz.length / 3);
    const reached = new IntList();
    for (const seed of seeds) {
      if (isReached[seed]) continue;
      reached.length = 0;
      this.#removeNear(seed, radiusOf(seed), reached);
      for (let i = 0; i < reached.length; i++) {
        const point = reached.data[i];
        isReached[point] = 1;
        if (point === seed) continue;
        visit(point, seed);
        this.#removeNear(point, radiusOf(point), reached);
      }
    }
  }

  #removeNear(point: number, radius: number, removed: IntList): void {
    this.#aim(point, radius);
    if (this.#mayBeNear(1)) this.#remove(1, 0, this.#radii.length, removed);
  }

  #aim(point: number, radius: number): void {
    for (let axis = 0; axis < 3; axis++) this.#query[axis] = this.#xyz[3 * point + axis];
    this.#query[3] = radius;
  }

  /** Boxes are tested only where the search forks, which is rare and the only place to gain. */
  #remove(tree: number, start: number, end: number, removed: IntList): void {
    const largest = this.#largestRadii, radius = this.#query[3];
    if (largest[tree] === ABSENT) return;
    if (end - start <= LEAF_SIZE) {
      const radii = this.#radii;
      for (let i = start; i < end; i++) {
        if (radii[i] === ABSENT || this.#distance(i) > Math.min(radius, radii[i])) continue;
        radii[i] = ABSENT;
        removed.push(this.#points[i]);
      }
      return this.#gatherRadii(tree, start, end);
    }
    const middle = (start + end) >>> 1, low = 2 * tree, high = low + 1;
    const inLow = this.#beyondLow(tree) <= radius, inHigh = this.#beforeHigh(tree) <= radius;
    if (inLow && (!inHigh || this.#mayBeNear(low))) this.#remove(low, start, middle, removed);
    if (inHigh && (!inLow || this.#mayBeNear(high))) this.#remove(high, middle, end, removed);
    largest[tree] = largest[low] > largest[high] ? largest[low] : largest[high];
  }

  /** The search's radius shrinks as points are found. */
  #findNearest(tree: number, start: number, end: number): void {
    const query = this.#query;
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) {
        if (this.#radii[i] === ABSENT) continue;
        const distance = this.#distance(i);
        if (distance > Math.min(query[3], this.#radii[i])) continue;
        query[3] = distance;
        this.#nearest = this.#points[i];
      }
      return;
    }
    const middle = (start + end) >>> 1, low = 2 * tree, high = low + 1;
    const toLow = this.#beyondLow(tree), toHigh = this.#beforeHigh(tree);
    const inLow = toLow <= query[3], inHigh = toHigh <= query[3];
    if (inLow && inHigh) {
      if (toLow <= toHigh && this.#mayBeNearer(low)) this.#findNearest(low, start, middle);
      if (this.#mayBeNearer(high)) this.#findNearest(high, middle, end);
      if (toLow > toHigh && this.#mayBeNearer(low)) this.#findNearest(low, start, middle);
    } else if (inLow) this.#findNearest(low, start, middle);
    else if (inHigh) this.#findNearest(high, middle, end);
  }

  /** How far the search's centre is past the lower half of a subtree, along its axis. */
  #beyondLow(tree: number): number {
    const axis = this.#axes[tree];
    return this.#query[axis] - this.#boxes[12 * tree + 3 + axis];
  }

  #beforeHigh(tree: number): number {
    const axis = this.#axes[tree];
    return this.#boxes[12 * tree + 6 + axis] - this.#query[axis];
  }

  #mayBeNear(tree: number): boolean {
    return this.#boxDistance(tree) <= Math.min(this.#query[3], this.#largestRadii[tree]);
  }

  #mayBeNearer(tree: number): boolean {
    const away = this.#boxDistance(tree), radius = this.#query[3];
    return away <= this.#largestRadii[tree] &&
      (this.#nearest < 0 ? away <= radius : away < NEARER * radius);
  }

  #distance(position: number): number {
    const xyz = this.#xyz, query = this.#query, at = 3 * this.#points[position];
    const x = xyz[at] - query[0], y = xyz[at + 1] - query[1], z = xyz[at + 2] - query[2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** NaN from a point that is not finite, which is then near nothing. */
  #boxDistance(tree: number): number {
    const boxes = this.#boxes, query = this.#query;
    let sum = 0;
    for (let axis = 0, at = 6 * tree; axis < 3; axis++, at++) {
      const below = boxes[at] - query[axis], above = query[axis] - boxes[at + 3];
      if (below > 0) sum += below * below;
      else if (!(above <= 0)) sum += above * above;
    }
    return Math.sqrt(sum);
  }

  #gatherRadii(tree: number, start: number, end: number): void {
    let largest = ABSENT;
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) if (this.#radii[i] > largest) largest = this.#radii[i];
    } else {
      const middle = (start + end) >>> 1;
      this.#gatherRadii(2 * tree, start, middle);
      this.#gatherRadii(2 * tree + 1, middle, end);
      largest = Math.max(this.#largestRadii[2 * tree], this.#largestRadii[2 * tree + 1]);
    }
    this.#largestRadii[tree] = largest;
  }

  #build(tree: number, start: number, end: number): void {
    const boxes = this.#boxes;
    if (end - start <= LEAF_SIZE) {
      for (let axis = 0; axis < 3; axis++) {
        let least = Infinity, greatest = -Infinity;
        for (let i = start; i < end; i++) {
          const value = this.#xyz[3 * this.#points[i] + axis];
          if (value < least) least = value;
          if (value > greatest) greatest = value;
        }
        boxes[6 * tree + axis] = least;
        boxes[6 * tree + axis + 3] = greatest;
      }
      return;
    }
    const middle = (start + end) >>> 1;
    this.#axes[tree] = this.#longestAxis(start, end);
    this.#select(start, end - 1, middle, this.#axes[tree]);
    this.#build(2 * tree, start, middle);
    this.#build(2 * tree + 1, middle, end);
    for (let axis = 0, at = 12 * tree; axis < 3; axis++, at++) {
      boxes[6 * tree + axis] = Math.min(boxes[at], boxes[at + 6]);
      boxes[6 * tree + axis + 3] = Math.max(boxes[at + 3], boxes[at + 9]);
    }
  }

  /** Judged on a sample, which is enough to choose well. */
  #longestAxis(start: number, end: number): number {
    const step = Math.ceil((end - start) / 64);
    let best = 0;
    let longest = -1;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let i = start; i < end; i += step) {
        const value = this.#xyz[3 * this.#points[i] + axis];
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
      if (greatest - least <= longest) continue;
      best = axis;
      longest = greatest - least;
    }
    return best;
  }

  /** Hoare's selection: puts at `target` the point that sorting along the axis would put there. */
  #select(low: number, high: number, target: number, axis: number): void {
    const xyz = this.#xyz;
    const points = this.#points;
    for (let round = 1; low < high; round++) {
      // A scattered pivot keeps the sorted runs of a mesh from making this quadratic.
      const pivot = xyz[3 * points[low + Math.floor((round * 0.618034 % 1) * (high - low))] + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (xyz[3 * points[i] + axis] < pivot) i++;
        while (xyz[3 * points[j] + axis] > pivot) j--;
        if (i > j) break;
        const swapped = points[i];
        points[i++] = points[j];
        points[j--] = swapped;
      }
      if (j < target) low = i;
      if (target < i) high = j;
    }
  }
}
