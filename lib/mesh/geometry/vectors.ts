/** Arithmetic on single vectors of three numbers, for use outside hot loops. */

export type Triple = readonly number[];

export function minus(a: Triple, b: Triple): number[] {
  return a.map((value, axis) => value - b[axis]);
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
