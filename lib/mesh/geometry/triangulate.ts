/** Cuts a face into triangles between its own corners. */

import { areaVector } from "./measure.ts";

/** Twice the area of a triangle as seen along a normal, times the normal's length. */
export function areaAlong(
  xyz: Float64Array,
  normal: Float64Array,
  a: number,
  b: number,
  c: number,
): number {
  const ux = xyz[3 * b] - xyz[3 * a], vx = xyz[3 * c] - xyz[3 * a];
  const uy = xyz[3 * b + 1] - xyz[3 * a + 1], vy = xyz[3 * c + 1] - xyz[3 * a + 1];
  const uz = xyz[3 * b + 2] - xyz[3 * a + 2], vz = xyz[3 * c + 2] - xyz[3 * a + 2];
  return (uy * vz - uz * vy) * normal[0] + (uz * vx - ux * vz) * normal[1] +
    (ux * vy - uy * vx) * normal[2];
}

/**
 * Three nodes for each triangle, running as the face does, by cutting off one convex corner after
 * another. Undefined for a face that crosses itself, and so runs out of such corners.
 */
export function clipEars(xyz: Float64Array, corners: Int32Array): number[] | undefined {
  const normal = areaVector(xyz, corners, 0, corners.length, new Float64Array(3));
  const least = 1e-9 * (normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) / corners.length;
  const area = (a: number, b: number, c: number) => areaAlong(xyz, normal, a, b, c);
  const ring = Array.from(corners);
  const triangles: number[] = [];
  for (let k = 0, misses = 0; ring.length > 2; k++) {
    const [a, b, c] = [0, 1, 2].map((step) => ring[(k + step) % ring.length]);
    const isInside = (node: number) =>
      node !== a && node !== b && node !== c &&
      area(a, b, node) > -least && area(b, c, node) > -least && area(c, a, node) > -least;
    if (area(a, b, c) > least && !ring.some(isInside)) {
      triangles.push(a, b, c);
      k = (k + 1) % ring.length;
      ring.splice(k, 1);
      misses = 0;
    } else if (++misses > ring.length) return undefined;
  }
  return triangles;
}
