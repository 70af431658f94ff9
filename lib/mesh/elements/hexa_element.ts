/** The straight hexahedron, unrolled, since most large meshes of results are made of it. */

import { CLEARANCE, FixedElement, MOST_ITERATIONS } from "./fixed_element.ts";

const { imul } = Math;

const THIRD = 1 / 3;
const GAUSS = Math.sqrt(THIRD);

/** How far from its middle a place is clear of the cell's sides, which are at 1. */
const CLEAR = 1 - 2 * CLEARANCE;

/**
 * The position is a sum of vectors times 1, u, v, w, uv, uw, vw and uvw, where these run from -1
 * to 1. Here are the eight for x, then those for y and for z.
 */
const terms = new Float64Array(24);

export class HexaElement extends FixedElement {
  override putCentres(from: number, to: number, out: Float64Array, at: number): void {
    const { nodes, xyz } = this;
    for (let index = from | 0; index < to; index++, at += 3) {
      expand(nodes, 8 * index, xyz);
      if (!putCentre(xyz, 3 * nodes[8 * index], out, at)) {
        super.putCentres(index, index + 1, out, at);
      }
    }
  }

  /**
   * Take the place that the linear terms alone give. If the others together cannot move it as far
   * as a side, the true place is inside too, by Brouwer's fixed-point theorem.
   */
  override surelyHolds(point: Float64Array, at: number): boolean {
    const { nodes, xyz, start } = this, t = terms, first = 3 * nodes[start];
    expand(nodes, start, xyz);
    const ax = t[1], ay = t[9], az = t[17], bx = t[2], by = t[10], bz = t[18];
    const cx = t[3], cy = t[11], cz = t[19];
    // The rows of the inverse Jacobian, times its determinant.
    const ux = by * cz - bz * cy, uy = bz * cx - bx * cz, uz = bx * cy - by * cx;
    const vx = cy * az - cz * ay, vy = cz * ax - cx * az, vz = cx * ay - cy * ax;
    const wx = ay * bz - az * by, wy = az * bx - ax * bz, wz = ax * by - ay * bx;
    let x = point[at] - xyz[first] - t[0], y = point[at + 1] - xyz[first + 1] - t[8];
    let z = point[at + 2] - xyz[first + 2] - t[16], u = 0, v = 0, w = 0;
    for (let term = 4;; term++) {
      u += Math.abs(ux * x + uy * y + uz * z), v += Math.abs(vx * x + vy * y + vz * z);
      w += Math.abs(wx * x + wy * y + wz * z);
      if (term === 8) break;
      x = t[term], y = t[term + 8], z = t[term + 16];
    }
    const clear = CLEAR * Math.abs(ax * ux + ay * uy + az * uz);
    return u < clear && v < clear && w < clear;
  }

  protected override solve(point: Float64Array): boolean {
    const t = terms, { local } = this;
    expand(this.nodes, this.start, this.xyz);
    let u = 0, v = 0, w = 0, step = 1;
    for (let round = 0; round < MOST_ITERATIONS && step > 1e-8 && step < 1e3; round++) {
      const dx = t[4] + t[7] * w, dy = t[12] + t[15] * w, dz = t[20] + t[23] * w;
      const ex = t[2] + t[6] * w, ey = t[10] + t[14] * w, ez = t[18] + t[22] * w;
      const ax = t[1] + t[5] * w + dx * v, ay = t[9] + t[13] * w + dy * v;
      const az = t[17] + t[21] * w + dz * v;
      const bx = ex + dx * u, by = ey + dy * u, bz = ez + dz * u;
      const cx = t[3] + t[5] * u + (t[6] + t[7] * u) * v;
      const cy = t[11] + t[13] * u + (t[14] + t[15] * u) * v;
      const cz = t[19] + t[21] * u + (t[22] + t[23] * u) * v;
      const x = point[0] - t[0] - ax * u - ex * v - t[3] * w;
      const y = point[1] - t[8] - ay * u - ey * v - t[11] * w;
      const z = point[2] - t[16] - az * u - ez * v - t[19] * w;
      const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
      const px = cy * z - cz * y, py = cz * x - cx * z, pz = cx * y - cy * x;
      const scale = 1 / (nx * cx + ny * cy + nz * cz);
      const du = (bx * px + by * py + bz * pz) * scale, dv = -(ax * px + ay * py + az * pz) * scale;
      const dw = (nx * x + ny * y + nz * z) * scale;
      u += du, v += dv, w += dw, step = Math.abs(du) + Math.abs(dv) + Math.abs(dw);
    }
    local[0] = (1 + u) / 2, local[1] = (1 + v) / 2, local[2] = (1 + w) / 2;
    // On a collapsed edge there is no step to take, which the general method sees in time.
    return step <= 1e-8 || super.solve(point);
  }
}

