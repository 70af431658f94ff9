/**
 * Cuts one cell at a time. Each quad is halved from its first corner in one order of all nodes, so
 * neighbours agree, and a solid is then a cone from its own first corner.
 * Where that gives thin or inverted pieces, a new node takes the corner's place.
 */

import { areaVector, distance } from "../../mesh/geometry/measure.ts";
import { areaAlong } from "../../mesh/geometry/triangulate.ts";
import type { Mesh } from "../../mesh/model.ts";
import { topDimension } from "../../mesh/blocks.ts";
import { distinctCorners, type SideWalker } from "../../mesh/topology/sides.ts";
import { CellFaces } from "../../mesh/topology/solids.ts";
import type { IntList } from "../../mesh/util/int_list.ts";
import { Centres } from "../split/add_centres.ts";
import { addApex, coneVolume } from "../split/apex.ts";
import { areAllThick, FaceCutter } from "../split/cut_faces.ts";
import type { NodeClasses } from "./node_classes.ts";

/** A piece below this fraction of the mean measure is worth another diagonal, or a new node. */
const FAIR = 0.02;

/** Below this fraction, a measure is round-off. */
const FLAT = 1e-12;

/** How the pieces of a cell came out: `thin` ones are positive, and `bad` ones are not all. */
export type Outcome = "sound" | "thin" | "bad";

export class SimplexCutter {
  readonly centres: Centres;
  readonly faceCutter: FaceCutter;
  readonly #faces = new CellFaces();
  readonly #corners = new Int32Array(4);
  readonly #normal = new Float64Array(3);
  /** No solid and no image has to agree with a quad's diagonal. */
  readonly #isFree: boolean;

  constructor(mesh: Mesh, private readonly classes: NodeClasses) {
    this.centres = new Centres(mesh);
    this.faceCutter = new FaceCutter(mesh, new Set(), this.centres, classes.precedes);
    this.#isFree = topDimension(mesh) < 3 && (mesh.dimension === 2 || mesh.links.length === 0);
  }

