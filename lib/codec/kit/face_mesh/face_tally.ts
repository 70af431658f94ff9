/** Counts the faces of each cell, so that the cells' arrays can be sized before any face is stored. */

export class FaceTally {
  /**
   * Two numbers a cell: the nodes that its faces have together, and the faces. The second has its
   * sign bit set where a face is neither a triangle nor a quad.
   */
  readonly counts: Int32Array;
  /** One past the greatest cell that has a face. */
  end = 0;

  /** `mostCells` may be generous, since memory that is never touched costs nothing. */
  constructor(mostCells: number) {
    this.counts = new Int32Array(2 * mostCells);
  }

  /** Counts face i for `cells[i]`, unless that is negative. The caller checks the range. */
  add(offsets: Int32Array, cells: Int32Array): void {
    this.end = countFaces(this.counts, offsets, cells, this.end);
  }
}

function countFaces(
  counts: Int32Array,
  offsets: Int32Array,
  cells: Int32Array,
  end: number,
): number {
  end |= 0;
  for (let i = 0, length = cells.length | 0; i < length; i = (i + 1) | 0) {
    const cell = cells[i], size = (offsets[(i + 1) | 0] - offsets[i]) | 0;
    if (cell < 0) continue;
    if (cell >= end) end = (cell + 1) | 0;
    const at = cell << 1, isOther = ((size - 3) | (4 - size)) & 1 << 31;
    counts[at] = (counts[at] + size) | 0;
    counts[at | 1] = (counts[at | 1] + 1) | isOther;
  }
  return end;
}
