/**
 * The quality of cells, on their corners. The scaled Jacobian is that of the worst corner, and is 1
 * for a regular cell. The aspect ratio is the longest edge over the shortest.
 */

import { gatherRowsInto, isFixed } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { CORNERS } from "../../mesh/geometry/derivatives.ts";
import { areaVector, distance } from "../../mesh/geometry/measure.ts";
import type { CellBlock, FixedBlock, Shape } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";

/** One entry for each cell of a batch. */
export interface Ratings {
  /** NaN for a cell that has none: a line, a polygon or a polyhedron. */
  readonly jacobians: Float64Array;
  readonly aspects: Float64Array;
}

export const BATCH = 1024;

/** Rates `count` cells of a block, at most `BATCH`, from the one at `first`. */
export type Rater = (first: number, count: number, out: Ratings) => void;

/** The Jacobian of unit edges at a corner of the regular cell. */
function regularJacobian(shape: Shape): number {
  if (shape === "tetra" || shape === "pyramid") return Math.SQRT1_2;
  return shape === "wedge" || shape === "triangle" ? Math.sqrt(3) / 2 : 1;
}

/** `known` has the aspect ratios of those polyhedra that need not be rated again, and else 0. */
export function rater(xyz: Float64Array, block: CellBlock, known?: Float64Array): Rater {
  if (!isFixed(block)) return looseRater(xyz, block, known);
  if (block.type === "tetra4") {
    const { nodes } = block;
    // Nodes lie all over memory. A loop that only fetches them overlaps its waits.
    const points = new Float64Array(12 * Math.min(BATCH, block.count));
    return (first, count, out) => {
      gatherRowsInto(points, xyz, 3, nodes.subarray(4 * first, 4 * (first + count)));
      rateTetrahedra(points, count, out);
    };
  }
  const { dimension, shape } = cellInfo(block.type);
  if (shape === "hexa" || shape === "wedge") {
    return (first, count, out) => ratePrisms(xyz, block, first, count, out);
  }
  if (dimension === 3) return solidRater(xyz, block);
  return dimension === 2 ? faceRater(xyz, block) : looseRater(xyz, block);
}

/**
 * All corners of a tetrahedron have one determinant, so the one with the longest edges is worst.
 */
function rateTetrahedra(xyz: Float64Array, count: number, { jacobians, aspects }: Ratings): void {
  for (let i = 0; i < count; i++) {
    const o = 12 * i, a = o + 3, b = o + 6, c = o + 9;
    const ax = xyz[a] - xyz[o], ay = xyz[a + 1] - xyz[o + 1], az = xyz[a + 2] - xyz[o + 2];
    const bx = xyz[b] - xyz[o], by = xyz[b + 1] - xyz[o + 1], bz = xyz[b + 2] - xyz[o + 2];
    const cx = xyz[c] - xyz[o], cy = xyz[c + 1] - xyz[o + 1], cz = xyz[c + 2] - xyz[o + 2];
    const oa = squared(ax, ay, az), ob = squared(bx, by, bz), oc = squared(cx, cy, cz);
    const ab = squared(bx - ax, by - ay, bz - az);
    const ac = squared(cx - ax, cy - ay, cz - az);
    const bc = squared(cx - bx, cy - by, cz - bz);
    const product = larger(larger(oa * ob * oc, oa * ab * ac), larger(ob * ab * bc, oc * ac * bc));
    const volume = (ay * bz - az * by) * cx + (az * bx - ax * bz) * cy + (ax * by - ay * bx) * cz;
    jacobians[i] = product === 0 ? 0 : Math.SQRT2 * volume / Math.sqrt(product);
    const longest = largestOfSix(oa, ob, oc, ab, ac, bc);
    aspects[i] = Math.sqrt(longest * largestOfSix(1 / oa, 1 / ob, 1 / oc, 1 / ab, 1 / ac, 1 / bc));
  }
}

/** Of two numbers that are not negative. `Math.max` branches, and no branch could predict these. */
function larger(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) / 2;
}

