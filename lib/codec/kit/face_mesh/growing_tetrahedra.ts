/**
 * Builds each tetrahedron in its final place as its faces come. Tetrahedral meshes are often in no
 * order, and then a slot for each would be far from the processor's cache.
 */

import { type CellPlaces, KIND_BITS, KIND_MASK, STANDARD } from "./cell_places.ts";
import { addSide, ALL_SIDES } from "./tetrahedra.ts";
import type { WaitingCells } from "./waiting_cells.ts";

const TETRA = STANDARD.findIndex(({ type }) => type === "tetra4");

/** Above a cell's kind is a bit for each side that it has, or this one if a face did not fit. */
const MISFIT = 16;

const SHIFT = KIND_BITS, MASK = KIND_MASK, WHOLE = ALL_SIDES;

export class GrowingTetrahedra {
  readonly count: number;
  readonly #starts: Int32Array;
  readonly #others: Int32Array;
  /** Keeps the compiler from dropping loads whose only use is to fill the cache. */
  #fetched = 0;

  /** A cell whose faces make no tetrahedron is handed over to `waiting`. */
  constructor(
    private readonly cells: CellPlaces,
    private readonly waiting: WaitingCells,
    mostFaces: number,
  ) {
    this.count = cells.totals[TETRA];
    this.#starts = new Int32Array(mostFaces);
    this.#others = new Int32Array(mostFaces);
  }

  /** Returns `cells` with -1 for each face that was taken, or nothing if all were. */
  add(
    offsets: Int32Array,
    nodes: Int32Array,
    cells: Int32Array,
    flipped: boolean,
  ): Int32Array | undefined {
    const starts = this.#starts.subarray(0, cells.length);
    findStarts(this.cells.places, cells, starts);
    this.#fetched ^= fetchAll(this.cells.fixedNodes, starts);
    const left = this.#addSides(offsets, nodes, cells, flipped ? 1 : 2);
    return left > 0 ? this.#others.subarray(0, cells.length) : undefined;
  }

  /** `second` is the corner that follows the first, going around inward. */
  #addSides(offsets: Int32Array, nodes: Int32Array, cells: Int32Array, second: 1 | 2): number {
    const { places, fixedNodes: out } = this.cells, starts = this.#starts, others = this.#others;
    let left = 0;
    for (let i = 0; i < cells.length; i++) {
      const cell = others[i] = cells[i], at = starts[i];
      if (cell < 0) continue;
      const state = ~places[cell << 1 | 1], sides = state >> SHIFT;
      if (at < 0 || state < 0 || (state & MASK) !== TETRA || sides === MISFIT) {
        left++;
        continue;
      }
      const start = offsets[i];
      const a = nodes[start], b = nodes[start + second], c = nodes[start + 3 - second];
      const side = addSide(out, at, sides, a, b, c);
      if (side < 0) {
        this.#handOver(cell, at, sides);
        left++;
        continue;
      }
      others[i] = -1;
      places[cell << 1 | 1] = ~(state | 1 << SHIFT + side);
      if ((sides | 1 << side) !== WHOLE) continue;
      // As in the other solids, the base is the face that came last.
      out[at + 3] ^= out[at] ^ out[at + 1] ^ out[at + 2] ^ a ^ b ^ c;
      out[at] = a, out[at + 1] = b, out[at + 2] = c;
    }
    return left;
  }

  #handOver(cell: number, at: number, sides: number): void {
    const { places, fixedNodes } = this.cells;
    const faces = STANDARD[TETRA].sides.filter((_, side) => sides >> side & 1);
    const nodes = Int32Array.from(faces.flat(), (corner) => fixedNodes[at + corner]);
    places[2 * cell + 1] = ~(TETRA | MISFIT << SHIFT);
    const cells = new Int32Array(faces.length).fill(cell);
    this.waiting.add(Int32Array.of(0, 3, 6, 9), nodes, cells, false);
  }
}

/** Where each cell's nodes start, or -1 where it is no standard cell or has a slot. */
function findStarts(places: Int32Array, cells: Int32Array, starts: Int32Array): void {
  for (let i = 0; i < cells.length; i++) {
    const place = cells[i] << 1;
    starts[i] = place >= 0 && places[place | 1] < 0 ? ~places[place] : -1;
  }
}

/** In so short a loop, the waits for scattered cells overlap. */
function fetchAll(nodes: Int32Array, starts: Int32Array): number {
  let fetched = 0;
  for (let i = 0; i < starts.length; i++) if (starts[i] >= 0) fetched ^= nodes[starts[i]];
  return fetched;
}
