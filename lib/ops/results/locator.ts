/** Finds the cell that holds a point, or else the nearest place in any cell. */

import { LOCAL_SIZE, SLACK } from "../../mesh/elements/element.ts";
import { BoxTree, type BoxVisitor, putBox } from "../../mesh/geometry/box_tree.ts";
import { inShortCalls } from "../../mesh/util/short_calls.ts";
import type { Domain } from "./domain.ts";

/** How far a curved cell may bulge past its nodes, as a fraction of their extent. */
const BULGE = 0.25;

/** A cell is not tried unless it could be this much nearer, so that ties cost nothing. */
const NEARER = 1 - 1e-9;

export class Locator implements BoxVisitor {
  reach = 0;
  /** What the last search found: the cell or -1, the place in it and in space, and its distance. */
  cell = -1;
  readonly local: Float64Array = new Float64Array(LOCAL_SIZE);
  readonly position: Float64Array = new Float64Array(3);
  distance = 0;
  readonly #tree: BoxTree;
  readonly #target = new Float64Array(3);
  #wantsNearest = false;
  /** The box of the last find, the last step from one find to another, and whether it came twice. */
  #box = -1;
  #stride = 0;
  #isInStride = false;
  #isClear = false;

  constructor(readonly domain: Domain, readonly cells: Int32Array) {
    const boxes = new Float64Array(6 * cells.length);
    inShortCalls(cells.length, 1, (from, to) => {
      for (let i = from; i < to; i++) boxOf(domain, cells[i], boxes, 6 * i);
    });
    this.#tree = new BoxTree(boxes);
  }

  /** Whether a cell holds the point at `xyz[at]`, or comes within `distance` of it. */
  find(xyz: Float64Array, at: number, distance: number): boolean {
    this.#aim(xyz, at);
    if (!Number.isFinite(xyz[at] + xyz[at + 1] + xyz[at + 2])) return false;
    if (this.#isInStride && this.#isClear) {
      if (this.#guess(this.#box + this.#stride, xyz, at) || this.#guess(this.#box, xyz, at)) {
        return true;
      }
    }
    this.#tree.search(xyz, at, this);
    if (this.cell >= 0 || distance === 0) return this.cell >= 0;
    this.reach = distance * distance, this.#wantsNearest = true;
    this.#tree.search(xyz, at, this);
    return this.cell >= 0;
  }

  /** The cell that `find` would guess, if a quick test confirms it, or -1. It finds no place. */
  cellAhead(xyz: Float64Array, at: number): number {
    if (!this.#isInStride || !this.#isClear) return -1;
    const tree = this.#tree, ahead = this.#box + this.#stride;
    for (let box = ahead, tries = 0; tries < 2; box = this.#box, tries++) {
      if (!tree.holds(box, xyz, at)) continue;
      const cell = this.cells[box];
      if (!this.domain.select(cell).surelyHolds(xyz, at)) continue;
      tree.resumeAt(this.#box = box);
      return cell;
    }
    return -1;
  }

  /** As `find`, in one cell. */
  holds(cell: number, xyz: Float64Array, at: number): boolean {
    this.#aim(xyz, at);
    this.#try(cell);
    return this.cell >= 0;
  }

  visit(box: number): void {
    this.#try(this.cells[box]);
    if (this.#wantsNearest || this.cell < 0 || box === this.#box) return;
    this.#isInStride = box - this.#box === this.#stride;
    this.#stride = box - this.#box, this.#box = box;
  }

  /**
   * Along a row of an ordered mesh, the next point is in the same cell or one stride on. A point on
   * a side is left to the search, so that a guess never decides between two cells.
   */
  #guess(box: number, xyz: Float64Array, at: number): boolean {
    if (!this.#tree.holds(box, xyz, at)) return false;
    this.#try(this.cells[box]);
    if (this.cell >= 0 && this.#isClear) {
      this.#tree.resumeAt(this.#box = box);
      return true;
    }
    this.cell = -1, this.reach = 0;
    return false;
  }

  #aim(xyz: Float64Array, at: number): void {
    for (let axis = 0; axis < 3; axis++) this.position[axis] = this.#target[axis] = xyz[at + axis];
    this.cell = -1, this.distance = this.reach = 0, this.#wantsNearest = false;
  }

  #try(cell: number): void {
    const element = this.domain.load(cell);
    element.aim(this.#target, 0);
    if (this.#wantsNearest) {
      element.approach();
      const square = element.miss();
      if (!(square <= this.reach)) return;
      this.distance = Math.sqrt(square);
      this.reach = square > 0 ? square * NEARER : -1;
      for (let axis = 0; axis < 3; axis++) {
        this.position[axis] = element.origin[axis] + element.position[axis];
      }
    } else if (element.contains()) this.reach = -1, this.#isClear = element.isClearOfSides();
    else return;
    this.cell = cell;
    for (let k = 0; k < LOCAL_SIZE; k++) this.local[k] = element.local[k];
  }
}

function boxOf(domain: Domain, cell: number, boxes: Float64Array, to: number): void {
  const { nodes, xyz, start, size, isCurved } = domain.select(cell);
  putBox(xyz, nodes, start, start + size, boxes, to);
  const x0 = boxes[to], y0 = boxes[to + 1], z0 = boxes[to + 2];
  const x1 = boxes[to + 3], y1 = boxes[to + 4], z1 = boxes[to + 5];
  const margin = isCurved ? BULGE : 0, slack = SLACK * (x1 - x0 + (y1 - y0) + (z1 - z0));
  const x = margin * (x1 - x0) + slack, y = margin * (y1 - y0) + slack;
  const z = margin * (z1 - z0) + slack;
  boxes[to] = x0 - x, boxes[to + 1] = y0 - y, boxes[to + 2] = z0 - z;
  boxes[to + 3] = x1 + x, boxes[to + 4] = y1 + y, boxes[to + 5] = z1 + z;
}
