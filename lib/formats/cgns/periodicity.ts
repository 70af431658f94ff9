/** Between a transform and CGNS's centre, angles and translation. */

import { type Affine, composed, rotation, translation } from "../../mesh/geometry/affine.ts";

export interface Periodicity {
  readonly centre: readonly number[];
  /** In radians, about x, then y, then z. */
  readonly angles: readonly number[];
  readonly shift: readonly number[];
}

export function transformOf({ centre, angles, shift }: Periodicity): Affine {
  const turns = angles.map((angle, about) =>
    rotation([0, 1, 2].map((axis) => +(axis === about)), angle * 180 / Math.PI)
  );
  const toCentre = translation(centre.map((value) => -value));
  return composed([toCentre, ...turns, translation(centre), translation(shift)]);
}

/** Undefined for a transform that scales or mirrors. */
export function periodicityOf(map: Affine): Periodicity | undefined {
  const level = Math.hypot(map[0], map[4]);
  // At a quarter turn about y, the other two axes are one.
  const sets = level < 1e-9
    ? [[Math.atan2(-map[6], map[5]), Math.atan2(-map[8], level), 0]]
    : [1, -1].map((sign) => [
      Math.atan2(sign * map[9], sign * map[10]),
      Math.atan2(-map[8], sign * level),
      Math.atan2(sign * map[4], sign * map[0]),
    ]);
  // Most solvers take only a rotation about one axis, which one of the two sets then is.
  const [angles] = sets.map((set) => set.map((angle) => Math.abs(angle) < 1e-9 ? 0 : angle))
    .sort((a, b) => a.filter(Boolean).length - b.filter(Boolean).length);
  const found = aboutCentre({ centre: [0, 0, 0], angles, shift: [map[3], map[7], map[11]] });
  const isSame = transformOf(found)
    .every((entry, at) => at % 4 === 3 || Math.abs(entry - map[at]) < 1e-5);
  return isSame ? found : undefined;
}

/** A rotation about one axis takes up the shift across that axis, by moving its centre. */
function aboutCentre(given: Periodicity): Periodicity {
  const axis = given.angles.findIndex(Boolean);
  if (axis < 0 || axis !== given.angles.findLastIndex(Boolean)) return given;
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [centre, shift] = [[0, 0, 0], [...given.shift]];
  const cotangent = 1 / Math.tan(given.angles[axis] / 2);
  centre[u] = (shift[u] - cotangent * shift[v]) / 2;
  centre[v] = (shift[v] + cotangent * shift[u]) / 2;
  shift[u] = shift[v] = 0;
  return { centre, angles: given.angles, shift };
}
