/** Arithmetic on single vectors of three numbers, for use outside hot loops. */

export type Triple = readonly number[];

export function minus(a: Triple, b: Triple): number[] {
  return a.map((value, axis) => value - b[axis]);
}

export function plus(a: Triple, b: Triple): number[] {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function times(a: Triple, factor: number): number[] {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Triple, b: Triple): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross([ax, ay, az]: Triple, [bx, by, bz]: Triple): number[] {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

export function unit(a: Triple): number[] {
  return a.map((value) => value / Math.sqrt(dot(a, a)));
}

export function norm(a: Triple): number {
  return Math.sqrt(dot(a, a));
}

export function pointAt(xyz: Float64Array, point: number): number[] {
  return [xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]];
}

export function meanOf(xyz: Float64Array, points: Int32Array): number[] {
  let x = 0, y = 0, z = 0;
  for (const point of points) {
    x += xyz[3 * point];
    y += xyz[3 * point + 1];
    z += xyz[3 * point + 2];
  }
  return [x / points.length, y / points.length, z / points.length];
}
