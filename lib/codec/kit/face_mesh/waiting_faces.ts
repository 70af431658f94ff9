/** Faces that wait for the rest of their cells. */

import { type CellFaces, findHexahedron, findTetrahedron } from "../../../mesh/topology/solids.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { FaceList } from "./face_list.ts";

/**
 * Faces are filed by bins of cells, so that each cell finds its own within the processor's cache.
 */
const BIN_BITS = 12;
export const BIN_CELLS: number = 1 << BIN_BITS;
const IN_BIN = (1 << BIN_BITS) - 1;

const PAGE_VALUES = 1 << 10;

/**
 * A face's record: its cell, or in the open bin where that cell's record before it is; its size,
 * negative if it is yet to be flipped; and its nodes.
 */
const LINK = 0, SIZE = 1, NODES = 2;

export class WaitingFaces {
  /** The pages of records of each bin. Those of a bin that is opened are used again. */
  readonly #bins: IntList[][];
  readonly #freePages: IntList[] = [];
  readonly #open = new IntList();
  readonly #lastOfCell = new Int32Array(BIN_CELLS);
  readonly #starts = new Int32Array(6);
  #openNumber = -1;

  constructor(cellCount: number) {
    this.#bins = Array.from({ length: Math.ceil(cellCount / BIN_CELLS) }, () => []);
  }

  /** Gives face i to `cells[i]`, unless that is negative. */
  add({ offsets, nodes }: FaceList, cells: Int32Array, flipped: boolean): void {
    for (let i = 0; i < cells.length;) {
      if (cells[i] < 0) i++;
      else {
        const room = NODES + offsets[i + 1] - offsets[i];
        const page = this.#pageWithRoom(this.#bins[cells[i] >> BIN_BITS], room);
        i = fillPage(page, offsets, nodes, cells, i, flipped);
      }
    }
  }

  /** Cells must be taken in order, and no faces added to a bin once its first cell is taken. */
  take(cell: number, into: CellFaces): void {
    const last = this.#lastRecord(cell), { data } = this.#open;
    into.clear();
    for (let at = last; at >= 0; at = data[at + LINK]) {
      const size = data[at + SIZE];
      into.add(data, at + NODES, at + NODES + Math.abs(size), size < 0);
    }
  }

  /**
   * Puts the nodes of a plain tetrahedron or hexahedron into `solid`, and returns their number. Any
   * other cell gives 0, and is still to be taken.
   */
  takePlain(cell: number, solid: Int32Array): number {
    let at = this.#lastRecord(cell);
    if (at < 0) return 0;
    const { data } = this.#open, starts = this.#starts, size = data[at + SIZE];
    for (let face = 0, count = size === 3 ? 4 : 6; face < count; face++, at = data[at + LINK]) {
      if (at < 0 || data[at + SIZE] !== size) return 0;
      starts[face] = at + NODES;
    }
    if (at >= 0) return 0;
    if (size === 3) return findTetrahedron(data, starts, solid) ? 4 : 0;
    return size === 4 && findHexahedron(data, starts, solid) ? 8 : 0;
  }

  #lastRecord(cell: number): number {
    if (cell >> BIN_BITS !== this.#openNumber) this.#openBin(this.#openNumber = cell >> BIN_BITS);
    return this.#lastOfCell[cell & IN_BIN];
  }

  #pageWithRoom(pages: IntList[], room: number): IntList {
    if (pages.length > 0) {
      const last = pages[pages.length - 1];
      if (last.length + room <= last.data.length) return last;
    }
    const page = this.#freePages.pop() ?? new IntList(PAGE_VALUES);
    page.reserve(room);
    pages.push(page);
    return page;
  }

  #openBin(bin: number): void {
    const open = this.#open;
    open.length = 0;
    for (const page of this.#bins[bin].splice(0)) {
      open.reserve(page.length);
      open.data.set(page.toArray(), open.length);
      open.length += page.length;
      page.length = 0;
      this.#freePages.push(page);
    }
    linkRecords(open.data, open.length, this.#lastOfCell.fill(-1));
  }
}

/** Adds the faces from `i` on that are of one bin, while they fit. Returns the next. */
function fillPage(
  page: IntList,
  offsets: Int32Array,
  nodes: Int32Array,
  cells: Int32Array,
  i: number,
  flipped: boolean,
): number {
  const { data } = page, bin = cells[i] >> BIN_BITS, second = flipped ? 3 : 1;
  let at = page.length | 0;
  for (i |= 0; i < cells.length && cells[i] >> BIN_BITS === bin; i++) {
    const start = offsets[i], size = (offsets[i + 1] - start) | 0, to = (at + NODES) | 0;
    if (to + size > data.length) break;
    data[at + LINK] = cells[i];
    if (size === 4) {
      data[at + SIZE] = 4;
      data[to] = nodes[start], data[to + 1] = nodes[start + second];
      data[to + 2] = nodes[start + 2], data[to + 3] = nodes[start + 4 - second];
    } else if (size === 3) {
      data[at + SIZE] = 3;
      data[to] = nodes[start], data[to + 1] = nodes[start + (flipped ? 2 : 1)];
      data[to + 2] = nodes[start + (flipped ? 1 : 2)];
    } else {
      data[at + SIZE] = flipped ? -size : size;
      for (let k = 0; k < size; k++) data[to + k] = nodes[start + k];
    }
    at = (to + size) | 0;
  }
  page.length = at;
  return i;
}

function linkRecords(data: Int32Array, end: number, last: Int32Array): void {
  for (let at = 0; at < end; at = (at + NODES + Math.abs(data[at + SIZE])) | 0) {
    const cell = data[at + LINK] & IN_BIN;
    data[at + LINK] = last[cell];
    last[cell] = at;
  }
}
