/** The straight hexahedron, unrolled, since most large meshes of results are made of it. */

import { FixedElement, MOST_ITERATIONS } from "./fixed_element.ts";

const GAUSS = Math.sqrt(1 / 3);

export class HexaElement extends FixedElement {
  /**
   * The position is a sum of vectors times 1, u, v, w, uv, uw, vw and uvw, where these run from -1
   * to 1. Here are the eight for x, then those for y and for z.
   */
  readonly #terms = new Float64Array(24);

  override findCentre(): Float64Array {
    const t = this.#expand(), { position } = this;
    let m = 0, mu = 0, mv = 0, mw = 0, muv = 0, muw = 0, mvw = 0, muvw = 0;
    for (let w = -GAUSS; w < 1; w += 2 * GAUSS) {
      // At one w, the cell is a bilinear patch.
      const ax = t[1] + t[5] * w, ay = t[9] + t[13] * w, az = t[17] + t[21] * w;
      const bx = t[2] + t[6] * w, by = t[10] + t[14] * w, bz = t[18] + t[22] * w;
      const dx = t[4] + t[7] * w, dy = t[12] + t[15] * w, dz = t[20] + t[23] * w;
      // Its normal is n + p u + q v, and the integrals of products with that have closed forms.
      const nx = ay * bz - az * by, ny = az * bx - ax * bz, nz = ax * by - ay * bx;
      const px = (ay * dz - az * dy) / 3,
        py = (az * dx - ax * dz) / 3,
        pz = (ax * dy - ay * dx) / 3;
      const qx = (dy * bz - dz * by) / 3,
        qy = (dz * bx - dx * bz) / 3,
        qz = (dx * by - dy * bx) / 3;
      const plain = nx * t[3] + ny * t[11] + nz * t[19] +
        (px * t[5] + py * t[13] + pz * t[21]) + (qx * t[6] + qy * t[14] + qz * t[22]);
      const byU = px * t[3] + py * t[11] + pz * t[19] +
        (nx * t[5] + ny * t[13] + nz * t[21] + qx * t[7] + qy * t[15] + qz * t[23]) / 3;
      const byV = qx * t[3] + qy * t[11] + qz * t[19] +
        (nx * t[6] + ny * t[14] + nz * t[22] + px * t[7] + py * t[15] + pz * t[23]) / 3;
      const byBoth = (px * t[6] + py * t[14] + pz * t[22] + qx * t[5] + qy * t[13] + qz * t[21] +
        (nx * t[7] + ny * t[15] + nz * t[23]) / 3) / 3;
      m += plain, mu += byU, mv += byV, muv += byBoth;
      mw += plain * w, muw += byU * w, mvw += byV * w, muvw += byBoth * w;
    }
    if (!(Math.abs(m) > Math.max(Math.abs(mu), Math.abs(mv), Math.abs(mw)))) {
      return super.findCentre();
    }
    for (let axis = 0, at = 0; axis < 3; axis++, at += 8) {
      position[axis] = t[at] + (t[at + 1] * mu + t[at + 2] * mv + t[at + 3] * mw + t[at + 4] * muv +
            t[at + 5] * muw + t[at + 6] * mvw + t[at + 7] * muvw) / m;
    }
    return position;
  }

  protected override solve(point: Float64Array): boolean {
    const t = this.#expand(), { local } = this;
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

  #expand(): Float64Array {
    const t = this.#terms, p = this.points;
    for (let axis = 0, at = 0; axis < 3; axis++, at += 8) {
      const p1 = p[3 + axis], p2 = p[6 + axis], p3 = p[9 + axis], p4 = p[12 + axis];
      const p5 = p[15 + axis], p6 = p[18 + axis], p7 = p[21 + axis];
      const low = p1 + p2 + p3, lowU = p1 + p2 - p3, lowV = p2 + p3 - p1, lowUv = p2 - p1 - p3;
      const high = p4 + p5 + p6 + p7, highU = p5 - p4 + p6 - p7;
      const highV = p7 - p4 + p6 - p5, highUv = p4 - p5 + p6 - p7;
      t[at] = (high + low) / 8, t[at + 1] = (highU + lowU) / 8, t[at + 2] = (highV + lowV) / 8;
      t[at + 3] = (high - low) / 8, t[at + 4] = (highUv + lowUv) / 8;
      t[at + 5] = (highU - lowU) / 8, t[at + 6] = (highV - lowV) / 8;
      t[at + 7] = (highUv - lowUv) / 8;
    }
    return t;
  }
}
