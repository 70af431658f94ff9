/** Splits cells into simpler ones, so that neighbours still meet face to face. */

import { cellNodes, gatherRows, placedBlocks } from "../mesh/blocks.ts";
import { CellCollector } from "../mesh/cell_collector.ts";
import { dimensionOf } from "../mesh/cell_types.ts";
import { FaceTable } from "../mesh/face_table.ts";
import { IntList } from "../mesh/int_list.ts";
import type { CellBlock, CellType, FixedCellType, Mesh } from "../mesh/model.ts";
import { SideWalker } from "../mesh/sides.ts";
import { recognizeSolid } from "../mesh/solids.ts";
import { Centres } from "./add_centres.ts";
import { replaceCells } from "./remap.ts";

/**
 * Replaces the linear faces and solids that are not `allowed`. A polygon or polyhedron with the
 * shape of an allowed cell becomes that cell. Other solids are split about a new node at their
 * centre, and large faces about one at theirs, since fans from a corner invert real cells.
 */
export function splitCells(mesh: Mesh, allowed: ReadonlySet<CellType>): Mesh {
  const splitter = new Splitter(mesh, allowed);
  const blocks: CellBlock[] = [];
  const origins = new IntList();
  for (const { block, start } of placedBlocks(mesh)) {
    if (allowed.has(block.type)) {
      blocks.push(block);
      for (let i = 0; i < block.count; i++) origins.push(start + i);
      continue;
    }
    const cells = new CellCollector();
    const parents = new IntList();
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      if (dimensionOf(block.type) === 2) splitter.face(cellNodes(block, i), cells);
      else splitter.solid(facesOf(walker, i), cells);
      while (parents.length < cells.count) parents.push(start + i);
    }
    const { blocks: made, arrival } = cells.finish();
    blocks.push(...made);
    origins.pushAll(arrival ? gatherRows(parents.data, 1, arrival) : parents.toArray());
  }
  return replaceCells(splitter.centres.finish(), blocks, { from: origins.toArray() });
}

function facesOf(walker: SideWalker, index: number): Int32Array[] {
  return Array.from({ length: walker.count(index) }, (_, side) => {
    const size = walker.load(index, side);
    return walker.corners.slice(0, size);
  });
}

class Splitter {
  readonly centres: Centres;
  readonly #allowed: ReadonlySet<CellType>;
  readonly #faces = new FaceTable();
  readonly #faceCentres = new IntList();
  /** Whether a face of four corners may stay whole, under a pyramid. */
  readonly #keepsQuads: boolean;
  readonly #hasSolids: boolean;

  constructor(mesh: Mesh, allowed: ReadonlySet<CellType>) {
    this.centres = new Centres(mesh);
    this.#allowed = allowed;
    this.#hasSolids = placedBlocks(mesh, 3).length > 0;
    this.#keepsQuads = allowed.has("quad4") && (!this.#hasSolids || allowed.has("pyramid5"));
  }

  face(corners: Int32Array, cells: CellCollector): void {
    for (const piece of this.#pieces(corners)) {
      cells.add(piece.length === 3 ? "triangle3" : "quad4", piece);
    }
  }

  solid(faces: readonly Int32Array[], cells: CellCollector): void {
    const known = recognizeSolid(faces);
    if (known && this.#allowed.has(known.type)) return cells.add(known.type, known.nodes);
    const apex = this.centres.add(faces.flatMap((face) => [...face]));
    for (const piece of faces.flatMap((face) => this.#pieces(face))) {
      const type: FixedCellType = piece.length === 3 ? "tetra4" : "pyramid5";
      cells.add(type, [...piece.reverse(), apex]);
    }
  }

  /** The triangles or the one quad that a face becomes, running as it does. */
  #pieces(corners: Int32Array): number[][] {
    const size = corners.length;
    if (size === 3 || (size === 4 && this.#keepsQuads)) return [[...corners]];
    const [a, b, c, d] = corners;
    if (size === 4 && !this.#hasSolids) return [[a, b, c], [a, c, d]];
    const face = this.#faces.add(corners, size);
    if (face === this.#faceCentres.length) this.#faceCentres.push(this.centres.add(corners));
    return Array.from(
      corners,
      (corner, k) => [corner, corners[(k + 1) % size], this.#faceCentres.data[face]],
    );
  }
}
