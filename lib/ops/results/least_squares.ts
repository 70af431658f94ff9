/** Fits a cell's gradient to the cells around it, by weighted least squares. */

import { IntList } from "../../mesh/util/int_list.ts";
import type { Domain } from "./domain.ts";
import { Stencil } from "./stencil.ts";
import {
  addIdentity,
  addNullDirection,
  inverseRoot,
  invertIfFull,
  pseudoInverse,
  rankOf,
} from "./symmetric.ts";
import type { Lists } from "./topology.ts";

/** A node of more cells than this is a pole, whose cells are mostly far from one another. */
const MOST_CELLS_AT_NODE = 200;

/** More corners than any two cells have in common. */
const ANY = 2 ** 30 - 1;

/** Eigenvalues, relative to the largest: one that is ample, and ones that are mere noise. */
const AMPLE = 0.02;
const NOISE_IN_SPACE = 1e-4;
const NOISE_ON_SURFACE = 1e-8;

/** Of the cell that is being fitted. */
const metric = new Float64Array(6), moments = new Float64Array(6), inverse = new Float64Array(6);

/**
 * The gradient is the sum, over `cells`, of a coefficient times the step in value. Distances are
 * measured in the cell's own proportions, so that a thin cell is fitted as well as a cube. No
 * gradient is given along a direction in which no cell lies.
 */
export class GradientFit {
  /** Each fit adds its own to the end. */
  readonly cells: IntList;
  /** Three numbers for each of `cells`. */
  coefficients: Float64Array;
  /** How far the corners of the last cell are from its centre along x, y and z. */
  readonly reach: Float64Array = new Float64Array(3);
  readonly #corners: Lists;
  readonly #cellsAtNodes: Lists;
  readonly #zones: Int32Array;
  /** The cells met so far, and for each cell of the mesh the number of corners it was met at. */
  readonly #met = new IntList();
  readonly #meetings: Int32Array;
  readonly #stencil: Stencil;
  #hasValue: ((cell: number) => boolean) | undefined;

  constructor(readonly domain: Domain, capacity: number) {
    const { topology } = domain;
    this.cells = new IntList(capacity);
    this.coefficients = new Float64Array(3 * capacity);
    this.#corners = topology.corners;
    this.#cellsAtNodes = topology.cellsAtNodes;
    this.#zones = topology.zones;
    this.#meetings = new Int32Array(topology.cellCount);
    this.#stencil = new Stencil(this.#corners, this.#zones);
  }

  fit(cell: number, hasValue?: (cell: number) => boolean): void {
    const { domain, cells } = this, start = cells.length;
    this.#hasValue = hasValue;
    domain.findCentre(cell);
    const dimension = domain.dimensionOf(cell);
    this.#setMetric(cell, dimension);
    moments[0] =
      moments[1] =
      moments[2] =
      moments[3] =
      moments[4] =
      moments[5] =
        0;
    // Those across its sides nearly always suffice.
    const isGuessed = !hasValue && this.#stencil.guess(cell, cells);
    if (!isGuessed) {
      this.#meet(cell);
      this.#choose(cell, 0, dimension, ANY);
      if (dimension === domain.mesh.dimension) this.#stencil.learn(cell, dimension, cells, start);
    }
    this.#weigh(cell, start);
    const isAmple = dimension === 3 && cells.length - start > 3 &&
      invertIfFull(moments, AMPLE, inverse);
    if (!isAmple) this.#complete(cell, dimension, start);
    const met = this.#met, meetings = this.#meetings;
    for (let i = 0, { data, length } = met; i < length; i++) meetings[data[i]] = 0;
    met.length = 0;
    this.#solve(start);
  }

  /** Adds the cells at its corners if those so far leave a direction in doubt, and sets `inverse`. */
  #complete(cell: number, dimension: number, start: number): void {
    const space = this.domain.mesh.dimension, { length } = this.cells;
    const noise = dimension === space ? NOISE_IN_SPACE : NOISE_ON_SURFACE;
    if (dimension < space || length - start <= dimension || rankOf(moments, AMPLE) < dimension) {
      if (this.#met.length === 0) this.#meet(cell);
      this.#choose(cell, 0, 0, dimension);
      this.#weigh(cell, length);
      const isFew = this.cells.length - start < 8;
      if (isFew && rankOf(moments, noise) < dimension) this.#tryNextRing(cell, noise);
    }
    pseudoInverse(moments, noise, inverse);
  }

