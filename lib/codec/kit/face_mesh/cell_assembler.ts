/**
 * Makes cells of faces that name the cell on each side, in any order. In 2D the faces are edges,
 * and an outward one has its cell on the left.
 */

import { CellCollector, type CollectedCells } from "../../../mesh/cell_collector.ts";
import { sideTypeOf } from "../../../mesh/cell_types.ts";
import type { FixedCellType } from "../../../mesh/model.ts";
import { CellFaces } from "../../../mesh/topology/solids.ts";
import { EdgeRing } from "./edge_ring.ts";
import type { FaceList } from "./face_list.ts";
import { BIN_CELLS, WaitingFaces } from "./waiting_faces.ts";

export class CellAssembler {
  readonly #waiting: WaitingFaces;
  readonly #cells: CellCollector;
  readonly #faces = new CellFaces();
  readonly #ring = new EdgeRing();

  /**
   * `tooFewFaces` makes the error for a cell with fewer than four, or in 2D for one whose edges are
   * not one ring of at least three.
   */
  constructor(
    private readonly cellCount: number,
    private readonly tooFewFaces: (cell: number, faceCount: number) => Error,
    private readonly dimension: 2 | 3 = 3,
  ) {
    this.#waiting = new WaitingFaces(cellCount);
    this.#cells = new CellCollector(cellCount);
  }

  /** Gives face i to `cells[i]`, or to none if that is negative. The caller checks the range. */
  add(faces: FaceList, cells: Int32Array, normals: "outward" | "inward"): void {
    this.#waiting.add(faces, cells, normals === "inward");
  }

  /** Says that no more faces will come for the cells below `end`, which frees their memory. */
  completeBelow(end: number): void {
    this.#collectUpTo(end - end % BIN_CELLS);
  }

  /** Each cell is of the standard type that its faces make, or else a polyhedron or a polygon. */
  finish(): CollectedCells {
    this.#collectUpTo(this.cellCount);
    return this.#cells.finish();
  }

  #collectUpTo(end: number): void {
    const cells = this.#cells, faces = this.#faces;
    while (cells.count < end) {
      if (this.dimension === 3 && this.#addPlain()) continue;
      this.#waiting.take(cells.count, faces);
      const isWhole = this.dimension === 3 ? this.#addSolid() : this.#addPolygon();
      if (!isWhole) throw this.tooFewFaces(cells.count, faces.count);
    }
  }

  #addPlain(): boolean {
    const cells = this.#cells, { solid } = this.#faces;
    const count = this.#waiting.takePlain(cells.count, solid);
    if (count === 0) return false;
    const at = cells.reserve(count === 4 ? "tetra4" : "hexa8"), { nodes } = cells;
    for (let k = 0; k < count; k++) nodes[at + k] = solid[k];
    return true;
  }

  #addSolid(): boolean {
    const faces = this.#faces;
    if (faces.count < 4) return false;
    const type = faces.recognize();
    if (type) this.#cells.add(type, faces.solid);
    else this.#cells.addPolyhedron(faces);
    return true;
  }

  #addPolygon(): boolean {
    if (this.#faces.count < 3 || !this.#ring.join(this.#faces)) return false;
    const { data, length } = this.#ring.corners;
    this.#cells.add(sideTypeOf(length) as FixedCellType | "polygon", data, length);
    return true;
  }
}
