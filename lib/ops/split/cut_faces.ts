/** The part of `splitCells` that cuts faces, alike for the two cells that share one. */

import { placedBlocks } from "../../mesh/blocks.ts";
import { bestBlend } from "../../mesh/geometry/best_blend.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { areaAlong, clipEars } from "../../mesh/geometry/triangulate.ts";
import type { CellType, Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import type { Centres } from "./add_centres.ts";

/** A piece below this fraction of the mean measure starts a search for a better centre. */
const THIN = 1e-3;

/** Past this many corners, the search for a better centre or for ears would take too long. */
export const MOST_SEARCHED = 400;

/** An order of the nodes: whether `a` comes before `b`. */
export type NodeOrder = (a: number, b: number) => boolean;

export class FaceCutter {
  /** The triangles and quads that faces became, until the caller clears them. */
  readonly pieces: CellFaces = new CellFaces();
  /** Whether a face of four corners may stay whole, under a pyramid. */
  readonly #keepsQuads: boolean;
  readonly #hasSolids: boolean;
  /** The faces that were split, and for each its centre, or -1 if it is cut into ears instead. */
  readonly #split = new FaceTable();
  readonly #faceCentres = new IntList();
  readonly #corners = new Int32Array(3);
  readonly #normal = new Float64Array(3);

  /** With `order`, the corners of each face's centre start from the first in that order. */
  constructor(
    mesh: Mesh,
    allowed: ReadonlySet<CellType>,
    private readonly centres: Centres,
    private readonly order?: NodeOrder,
  ) {
    this.#hasSolids = placedBlocks(mesh, 3).length > 0;
    this.#keepsQuads = allowed.has("quad4") && (!this.#hasSolids || allowed.has("pyramid5"));
  }

  /** Adds to the pieces what a face becomes, running as it does. */
  cut(corners: Int32Array, size: number): void {
    if (size === 3 || (size === 4 && this.#keepsQuads)) return this.pieces.add(corners, 0, size);
    if (size === 4 && !this.#hasSolids) return this.#halve(corners);
    const face = this.#split.add(corners, size);
    if (face === this.#faceCentres.length) {
      const ring = this.order ? fromLeastNode(corners.subarray(0, size), this.order).ring : corners;
      this.#faceCentres.push(this.#addFaceCentre(ring, size));
    }
    const centre = this.#faceCentres.data[face];
    if (centre < 0) return this.#cutEars(corners.subarray(0, size));
    for (let k = 0; k < size; k++) this.#addTriangle(corners[k], corners[(k + 1) % size], centre);
  }

  /** The node that a face was cut about, or -1. */
  centreOf(corners: Int32Array): number {
    const face = this.#split.find(corners, corners.length);
    return face < 0 ? -1 : this.#faceCentres.data[face];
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
    const { ring, isFlipped } = fromLeastNode(corners, this.order);
    const triangles = clipEars(this.centres.xyz, ring) ?? [];
    for (let at = 0; at < triangles.length; at += 3) {
      this.pieces.add(triangles, at, at + 3, isFlipped);
    }
  }

  #addTriangle(a: number, b: number, c: number): void {
    const corners = this.#corners;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    this.pieces.add(corners, 0, 3);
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
    if (weights || !clipEars(centres.xyz, fromLeastNode(ring, this.order).ring)) return centre;
    centres.removeLast();
    return -1;
  }
}

export function areAllThick(
  count: number,
  measure: (piece: number) => number,
  fraction: number = THIN,
): boolean {
  let least = Infinity, total = 0;
  for (let piece = 0; piece < count; piece++) {
    const value = measure(piece);
    least = Math.min(least, value);
    total += value;
  }
  return least > fraction * total / count;
}

/** The corners from the least, toward the lesser of its two neighbours. */
function fromLeastNode(
  corners: Int32Array,
  precedes: NodeOrder = (a, b) => a < b,
): { ring: Int32Array; isFlipped: boolean } {
  const size = corners.length;
  const first = corners.reduce((best, node, k) => precedes(node, corners[best]) ? k : best, 0);
  const isFlipped = precedes(corners[(first + size - 1) % size], corners[(first + 1) % size]);
  return {
    ring: corners.map((_, k) => corners[(first + (isFlipped ? size - k : k)) % size]),
    isFlipped,
  };
}
