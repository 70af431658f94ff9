/** Faces that wait for the rest of their cells. */

import type { CellFaces } from "../../../mesh/topology/solids.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import type { FaceList } from "./face_list.ts";

/**
 * Faces are filed by bins of cells, so that each cell finds its own within the processor's cache.
 */
const BIN_BITS = 12;
export const BIN_CELLS: number = 1 << BIN_BITS;

const PAGE_VALUES = 1 << 10;

/**
 * A face's record: its cell, or in the open bin where that cell's record before it is; its size,
 * negative if it is flipped; and its nodes.
 */
const LINK = 0, SIZE = 1, NODES = 2;

export class WaitingFaces {
  /** The pages of records of each bin. Those of a bin that is opened are used again. */
  readonly #bins: IntList[][];
  readonly #freePages: IntList[] = [];
  readonly #open = new IntList();
  readonly #lastOfCell = new Int32Array(BIN_CELLS);

  constructor(cellCount: number) {
    this.#bins = Array.from({ length: Math.ceil(cellCount / BIN_CELLS) }, () => []);
  }

  /** Gives face i to `cells[i]`, unless that is negative. */
  add({ offsets, nodes }: FaceList, cells: Int32Array, flipped: boolean): void {
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] < 0) continue;
      const size = offsets[i + 1] - offsets[i];
      const page = this.#pageWithRoom(this.#bins[cells[i] >> BIN_BITS], NODES + size);
      const { data, length: at } = page;
      data[at + LINK] = cells[i];
      data[at + SIZE] = flipped ? -size : size;
      for (let k = 0; k < size; k++) data[at + NODES + k] = nodes[offsets[i] + k];
      page.length += NODES + size;
    }
  }

  /** Cells must be taken in order, and no faces added to a bin once its first cell is taken. */
  take(cell: number, into: CellFaces): void {
    if (cell % BIN_CELLS === 0) this.#openBin(cell >> BIN_BITS);
    const { data } = this.#open;
    into.clear();
    for (let at = this.#lastOfCell[cell % BIN_CELLS]; at >= 0; at = data[at + LINK]) {
      const size = data[at + SIZE];
      into.add(data, at + NODES, at + NODES + Math.abs(size), size < 0);
    }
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
    const { data } = open;
    const last = this.#lastOfCell.fill(-1);
    for (let at = 0; at < open.length; at += NODES + Math.abs(data[at + SIZE])) {
      const cell = data[at + LINK] % BIN_CELLS;
      data[at + LINK] = last[cell];
      last[cell] = at;
    }
  }
}
