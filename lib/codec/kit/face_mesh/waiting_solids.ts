/**
 * Holds the faces of each standard solid until it has them all. Its memory is then used again, so
 * a mesh that is well ordered needs little.
 */

import { CellFaces, findHexahedron, findTetrahedron } from "../../../mesh/topology/solids.ts";
import { IntList } from "../../../mesh/util/int_list.ts";
import { type CellPlaces, checkCorners, CORNERS, SOLIDS } from "./cell_places.ts";

/**
 * A solid's slot has a header and then the nodes of its faces, which fill it from the end. The
 * header's bits are: the room that is left, the kind, and one for each node that starts a face.
 */
const ROOM = 31, KIND_SHIFT = 5, KINDS = 3, STARTS_SHIFT = 8, LONGEST_SLOT = 25;

/** Past this many values the slots jump to the most that they could need, to be copied only once. */
const FIRST_CAPACITY = 1 << 21;

const ROOMS = CORNERS;
const TETRA = SOLIDS.findIndex(({ type }) => type === "tetra4");
const HEXA = SOLIDS.findIndex(({ type }) => type === "hexa8");

/** While a solid has a slot, that stands in the place of its kind. */
export class WaitingSolids {
  /** Some cell has the count of faces of a standard solid but not its shape, and keeps its slot. */
  hasMisfits = false;
  readonly #places: Int32Array;
  readonly #solidNodes: Int32Array;
  readonly #mostValues: number;
  readonly #slots: IntList;
  /** For each kind a free slot, whose header has the next; or -1. */
  readonly #free = new Int32Array(SOLIDS.length).fill(-1);
  readonly #whole = new IntList();
  readonly #faces = new CellFaces();

  constructor({ places, solidNodes, totals }: CellPlaces) {
    this.#places = places;
    this.#solidNodes = solidNodes;
    this.#mostValues = ROOMS.reduce((sum, room, kind) => sum + (room + 1) * totals[kind], 0);
    this.#slots = new IntList(Math.min(this.#mostValues, FIRST_CAPACITY));
  }

  /** Gives face i to `cells[i]`, where that is a standard solid. */
  add(offsets: Int32Array, nodes: Int32Array, cells: Int32Array, flipped: boolean): void {
    const slots = this.#slots, toCome = this.#mostValues - slots.length;
    const needed = slots.length + Math.min(toCome, LONGEST_SLOT * cells.length);
    checkCorners(needed);
    if (needed > slots.data.length) slots.reserve(Math.min(toCome, 2 ** 29));
    this.#whole.reserve(cells.length);
    this.#finish(this.#store(offsets, nodes, cells, flipped));
  }

  /** The faces in a slot that is full. They are good until the next call. */
  facesIn(slot: number): CellFaces {
    const { data } = this.#slots, faces = this.#faces, header = data[slot];
    const room = ROOMS[header >> KIND_SHIFT & KINDS];
    faces.clear();
    for (let start = 0, end = 1; start < room; end++) {
      if (end < room && (header >> STARTS_SHIFT + end & 1) === 0) continue;
      faces.add(data, slot + 1 + start, slot + 1 + end);
      start = end;
    }
    return faces;
  }

  /** Lists in `#whole` the cells that it completes, and returns their number. */
  #store(offsets: Int32Array, nodes: Int32Array, cells: Int32Array, flipped: boolean): number {
    const places = this.#places, free = this.#free, whole = this.#whole.data;
    const { data } = this.#slots, second = flipped ? 3 : 1;
    let top = this.#slots.length | 0, count = 0;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (cell < 0 || places[2 * cell] >= 0) continue;
      let slot = places[2 * cell + 1], header = 0;
      if (slot < 0) {
        const kind = ~slot;
        header = ROOMS[kind] | kind << KIND_SHIFT;
        slot = free[kind];
        if (slot < 0) slot = top, top = (top + 1 + (header & ROOM)) | 0;
        else free[kind] = data[slot];
        places[2 * cell + 1] = slot;
      } else header = data[slot];
      const start = offsets[i], size = (offsets[i + 1] - start) | 0;
      header = (header - size) | 0;
      const room = header & ROOM, to = (slot + 1 + room) | 0;
      data[slot] = header | 1 << STARTS_SHIFT + room;
      data[to] = nodes[start];
      if (size === 4) {
        data[to + 1] = nodes[start + second];
        data[to + 2] = nodes[start + 2];
        data[to + 3] = nodes[start + 4 - second];
      } else {
        data[to + 1] = nodes[start + (flipped ? 2 : 1)];
        data[to + 2] = nodes[start + (flipped ? 1 : 2)];
      }
      whole[count] = cell;
      count = (count + +(room === 0)) | 0;
    }
    this.#slots.length = top;
    return count;
  }

  #finish(count: number): void {
    const places = this.#places, free = this.#free, whole = this.#whole.data;
    const { data } = this.#slots, out = this.#solidNodes;
    for (let i = 0; i < count; i++) {
      const cell = whole[i], to = ~places[2 * cell], slot = places[2 * cell + 1];
      const kind = data[slot] >> KIND_SHIFT & KINDS;
      const isFound = kind === HEXA
        ? findHexahedron(data, slot + 1, out, to)
        : kind === TETRA && findTetrahedron(data, slot + 1, out, to);
      if (!isFound && !this.#recognize(slot, kind, to)) continue;
      places[2 * cell + 1] = ~kind;
      data[slot] = free[kind];
      free[kind] = slot;
    }
  }

  #recognize(slot: number, kind: number, to: number): boolean {
    const faces = this.facesIn(slot);
    if (!faces.recognize()) {
      this.hasMisfits = true;
      return false;
    }
    for (let k = 0; k < SOLIDS[kind].nodeCount; k++) this.#solidNodes[to + k] = faces.solid[k];
    return true;
  }
}
