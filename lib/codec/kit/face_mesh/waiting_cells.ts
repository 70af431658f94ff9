/**
 * Holds the faces of each standard cell until it has them all. Its memory is then used again, so
 * a mesh that is well ordered needs little.
 */

import { CellFaces, findHexahedron } from "../../../mesh/topology/solids.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { type CellPlaces, checkCorners, CORNERS, KIND_MASK, STANDARD } from "./cell_places.ts";
import { EdgeRing } from "./edge_ring.ts";

/**
 * A cell's slot has its place in `fixedNodes` and then the nodes of its faces, which fill it from
 * the end. The bits of its state are: the room that is left, its kind, one for each node that
 * can start a face, and the sign.
 */
const ROOM = 31, KIND_SHIFT = 5, STARTS_SHIFT = 8, LONGEST_SLOT = 25;

/** Past this many values the slots jump to the most that they could need, to be copied only once. */
const FIRST_CAPACITY = 1 << 21;

const ROOMS = CORNERS, KINDS = KIND_MASK;
const HEXA = STANDARD.findIndex(({ type }) => type === "hexa8");

/** While a cell waits, its two `places` are its state and its slot. */
export class WaitingCells {
  /** Some cell has the count of faces of a standard cell but not its shape, and keeps its slot. */
  hasMisfits = false;
  readonly #places: Int32Array;
  readonly #fixedNodes: Int32Array;
  readonly #mostValues: number;
  readonly #slots: IntList;
  /** For each kind a free slot, which starts with the next; or -1. */
  readonly #free = new Int32Array(STANDARD.length).fill(-1);
  readonly #whole = new IntList();
  readonly #targets = new IntList();
  readonly #faces = new CellFaces();
  readonly #ring = new EdgeRing();

  constructor({ places, fixedNodes, totals }: CellPlaces) {
    this.#places = places;
    this.#fixedNodes = fixedNodes;
    this.#mostValues = ROOMS.reduce((sum, room, kind) => sum + (room + 1) * totals[kind], 0);
    this.#slots = new IntList(Math.min(this.#mostValues, FIRST_CAPACITY));
  }

  /** Gives face i to `cells[i]`, where that is a standard cell. */
  add(offsets: Int32Array, nodes: Int32Array, cells: Int32Array, flipped: boolean): void {
    const slots = this.#slots, toCome = this.#mostValues - slots.length;
    const needed = slots.length + Math.min(toCome, LONGEST_SLOT * cells.length);
    checkCorners(needed);
    if (needed > slots.data.length) slots.reserve(Math.min(toCome, 2 ** 29));
    this.#whole.reserve(cells.length);
    this.#targets.reserve(cells.length);
    const wholeCount = this.#findTargets(offsets, cells);
    copyFaces(offsets, nodes, flipped, this.#targets.data.subarray(0, cells.length), slots.data);
    this.#finish(wholeCount);
  }

  /** Of a cell that has all its faces and still has its slot. They are good until the next call. */
  facesOf(cell: number): CellFaces {
    const { data } = this.#slots, faces = this.#faces;
    const state = this.#places[2 * cell], slot = this.#places[2 * cell + 1];
    const room = ROOMS[state >> KIND_SHIFT & KINDS];
    const starts = (state & ~(1 << 31)) >> STARTS_SHIFT;
    faces.clear();
    for (let start = 0, end = 1; start < room; end++) {
      if (end < room && (starts >> end & 1) === 0) continue;
      faces.add(data, slot + 1 + start, slot + 1 + end);
      start = end;
    }
    return faces;
  }

  /**
   * Finds where each face goes, or -1. Lists in `#whole` the cells that the faces complete, and
   * returns their number.
   */
  #findTargets(offsets: Int32Array, cells: Int32Array): number {
    const places = this.#places, free = this.#free, { data } = this.#slots;
    const whole = this.#whole.data, targets = this.#targets.data;
    let top = this.#slots.length | 0, count = 0;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i], place = cell << 1;
      let state = cell < 0 ? 0 : places[place];
      if (state >= 0) {
        targets[i] = -1;
        continue;
      }
      let slot = places[place | 1];
      if (slot < 0) {
        const kind = ~slot & KINDS;
        slot = free[kind];
        if (slot < 0) slot = top, top = (top + 1 + ROOMS[kind]) | 0;
        else free[kind] = data[slot];
        data[slot] = ~state;
        places[place | 1] = slot;
        state = ROOMS[kind] | kind << KIND_SHIFT | 1 << 31;
      }
      state = (state - offsets[i + 1] + offsets[i]) | 0;
      const room = state & ROOM;
      places[place] = state | 1 << STARTS_SHIFT + room;
      targets[i] = (slot + 1 + room) | 0;
      if (room === 0) whole[count++] = cell;
    }
    this.#slots.length = top;
    return count;
  }

  #finish(count: number): void {
    const places = this.#places, free = this.#free, whole = this.#whole.data;
    const { data } = this.#slots, out = this.#fixedNodes;
    for (let i = 0; i < count; i++) {
      const cell = whole[i], place = cell << 1, slot = places[place | 1], to = data[slot];
      const kind = places[place] >> KIND_SHIFT & KINDS;
      const isFound = kind === HEXA && findHexahedron(data, slot + 1, out, to);
      if (!isFound && !this.#recognize(cell, kind, to)) continue;
      places[place] = ~to;
      places[place | 1] = ~kind;
      data[slot] = free[kind];
      free[kind] = slot;
    }
  }

  #recognize(cell: number, kind: number, to: number): boolean {
    const faces = this.facesOf(cell), { dimension, nodeCount } = STANDARD[kind];
    if (!(dimension === 2 ? this.#ring.join(faces) : faces.recognize())) {
      this.hasMisfits = true;
      return false;
    }
    const corners = dimension === 2 ? this.#ring.corners.data : faces.solid;
    for (let k = 0; k < nodeCount; k++) this.#fixedNodes[to + k] = corners[k];
    return true;
  }
}

/** Of edges, triangles and quads. A loop of its own lets the processor wait for many slots at once. */
function copyFaces(
  offsets: Int32Array,
  nodes: Int32Array,
  flipped: boolean,
  targets: Int32Array,
  out: Int32Array,
): void {
  const turn = flipped ? -1 : 0;
  for (let i = 0; i < targets.length; i++) {
    const to = targets[i];
    if (to < 0) continue;
    const start = offsets[i], last = (offsets[i + 1] - start - 1) | 0;
    if (last === 1) {
      out[to] = nodes[start - turn], out[to + 1] = nodes[start + 1 + turn];
      continue;
    }
    // Flipping swaps the second node with the last, which in a triangle is also the third.
    const swap = (last - 1) & turn;
    const a = nodes[start], b = nodes[(start + 1 + swap) | 0];
    const c = nodes[(start + 2) | 0], d = nodes[(start + last - swap) | 0];
    out[to] = a, out[(to + 1) | 0] = b, out[(to + 2) | 0] = c, out[(to + last) | 0] = d;
  }
}
