/** Cells of a fixed type, straight or curved: their shape functions map the unit cell to them. */

import { type CellInfo, cellInfo } from "../cell_types.ts";
import type { FixedBlock } from "../model.ts";
import { Element, LOCAL_SIZE, SLACK } from "./element.ts";
import { Facets } from "./facets.ts";
import { type Quadrature, quadrature } from "./quadrature.ts";
import { type ShapeFunctions, shapeFunctions } from "./shape_functions.ts";

export const MOST_ITERATIONS = 30;

/** As a fraction of a cell: more than the slack of a neighbour that is far larger. */
export const CLEARANCE = 1e-6;

export class FixedElement extends Element {
  readonly #info: CellInfo;
  readonly #functions: ShapeFunctions;
  /** How many of u, v and w add up to at most 1. */
  readonly #simplexAxes: number;
  readonly #facets = new Facets();
  /** The derivatives of the position along u, v and w. */
  readonly #jacobian = new Float64Array(9);
  readonly #other = new Float64Array(LOCAL_SIZE);
  #quadrature: Quadrature | undefined;

  constructor(block: FixedBlock, xyz: Float64Array) {
    super(block.nodes, xyz);
    const { shape, dimension, sides, corners, nodeCount } = this.#info = cellInfo(block.type);
    this.#functions = shapeFunctions(block.type);
    this.#simplexAxes = shape === "tetra" ? 3 : shape === "triangle" || shape === "wedge" ? 2 : 1;
    this.isCurved = this.#info.order > 1;
    this.makeRoom(nodeCount);
    const faces = dimension === 3 ? sides : [corners.map((_, k) => k)];
    let end = 0;
    this.#facets.offsets = Int32Array.of(0, ...faces.map(({ length }) => end += length));
    this.#facets.corners = Int32Array.from(faces.flat());
    this.#facets.faces = faces.length;
    this.#facets.points = this.points;
  }

  select(index: number): void {
    this.start = index * this.size;
  }

  weigh(local: Float64Array, at: number): void {
    this.#functions.weigh(local[at], local[at + 1], local[at + 2], this.weights);
  }

