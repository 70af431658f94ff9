/** In a mesh that is numbered row by row, most cells have their neighbours at the same strides. */

import type { IntList } from "../../mesh/util/int_list.ts";
import type { Lists } from "./topology.ts";

/** Those of a hexahedron. */
const MOST_SIDES = 6;

/** Fewer cells in a row than this may have the same strides by chance. */
const RUN = 3;

/** A guess at the cells across a cell's sides, which is quicker to confirm than they are to find. */
export class Stencil {
  /** The strides of the cell that was last shown, and how many in a row have had them. */
  readonly #shown = new Int32Array(MOST_SIDES);
  #run = 0;
  readonly #strides = new Int32Array(MOST_SIDES);
  #sides = 0;
  #cornerCount = -1;
  #zone = -1;
  /** For each side, `#shared` corners: their place in the cell, and then in the neighbour. */
  readonly #places = new Int32Array(2 * 3 * MOST_SIDES);
  #shared = 0;

  constructor(readonly corners: Lists, readonly zones: Int32Array) {}

  /** Shows a cell with those from `first` on, which each have `dimension` or more of its corners. */
  learn(cell: number, dimension: number, { data, length }: IntList, first: number): void {
    const { offsets } = this.corners, shown = this.#shown;
    const count = offsets[cell + 1] - offsets[cell];
    const sides = dimension === 3 ? Math.ceil(count / 2) + 2 : count;
    // A cell that lacks a neighbour is no pattern for one that may have it.
    if (length - first !== sides || sides > MOST_SIDES) return;
    let isSame = true;
    for (let side = 0; side < sides; side++) {
      isSame &&= shown[side] === data[first + side] - cell;
      shown[side] = data[first + side] - cell;
    }
    this.#run = isSame ? this.#run + 1 : 1;
    if (this.#run < RUN) return;
    this.#run = 0;
    this.#strides.set(shown);
    this.#sides = sides, this.#shared = dimension;
    this.#cornerCount = count, this.#zone = this.zones[cell];
    for (let side = 0; side < sides; side++) this.#pairCorners(cell, side);
  }

  /** Adds the cell's neighbours to `out`, if it has one at each stride. */
  guess(cell: number, out: IntList): boolean {
    const { corners: { offsets, items }, zones } = this, places = this.#places, own = offsets[cell];
    const strides = this.#strides, sides = this.#sides, zone = this.#zone;
    if (offsets[cell + 1] - own !== this.#cornerCount || zones[cell] !== zone) return false;
    out.reserve(sides);
    const { data, length } = out, step = 2 * this.#shared;
    for (let side = 0, at = 0; side < sides; side++) {
      const other = data[length + side] = cell + strides[side];
      if (other < 0 || other >= zones.length || zones[other] !== zone) return false;
      const start = offsets[other], end = offsets[other + 1];
      for (const last = at + step; at < last; at += 2) {
        const theirs = start + places[at + 1];
        if (theirs >= end || items[own + places[at]] !== items[theirs]) return false;
      }
    }
    out.length += sides;
    return true;
  }

  #pairCorners(cell: number, side: number): void {
    const { offsets, items } = this.corners, places = this.#places;
    const other = cell + this.#strides[side], own = offsets[cell], start = offsets[other];
    const last = 2 * this.#shared * (side + 1), count = offsets[other + 1] - start;
    for (let k = 0, at = last - 2 * this.#shared; k < this.#cornerCount && at < last; k++) {
      let place = 0;
      while (place < count && items[start + place] !== items[own + k]) place++;
      if (place < count) places[at++] = k, places[at++] = place;
    }
  }
}