function largestOfSix(a: number, b: number, c: number, d: number, e: number, f: number): number {
  return larger(larger(larger(a, b), larger(c, d)), larger(e, f));
}

function squared(x: number, y: number, z: number): number {
  return x * x + y * y + z * z;
}

/**
 * Goes once around both ends of a hexahedron or a wedge, so that each edge is found once. Corners
 * are compared by their signed squares, which leaves one root for each cell.
 */
function ratePrisms(
  xyz: Float64Array,
  { type, nodes }: FixedBlock,
  first: number,
  count: number,
  { jacobians, aspects }: Ratings,
): void {
  const { shape, nodeCount: width, corners } = cellInfo(type);
  const size = corners.length >> 1, regular = regularJacobian(shape);
  for (let i = 0, at = width * first; i < count; i++, at += width) {
    let p = 3 * nodes[at + size - 1], q = 3 * nodes[at + 2 * size - 1];
    const o = 3 * nodes[at + size - 2], t = 3 * nodes[at + 2 * size - 2];
    // The corners p below and q above, and the edges a and b that lead to them.
    let px = xyz[p],
      py = xyz[p + 1],
      pz = xyz[p + 2],
      qx = xyz[q],
      qy = xyz[q + 1],
      qz = xyz[q + 2];
    let ax = px - xyz[o], ay = py - xyz[o + 1], az = pz - xyz[o + 2], aa = squared(ax, ay, az);
    let bx = qx - xyz[t], by = qy - xyz[t + 1], bz = qz - xyz[t + 2], bb = squared(bx, by, bz);
    let worst = Infinity, longest = 0, shortest = Infinity;
    // Comparisons pass over NaN, and these sums do not.
    let allCorners = 0, allEdges = 0;
    for (let k = at; k < at + size; k++) {
      const ux = qx - px, uy = qy - py, uz = qz - pz, uu = squared(ux, uy, uz);
      p = 3 * nodes[k];
      q = 3 * nodes[k + size];
      // Steps on to the next corners, along the edges c and d.
      const cx = -px + (px = xyz[p]), cy = -py + (py = xyz[p + 1]), cz = -pz + (pz = xyz[p + 2]);
      const dx = -qx + (qx = xyz[q]), dy = -qy + (qy = xyz[q + 1]), dz = -qz + (qz = xyz[q + 2]);
      const cc = squared(cx, cy, cz), dd = squared(dx, dy, dz);
      const below = (ay * cz - az * cy) * ux + (az * cx - ax * cz) * uy + (ax * cy - ay * cx) * uz;
      const above = (by * dz - bz * dy) * ux + (bz * dx - bx * dz) * uy + (bx * dy - by * dx) * uz;
      const lower = aa * cc * uu, upper = bb * dd * uu;
      const low = lower === 0 ? 0 : below * Math.abs(below) / lower;
      const high = upper === 0 ? 0 : above * Math.abs(above) / upper;
      if (low < worst) worst = low;
      if (high < worst) worst = high;
      if (cc > longest) longest = cc;
      if (dd > longest) longest = dd;
      if (uu > longest) longest = uu;
      if (cc < shortest) shortest = cc;
      if (dd < shortest) shortest = dd;
      if (uu < shortest) shortest = uu;
      allCorners += low + high;
      allEdges += cc + dd + uu;
      ax = cx, ay = cy, az = cz, aa = cc;
      bx = dx, by = dy, bz = dz, bb = dd;
    }
    const jacobian = Math.sign(worst) * Math.sqrt(Math.abs(worst));
    jacobians[i] = Number.isNaN(allCorners) ? NaN : Math.max(-1, Math.min(1, jacobian / regular));
    aspects[i] = Number.isNaN(allEdges) ? NaN : Math.sqrt(longest / shortest);
  }
}

