/**
 * The gradients of a field on cells, which make it linear in each cell. A gradient is limited so
 * that the cell stays within the values around it, except as far as those values lie on one plane.
 * So a linear field is exact up to the boundary, and a jump stays a jump.
 */

import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import type { Domain } from "./domain.ts";
import { GradientFit } from "./least_squares.ts";

/** A cell may not overshoot at all once the misfit is this many times smaller than its variation. */
const MISTRUST = 8;

/** A misfit below this fraction of the values is round-off. */
const ROUND_OFF = 1e-10;

/** For each fitted cell, `#notes` has the least and the greatest value around it, and its misfit. */
const NOTES = 3;

/** A misfit that no limiter has asked for yet. In a smooth field few do. */
const UNKNOWN = -1;

/** The geometry is worked out once, for the cells that are wanted and their neighbours. */
export class Gradients {
  /** For each cell, its row of `slopes`, or -1. */
  readonly rows: Int32Array;
  /** Three numbers a row. Those of the wanted cells are final after `update`. */
  readonly slopes: Float64Array;
  readonly #fit: GradientFit;
  readonly #cells = new IntList();
  readonly #wanted: number;
  /** Row `i` has the neighbours and coefficients from `#ends[i]` to `#ends[i + 1]`. */
  readonly #ends = new IntList();
  readonly #neighbours: IntList;
  readonly #notes: Float64Array;
  readonly #shares: Float64Array;
  /** For each wanted row, the `reach` of its fit. */
  readonly #reaches: Float64Array;
  #values: Float64Array = new Float64Array(0);
  #stride = 1;

