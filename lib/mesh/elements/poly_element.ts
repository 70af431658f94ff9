/** Polygons and polyhedra, on which a field is linear in each simplex of `Facets`. */

import { areaVector } from "../geometry/measure.ts";
import type { PolygonBlock, PolyhedronBlock } from "../model.ts";
import { Element, SLACK } from "./element.ts";
import { Facets } from "./facets.ts";

export class PolyElement extends Element {
  readonly #offsets: Int32Array;
  readonly #cellFaces: Int32Array | undefined;
  readonly #facets = new Facets();
  readonly #normal = new Float64Array(3);
  readonly #triangle = Int32Array.of(0, 1, 2);

  constructor(block: PolygonBlock | PolyhedronBlock, xyz: Float64Array) {
    super(block.nodes, xyz);
    this.#offsets = block.offsets;
    this.#cellFaces = block.type === "polyhedron" ? block.cellFaces : undefined;
  }

  select(index: number): void {
    const facets = this.#facets, offsets = this.#offsets, cellFaces = this.#cellFaces;
    const first = cellFaces ? cellFaces[index] : index;
    const faces = facets.faces = cellFaces ? cellFaces[index + 1] - first : 1;
    this.start = offsets[first];
    this.makeRoom(offsets[first + faces] - this.start);
    if (facets.points !== this.points) {
      facets.points = this.points;
      facets.corners = Int32Array.from(this.weights, (_, k) => k);
    }
    if (faces >= facets.offsets.length) facets.offsets = new Int32Array(2 * faces);
    for (let face = 0; face <= faces; face++) {
      facets.offsets[face] = offsets[first + face] - this.start;
    }
  }

  weigh(local: Float64Array, at: number): void {
    const { weights, size } = this, { offsets } = this.#facets;
    const corner = local[at], middle = local[at + 1];
    let face = 0;
    while (offsets[face + 1] <= corner) face++;
    const from = offsets[face], to = offsets[face + 1];
    weights.fill((1 - middle - local[at + 2] - local[at + 3]) / size, 0, size);
    for (let k = from; k < to; k++) weights[k] += middle / (to - from);
    weights[corner] += local[at + 2];
    weights[corner + 1 < to ? corner + 1 : from] += local[at + 3];
  }

  contains(): boolean {
    const facets = this.#facets;
    if (this.#cellFaces) return facets.holds(this.target, this.local);
    if (!(facets.findNearest(this.target) <= SLACK ** 2 * this.extent())) return false;
    facets.place(this.target, this.local);
    return true;
  }

  approach(): void {
    const facets = this.#facets;
    facets.findNearest(this.target);
    if (this.#cellFaces) facets.holds(facets.nearest, this.local.fill(0));
    else facets.place(facets.nearest, this.local);
  }

  integrate(): number {
    this.weights.fill(0, 0, this.size);
    if (this.#cellFaces) this.#integrateSolid();
    else this.#integrateFace();
    return this.unsignedTotal();
  }

  #integrateSolid(): void {
    const { weights, size } = this, facets = this.#facets;
    let [ofFace, ofCell] = [0, 0];
    facets.fan((from, to, a, b) => {
      const share = facets.volume() / 24;
      weights[a] += share, weights[b] += share, ofFace += share, ofCell += share;
      if (b < to - 1) return;
      for (let k = from; k < to; k++) weights[k] += ofFace / (to - from);
      ofFace = 0;
    });
    for (let k = 0; k < size; k++) weights[k] += ofCell / size;
  }

  /** Areas count along the whole face's normal, so that a fan may fold over. */
  #integrateFace(): void {
    const { weights, vectors, size, position: part } = this, facets = this.#facets;
    const whole = areaVector(this.points, facets.corners, 0, size, this.#normal);
    const area = Math.sqrt(whole[0] ** 2 + whole[1] ** 2 + whole[2] ** 2);
    for (let at = 0; at < 3 * size; at++) vectors[at] = whole[at % 3] / (3 * size);
    facets.fan((_from, _to, a, b) => {
      areaVector(facets.simplex, this.#triangle, 0, 3, part);
      for (let axis = 0; axis < 3; axis++) {
        vectors[3 * a + axis] += part[axis] / 3, vectors[3 * b + axis] += part[axis] / 3;
      }
    });
    for (let at = 0; area > 0 && at < 3 * size; at++) {
      weights[at / 3 | 0] += vectors[at] * whole[at % 3] / area;
    }
  }
}
