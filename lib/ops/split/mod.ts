/** Splits cells into simpler ones, so that neighbours still meet face to face. */

import { counted } from "../../io/wording.ts";
import { gatherRows, placedBlocks } from "../../mesh/blocks.ts";
import { CellCollector } from "../../mesh/cell_collector.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { CellBlock, CellType, Mesh } from "../../mesh/model.ts";
import { distinctCorners, SideWalker } from "../../mesh/topology/sides.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { replaceCells } from "../core/remap.ts";
import { type Reporter, SILENT } from "../core/reporter.ts";
import { Centres } from "./add_centres.ts";
import { addApex } from "./apex.ts";
import { FaceCutter } from "./cut_faces.ts";

/**
 * Replaces the linear faces and solids that are not `allowed`. A polygon or polyhedron with the
 * shape of an allowed cell becomes that cell. Other solids are split about a new node at their
 * centre, and large faces about one at theirs, since fans from a corner invert real cells. In a
 * concave cell the new node moves to where it sees every side from within, if there is such a
 * place.
 */
export function splitCells(
  mesh: Mesh,
  allowed: ReadonlySet<CellType>,
  reporter: Reporter = SILENT,
): Mesh {
  const splitter = new Splitter(mesh, allowed);
  const blocks: CellBlock[] = [];
  const origins = new IntList();
  for (const { block, start } of placedBlocks(mesh)) {
    if (allowed.has(block.type)) {
      blocks.push(block);
      for (let i = 0; i < block.count; i++) origins.push(start + i);
      continue;
    }
    const [tetrahedra, others] = [new Pieces(), new Pieces()];
    const walker = new SideWalker(block);
    const isSolid = dimensionOf(block.type) === 3;
    for (let i = 0; i < block.count; i++) {
      if (isSolid) splitter.solid(walker, i, tetrahedra.cells, others.cells);
      else splitter.face(walker, i, others.cells);
      tetrahedra.cameFrom(start + i);
      others.cameFrom(start + i);
    }
    for (const pieces of [tetrahedra, others]) pieces.finish(blocks, origins);
  }
  if (splitter.folded > 0) {
    const message = `splitting left inverted pieces in ${counted(splitter.folded, "cell")} ` +
      "too concave for any one point to see every side; a format with polyhedra keeps such cells whole";
    reporter.lose("cells.inverted", splitter.folded, message);
  }
  if (splitter.flipped > 0) {
    const message = `flipped ${counted(splitter.flipped, "inside-out cell")} while splitting`;
    reporter.note("cells.turned", splitter.flipped, message);
  }
  return replaceCells(splitter.centres.finish(), blocks, { from: origins.toArray() });
}

/** New cells, each with the cell that it is a piece of. */
class Pieces {
  readonly cells = new CellCollector();
  readonly #parents = new IntList();

  /** Of those added since the last call. */
  cameFrom(parent: number): void {
    while (this.#parents.length < this.cells.count) this.#parents.push(parent);
  }

  finish(blocks: CellBlock[], origins: IntList): void {
    const { blocks: made, fileIndex } = this.cells.finish();
    blocks.push(...made);
    origins.pushAll(
      fileIndex ? gatherRows(this.#parents.data, 1, fileIndex) : this.#parents.toArray(),
    );
  }
}

class Splitter {
  readonly centres: Centres;
  /** How many solids became pieces of both signs. */
  folded = 0;
  /** How many were inside out. */
  flipped = 0;
  readonly #allowed: ReadonlySet<CellType>;
  readonly #cutter: FaceCutter;
  readonly #faces = new CellFaces();
  readonly #corners = new Int32Array(5);

  constructor(mesh: Mesh, allowed: ReadonlySet<CellType>) {
    this.centres = new Centres(mesh);
    this.#allowed = allowed;
    this.#cutter = new FaceCutter(mesh, allowed, this.centres);
  }

  face(walker: SideWalker, index: number, cells: CellCollector): void {
    const loaded = walker.loadCell(index);
    const { corners } = walker;
    const size = distinctCorners(corners, loaded);
    // A face that has collapsed to a line stays one cell, with a corner repeated.
    if (size < 3) return cells.add("triangle3", corners.fill(corners[size - 1], size, 3));
    this.#cutter.pieces.clear();
    this.#cutter.cut(corners, size);
    for (const piece of this.#cutter.pieces) {
      cells.add(piece.length === 3 ? "triangle3" : "quad4", piece);
    }
  }

  solid(walker: SideWalker, index: number, tetrahedra: CellCollector, others: CellCollector): void {
    const faces = this.#faces, pieces = this.#cutter.pieces;
    faces.load(walker, index);
    const type = faces.recognize();
    if (type && this.#allowed.has(type)) return others.add(type, faces.solid);
    if (faces.count === 0) return tetrahedra.add("tetra4", this.#corners.fill(walker.corners[0]));
    pieces.clear();
    for (const face of faces) this.#cutter.cut(face, face.length);
    const { apex, isInsideOut, isFolded } = addApex(this.centres, faces, pieces);
    if (isFolded) this.folded++;
    if (isInsideOut) this.flipped++;
    const nodes = pieces.nodes.data, offsets = pieces.offsets.data;
    for (let piece = 0; piece < pieces.count; piece++) {
      const size = offsets[piece + 1] - offsets[piece];
      for (let k = 0; k < size; k++) {
        this.#corners[k] = nodes[offsets[piece] + (isInsideOut ? k : size - 1 - k)];
      }
      this.#corners[size] = apex;
      if (size === 3) tetrahedra.add("tetra4", this.#corners);
      else others.add("pyramid5", this.#corners);
    }
  }
}
