/**
 * Makes cells of faces that name the cell on each side, in any order. In 2D the faces are edges,
 * and an outward one has its cell on the left. The faces are counted first, so that each cell goes
 * straight into arrays of their final size.
 */

import { CellCollector, type CollectedCells, inFileOrder } from "../../../mesh/cell_collector.ts";
import { sideTypeOf } from "../../../mesh/cell_types.ts";
import type { FixedCellType } from "../../../mesh/model.ts";
import { CellFaces } from "../../../mesh/topology/solids.ts";
import { type CellPlaces, KIND_MASK, placeCells, SOLIDS } from "./cell_places.ts";
import { EdgeRing } from "./edge_ring.ts";
import type { FaceList } from "./face_list.ts";
import type { FaceTally } from "./face_tally.ts";
import { GrowingTetrahedra } from "./growing_tetrahedra.ts";
import { WaitingSolids } from "./waiting_solids.ts";

/** Few enough that the cells that they complete are still in the processor's cache. */
const FACES_AT_ONCE = 1 << 11;

export class CellAssembler {
  readonly #cells: CellPlaces;
  readonly #waiting: WaitingSolids;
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
    this.#waiting = new WaitingSolids(this.#cells);
    this.#tetrahedra = new GrowingTetrahedra(this.#cells, this.#waiting, FACES_AT_ONCE);
  }

  /** Gives face i to `cells[i]`, or to none if that is negative. */
  add({ offsets, nodes }: FaceList, cells: Int32Array, normals: "outward" | "inward"): void {
    const { polyhedra, solidNodes } = this.#cells, tetrahedra = this.#tetrahedra;
    const flipped = normals === "inward";
    for (let first = 0; first < cells.length; first += FACES_AT_ONCE) {
      const starts = offsets.subarray(first), some = cells.subarray(first, first + FACES_AT_ONCE);
      const rest = tetrahedra.count > 0 ? tetrahedra.add(starts, nodes, some, flipped) : some;
      if (!rest) continue;
      if (polyhedra.count > 0) addToPolyhedra(this.#cells, starts, nodes, rest, flipped);
      if (solidNodes.length > 0) this.#waiting.add(starts, nodes, rest, flipped);
    }
  }

  /** Each cell is of the standard type that its faces make, or else a polyhedron or a polygon. */
  finish(): CollectedCells {
    if (this.dimension === 2) return this.#collectPolygons();
    if (this.#waiting.hasMisfits) return this.#collectSolids();
    const { blocks, runBlocks, runStarts } = this.#cells;
    return inFileOrder(blocks, runBlocks, runStarts);
  }

  /** Some cells are polyhedra after all, so the places that were given do not hold. */
  #collectSolids(): CollectedCells {
    const { places, polyhedra, solidNodes } = this.#cells;
    const [cells, faces] = [new CellCollector(this.cellCount), new CellFaces()];
    for (let cell = 0, index = 0; cell < this.cellCount; cell++) {
      const start = ~places[2 * cell], slot = places[2 * cell + 1];
      if (start < 0) cells.addPolyhedron(faces.loadAll(polyhedra, index++));
      else if (slot >= 0) cells.addPolyhedron(this.#waiting.facesOf(cell));
      else cells.add(SOLIDS[~slot & KIND_MASK].type, solidNodes.subarray(start));
    }
    return cells.finish();
  }

  #collectPolygons(): CollectedCells {
    const [cells, edges, ring] = [
      new CellCollector(this.cellCount),
      new CellFaces(),
      new EdgeRing(),
    ];
    for (let cell = 0; cell < this.cellCount; cell++) {
      edges.loadAll(this.#cells.polyhedra, cell);
      if (edges.count < 3 || !ring.join(edges)) throw this.tooFewFaces(cell, edges.count);
      const { data, length } = ring.corners;
      cells.add(sideTypeOf(length) as FixedCellType | "polygon", data, length);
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