  contains(): boolean {
    if (!this.solve(this.target) || this.#excess() > SLACK) return false;
    return this.#info.dimension === 3 || this.miss() <= SLACK ** 2 * this.extent();
  }

  override isClearOfSides(): boolean {
    return this.#excess() < -CLEARANCE;
  }

  approach(): void {
    const { local, target } = this, facets = this.#facets, other = this.#other;
    const { order, dimension } = this.#info;
    // A warped side is bilinear here and a fan in the polyhedron beyond it, which leaves a gap.
    const isStraightSolid = order === 1 && dimension === 3;
    const isNear = isStraightSolid && this.solve(target) && this.#excess() < 0.5;
    if (isNear && facets.holds(target, other)) return;
    facets.findNearest(target);
    this.solve(facets.nearest);
    this.#clamp();
    if (isStraightSolid) return;
    const viaFacets = this.miss();
    other.set(local);
    this.solve(target);
    this.#clamp();
    if (!(this.miss() < viaFacets)) local.set(other);
  }

  integrate(): number {
    const { points, weights, vectors, size } = this, { dimension, type } = this.#info;
    const table = this.#quadrature ??= quadrature(type);
    for (let k = 0; k < size; k++) weights[k] = 0;
    if (dimension < 3) vectors.fill(0);
    for (let first = 0; first < table.length; first += 4 * size) {
      let ax = 0, ay = 0, az = 0, bx = 0, by = 0, bz = 0, cx = 0, cy = 0, cz = 0;
      // The first node is the origin.
      for (let at = first + 4, p = 3; p < 3 * size; at += 4, p += 3) {
        const x = points[p], y = points[p + 1], z = points[p + 2];
        const a = table[at + 1], b = table[at + 2], c = table[at + 3];
        ax += a * x, ay += a * y, az += a * z;
        bx += b * x, by += b * y, bz += b * z;
        cx += c * x, cy += c * y, cz += c * z;
      }
      const x = dimension > 1 ? ay * bz - az * by : ax;
      const y = dimension > 1 ? az * bx - ax * bz : ay;
      const z = dimension > 1 ? ax * by - ay * bx : az;
      const scale = dimension === 3 ? x * cx + y * cy + z * cz : Math.sqrt(x * x + y * y + z * z);
      for (let k = 0; k < size; k++) weights[k] += scale * table[first + 4 * k];
      for (let k = 0; dimension < 3 && k < size; k++) {
        const share = table[first + 4 * k];
        vectors[3 * k] += share * x, vectors[3 * k + 1] += share * y;
        vectors[3 * k + 2] += share * z;
      }
    }
    return this.unsignedTotal();
  }

  /** Newton's method for the place of a point, or of its foot on a face or a line. */
  protected solve(point: Float64Array): boolean {
    const { local, weights } = this, { dimension } = this.#info, j = this.#jacobian;
    const middle = this.#simplexAxes > 1 ? 1 / (this.#simplexAxes + 1) : 0.5;
    local[0] = middle, local[1] = dimension > 1 ? middle : 0;
    local[2] = dimension < 3 ? 0 : this.#simplexAxes === 3 ? middle : 0.5;
    const close = 1e-30 * this.extent();
    for (let round = 0; round < MOST_ITERATIONS; round++) {
      this.weigh(local, 0);
      const at = this.combine();
      const x = point[0] - at[0], y = point[1] - at[1], z = point[2] - at[2];
      if (x * x + y * y + z * z <= close || dimension === 0) return true;
      for (let axis = 0; axis < dimension; axis++) {
        this.#functions.derive(axis, local[0], local[1], local[2], weights);
        this.combine();
        j[3 * axis] = at[0], j[3 * axis + 1] = at[1], j[3 * axis + 2] = at[2];
      }
      at[0] = x, at[1] = y, at[2] = z;
      const step = newtonStep(j, dimension, at, local);
      if (step < 1e-9) return true;
      if (!(step < 1e3)) return false;
    }
    return false;
  }

  /** How far `local` is outside the unit cell. */
  #excess(): number {
    const { local } = this, u = local[0], v = local[1], w = local[2], axes = this.#simplexAxes;
    const across = Math.max(-u, -v, v - 1, u + (axes > 1 ? v : 0) + (axes > 2 ? w : 0) - 1);
    return Math.max(-w, w - 1, this.#info.shape === "pyramid" ? across * (1 - w) : across);
  }

  #clamp(): void {
    const { local } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) local[axis] = Math.min(1, Math.max(0, local[axis] || 0));
    for (let axis = 0; axis < this.#simplexAxes; axis++) sum += local[axis];
    for (let axis = 0; sum > 1 && axis < this.#simplexAxes; axis++) local[axis] /= sum;
  }
}

/** Moves `local` by what the Jacobian takes to `miss`, and returns the length of that move. */
export function newtonStep(
  j: Float64Array,
  dimension: number,
  miss: Float64Array,
  local: Float64Array,
): number {
  const x = miss[0], y = miss[1], z = miss[2];
  const ax = j[0], ay = j[1], az = j[2], bx = j[3], by = j[4], bz = j[5];
  if (dimension === 1) {
    const du = (x * ax + y * ay + z * az) / (ax * ax + ay * ay + az * az);
    local[0] += du;
    return Math.abs(du);
  }
  const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
  const isSolid = dimension === 3;
  const cx = isSolid ? j[6] : nx, cy = isSolid ? j[7] : ny, cz = isSolid ? j[8] : nz;
  const scale = 1 / (nx * cx + ny * cy + nz * cz);
  const px = cy * z - cz * y, py = cz * x - cx * z, pz = cx * y - cy * x;
  const du = (bx * px + by * py + bz * pz) * scale, dv = -(ax * px + ay * py + az * pz) * scale;
  const dw = isSolid ? (nx * x + ny * y + nz * z) * scale : 0;
  local[0] += du, local[1] += dv, local[2] += dw;
  return Math.abs(du) + Math.abs(dv) + Math.abs(dw);
}
