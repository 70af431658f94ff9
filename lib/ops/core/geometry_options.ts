/** Points, directions and planes, as the options of verbs give them. */

import { UsageError } from "../../io/errors.ts";

/** Two or three numbers. Without the third, z is 0. */
export type Vector = readonly number[];
export type Axis = "x" | "y" | "z";

/** An axis, as in `"x"`, `"+x"` or `"-z"`, or a vector of any length. */
export type Direction = Axis | `+${Axis}` | `-${Axis}` | Vector;

/**
 * A plane by one coordinate, as in `{x: 2}`, or by a normal and a point (by default the origin).
 */
export interface PlaneOptions {
  readonly x?: number;
  readonly y?: number;
  readonly z?: number;
  readonly normal?: Direction;
  readonly origin?: Vector;
}

/** A direction stands for the plane through the origin that is perpendicular to it. */
export type Plane = Direction | PlaneOptions;

export const AXES: readonly Axis[] = ["x", "y", "z"];

export function inSpace([x, y, z = 0]: Vector): number[] {
  return [x, y, z];
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function unitVector(direction: Direction): number[] {
  const vector = typeof direction === "string"
    ? AXES.map((axis) => !direction.endsWith(axis) ? 0 : direction.startsWith("-") ? -1 : 1)
    : inSpace(direction);
  const length = Math.hypot(...vector);
  if (length > 0 && length < Infinity) return vector.map((value) => value / length);
  throw new UsageError(`${JSON.stringify(direction)} is no direction`);
}

/** The points whose dot product with the unit `normal` is `offset`. */
export function planeOf(plane: Plane): { normal: number[]; offset: number } {
  if (typeof plane === "string" || Array.isArray(plane)) return planeOf({ normal: plane });
  const options = plane as PlaneOptions;
  const axes = AXES.filter((axis) => options[axis] !== undefined);
  if (axes.length === 1 && !options.normal && !options.origin) {
    return { normal: unitVector(axes[0]), offset: options[axes[0]] ?? 0 };
  }
  if (axes.length > 0 || !options.normal) {
    throw new UsageError('a plane has one of "x", "y" and "z", or else a "normal" and an "origin"');
  }
  const normal = unitVector(options.normal);
  return { normal, offset: dot(normal, inSpace(options.origin ?? [0, 0])) };
}
