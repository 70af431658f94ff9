/**
 * A cell as its faces bound it. Each face is a fan of triangles about the mean of its corners, and
 * a solid is the tetrahedra from its own mean to those triangles.
 */

import { areaVector } from "../geometry/measure.ts";
import { areaAlong, clipEars } from "../geometry/triangulate.ts";
import { SLACK } from "./element.ts";

/** Called with a face's range of corners and two that follow one another, all as positions. */
export type FanVisitor = (from: number, to: number, a: number, b: number) => void;

export class Facets {
  /** Face `f` has the corners from `offsets[f]` to `offsets[f + 1]`, which index `points`. */
  offsets: Int32Array = new Int32Array(2);
  corners: Int32Array = new Int32Array(0);
  faces = 0;
  points: Float64Array = new Float64Array(0);
  /** What `findNearest` found. */
  readonly nearest: Float64Array = new Float64Array(3);
  /** The triangle being visited: the middle of its face, two corners; and then the cell's middle. */
  readonly simplex: Float64Array = new Float64Array(12);
  readonly #normal = new Float64Array(3);
  readonly #shares = new Float64Array(3);
  #least = 0;

  /** Visits each triangle, with `simplex` set. */
  fan(visit: FanVisitor): void {
    const { offsets, corners } = this;
    this.#mean(0, offsets[this.faces], 9);
    for (let face = 0; face < this.faces; face++) {
      const from = offsets[face], to = offsets[face + 1];
      this.#mean(from, to, 0);
      for (let a = to - 1, b = from; b < to; a = b++) {
        this.#copy(corners[a], 3);
        this.#copy(corners[b], 6);
        visit(from, to, a, b);
      }
    }
  }

  /** Six times the signed volume of the tetrahedron `simplex`. */
  volume(): number {
    return determinant(this.simplex, this.simplex, 0, 3, 6);
  }

  /**
   * Whether a solid holds the point. `local` gets the tetrahedron that holds it best: its first
   * corner, and the weights of its face's middle and of its two corners.
   */
  holds(point: Float64Array, local: Float64Array): boolean {
    const { simplex } = this;
    let best = -Infinity, winding = 0;
    this.fan((_from, _to, a) => {
      const volume = this.volume();
      const middle = determinant(point, simplex, 0, 3, 6) / volume;
      const first = determinant(point, simplex, 0, 6, 0) / volume;
      const second = determinant(point, simplex, 0, 0, 3) / volume;
      const least = Math.min(middle, first, second, 1 - middle - first - second);
      // In a concave cell, inverted tetrahedra take back what the others cover outside it.
      if (least >= -SLACK) winding += Math.sign(volume) * (least > SLACK ? 2 : 1);
      if (!(least > best)) return;
      best = least;
      local[0] = a, local[1] = middle, local[2] = first, local[3] = second;
    });
    return winding !== 0;
  }

  /** Sets `local` as `holds` does, for a point on a lone face. */
  place(point: Float64Array, local: Float64Array): void {
    const shares = this.#shares;
    let best = -Infinity;
    local.fill(0);
    this.fan((_from, _to, a) => {
      const least = this.#project(point);
      if (!(least > best)) return;
      best = least;
      local[0] = a, local[1] = shares[0], local[2] = shares[1], local[3] = shares[2];
    });
  }

  /** Finds the nearest point of the faces, and returns the square of its distance. */
  findNearest(point: Float64Array): number {
    const { offsets, corners } = this;
    this.#least = Infinity;
    for (let face = 0; face < this.faces; face++) {
      const from = offsets[face], to = offsets[face + 1];
      const ears = this.#fanFolds(from, to) && clipEars(this.points, corners.subarray(from, to));
      for (let at = 0; ears && at < ears.length; at += 3) {
        for (let k = 0; k < 3; k++) this.#copy(ears[at + k], 3 * k);
        this.#tryTriangle(point);
      }
      for (let a = to - 1, b = from; !ears && b < to; a = b++) {
        this.#copy(corners[a], 3);
        this.#copy(corners[b], 6);
        this.#tryTriangle(point);
      }
    }
    return this.#least;
  }

