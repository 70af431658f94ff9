/**
 * The gradients of a field on cells, which make it linear in each cell. A gradient is limited so
 * that the cell stays within the values around it, except as far as those values lie on one plane.
 * So a linear field is exact up to the boundary, and a jump stays a jump.
 */

import { IntList } from "../../mesh/util/int_list.ts";
import type { Domain } from "./domain.ts";
import { GradientFit, withRoom } from "./least_squares.ts";

/** A cell may not overshoot at all once the misfit is this many times smaller than its variation. */
const MISTRUST = 8;

/** A misfit below this fraction of the values is round-off. */
const ROUND_OFF = 1e-10;

/** For each fitted cell, `#notes` has the least and the greatest value around it, and its misfit. */
const NOTES = 3;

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
  #coefficients: Float64Array;
  readonly #notes: Float64Array;
  readonly #shares: Float64Array;
  #values: Float64Array = new Float64Array(0);
  #stride = 1;

  /** The lists may have repeats, and -1 for no cell. The work is done in their order. */
  constructor(readonly domain: Domain, wanted: readonly Int32Array[]) {
    const { ownerOf, owners: { faces }, cellCount } = domain.topology, cells = this.#cells;
    const rows = this.rows = new Int32Array(cellCount).fill(-1);
    for (const list of wanted) this.#include(list, list.length);
    const owners = faces.filter((face) => rows[face] >= 0).map((face) => ownerOf[face]);
    this.#include(owners, owners.length);
    this.#wanted = cells.length;
    this.#fit = new GradientFit(domain);
    this.#neighbours = new IntList(7 * cells.length);
    this.#coefficients = new Float64Array(3 * this.#neighbours.data.length);
    this.#ends.push(0);
    for (let row = 0; row < cells.length; row++) this.#addRow(row);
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
    for (let row = 0; row < this.#cells.length; row++) this.#fitRow(row);
    // A value on the boundary is one that the cell beside it may come up to.
    for (let i = 0; i < faces.length; i++) {
      const owner = ownerOf[faces[i]], value = values[faces[i] * stride];
      const at = owner < 0 ? -1 : NOTES * rows[owner];
      if (at >= 0 && value < notes[at]) notes[at] = value;
      if (at >= 0 && value > notes[at + 1]) notes[at + 1] = value;
    }
    for (let row = 0; row < shares.length; row++) shares[row] = this.#limit(row);
    for (let at = 0; at < 3 * shares.length; at++) slopes[at] *= shares[at / 3 | 0];
    for (let i = 0; i < faces.length; i++) {
      const row = rows[faces[i]];
      if (row >= 0 && row < this.#wanted) this.#followOwner(row, ownerOf[cells[row]]);
    }
  }

  /** What a wanted cell's gradient adds to its value at the point `xyz[at]`. */
  rise(cell: number, xyz: Float64Array, at: number): number {
    const { slopes } = this, { centres } = this.domain, row = 3 * this.rows[cell];
    return slopes[row] * (xyz[at] - centres[3 * cell]) +
      slopes[row + 1] * (xyz[at + 1] - centres[3 * cell + 1]) +
      slopes[row + 2] * (xyz[at + 2] - centres[3 * cell + 2]);
  }

  #include(list: Int32Array, length: number): void {
    const { rows } = this, cells = this.#cells;
    for (let i = 0; i < length; i++) {
      if (list[i] >= 0 && rows[list[i]] < 0) rows[list[i]] = cells.length, cells.push(list[i]);
    }
  }

  #addRow(row: number): void {
    const fit = this.#fit, neighbours = this.#neighbours, start = 3 * neighbours.length;
    fit.fit(this.#cells.data[row]);
    const { length, data } = fit.cells;
    neighbours.pushAll(data, length);
    this.#ends.push(neighbours.length);
    const coefficients = this.#coefficients = withRoom(this.#coefficients, start + 3 * length);
    for (let k = 0; k < 3 * length; k++) coefficients[start + k] = fit.coefficients[k];
    if (row < this.#wanted) this.#include(data, length);
  }

  #fitRow(row: number): void {
    const ends = this.#ends.data, neighbours = this.#neighbours.data;
    if (this.#solve(row, neighbours, this.#coefficients, ends[row], ends[row + 1])) return;
    const cell = this.#cells.data[row];
    if (Number.isFinite(this.#values[cell * this.#stride])) this.#refit(row, cell);
    else this.slopes.fill(0, 3 * row, 3 * row + 3);
  }

  /** For a cell at the edge of those that have values. */
  #refit(row: number, cell: number): void {
    const fit = this.#fit;
    fit.fit(cell, (other) => Number.isFinite(this.#values[other * this.#stride]));
    if (this.#solve(row, fit.cells.data, fit.coefficients, 0, fit.cells.length)) return;
    this.slopes.fill(0, 3 * row, 3 * row + 3);
  }

  /** False if a value is missing. */
  #solve(
    row: number,
    neighbours: Int32Array,
    coefficients: Float64Array,
    start: number,
    end: number,
  ): boolean {
    const values = this.#values, stride = this.#stride, notes = this.#notes, { slopes } = this;
    const { centres } = this.domain, cell = this.#cells.data[row], own = values[cell * stride];
    const cx = centres[3 * cell], cy = centres[3 * cell + 1], cz = centres[3 * cell + 2];
    let gx = 0, gy = 0, gz = 0, least = own, greatest = own, misfit = 0;
    for (let k = start; k < end; k++) {
      const value = values[neighbours[k] * stride], step = value - own;
      gx += step * coefficients[3 * k];
      gy += step * coefficients[3 * k + 1];
      gz += step * coefficients[3 * k + 2];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    slopes[3 * row] = gx, slopes[3 * row + 1] = gy, slopes[3 * row + 2] = gz;
    for (let k = start; k < end; k++) {
      const other = neighbours[k];
      const off = Math.abs(
        values[other * stride] - own - gx * (centres[3 * other] - cx) -
          gy * (centres[3 * other + 1] - cy) - gz * (centres[3 * other + 2] - cz),
      );
      if (off > misfit) misfit = off;
    }
    notes[NOTES * row] = least, notes[NOTES * row + 1] = greatest, notes[NOTES * row + 2] = misfit;
    return Number.isFinite(gx + gy + gz);
  }

  /** Barth and Jespersen's limiter, at the cell's corners: the share of its gradient that stays. */
  #limit(row: number): number {
    const { slopes, rows } = this, notes = this.#notes, cell = this.#cells.data[row];
    const { xyz, centres, topology: { corners: { offsets, items } } } = this.domain;
    const gx = slopes[3 * row], gy = slopes[3 * row + 1], gz = slopes[3 * row + 2];
    const cx = centres[3 * cell], cy = centres[3 * cell + 1], cz = centres[3 * cell + 2];
    let up = 0, down = 0, top = 0;
    for (let k = offsets[cell], end = offsets[cell + 1]; k < end; k++) {
      const at = 3 * items[k];
      const rise = gx * (xyz[at] - cx) + gy * (xyz[at + 1] - cy) + gz * (xyz[at + 2] - cz);
      if (rise > up) up = rise, top = at;
      if (-rise > down) down = -rise;
    }
    const own = this.#values[cell * this.#stride];
    let least = notes[NOTES * row], greatest = notes[NOTES * row + 1];
    if (!(own + up > greatest || own - down < least)) return 1;
    const x = xyz[top] - cx, y = xyz[top + 1] - cy, z = xyz[top + 2] - cz;
    let misfit = notes[NOTES * row + 2];
    for (let k = this.#ends.data[row], end = this.#ends.data[row + 1]; k < end; k++) {
      const other = rows[this.#neighbours.data[k]], at = NOTES * other;
      if (!Number.isFinite(notes[at])) continue;
      if (notes[at] < least) least = notes[at];
      if (notes[at + 1] > greatest) greatest = notes[at + 1];
      // A few cells may lie on a plane by chance, so their gradients must agree too.
      const rise = slopes[3 * other] * x + slopes[3 * other + 1] * y + slopes[3 * other + 2] * z;
      misfit = Math.max(misfit, notes[at + 2], Math.abs(rise - up));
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