  /** The lists may have repeats, and -1 for no cell. The work is done in their order. */
  constructor(readonly domain: Domain, wanted: readonly Int32Array[]) {
    const { ownerOf, owners: { faces }, cellCount } = domain.topology, cells = this.#cells;
    const rows = this.rows = new Int32Array(cellCount).fill(-1);
    for (const list of wanted) {
      inShortCalls(list.length, 1, (start, end) => this.#include(list, start, end));
    }
    const owners = faces.filter((face) => rows[face] >= 0).map((face) => ownerOf[face]);
    this.#include(owners, 0, owners.length);
    this.#wanted = cells.length;
    // A centre takes half as long in a run as on demand.
    if (2 * cells.length > cellCount) domain.putCentres(domain.centres);
    this.#fit = new GradientFit(domain, 7 * cells.length);
    this.#neighbours = this.#fit.cells;
    this.#reaches = new Float64Array(3 * this.#wanted);
    this.#ends.reserve(cells.length + 1);
    this.#ends.push(0);
    inShortCalls(this.#wanted, 1, (start, end) => this.#addRows(start, end));
    this.#include(this.#neighbours.data, 0, this.#neighbours.length);
    this.#addRows(this.#wanted, cells.length);
    this.slopes = new Float64Array(3 * cells.length);
    this.#shares = new Float64Array(this.#wanted);
    this.#notes = new Float64Array(NOTES * cells.length);
  }

  /** Sets `slopes` for one component of a field that has a row for every cell. */
  update(field: Float64Array, components: number, component: number): void {
    const values = this.#values = field.subarray(component), stride = this.#stride = components;
    const { rows, slopes } = this, cells = this.#cells.data;
    const notes = this.#notes, shares = this.#shares;
    const { owners: { faces }, ownerOf } = this.domain.topology;
    inShortCalls(this.#cells.length, 1, (start, end) => this.#fitRows(start, end));
    // A value on the boundary is one that the cell beside it may come up to.
    for (let i = 0; i < faces.length; i++) {
      const owner = ownerOf[faces[i]], value = values[faces[i] * stride];
      const at = owner < 0 ? -1 : NOTES * rows[owner];
      if (at >= 0 && value < notes[at]) notes[at] = value;
      if (at >= 0 && value > notes[at + 1]) notes[at + 1] = value;
    }
    inShortCalls(shares.length, 1, (start, end) => this.#limitRows(start, end));
    scaleRows(slopes, shares);
    for (let i = 0; i < faces.length; i++) {
      const row = rows[faces[i]];
      if (row >= 0 && row < this.#wanted) this.#followOwner(row, ownerOf[cells[row]]);
    }
  }

  /** Sets the component of the last `update` at a run of points. Each has a wanted cell, or -1. */
  read(cells: Int32Array, xyz: Float64Array, start: number, end: number, out: Float64Array): void {
    const { slopes, rows } = this, { centres } = this.domain;
    const values = this.#values, stride = this.#stride;
    for (let point = start | 0; point < end; point++) {
      const cell = cells[point];
      // Two stores, since V8 would put each value of a choice with NaN on the heap.
      if (cell < 0) out[point * stride] = NaN;
      else {
        out[point * stride] = values[cell * stride] +
          riseOf(slopes, 3 * rows[cell], centres, 3 * cell, xyz, 3 * point);
      }
    }
  }

  /** What a wanted cell's gradient adds to its value at the point `xyz[at]`. */
  rise(cell: number, xyz: Float64Array, at: number): number {
    return riseOf(this.slopes, 3 * this.rows[cell], this.domain.centres, 3 * cell, xyz, at);
  }

  #include(list: Int32Array, start: number, end: number): void {
    const { rows } = this, cells = this.#cells;
    for (let i = start | 0; i < end; i++) {
      if (list[i] >= 0 && rows[list[i]] < 0) rows[list[i]] = cells.length, cells.push(list[i]);
    }
  }

  #addRows(start: number, end: number): void {
    const reaches = this.#reaches, { reach } = this.#fit;
    for (let row = start | 0; row < end; row++) {
      this.#fit.fit(this.#cells.data[row]);
      for (let k = 0; row < this.#wanted && k < 3; k++) reaches[3 * row + k] = reach[k];
      this.#ends.push(this.#neighbours.length);
    }
  }

  #fitRows(start: number, end: number): void {
    const ends = this.#ends.data;
    for (let row = start | 0; row < end; row++) {
      if (!this.#solve(row, ends[row], ends[row + 1])) this.#refit(row);
    }
  }

  /** For a cell that has no value, or is at the edge of those that have. */
  #refit(row: number): void {
    const neighbours = this.#neighbours, { length } = neighbours, cell = this.#cells.data[row];
    const hasValue = (other: number) => Number.isFinite(this.#values[other * this.#stride]);
    let isSolved = false;
    if (hasValue(cell)) {
      this.#fit.fit(cell, hasValue);
      isSolved = this.#solve(row, length, neighbours.length);
      this.#noteMisfit(row, length, neighbours.length);
      neighbours.length = length;
    } else this.#misfit(row);
    if (!isSolved) this.slopes.fill(0, 3 * row, 3 * row + 3);
  }

  /** False if a value is missing. */
  #solve(row: number, start: number, end: number): boolean {
    const neighbours = this.#neighbours.data, { coefficients } = this.#fit;
    const values = this.#values, stride = this.#stride, notes = this.#notes, { slopes } = this;
    const own = values[this.#cells.data[row] * stride];
    let gx = 0, gy = 0, gz = 0, least = own, greatest = own;
    for (let k = start | 0, at = 3 * start; k < end; k++, at += 3) {
      const value = values[neighbours[k] * stride], step = value - own;
      gx += step * coefficients[at];
      gy += step * coefficients[at + 1];
      gz += step * coefficients[at + 2];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    slopes[3 * row] = gx, slopes[3 * row + 1] = gy, slopes[3 * row + 2] = gz;
    notes[NOTES * row] = least, notes[NOTES * row + 1] = greatest, notes[NOTES * row + 2] = UNKNOWN;
    return Number.isFinite(gx + gy + gz);
  }

  /** How far the values around a cell are from the plane of its gradient, before that is limited. */
  #misfit(row: number): number {
    if (this.#notes[NOTES * row + 2] === UNKNOWN) {
      this.#noteMisfit(row, this.#ends.data[row], this.#ends.data[row + 1]);
    }
    return this.#notes[NOTES * row + 2];
  }

  #noteMisfit(row: number, start: number, end: number): void {
    const neighbours = this.#neighbours.data;
    const values = this.#values, stride = this.#stride, { slopes } = this;
    const { centres } = this.domain, cell = this.#cells.data[row], own = values[cell * stride];
    const cx = centres[3 * cell], cy = centres[3 * cell + 1], cz = centres[3 * cell + 2];
    const gx = slopes[3 * row], gy = slopes[3 * row + 1], gz = slopes[3 * row + 2];
    let misfit = 0;
    for (let k = start; k < end; k++) {
      const other = neighbours[k];
      const off = Math.abs(
        values[other * stride] - own - gx * (centres[3 * other] - cx) -
          gy * (centres[3 * other + 1] - cy) - gz * (centres[3 * other + 2] - cz),
      );
      if (off > misfit) misfit = off;
    }
    this.#notes[NOTES * row + 2] = misfit;
  }

  /** Most cells stay within the values around them even at the corners of their box. */
  #limitRows(start: number, end: number): void {
    const { slopes } = this, notes = this.#notes, cells = this.#cells.data, shares = this.#shares;
    const values = this.#values, stride = this.#stride, reaches = this.#reaches;
    for (let row = start | 0; row < end; row++) {
      const own = values[cells[row] * stride], at = 3 * row;
      const most = Math.abs(slopes[at]) * reaches[at] + Math.abs(slopes[at + 1]) * reaches[at + 1] +
        Math.abs(slopes[at + 2]) * reaches[at + 2];
      const mayOvershoot = own + most > notes[NOTES * row + 1] || own - most < notes[NOTES * row];
      shares[row] = mayOvershoot ? this.#limit(row, own, most) : 1;
    }
  }

  /**
   * Barth and Jespersen's limiter, at a cell's corners: the share of its gradient that stays. No
   * corner is more than `most` from the cell's `own` value.
   */
  #limit(row: number, own: number, most: number): number {
    const { slopes, rows } = this, notes = this.#notes, neighbours = this.#neighbours.data;
    const start = this.#ends.data[row], end = this.#ends.data[row + 1];
    let least = notes[NOTES * row], greatest = notes[NOTES * row + 1];
    for (let k = start; k < end; k++) {
      const at = NOTES * rows[neighbours[k]], low = notes[at], high = notes[at + 1];
      if (!Number.isFinite(low)) continue;
      if (low < least) least = low;
      if (high > greatest) greatest = high;
    }
    if (greatest - own >= most && own - least >= most) return 1;
    const { xyz, centres, topology: { corners: { offsets, items } } } = this.domain;
    const cell = this.#cells.data[row];
    let up = 0, down = 0, top = 0;
    for (let k = offsets[cell], last = offsets[cell + 1]; k < last; k++) {
      const rise = riseOf(slopes, 3 * row, centres, 3 * cell, xyz, 3 * items[k]);
      if (rise > up) up = rise, top = 3 * items[k];
      if (-rise > down) down = -rise;
    }
    if (own + up <= greatest && own - down >= least) return 1;
    const x = xyz[top] - centres[3 * cell], y = xyz[top + 1] - centres[3 * cell + 1];
    const z = xyz[top + 2] - centres[3 * cell + 2];
    let misfit = this.#misfit(row);
    for (let k = start; k < end; k++) {
      const other = rows[neighbours[k]];
      if (!Number.isFinite(notes[NOTES * other])) continue;
      // A few cells may lie on a plane by chance, so their gradients must agree too.
      const rise = slopes[3 * other] * x + slopes[3 * other + 1] * y + slopes[3 * other + 2] * z;
      misfit = Math.max(misfit, this.#misfit(other), Math.abs(rise - up));
    }
    const bounded = Math.min(
      up > 0 ? (greatest - own) / up : 1,
      down > 0 ? (own - least) / down : 1,
    );
    const trusted = 1 - MISTRUST * misfit / Math.min(greatest - least, up + down);
    return Math.min(1, trusted > bounded ? trusted : bounded);
  }

  /** A patch of few faces cannot show a gradient, but may lie on the plane of the cell behind it. */
  #followOwner(row: number, owner: number): void {
    if (owner < 0) return;
    const values = this.#values, stride = this.#stride, base = values[owner * stride];
    for (let k = this.#ends.data[row], end = this.#ends.data[row + 1]; k <= end; k++) {
      const face = k < end ? this.#neighbours.data[k] : this.#cells.data[row];
      const rise = this.rise(owner, this.domain.centres, 3 * face);
      const off = Math.abs(base + rise - values[face * stride]);
      if (!(off <= ROUND_OFF * (Math.abs(base) + Math.abs(rise)))) return;
    }
    this.slopes.copyWithin(3 * row, 3 * this.rows[owner], 3 * this.rows[owner] + 3);
  }
}

function riseOf(
  slopes: Float64Array,
  row: number,
  centres: Float64Array,
  from: number,
  xyz: Float64Array,
  to: number,
): number {
  return slopes[row] * (xyz[to] - centres[from]) +
    slopes[row + 1] * (xyz[to + 1] - centres[from + 1]) +
    slopes[row + 2] * (xyz[to + 2] - centres[from + 2]);
}

function scaleRows(slopes: Float64Array, shares: Float64Array): void {
  for (let row = 0; row < shares.length; row++) {
    const share = shares[row], at = 3 * row;
    if (share !== 1) slopes[at] *= share, slopes[at + 1] *= share, slopes[at + 2] *= share;
  }
}
