/** Joins the edges of a 2D cell, given in any order, into the ring of its corners. */

import type { CellFaces } from "../../../mesh/topology/solids.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { addToList } from "../../../mesh/util/list_map.ts";

/**
 * A node's row: how many edges it has, the XOR of their far ends, and that of those that leave it.
 */
const DEGREE = 0, ENDS = 1, AHEAD = 2, ROW = 3;

export class EdgeRing {
  readonly corners: IntList = new IntList();
  /** All zero between two cells. */
  #rows = new Int32Array(0);

  /** Says whether the edges make exactly one ring. It runs the way that most of them do. */
  join({ nodes: { data: ends, length } }: CellFaces): boolean {
    for (let at = 0; at < length; at++) this.#makeRoom(ends[at]);
    const rows = this.#rows;
    for (let at = 0; at < length; at++) {
      const row = ROW * ends[at];
      rows[row + DEGREE]++;
      rows[row + ENDS] ^= ends[at ^ 1];
      if (at % 2 === 0) rows[row + AHEAD] ^= ends[at + 1] + 1;
    }
    const isRing = this.#walk(ends[0], ends[1], length / 2);
    for (let at = 0; at < length; at++) {
      const row = ROW * ends[at];
      rows[row + DEGREE] = rows[row + ENDS] = rows[row + AHEAD] = 0;
    }
    return isRing || this.#walkPinched(ends.subarray(0, length));
  }

  /** A ring may touch itself at a node. Then only the edges' directions tell the way on. */
  #walkPinched(ends: Int32Array): boolean {
    const ahead = new Map<number, number[]>();
    for (let at = 0; at < ends.length; at += 2) addToList(ahead, ends[at], ends[at + 1]);
    // Hierholzer's walk, which finds the corners last first.
    const path = [ends[0]], ring: number[] = [];
    for (let deadEnd = ends[0]; path.length > 0;) {
      const node = path[path.length - 1], next = ahead.get(node)?.pop();
      if (next === undefined) {
        if (node !== deadEnd) return false;
        ring.push(node);
        path.pop();
        deadEnd = path[path.length - 1];
      } else path.push(next);
    }
    this.corners.length = 0;
    for (const node of ring.slice(1).reverse()) this.corners.push(node);
    return 2 * this.corners.length === ends.length;
  }

  #walk(start: number, second: number, size: number): boolean {
    const rows = this.#rows, { corners } = this;
    let votes = 0;
    corners.length = 0;
    for (let node = start, next = second; corners.length === 0 || node !== start;) {
      if (rows[ROW * next + DEGREE] !== 2 || corners.length === size) return false;
      corners.push(node);
      // Where both edges of a node leave it, or neither does, they cancel.
      const after = rows[ROW * next + ENDS] ^ node;
      votes += +(rows[ROW * next + AHEAD] === after + 1) - +(rows[ROW * next + AHEAD] === node + 1);
      node = next;
      next = after;
    }
    if (votes < 0) corners.toArray().reverse();
    return corners.length === size;
  }

  #makeRoom(node: number): void {
    if (ROW * node < this.#rows.length) return;
    this.#rows = new Int32Array(ROW * Math.ceil(1.5 * (node + 1)));
  }
}
