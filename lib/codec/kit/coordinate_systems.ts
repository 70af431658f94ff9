/** The local coordinate systems in which a solver's deck may give its nodes. */

import { cross, minus, norm, type Triple } from "../../mesh/geometry/vectors.ts";

/**
 * Cylindrical coordinates are r, θ and z. Spherical ones are r, the angle from the z axis, and the
 * angle around it. Angles are in degrees.
 */
export type SystemKind = "rectangular" | "cylindrical" | "spherical";

export interface CoordinateSystem {
  readonly kind: SystemKind;
  readonly origin: Triple;
  /** The unit vectors x, y and z. Like the origin, they are in global coordinates. */
  readonly axes: readonly [Triple, Triple, Triple];
}

export const GLOBAL_SYSTEM: CoordinateSystem = {
  kind: "rectangular",
  origin: [0, 0, 0],
  axes: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
};

/** Directions at an angle with a smaller sine span no plane. */
const LEAST_SINE = 1e-12;

/**
 * The system through three global points: its origin, one on `axis`, and one in the plane of that
 * axis and the next (xy for x, zx for z). Undefined if they lie on a line.
 */
export function systemThrough(
  kind: SystemKind,
  axis: "x" | "z",
  [origin, onAxis, inPlane]: readonly Triple[],
): CoordinateSystem | undefined {
  const first = direction(minus(onAxis, origin));
  const normal = cross(first, direction(minus(inPlane, origin)));
  if (!(norm(normal) > LEAST_SINE)) return undefined;
  const third = direction(normal);
  const second = cross(third, first);
  return { kind, origin, axes: axis === "x" ? [first, second, third] : [second, third, first] };
}

/** Turns the point at `xyz[at]` from a system's coordinates into global ones, in place. */
export function makeGlobal(
  { kind, origin, axes }: CoordinateSystem,
  xyz: Float64Array,
  at: number,
): void {
  let x = xyz[at], y = xyz[at + 1], z = xyz[at + 2];
  if (kind !== "rectangular") {
    const around = kind === "cylindrical" ? y : z;
    const radius = kind === "cylindrical" ? x : x * sine(y);
    if (kind === "spherical") z = x * cosine(y);
    x = radius * cosine(around);
    y = radius * sine(around);
  }
  for (let k = 0; k < 3; k++) {
    // Adding 0 turns the -0 of a quarter turn into 0.
    xyz[at + k] = origin[k] + (x * axes[0][k] + y * axes[1][k] + z * axes[2][k]) + 0;
  }
}

/** `makeGlobal` for a single point. */
export function globalPoint(system: CoordinateSystem, point: Triple): number[] {
  const xyz = Float64Array.from(point);
  makeGlobal(system, xyz, 0);
  return [...xyz];
}

/** As `unit`, with no overflow for a long vector. */
function direction(vector: Triple): number[] {
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}

/** Quarter turns are exact, so that nodes on a plane of symmetry stay on it. */
function sine(degrees: number): number {
  const value = Math.sin(degrees * Math.PI / 180);
  return degrees % 90 === 0 ? Math.round(value) : value;
}

function cosine(degrees: number): number {
  return degrees % 90 === 0 ? sine(degrees + 90) : Math.cos(degrees * Math.PI / 180);
}