function solidRater(xyz: Float64Array, { type, nodes }: FixedBlock): Rater {
  const { shape, nodeCount: width } = cellInfo(type);
  const corners = Int32Array.from(CORNERS[shape]?.replaceAll(" ", "") ?? "", Number);
  const regular = regularJacobian(shape);
  return (first, count, { jacobians, aspects }) => {
    for (let i = 0, at = width * first; i < count; i++, at += width) {
      let worst = Infinity, longest = 0, shortest = Infinity;
      for (let k = 0; k < corners.length; k += 4) {
        const o = 3 * nodes[at + corners[k]], a = 3 * nodes[at + corners[k + 1]];
        const b = 3 * nodes[at + corners[k + 2]], c = 3 * nodes[at + corners[k + 3]];
        const ax = xyz[a] - xyz[o], ay = xyz[a + 1] - xyz[o + 1], az = xyz[a + 2] - xyz[o + 2];
        const bx = xyz[b] - xyz[o], by = xyz[b + 1] - xyz[o + 1], bz = xyz[b + 2] - xyz[o + 2];
        const cx = xyz[c] - xyz[o], cy = xyz[c + 1] - xyz[o + 1], cz = xyz[c + 2] - xyz[o + 2];
        const oa = squared(ax, ay, az), ob = squared(bx, by, bz), oc = squared(cx, cy, cz);
        const volume = (ay * bz - az * by) * cx + (az * bx - ax * bz) * cy +
          (ax * by - ay * bx) * cz;
        const product = oa * ob * oc;
        worst = Math.min(worst, product === 0 ? 0 : volume / Math.sqrt(product));
        longest = Math.max(longest, oa, ob, oc);
        shortest = Math.min(shortest, oa, ob, oc);
      }
      jacobians[i] = Math.max(-1, Math.min(1, worst / regular));
      aspects[i] = Math.sqrt(longest / shortest);
    }
  };
}

/** A corner is measured along the face's own normal, so only a concave one is negative. */
function faceRater(xyz: Float64Array, { type, nodes }: FixedBlock): Rater {
  const { shape, nodeCount: width, corners: { length: size } } = cellInfo(type);
  const regular = regularJacobian(shape);
  const normal = new Float64Array(3);
  return (first, count, { jacobians, aspects }) => {
    for (let i = 0, at = width * first; i < count; i++, at += width) {
      areaVector(xyz, nodes, at, size, normal);
      const area = squared(normal[0], normal[1], normal[2]);
      let worst = Infinity, longest = 0, shortest = Infinity;
      for (let k = 0; k < size; k++) {
        const o = 3 * nodes[at + k], a = 3 * nodes[at + (k + 1) % size];
        const b = 3 * nodes[at + (k + size - 1) % size];
        const ax = xyz[a] - xyz[o], ay = xyz[a + 1] - xyz[o + 1], az = xyz[a + 2] - xyz[o + 2];
        const bx = xyz[b] - xyz[o], by = xyz[b + 1] - xyz[o + 1], bz = xyz[b + 2] - xyz[o + 2];
        const along = (ay * bz - az * by) * normal[0] + (az * bx - ax * bz) * normal[1] +
          (ax * by - ay * bx) * normal[2];
        const edge = squared(ax, ay, az);
        const product = edge * squared(bx, by, bz) * area;
        worst = Math.min(worst, product === 0 ? 0 : along / Math.sqrt(product));
        longest = Math.max(longest, edge);
        shortest = Math.min(shortest, edge);
      }
      jacobians[i] = Math.min(1, worst / regular);
      aspects[i] = Math.sqrt(longest / shortest);
    }
  };
}

/** For the cells that have edges and no Jacobian. */
function looseRater(xyz: Float64Array, block: CellBlock, known?: Float64Array): Rater {
  const walker = new SideWalker(block);
  return (first, count, { jacobians, aspects }) => {
    jacobians.fill(NaN);
    for (let i = 0; i < count; i++) {
      if ((aspects[i] = known?.[first + i] ?? 0) > 0) continue;
      let longest = 0, shortest = Infinity;
      for (let side = 0, sides = walker.count(first + i); side < sides; side++) {
        const size = walker.load(first + i, side);
        for (let k = 0; k < size; k++) {
          const length = distance(xyz, walker.corners[k], walker.corners[(k + 1) % size]);
          longest = Math.max(longest, length);
          shortest = Math.min(shortest, length);
        }
      }
      aspects[i] = longest / shortest;
    }
  };
}
