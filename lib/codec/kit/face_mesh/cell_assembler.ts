/**
 * Makes cells of faces that name the cell on each side, in any order. In 2D the faces are edges,
 * and an outward one has its cell on the left. The faces are counted first, so that each cell goes
 * straight into arrays of their final size.
 */

import { CellCollector, type CollectedCells, inFileOrder } from "../../../mesh/cell_collector.ts";
import { CellFaces } from "../../../mesh/topology/solids.ts";
import { type CellPlaces, KIND_MASK, placeCells, STANDARD } from "./cell_places.ts";
import { EdgeRing } from "./edge_ring.ts";
import type { FaceList } from "./face_list.ts";
import type { FaceTally } from "./face_tally.ts";
import { GrowingTetrahedra } from "./growing_tetrahedra.ts";
import { WaitingCells } from "./waiting_cells.ts";

/** Few enough that the cells that they complete are still in the processor's cache. */
const FACES_AT_ONCE = 1 << 11;

export class CellAssembler {
  readonly #cells: CellPlaces;
  readonly #waiting: WaitingCells;
  readonly #tetrahedra: GrowingTetrahedra;

  /**
   * Uses up the tally, whose faces must then all be added. `tooFewFaces` makes the error for a cell
   * with fewer than four, or in 2D for one whose edges are not one ring of at least three.
   */
  constructor(
    tally: FaceTally,
    private readonly cellCount: number,
    private readonly tooFewFaces: (cell: number, faceCount: number) => Error,
    private readonly dimension: 2 | 3 = 3,
  ) {
    const counts = tally.counts.subarray(0, 2 * cellCount);
    const open = dimension === 3 ? firstOpen(counts) : cellCount;
    if (open < cellCount) throw tooFewFaces(open, faceCountOf(counts, open));
    this.#cells = placeCells(counts, dimension);
    this.#waiting = new WaitingCells(this.#cells);
    this.#tetrahedra = new GrowingTetrahedra(this.#cells, this.#waiting, FACES_AT_ONCE);
  }

  /** Gives face i to `cells[i]`, or to none if that is negative. */
  add({ offsets, nodes }: FaceList, cells: Int32Array, normals: "outward" | "inward"): void {
    const { polyhedra, fixedNodes } = this.#cells, tetrahedra = this.#tetrahedra;
    const flipped = normals === "inward";
    for (let first = 0; first < cells.length; first += FACES_AT_ONCE) {
      const starts = offsets.subarray(first), some = cells.subarray(first, first + FACES_AT_ONCE);
      const rest = tetrahedra.count > 0 ? tetrahedra.add(starts, nodes, some, flipped) : some;
      if (!rest) continue;
      if (polyhedra.count > 0) addToPolyhedra(this.#cells, starts, nodes, rest, flipped);
      if (fixedNodes.length > 0) this.#waiting.add(starts, nodes, rest, flipped);
    }
  }

  /** Each cell is of the standard type that its faces make, or else a polyhedron or a polygon. */
  finish(): CollectedCells {
    const { blocks, runBlocks, runStarts, polyhedra } = this.#cells;
    const isAsPlaced = !this.#waiting.hasMisfits && (this.dimension === 3 || polyhedra.count === 0);
    return isAsPlaced ? inFileOrder(blocks, runBlocks, runStarts) : this.#collect();
  }

  /** Copies the cells, where some are polygons or are not of the type that their count foretold. */
  #collect(): CollectedCells {
    const { places, polyhedra, fixedNodes } = this.#cells;
    const cells = new CellCollector(this.cellCount), faces = new CellFaces(), ring = new EdgeRing();
    for (let cell = 0, index = 0; cell < this.cellCount; cell++) {
      const start = ~places[2 * cell], slot = places[2 * cell + 1];
      if (start >= 0 && slot < 0) {
        const { type, nodeCount } = STANDARD[~slot & KIND_MASK], at = cells.reserve(type);
        for (let k = 0; k < nodeCount; k++) cells.nodes[at + k] = fixedNodes[start + k];
        continue;
      }
      const own = start < 0 ? faces.loadAll(polyhedra, index++) : this.#waiting.facesOf(cell);
      if (this.dimension === 3) cells.addPolyhedron(own);
      else if (own.count < 3 || !ring.join(own)) throw this.tooFewFaces(cell, own.count);
      else cells.add("polygon", ring.corners.data, ring.corners.length);
    }
    return cells.finish();
  }
}

function faceCountOf(counts: Int32Array, cell: number): number {
  return counts[2 * cell + 1] & ~(1 << 31);
}

/** The first cell with too few faces to be a solid, or else the number of cells. */
function firstOpen(counts: Int32Array): number {
  let cell = 0;
  while (2 * cell < counts.length && faceCountOf(counts, cell) >= 4) cell++;
  return cell;
}

/** Each cell is filled from its end. A flipped face keeps its first node, unless it is an edge. */
function addToPolyhedra(
  { places, polyhedra: { nodes: out, offsets: starts } }: CellPlaces,
  offsets: Int32Array,
  nodes: Int32Array,
  cells: Int32Array,
  flipped: boolean,
): void {
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (cell < 0 || places[2 * cell] < 0) continue;
    const start = offsets[i], end = offsets[i + 1], size = (end - start) | 0;
    const to = places[2 * cell] = (places[2 * cell] - size) | 0;
    starts[--places[2 * cell + 1]] = to;
    if (!flipped) { for (let k = 0; k < size; k++) out[to + k] = nodes[start + k]; }
    else if (size === 2) out[to] = nodes[start + 1], out[to + 1] = nodes[start];
    else {
      out[to] = nodes[start];
      for (let k = 1; k < size; k++) out[to + k] = nodes[end - k];
    }
  }
}