  /** Turns the weighted steps that `#weigh` left into coefficients. */
  #solve(start: number): void {
    const out = this.coefficients, m = inverse, t = metric;
    const m0 = m[0], m1 = m[1], m2 = m[2], m3 = m[3], m4 = m[4], m5 = m[5];
    const t0 = t[0], t1 = t[1], t2 = t[2], t3 = t[3], t4 = t[4], t5 = t[5];
    for (let at = 3 * start, end = 3 * this.cells.length; at < end; at += 3) {
      const a = out[at], b = out[at + 1], c = out[at + 2];
      const x = m0 * a + m3 * b + m4 * c, y = m3 * a + m1 * b + m5 * c;
      const z = m4 * a + m5 * b + m2 * c;
      out[at] = t0 * x + t3 * y + t4 * z, out[at + 1] = t1 * y + t5 * z, out[at + 2] = t2 * z;
    }
  }

  /** The ring is kept only if it adds a direction, which in a layer one cell thick it cannot. */
  #tryNextRing(cell: number, noise: number): void {
    const met = this.#met, count = met.length, size = this.cells.length;
    const [before, rank] = [Array.from(moments), rankOf(moments, noise)];
    for (let i = 0; i < count; i++) this.#meet(met.data[i]);
    this.#choose(cell, count, 0, ANY);
    this.#weigh(cell, size);
    if (rankOf(moments, noise) > rank) return;
    moments.set(before);
    this.cells.length = size;
  }

  #meet(cell: number): void {
    const { offsets: ends, items: corners } = this.#corners,
      { offsets, items } = this.#cellsAtNodes;
    const zones = this.#zones, meetings = this.#meetings, zone = zones[cell], met = this.#met;
    const first = ends[cell], last = ends[cell + 1];
    met.reserve(Math.min(meetings.length, (last - first) * MOST_CELLS_AT_NODE));
    const { data } = met;
    let count = met.length | 0;
    for (let k = first; k < last; k++) {
      const node = corners[k], start = offsets[node], end = offsets[node + 1];
      if (end - start > MOST_CELLS_AT_NODE) continue;
      for (let at = start; at < end; at++) {
        const other = items[at], times = meetings[other];
        if (times === 0) {
          if (zones[other] !== zone) continue;
          data[count++] = other;
        }
        meetings[other] = (times + 1) | 0;
      }
    }
    met.length = count;
  }

  /** Adds those met, from the `first` on, at `least` corners or more and at fewer than `limit`. */
  #choose(cell: number, first: number, least: number, limit: number): void {
    const { cells } = this, { data: met, length } = this.#met, meetings = this.#meetings;
    const hasValue = this.#hasValue;
    cells.reserve(length);
    const { data } = cells;
    let count = cells.length | 0;
    for (let i = first | 0; i < length; i++) {
      const other = met[i], times = meetings[other];
      if (times < least || times >= limit || other === cell) continue;
      if (!hasValue || hasValue(other)) data[count++] = other;
    }
    cells.length = count;
  }

  /** Adds the steps to `cells`, from the `first` on, to the moments. One of no length is dropped. */
  #weigh(cell: number, first: number): void {
    const { domain, cells } = this, { centres } = domain, { data, length } = cells;
    const t = metric, m = moments;
    const t0 = t[0], t1 = t[1], t2 = t[2], t3 = t[3], t4 = t[4], t5 = t[5];
    const out = this.coefficients = withRoom(this.coefficients, 3 * length);
    const cx = centres[3 * cell], cy = centres[3 * cell + 1], cz = centres[3 * cell + 2];
    let count = first | 0, xx = m[0], yy = m[1], zz = m[2], xy = m[3], xz = m[4], yz = m[5];
    for (let i = first | 0; i < length; i++) {
      const other = data[i];
      const at = 3 * other, to = 3 * count;
      if (Number.isNaN(centres[at])) domain.findCentre(other);
      const dx = centres[at] - cx, dy = centres[at + 1] - cy, dz = centres[at + 2] - cz;
      const x = t0 * dx, y = t3 * dx + t1 * dy, z = t4 * dx + t5 * dy + t2 * dz;
      const weight = 1 / (x * x + y * y + z * z);
      if (!(weight < 1e12)) continue;
      const wx = out[to] = weight * x, wy = out[to + 1] = weight * y, wz = out[to + 2] = weight * z;
      xx += wx * x, yy += wy * y, zz += wz * z, xy += wx * y, xz += wx * z, yz += wy * z;
      data[count++] = other;
    }
    cells.length = count;
    m[0] = xx, m[1] = yy, m[2] = zz, m[3] = xy, m[4] = xz, m[5] = yz;
  }

  /** The map that makes the cell about as long as it is wide. Faces and lines are given a thickness. */
  #setMetric(cell: number, dimension: number): void {
    const { xyz, centres } = this.domain, { offsets, items } = this.#corners, m = metric;
    let xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0, rx = 0, ry = 0, rz = 0;
    const cx = centres[3 * cell], cy = centres[3 * cell + 1], cz = centres[3 * cell + 2];
    for (let k = offsets[cell], end = offsets[cell + 1]; k < end; k++) {
      const at = 3 * items[k], x = xyz[at] - cx, y = xyz[at + 1] - cy, z = xyz[at + 2] - cz;
      xx += x * x, yy += y * y, zz += z * z, xy += x * y, xz += x * z, yz += y * z;
      if (Math.abs(x) > rx) rx = Math.abs(x);
      if (Math.abs(y) > ry) ry = Math.abs(y);
      if (Math.abs(z) > rz) rz = Math.abs(z);
    }
    this.reach[0] = rx, this.reach[1] = ry, this.reach[2] = rz;
    m[0] = xx, m[1] = yy, m[2] = zz, m[3] = xy, m[4] = xz, m[5] = yz;
    if (dimension === 2) addNullDirection(m);
    addIdentity(m, (xx + yy + zz) * (dimension < 2 ? 1 : 1e-14));
    inverseRoot(m);
  }
}

/** The array, or a copy that is at least this long. */
function withRoom(array: Float64Array, length: number): Float64Array {
  if (length <= array.length) return array;
  const larger = new Float64Array(2 * length);
  larger.set(array);
  return larger;
}
