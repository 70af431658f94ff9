/** The translation or rotation of a periodic pair: from a matrix, by least squares, and in words. */

import { pointText, roughly } from "../../io/wording.ts";
import {
  type Affine,
  affine,
  composed,
  inverse,
  movePoints,
  rotation,
  rotationAbout,
  translation,
  turned,
} from "../../mesh/geometry/affine.ts";
import {
  cross,
  dot,
  meanOf,
  minus,
  norm,
  plus,
  pointAt,
  times,
  type Triple,
  unit,
} from "../../mesh/geometry/vectors.ts";
import { listMembers } from "../../mesh/members.ts";

export interface Turn {
  /** Of length 1, with its largest component positive. */
  readonly axis: Triple;
  /** In degrees, from -180 to 180. */
  readonly angle: number;
  readonly origin: Triple;
}

export type Motion = { readonly shift: Triple } | Turn;

/** Points, and where each should land. */
export interface Pairs {
  readonly from: Float64Array;
  readonly to: Float64Array;
}

const DEGREES = 180 / Math.PI;

/** A rotation by fewer degrees is a translation, with rounding. */
const LEAST_ANGLE = 1e-4;

export function mapOf(motion: Motion): Affine {
  if ("shift" in motion) return translation(motion.shift);
  return rotationAbout(motion.axis, motion.angle, motion.origin);
}

/** The nearest point that the motion leaves where it is; under a translation, the point itself. */
export function ontoAxis(motion: Motion, point: Triple): Triple {
  if ("shift" in motion) return point;
  return plus(motion.origin, times(motion.axis, dot(minus(point, motion.origin), motion.axis)));
}

export function describeMotion(motion: Motion): string {
  if ("shift" in motion) return `a translation by ${pointText(motion.shift)}`;
  return `a rotation by ${roughly(motion.angle, 6)} degrees about the axis ` +
    `${pointText(motion.axis)} through ${pointText(motion.origin)}`;
}

/** Places the axis so that `from` lands on `to`, but for any distance along the axis. */
function placed(axis: Triple, angle: number, from: Triple, to: Triple): Turn {
  const aside = times(cross(axis, minus(to, from)), 0.5 / Math.tan(angle / DEGREES / 2));
  const point = plus(times(plus(from, to), 0.5), aside);
  return { axis, angle, origin: minus(point, times(axis, dot(point, axis))) };
}

/** The rotation that has a matrix's linear part and takes one point to another, if it turns at all. */
export function turnOf(m: Affine, from: Triple, to: Triple): Turn | undefined {
  const twiceSine = [m[9] - m[6], m[2] - m[8], m[4] - m[1]];
  const cosine = (m[0] + m[5] + m[10] - 1) / 2;
  // Near a half turn the sine vanishes, and the symmetric part has the axis.
  const i = [0, 1, 2].reduce((best, k) => m[5 * k] > m[5 * best] ? k : best);
  const row = [0, 1, 2].map((k) => m[4 * i + k] + m[4 * k + i] - (k === i ? 2 * cosine : 0));
  const either = unit(cosine > 0 ? twiceSine : row);
  const axis = times(either, Math.sign(either[i]));
  const angle = Math.atan2(dot(twiceSine, axis) / 2, cosine) * DEGREES;
  return Math.abs(angle) > LEAST_ANGLE ? placed(axis, angle, from, to) : undefined;
}

function centresOf({ from, to }: Pairs): [Triple, Triple] {
  const all = listMembers({ start: 0, end: from.length / 3 });
  return [meanOf(from, all), meanOf(to, all)];
}

/** A motion of the same kind that fits the pairs better: one step of Gauss and Newton. */
export function refined(motion: Motion, pairs: Pairs): Motion {
  const [from, to] = centresOf(pairs);
  if ("shift" in motion) return { shift: minus(to, from) };
  const map = mapOf(motion), moments = new Float64Array(9);
  let torque = [0, 0, 0];
  for (let pair = 0; 3 * pair < pairs.from.length; pair++) {
    const arm = turned(map, minus(pointAt(pairs.from, pair), from));
    torque = plus(torque, cross(arm, minus(pointAt(pairs.to, pair), to)));
    for (let k = 0; k < 9; k++) moments[k] += arm[k % 3] * arm[k / 3 | 0];
  }
  // Points on one line leave the spin about it open, which the small addition holds still.
  const trace = (moments[0] + moments[4] + moments[8]) * (1 + 1e-9);
  const spin = turned(inverse(affine((i, j) => +(i === j) * trace - moments[3 * i + j])), torque);
  const better = norm(spin) > 0 ? composed([map, rotation(unit(spin), norm(spin) * DEGREES)]) : map;
  return turnOf(better, from, to) ?? motion;
}

function largestMiss(motion: Motion, { from, to }: Pairs): number {
  return movePoints(from, mapOf(motion))
    .reduce((most, value, at) => Math.max(most, Math.abs(value - to[at])), 0);
}

/**
 * The motion in round numbers, as far as the pairs cannot tell the difference: 30 degrees about z,
 * and not 29.99998 about an axis near it. `noise` is a distance that means nothing.
 */
export function rounded(motion: Motion, pairs: Pairs, noise: number): Motion {
  const allowed = 2 * largestMiss(motion, pairs) + noise;
  const first = <T extends Motion>(choices: T[], otherwise: T): T =>
    choices.find((choice) => largestMiss(choice, pairs) <= allowed) ?? otherwise;
  const shorter = (value: number): number[] => [0, Number(value.toPrecision(4))];
  const byComponent = <T extends Motion>(vector: Triple, make: (vector: Triple) => T): T => {
    const best = [...vector];
    vector.forEach((value, k) => {
      const fits = (one: number) => largestMiss(make(best.with(k, one)), pairs) <= allowed;
      best[k] = shorter(value).find(fits) ?? value;
    });
    return make(best);
  };
  if ("shift" in motion) return byComponent(motion.shift, (shift) => ({ shift }));
  // A node that is its own partner is on the axis, and says better than any fit where that is.
  const pivot = listMembers({ start: 0, end: pairs.from.length / 3 })
    .filter((pair) => norm(minus(pointAt(pairs.from, pair), pointAt(pairs.to, pair))) === 0);
  const centres: [Triple, Triple] = pivot.length > 0
    ? [meanOf(pairs.from, pivot), meanOf(pairs.to, pivot)]
    : centresOf(pairs);
  const nearestAxis = motion.axis.map((value) => +(value > 0.9));
  const { axis } = first([placed(nearestAxis, motion.angle, ...centres)], motion);
  const angles = [360 / Math.round(360 / motion.angle), Number(motion.angle.toPrecision(4))]
    .map((angle) => placed(axis, angle === -180 ? 180 : angle, ...centres));
  const turn = first(angles, placed(axis, motion.angle, ...centres));
  return byComponent(turn.origin, (origin) => ({ ...turn, origin }));
}
