/** A k-d tree for finding the points near a place, however unevenly they are spread. */

const LEAF_SIZE = 8;

export class PointTree {
  readonly #xyz: Float64Array;
  /** Each range is split at its middle point, along the axis noted at that position. */
  readonly #points: Int32Array;
  readonly #axes: Uint8Array;

  /** `points` lists the ones to hold, by their index in `xyz`. Those not finite are left out. */
  constructor(xyz: Float64Array, points: Int32Array) {
    this.#xyz = xyz;
    this.#points = points.filter((p) =>
      Number.isFinite(xyz[3 * p] + xyz[3 * p + 1] + xyz[3 * p + 2])
    );
    this.#axes = new Uint8Array(points.length);
    this.#build(0, this.#points.length);
  }

  /** Visits each point within `radius` of a place, with its distance. */
  within(
    x: number,
    y: number,
    z: number,
    radius: number,
    visit: (point: number, distance: number) => void,
  ): void {
    this.#search(0, this.#points.length, [x, y, z], radius, visit);
  }

  #search(
    start: number,
    end: number,
    place: number[],
    radius: number,
    visit: (point: number, distance: number) => void,
  ): void {
    const xyz = this.#xyz;
    const isLeaf = end - start <= LEAF_SIZE;
    const middle = (start + end) >>> 1;
    for (let i = isLeaf ? start : middle; i < (isLeaf ? end : middle + 1); i++) {
      const at = 3 * this.#points[i];
      const distance = Math.sqrt(
        (xyz[at] - place[0]) ** 2 + (xyz[at + 1] - place[1]) ** 2 + (xyz[at + 2] - place[2]) ** 2,
      );
      if (distance <= radius) visit(this.#points[i], distance);
    }
    if (isLeaf) return;
    const axis = this.#axes[middle];
    const beyond = place[axis] - xyz[3 * this.#points[middle] + axis];
    if (beyond <= radius) this.#search(start, middle, place, radius, visit);
    if (beyond >= -radius) this.#search(middle + 1, end, place, radius, visit);
  }

  #build(start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >>> 1;
    const axis = this.#axes[middle] = this.#longestAxis(start, end);
    this.#select(start, end - 1, middle, axis);
    this.#build(start, middle);
    this.#build(middle + 1, end);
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
      if (greatest - least > longest) [best, longest] = [axis, greatest - least];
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
