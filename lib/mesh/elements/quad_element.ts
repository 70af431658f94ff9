/** The straight quadrangle, unrolled, since it bounds every mesh of hexahedra. */

import { FixedElement, MOST_ITERATIONS } from "./fixed_element.ts";

/** The first of the two Gauss points between 0 and 1. */
const GAUSS = (1 - Math.sqrt(1 / 3)) / 2;

/** From the first node, the position is a u + b v + d uv. */
export class QuadElement extends FixedElement {
  override findCentre(): Float64Array {
    const { points: p, position } = this;
    const ax = p[3], ay = p[4], az = p[5], bx = p[9], by = p[10], bz = p[11];
    const dx = p[6] - ax - bx, dy = p[7] - ay - by, dz = p[8] - az - bz;
    let m = 0, mu = 0, mv = 0, muv = 0;
    for (let point = 0; point < 4; point++) {
      const u = point & 1 ? 1 - GAUSS : GAUSS, v = point & 2 ? 1 - GAUSS : GAUSS;
      const ux = ax + dx * v, uy = ay + dy * v, uz = az + dz * v;
      const vx = bx + dx * u, vy = by + dy * u, vz = bz + dz * u;
      const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
      const area = Math.sqrt(x * x + y * y + z * z);
      m += area, mu += area * u, mv += area * v, muv += area * u * v;
    }
    if (!(m > 0)) return super.findCentre();
    mu /= m, mv /= m, muv /= m;
    position[0] = ax * mu + bx * mv + dx * muv, position[1] = ay * mu + by * mv + dy * muv;
    position[2] = az * mu + bz * mv + dz * muv;
    return position;
  }

  protected override solve(point: Float64Array): boolean {
    const { points: p, local } = this;
    const ax = p[3], ay = p[4], az = p[5], bx = p[9], by = p[10], bz = p[11];
    const dx = p[6] - ax - bx, dy = p[7] - ay - by, dz = p[8] - az - bz;
    let u = 0.5, v = 0.5, step = 1;
    for (let round = 0; round < MOST_ITERATIONS && step >= 1e-9 && step < 1e3; round++) {
      const ux = ax + dx * v, uy = ay + dy * v, uz = az + dz * v;
      const vx = bx + dx * u, vy = by + dy * u, vz = bz + dz * u;
      const x = point[0] - ux * u - bx * v, y = point[1] - uy * u - by * v;
      const z = point[2] - uz * u - bz * v;
      const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
      const px = ny * z - nz * y, py = nz * x - nx * z, pz = nx * y - ny * x;
      const scale = 1 / (nx * nx + ny * ny + nz * nz);
      const du = (vx * px + vy * py + vz * pz) * scale, dv = -(ux * px + uy * py + uz * pz) * scale;
      u += du, v += dv, step = Math.abs(du) + Math.abs(dv);
    }
    local[0] = u, local[1] = v, local[2] = 0;
    // On a collapsed edge there is no step to take, which the general method sees in time.
    return step < 1e-9 || super.solve(point);
  }
}
