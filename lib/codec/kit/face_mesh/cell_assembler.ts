/** Makes solids of faces that name the cell on each side, in any order. */

import { CellCollector, type CollectedCells } from "../../../mesh/cell_collector.ts";
import { CellFaces } from "../../../mesh/topology/solids.ts";
import type { FaceList } from "./face_list.ts";
import { BIN_CELLS, WaitingFaces } from "./waiting_faces.ts";

export class CellAssembler {
  readonly #waiting: WaitingFaces;
  readonly #cells: CellCollector;
  readonly #faces = new CellFaces();

  /** `tooFewFaces` makes the error for a cell with fewer than four. */
  constructor(
    private readonly cellCount: number,
    private readonly tooFewFaces: (cell: number, faceCount: number) => Error,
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

  /** Each cell is of the standard type that its faces make, or else a polyhedron. */
  finish(): CollectedCells {
    this.#collectUpTo(this.cellCount);
    return this.#cells.finish();
  }

  #collectUpTo(end: number): void {
    const cells = this.#cells, faces = this.#faces;
    while (cells.count < end) {
      this.#waiting.take(cells.count, faces);
      if (faces.count < 4) throw this.tooFewFaces(cells.count, faces.count);
      const type = faces.recognize();
      if (type) cells.add(type, faces.solid);
      else cells.addPolyhedron(faces);
    }
  }
}
