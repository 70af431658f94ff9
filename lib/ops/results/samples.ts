/** Points that have been located once, at which any step of any field can then be read. */

import { LOCAL_SIZE } from "../../mesh/elements/element.ts";
import type { Field } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import type { Domain } from "./domain.ts";
import { haveSameRow, isStepwise, placeOf } from "./field_values.ts";
import { Gradients } from "./gradients.ts";
import type { Locator } from "./locator.ts";
import type { Search } from "./search.ts";

/** A node with less weight than this is on another side of the cell, and need have no value. */
const NO_WEIGHT = 1e-7;

export class Samples {
  /** For each point, its cell or -1. */
  readonly cells: Int32Array;
  /** The boundary face that it lies on, or -1. */
  readonly faces: Int32Array;
  /** 1 for a point that no cell holds, whether or not it was given the nearest. */
  readonly isOutside: Uint8Array;
  /** The greatest distance of a point from the place that it was given. */
  farthest = 0;
  readonly #locals: Float64Array;
  /** The cells in the order of their finding, in which neighbours come close together. */
  readonly #found: IntList;
  #gradients: Gradients | undefined;

  /** A point that is given the nearest place is moved there. Fields on cells need no `locals`. */
  constructor(readonly domain: Domain, readonly points: Float64Array, needsLocals = true) {
    const count = points.length / 3;
    this.cells = new Int32Array(count).fill(-1);
    this.faces = new Int32Array(count).fill(-1);
    this.isOutside = new Uint8Array(count);
    this.#found = new IntList(count);
    this.#locals = new Float64Array(needsLocals ? LOCAL_SIZE * count : 0);
  }

  locate(point: number, search: Search, orNearest: boolean): void {
    const found = search.find(this.points, 3 * point, orNearest);
    if (found) this.take(point, found);
    if (found && found.distance <= search.tolerance) return;
    this.isOutside[point] = 1;
    if (found) this.farthest = Math.max(this.farthest, found.distance);
  }

  /** A quick try for a point that needs no `locals`, and may be the next in a row of them. */
  locateAhead(point: number, search: Search): boolean {
    const cell = search.layer(this.domain.topology.top).cellAhead(this.points, 3 * point);
    if (cell >= 0) this.#found.push(this.cells[point] = cell);
    return cell >= 0;
  }

  /** Lets a point that is on a boundary face take that face's value. */
  locateFace(point: number, search: Search): void {
    const { top } = this.domain.topology;
    if (top < 2 || this.isOutside[point]) return;
    const faces = search.layer(top - 1);
    if (faces.find(this.points, 3 * point, search.tolerance)) this.faces[point] = faces.cell;
  }

  take(point: number, { cell, local, position }: Locator): void {
    const locals = this.#locals;
    this.#found.push(this.cells[point] = cell);
    for (let axis = 0; axis < 3; axis++) this.points[3 * point + axis] = position[axis];
    for (let k = 0; locals.length > 0 && k < LOCAL_SIZE; k++) {
      locals[LOCAL_SIZE * point + k] = local[k];
    }
  }

  /** Puts a row for each point into `out`. `rows` is one step of the field, from `loadRows`. */
  read(field: Field, rows: Float64Array, gradient: boolean, out: Float64Array): Float64Array {
    if (placeOf(field) !== "cell") this.#readNodes(field, rows, out);
    else this.#readCells(field.components, rows, gradient && !isStepwise(field), out);
    return out;
  }

  #readNodes({ components, on, integer }: Field, rows: Float64Array, out: Float64Array): void {
    const { cells, domain } = this;
    for (let point = 0; point < cells.length; point++) {
      const to = point * components;
      for (let c = 0; c < components; c++) out[to + c] = NaN;
      if (cells[point] < 0) continue;
      const element = domain.select(cells[point]);
      element.weigh(this.#locals, LOCAL_SIZE * point);
      const { weights, nodes, start, size } = element;
      let heaviest = 0;
      for (let k = 1; k < size; k++) if (weights[k] > weights[heaviest]) heaviest = k;
      const first = on === "node" ? -1 : domain.firstRow;
      for (let c = 0; c < components; c++) {
        // Summing differences leaves a uniform field as it is, to the last digit.
        const base =
          rows[(first < 0 ? nodes[start + heaviest] : first + heaviest) * components + c];
        let sum = 0;
        for (let k = 0; !integer && k < size; k++) {
          const value = rows[(first < 0 ? nodes[start + k] : first + k) * components + c];
          const term = weights[k] * (value - base);
          if (!Number.isNaN(term) || Math.abs(weights[k]) > NO_WEIGHT) sum += term;
        }
        out[to + c] = base + sum;
      }
    }
  }

  #readCells(components: number, rows: Float64Array, isLinear: boolean, out: Float64Array): void {
    const { cells, faces, points } = this;
    const gradients = isLinear
      ? this.#gradients ??= new Gradients(this.domain, [this.#found.toArray(), cells, faces])
      : undefined;
    const donors = this.#donors(components, rows);
    for (let c = 0; c < components; c++) {
      const column = out.subarray(c);
      gradients?.update(rows, components, c);
      inShortCalls(donors.length, 1, (start, end) => {
        if (gradients) return gradients.read(donors, points, start, end, column);
        for (let point = start; point < end; point++) {
          column[point * components] = donors[point] < 0
            ? NaN
            : rows[donors[point] * components + c];
        }
      });
    }
  }

  /** For each point, the cell or the face whose value it takes. */
  #donors(components: number, rows: Float64Array): Int32Array {
    const { cells, faces } = this, donors = cells.slice();
    for (let point = 0; point < cells.length; point++) {
      const face = faces[point];
      if (face < 0 || Number.isNaN(rows[face * components])) continue;
      const owner = this.domain.topology.ownerOf[face];
      if (cells[point] < 0 || owner < 0 || !haveSameRow(rows, components, face, owner)) {
        donors[point] = face;
      }
    }
    return donors;
  }
}