  /** Adds three nodes for each triangle to `out`. */
  face(walker: SideWalker, index: number, out: IntList): Outcome {
    const loaded = walker.loadCell(index);
    const { corners } = walker;
    const size = distinctCorners(corners, loaded);
    if (size < 3) {
      out.pushAll(corners.fill(corners[size - 1], size, 3), 3);
      return "bad";
    }
    const { pieces } = this.faceCutter;
    pieces.clear();
    this.#cut(corners, size);
    const nodes = pieces.nodes.data;
    out.pushAll(nodes, pieces.nodes.length);
    const { xyz } = this.centres;
    const normal = areaVector(xyz, corners, 0, size, this.#normal);
    const area = (i: number) =>
      areaAlong(xyz, normal, nodes[3 * i], nodes[3 * i + 1], nodes[3 * i + 2]);
    return areAllThick(pieces.count, area, FLAT) ? "sound" : "bad";
  }

  /** Adds four nodes for each tetrahedron to `out`. */
  solid(walker: SideWalker, index: number, out: IntList): Outcome {
    const faces = this.#faces, { pieces } = this.faceCutter;
    faces.load(walker, index);
    if (faces.count === 0) {
      out.pushAll(this.#corners.fill(walker.corners[0]));
      return "bad";
    }
    pieces.clear();
    for (let face = 0; face < faces.count; face++) {
      const start = faces.offsets.data[face], size = faces.offsets.data[face + 1] - start;
      // The walker's array has had this face, so it is long enough.
      for (let k = 0; k < size; k++) walker.corners[k] = faces.nodes.data[start + k];
      this.#cut(walker.corners, size);
    }
    if (this.#coneFromCorner(out)) return "sound";
    const { apex } = addApex(this.centres, faces, pieces);
    for (let piece = 0; piece < pieces.count; piece++) this.#addCone(piece, apex, out);
    const volume = (piece: number) => coneVolume(this.centres.xyz, pieces, piece, apex);
    if (areAllThick(pieces.count, volume)) return "sound";
    return areAllThick(pieces.count, volume, FLAT) ? "thin" : "bad";
  }

  #cut(corners: Int32Array, size: number): void {
    if (size !== 4 || this.#isCentred(corners) || !this.#halve(corners)) {
      this.faceCutter.cut(corners, size);
    }
  }

  #isCentred(quad: Int32Array): boolean {
    const { roots, centred } = this.classes;
    for (let k = 0; k < 4; k++) if (centred[roots[quad[k]]] === 0) return false;
    return true;
  }

  /** False if neither diagonal lies inside the quad. */
  #halve(quad: Int32Array): boolean {
    const { precedes } = this.classes, { xyz } = this.centres;
    let first = 0;
    for (let k = 1; k < 4; k++) if (precedes(quad[k], quad[first])) first = k;
    // From either side of the face the corners are taken in one order, and so round alike.
    const step = precedes(quad[(first + 1) & 3], quad[(first + 3) & 3]) ? 1 : 3;
    const ring = this.#corners;
    for (let k = 0; k < 4; k++) ring[k] = quad[(first + k * step) & 3];
    const a = ring[0], b = ring[1], c = ring[2], d = ring[3];
    const normal = areaVector(xyz, ring, 0, 4, this.#normal);
    const mean = normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2;
    const own = Math.min(areaAlong(xyz, normal, a, b, c), areaAlong(xyz, normal, a, c, d));
    if (this.#isFree || own <= FAIR * mean) {
      const other = Math.min(areaAlong(xyz, normal, a, b, d), areaAlong(xyz, normal, b, c, d));
      if (Math.max(own, other) <= FLAT * mean) return false;
      const isBetter = own <= FAIR * mean
        ? other > 2 * own
        : other > FAIR * mean && distance(xyz, b, d) < 0.999 * distance(xyz, a, c);
      if (isBetter) first++;
    }
    for (let half = 1; half <= 2; half++) {
      ring[0] = quad[first & 3];
      ring[1] = quad[(first + half) & 3];
      ring[2] = quad[(first + half + 1) & 3];
      this.faceCutter.pieces.add(ring, 0, 3);
    }
    return true;
  }

  /** Adds nothing, and says so, unless the solid is small and all its pieces come out well. */
  #coneFromCorner(out: IntList): boolean {
    const faces = this.#faces, { pieces } = this.faceCutter;
    const { data: nodes, length } = faces.nodes, offsets = faces.offsets.data;
    const hasFaceCentres = pieces.count !== length - 2 * faces.count;
    if (faces.count > 6 || hasFaceCentres) return false;
    let apex = nodes[0];
    for (let at = 1; at < length; at++) {
      if (nodes[at] !== apex && this.classes.precedes(nodes[at], apex)) apex = nodes[at];
    }
    const triangles = pieces.nodes.data, before = out.length;
    let least = Infinity, total = 0;
    for (let face = 0, piece = 0; face < faces.count; face++) {
      const isBeside = holds(nodes, offsets[face], offsets[face + 1], apex);
      for (const end = piece + offsets[face + 1] - offsets[face] - 2; piece < end; piece++) {
        if (isBeside) {
          // A face at the apex must be a fan from it, since the cone cuts it so.
          if (!holds(triangles, 3 * piece, 3 * piece + 3, apex)) least = -Infinity;
          continue;
        }
        const volume = coneVolume(this.centres.xyz, pieces, piece, apex);
        least = Math.min(least, volume);
        total += volume;
        this.#addCone(piece, apex, out);
      }
    }
    if (total > 0 && least * (out.length - before) / 4 > FAIR * total) return true;
    out.length = before;
    return false;
  }

  #addCone(piece: number, apex: number, out: IntList): void {
    const nodes = this.faceCutter.pieces.nodes.data;
    for (let k = 2; k >= 0; k--) out.push(nodes[3 * piece + k]);
    out.push(apex);
  }
}

function holds(list: Int32Array, start: number, end: number, node: number): boolean {
  for (let at = start; at < end; at++) if (list[at] === node) return true;
  return false;
}