  /** Whether a face is so concave that its fan leaves it. This also sets the face's middle. */
  #fanFolds(from: number, to: number): boolean {
    this.#mean(from, to, 0);
    if (to - from < 4) return false;
    const normal = areaVector(this.points, this.corners, from, to - from, this.#normal);
    for (let a = to - 1, b = from; b < to; a = b++) {
      this.#copy(this.corners[a], 3);
      this.#copy(this.corners[b], 6);
      if (areaAlong(this.simplex, normal, 0, 1, 2) < 0) return true;
    }
    return false;
  }

  #tryTriangle(point: Float64Array): void {
    const shares = this.#shares, s = this.simplex;
    if (this.#project(point) >= 0) return this.#tryShares(point);
    for (let a = 2, b = 0; b < 3; a = b++) {
      let along = 0, length = 0;
      for (let axis = 0; axis < 3; axis++) {
        const run = s[3 * b + axis] - s[3 * a + axis];
        along += run * (point[axis] - s[3 * a + axis]);
        length += run * run;
      }
      shares[3 - a - b] = 0;
      shares[b] = along <= 0 ? 0 : along >= length ? 1 : along / length;
      shares[a] = 1 - shares[b];
      this.#tryShares(point);
    }
  }

  #tryShares(point: Float64Array): void {
    const s = this.simplex, b = this.#shares[1], c = this.#shares[2];
    const x = s[0] + b * (s[3] - s[0]) + c * (s[6] - s[0]);
    const y = s[1] + b * (s[4] - s[1]) + c * (s[7] - s[1]);
    const z = s[2] + b * (s[5] - s[2]) + c * (s[8] - s[2]);
    const square = (x - point[0]) ** 2 + (y - point[1]) ** 2 + (z - point[2]) ** 2;
    if (!(square < this.#least)) return;
    this.#least = square;
    this.nearest[0] = x, this.nearest[1] = y, this.nearest[2] = z;
  }

  /** Sets the barycentric coordinates of the point's foot on the triangle, and returns the least. */
  #project(point: Float64Array): number {
    const s = this.simplex, shares = this.#shares;
    const ax = s[3] - s[0], ay = s[4] - s[1], az = s[5] - s[2];
    const bx = s[6] - s[0], by = s[7] - s[1], bz = s[8] - s[2];
    const x = point[0] - s[0], y = point[1] - s[1], z = point[2] - s[2];
    const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
    const square = nx * nx + ny * ny + nz * nz;
    shares[1] = ((y * bz - z * by) * nx + (z * bx - x * bz) * ny + (x * by - y * bx) * nz) / square;
    shares[2] = ((ay * z - az * y) * nx + (az * x - ax * z) * ny + (ax * y - ay * x) * nz) / square;
    shares[0] = 1 - shares[1] - shares[2];
    return Math.min(shares[0], shares[1], shares[2]);
  }

  #copy(corner: number, to: number): void {
    const { simplex, points } = this, from = 3 * corner;
    simplex[to] = points[from], simplex[to + 1] = points[from + 1];
    simplex[to + 2] = points[from + 2];
  }

  #mean(from: number, to: number, into: number): void {
    const { points, corners, simplex } = this;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let k = from; k < to; k++) sum += points[3 * corners[k] + axis];
      simplex[into + axis] = sum / (to - from);
    }
  }
}

/** Of the three vectors from the cell's middle to `point[p]`, `s[a]` and `s[b]`. */
function determinant(
  point: Float64Array,
  s: Float64Array,
  p: number,
  a: number,
  b: number,
): number {
  const x = s[9], y = s[10], z = s[11];
  const ax = s[a] - x, ay = s[a + 1] - y, az = s[a + 2] - z;
  const bx = s[b] - x, by = s[b + 1] - y, bz = s[b + 2] - z;
  return (point[p] - x) * (ay * bz - az * by) + (point[p + 1] - y) * (az * bx - ax * bz) +
    (point[p + 2] - z) * (ax * by - ay * bx);
}