/** Sets the terms of the cell whose nodes are from `start` on, as measured from the first. */
function expand(nodes: Int32Array, start: number, xyz: Float64Array): void {
  const t = terms;
  const n0 = imul(3, nodes[start]),
    n1 = imul(3, nodes[start + 1 | 0]),
    n2 = imul(3, nodes[start + 2 | 0]);
  const n3 = imul(3, nodes[start + 3 | 0]),
    n4 = imul(3, nodes[start + 4 | 0]),
    n5 = imul(3, nodes[start + 5 | 0]);
  const n6 = imul(3, nodes[start + 6 | 0]), n7 = imul(3, nodes[start + 7 | 0]);
  for (let axis = 0, at = 0; axis < 3; axis++, at += 8) {
    const p0 = xyz[n0 + axis | 0], p1 = xyz[n1 + axis | 0] - p0, p2 = xyz[n2 + axis | 0] - p0;
    const p3 = xyz[n3 + axis | 0] - p0, p4 = xyz[n4 + axis | 0] - p0, p5 = xyz[n5 + axis | 0] - p0;
    const p6 = xyz[n6 + axis | 0] - p0, p7 = xyz[n7 + axis | 0] - p0;
    const low = p1 + p2 + p3, lowU = p1 + p2 - p3, lowV = p2 + p3 - p1, lowUv = p2 - p1 - p3;
    const high = p4 + p5 + p6 + p7, highU = p5 - p4 + p6 - p7;
    const highV = p7 - p4 + p6 - p5, highUv = p4 - p5 + p6 - p7;
    t[at] = (high + low) / 8, t[at + 1] = (highU + lowU) / 8, t[at + 2] = (highV + lowV) / 8;
    t[at + 3] = (high - low) / 8, t[at + 4] = (highUv + lowUv) / 8;
    t[at + 5] = (highU - lowU) / 8, t[at + 6] = (highV - lowV) / 8;
    t[at + 7] = (highUv - lowUv) / 8;
  }
}

/** The cell's first node is at `xyz[first]`. False for a cell that is flat or folded over. */
function putCentre(
  xyz: Float64Array,
  first: number,
  out: Float64Array,
  to: number,
): boolean {
  const t = terms;
  let m = 0, mu = 0, mv = 0, mw = 0, muv = 0, muw = 0, mvw = 0, muvw = 0;
  for (let w = -GAUSS; w < 1; w += 2 * GAUSS) {
    // At one w, the cell is a bilinear patch.
    const ax = t[1] + t[5] * w, ay = t[9] + t[13] * w, az = t[17] + t[21] * w;
    const bx = t[2] + t[6] * w, by = t[10] + t[14] * w, bz = t[18] + t[22] * w;
    const dx = (t[4] + t[7] * w) * THIRD, dy = (t[12] + t[15] * w) * THIRD;
    const dz = (t[20] + t[23] * w) * THIRD;
    // Its normal is n + 3 p u + 3 q v, and the integrals of products with that have closed forms.
    const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
    const px = ay * dz - az * dy, py = az * dx - ax * dz, pz = ax * dy - ay * dx;
    const qx = dy * bz - dz * by, qy = dz * bx - dx * bz, qz = dx * by - dy * bx;
    const plain = nx * t[3] + ny * t[11] + nz * t[19] +
      (px * t[5] + py * t[13] + pz * t[21]) + (qx * t[6] + qy * t[14] + qz * t[22]);
    const byU = px * t[3] + py * t[11] + pz * t[19] +
      (nx * t[5] + ny * t[13] + nz * t[21] + qx * t[7] + qy * t[15] + qz * t[23]) * THIRD;
    const byV = qx * t[3] + qy * t[11] + qz * t[19] +
      (nx * t[6] + ny * t[14] + nz * t[22] + px * t[7] + py * t[15] + pz * t[23]) * THIRD;
    const byBoth = (px * t[6] + py * t[14] + pz * t[22] + qx * t[5] + qy * t[13] + qz * t[21] +
      (nx * t[7] + ny * t[15] + nz * t[23]) * THIRD) * THIRD;
    m += plain, mu += byU, mv += byV, muv += byBoth;
    mw += plain * w, muw += byU * w, mvw += byV * w, muvw += byBoth * w;
  }
  for (let axis = 0, at = 0; axis < 3; axis++, at += 8) {
    const moment = t[at + 1] * mu + t[at + 2] * mv + t[at + 3] * mw + t[at + 4] * muv +
      t[at + 5] * muw + t[at + 6] * mvw + t[at + 7] * muvw;
    out[to + axis] = xyz[first + axis] + (t[at] + moment / m);
  }
  const volume = Math.abs(m);
  return volume > Math.abs(mu) && volume > Math.abs(mv) && volume > Math.abs(mw);
}
