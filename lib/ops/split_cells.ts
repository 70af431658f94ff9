/** Splits cells into simpler ones, so that neighbours still meet face to face. */

import { counted } from "../io/wording.ts";
import { bestBlend } from "../mesh/best_blend.ts";
import { gatherRows, placedBlocks } from "../mesh/blocks.ts";
import { CellCollector } from "../mesh/cell_collector.ts";
import { dimensionOf } from "../mesh/cell_types.ts";
import { FaceTable } from "../mesh/face_table.ts";
import { IntList } from "../mesh/int_list.ts";
import { areaVector } from "../mesh/measure.ts";
import type { CellBlock, CellType, Mesh } from "../mesh/model.ts";
import { distinctCorners, SideWalker } from "../mesh/sides.ts";
import { CellFaces } from "../mesh/solids.ts";
import { areaAlong, clipEars } from "../mesh/triangulate.ts";
import { Centres } from "./add_centres.ts";
import { replaceCells } from "./remap.ts";
import { type Reporter, SILENT } from "./reporter.ts";

/** A piece with less than this share of the mean piece's measure sends for a better centre. */
const THIN = 1e-3;

/** Past this many corners, the search for a better centre or for ears would take too long. */
const MOST_SEARCHED = 400;

/**
 * Replaces the linear faces and solids that are not `allowed`. A polygon or polyhedron with the
 * shape of an allowed cell becomes that cell. Other solids are split about a new node at their
 * centre, and large faces about one at theirs, since fans from a corner invert real cells. In a
 * concave cell the new node moves to where it sees every side from within, if there is such a place.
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
    const { blocks: made, arrival } = this.cells.finish();
    blocks.push(...made);
    origins.pushAll(arrival ? gatherRows(this.#parents.data, 1, arrival) : this.#parents.toArray());
  }
}

class Splitter {
  readonly centres: Centres;
  /** How many solids became pieces of both signs. */
  folded = 0;
  readonly #allowed: ReadonlySet<CellType>;
  /** Whether a face of four corners may stay whole, under a pyramid. */
  readonly #keepsQuads: boolean;
  readonly #hasSolids: boolean;
  /** The faces that were split, and for each its centre, or -1 if it is cut into ears instead. */
  readonly #split = new FaceTable();
  readonly #faceCentres = new IntList();
  readonly #faces = new CellFaces();
  /** The triangles and quads that the faces of one cell became. */
  readonly #pieces = new CellFaces();
  readonly #corners = new Int32Array(5);
  readonly #normal = new Float64Array(3);

  constructor(mesh: Mesh, allowed: ReadonlySet<CellType>) {
    this.centres = new Centres(mesh);
    this.#allowed = allowed;
    this.#hasSolids = placedBlocks(mesh, 3).length > 0;
    this.#keepsQuads = allowed.has("quad4") && (!this.#hasSolids || allowed.has("pyramid5"));
  }

  face(walker: SideWalker, index: number, cells: CellCollector): void {
    const loaded = walker.loadCell(index);
    const { corners } = walker;
    const size = distinctCorners(corners, loaded);
    // A face that has collapsed to a line stays one cell, with a corner repeated.
    if (size < 3) return cells.add("triangle3", corners.fill(corners[size - 1], size, 3));
    this.#pieces.clear();
    this.#cut(corners, size);
    for (const piece of this.#pieces) cells.add(piece.length === 3 ? "triangle3" : "quad4", piece);
  }

  solid(walker: SideWalker, index: number, tetrahedra: CellCollector, others: CellCollector): void {
    const faces = this.#faces, pieces = this.#pieces;
    faces.load(walker, index);
    const type = faces.recognize();
    if (type && this.#allowed.has(type)) return others.add(type, faces.solid);
    if (faces.count === 0) return tetrahedra.add("tetra4", this.#corners.fill(walker.corners[0]));
    pieces.clear();
    for (const face of faces) this.#cut(face, face.length);
    const apex = this.#addApex();
    const nodes = pieces.nodes.data, offsets = pieces.offsets.data;
    for (let piece = 0; piece < pieces.count; piece++) {
      const size = offsets[piece + 1] - offsets[piece];
      for (let k = 0; k < size; k++) this.#corners[k] = nodes[offsets[piece + 1] - 1 - k];
      this.#corners[size] = apex;
      if (size === 3) tetrahedra.add("tetra4", this.#corners);
      else others.add("pyramid5", this.#corners);
    }
  }

  /** Adds to the pieces what a face becomes, running as it does. */
  #cut(corners: Int32Array, size: number): void {
    if (size === 3 || (size === 4 && this.#keepsQuads)) return this.#pieces.add(corners, 0, size);
    if (size === 4 && !this.#hasSolids) return this.#halve(corners);
    const face = this.#split.add(corners, size);
    if (face === this.#faceCentres.length) {
      this.#faceCentres.push(this.#addFaceCentre(corners, size));
    }
    const centre = this.#faceCentres.data[face];
    if (centre < 0) return this.#cutEars(corners.subarray(0, size));
    for (let k = 0; k < size; k++) this.#addTriangle(corners[k], corners[(k + 1) % size], centre);
  }

  /** Along the first diagonal, unless that lies outside the quad. */
  #halve(corners: Int32Array): void {
    const { xyz } = this.centres;
    const normal = areaVector(xyz, corners, 0, 4, this.#normal);
    const a = corners[0], b = corners[1], c = corners[2], d = corners[3];
    const isInside = areaAlong(xyz, normal, a, b, c) > 0 && areaAlong(xyz, normal, a, c, d) > 0;
    this.#addTriangle(a, b, isInside ? c : d);
    this.#addTriangle(isInside ? a : b, c, d);
  }

  /** The two cells of a face must cut it alike, so it is cut as its least node would see it. */
  #cutEars(corners: Int32Array): void {
    const { ring, isTurned } = fromLeastNode(corners);
    const triangles = clipEars(this.centres.xyz, ring) ?? [];
    for (let at = 0; at < triangles.length; at += 3) {
      this.#pieces.add(triangles, at, at + 3, isTurned);
    }
  }

  #addTriangle(a: number, b: number, c: number): void {
    const corners = this.#corners;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    this.#pieces.add(corners, 0, 3);
  }

  /** Returns -1, and adds nothing, for a face that no one point sees whole. */
  #addFaceCentre(corners: Int32Array, size: number): number {
    const { centres } = this;
    const normal = areaVector(centres.xyz, corners, 0, size, this.#normal);
    const centre = centres.add(corners, size);
    const area = (edge: number, node: number) =>
      areaAlong(centres.xyz, normal, corners[edge], corners[(edge + 1) % size], node);
    if (areAllThick(size, (edge) => area(edge, centre)) || size > MOST_SEARCHED) return centre;
    const ring = corners.subarray(0, size);
    const weights = bestBlend(
      Array.from(ring, (_, edge) => Array.from(ring, (node) => area(edge, node))),
    );
    if (weights) centres.weighLast(weights);
    if (weights || !clipEars(centres.xyz, fromLeastNode(ring).ring)) return centre;
    centres.removeLast();
    return -1;
  }

  #addApex(): number {
    const { centres } = this;
    const pieces = this.#pieces;
    const { data: nodes, length } = this.#faces.nodes;
    const apex = centres.add(nodes, length);
    const volume = (piece: number, node: number) => coneVolume(centres.xyz, pieces, piece, node);
    if (areAllThick(pieces.count, (piece) => volume(piece, apex))) return apex;
    const corners = [...new Set(nodes.subarray(0, length))];
    const weights = corners.length > MOST_SEARCHED ? undefined : bestBlend(
      Array.from(
        { length: pieces.count },
        (_, piece) => corners.map((node) => volume(piece, node)),
      ),
    );
    if (!weights) {
      const volumes = Array.from({ length: pieces.count }, (_, piece) => volume(piece, apex));
      if (volumes.some((one) => one < 0) && volumes.some((one) => one > 0)) this.folded++;
      return apex;
    }
    centres.removeLast();
    centres.add(corners);
    centres.weighLast(weights);
    return apex;
  }
}

function areAllThick(count: number, measure: (piece: number) => number): boolean {
  let least = Infinity, total = 0;
  for (let piece = 0; piece < count; piece++) {
    const value = measure(piece);
    least = Math.min(least, value);
    total += value;
  }
  return least > THIN * total / count;
}

const coneNormal = new Float64Array(3);

/** Three times the signed volume between an outward face and a node. */
function coneVolume(xyz: Float64Array, faces: CellFaces, face: number, apex: number): number {
  const nodes = faces.nodes.data;
  const start = faces.offsets.data[face], end = faces.offsets.data[face + 1];
  areaVector(xyz, nodes, start, end - start, coneNormal);
  let volume = 0;
  for (let k = start; k < end; k++) {
    for (let axis = 0; axis < 3; axis++) {
      volume += coneNormal[axis] * (xyz[3 * nodes[k] + axis] - xyz[3 * apex + axis]);
    }
  }
  return volume / (end - start);
}

/** The corners from the least, toward the lesser of its two neighbours. */
function fromLeastNode(corners: Int32Array): { ring: Int32Array; isTurned: boolean } {
  const size = corners.length;
  const first = corners.reduce((best, node, k) => node < corners[best] ? k : best, 0);
  const isTurned = corners[(first + size - 1) % size] < corners[(first + 1) % size];
  return {
    ring: corners.map((_, k) => corners[(first + (isTurned ? size - k : k)) % size]),
    isTurned,
  };
}
