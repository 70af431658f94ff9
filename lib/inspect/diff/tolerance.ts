/** How far apart two positions, values or times may be and still count as equal. */

import { FLOAT32, significantDigits } from "../../codec/rounding.ts";
import { UsageError } from "../../io/errors.ts";
import { alternatives, quoted } from "../../io/wording.ts";
import { boundingBox } from "../../mesh/geometry/measure.ts";
import { magnitudeOf } from "../../mesh/geometry/near_nodes.ts";
import { matchesPattern } from "../../mesh/groups.ts";
import { extent } from "../../mesh/ids.ts";
import type { Mesh } from "../../mesh/model.ts";

export interface ToleranceOptions {
  /** How far apart two nodes may be, in the mesh's own unit of length. */
  readonly tolerance?: number;
  /**
   * How far apart two values may be, as a fraction of the field's largest at that step: for all
   * fields, or by name or `*` pattern. A name wins over a pattern, and a longer pattern over a shorter.
   */
  readonly fieldTolerance?: number | Readonly<Record<string, number>>;
}

/** Two numbers are equal within `absolute`, plus `relative` times the larger of them. */
export interface Margin {
  readonly absolute: number;
  readonly relative: number;
}

/** Doubles pass through printers of 14 to 16 digits, which no file admits to. */
const DOUBLE_ERROR = 1e-12;

/** What a 32-bit float rounds to 0, or nearly. */
const FLOAT32_UNDERFLOW = 1e-37;

export class Tolerance {
  /** For a node, `relative` applies to its largest coordinate. */
  readonly position: Margin;
  readonly time: Margin;
  /** The rounding that the coarser file made, where it is known and no tolerance is set. */
  readonly round: ((value: number) => number) | undefined;
  readonly #precision: number;
  readonly #ofFields: [pattern: string, fraction: number][];

  constructor(a: Mesh, b: Mesh, { tolerance, fieldTolerance }: ToleranceOptions) {
    this.#ofFields = typeof fieldTolerance === "number"
      ? [["*", fieldTolerance]]
      : Object.entries(fieldTolerance ?? {}).sort(([x], [y]) => y.length - x.length);
    const names = [...new Set([...a.fields, ...b.fields].map(({ name }) => name))];
    for (const [pattern] of this.#ofFields) {
      if (
        pattern === "*" || names.some((name) => name === pattern || matchesPattern(name, pattern))
      ) continue;
      throw new UsageError(`no field is named ${quoted(pattern)}; ${alternatives(pattern, names)}`);
    }
    for (const given of [tolerance, ...this.#ofFields.map(([, fraction]) => fraction)]) {
      if (given === undefined || (given >= 0 && given < Infinity)) continue;
      throw new UsageError(`a tolerance is a number of 0 or more, not ${given}`);
    }
    const precision = this.#precision = Math.max(a.precision ?? 0, b.precision ?? 0);
    // Both files may be rounded, and a distance has three coordinates.
    this.position = tolerance !== undefined
      ? { absolute: tolerance, relative: 0 }
      : { absolute: DOUBLE_ERROR * spanOf(a.nodes.xyz), relative: Math.max(4 * precision, 1e-15) };
    this.time = { absolute: 0, relative: 2 * Math.max(precision, FLOAT32.error) };
    this.round = tolerance === undefined ? roundingOf(precision) : undefined;
  }

  /** The margin for one step of a field. Files may hold 32-bit values on 64-bit nodes. */
  values(name: string, a: Float64Array, b: Float64Array, integer: boolean): Margin {
    const given = this.#ofFields.find(([pattern]) => pattern === name) ??
      this.#ofFields.find(([pattern]) => matchesPattern(name, pattern));
    if (given) return { absolute: given[1] * largestMagnitude(a), relative: 0 };
    if (integer) return { absolute: 0, relative: 0 };
    const error = Math.max(this.#precision, isFloat32(a) || isFloat32(b) ? FLOAT32.error : 0);
    return error > 0
      ? { absolute: FLOAT32_UNDERFLOW, relative: 2 * error }
      : { absolute: 0, relative: DOUBLE_ERROR };
  }
}

/** Two undefined values are equal, and so are two infinities of one sign. */
export function isWithin(a: number, b: number, { absolute, relative }: Margin): boolean {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return true;
  const gap = Math.abs(a - b);
  return gap < Infinity && gap <= absolute + relative * Math.max(Math.abs(a), Math.abs(b));
}

/** How far from a point another may be. */
export function radiusAt(xyz: Float64Array, point: number, { absolute, relative }: Margin): number {
  return absolute + relative * magnitudeOf(xyz, point);
}

export function largestMagnitude(values: Float64Array): number {
  return Math.max(0, ...extent(values).map(Math.abs).filter(Number.isFinite));
}

/** The greatest finite extent along an axis. */
export function spanOf(xyz: Float64Array): number {
  const [low, high] = boundingBox(xyz) ?? [[], []];
  return Math.max(0, ...high.map((end, axis) => end - low[axis]).filter(Number.isFinite));
}

function isFloat32(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) {
    if (Math.fround(values[i]) !== values[i] && !Number.isNaN(values[i])) return false;
  }
  return true;
}

function roundingOf(precision: number): ((value: number) => number) | undefined {
  const digits = Math.round(Math.log10(5 / precision));
  const known = [FLOAT32, ...digits >= 1 && digits <= 15 ? [significantDigits(digits)] : []];
  return known.find(({ error }) => Math.abs(error - precision) < 0.01 * error)?.round;
}
