/** Moves what extras hold in space with the nodes, or marks them stale. */

import { type Affine, affine, determinant, movePoints } from "../../mesh/geometry/affine.ts";
import { cross, dot } from "../../mesh/geometry/vectors.ts";
import type { Extra, ExtraGeometry, Mesh } from "../../mesh/model.ts";

/** Relative. An axis written with six digits still counts as a coordinate axis. */
const TOLERANCE = 1e-6;

/** `map` is undefined where the nodes moved in a way that no affine map describes. */
export function moveExtras(mesh: Mesh, map: Affine | undefined): Mesh {
  if (map?.every((entry, at) => entry === +(at % 5 === 0))) return mesh;
  const moved = (extra: Extra): Extra => {
    if (!extra.geometry && !extra.immovable) return extra;
    const geometry = map && extra.geometry && !extra.immovable && moveGeometry(extra.geometry, map);
    return geometry ? { ...extra, geometry } : { ...extra, stale: true };
  };
  return {
    ...mesh,
    extras: mesh.extras.map(moved),
    groups: mesh.groups.map((group) =>
      group.extras ? { ...group, extras: group.extras.map(moved) } : group
    ),
    fields: mesh.fields.map((field) =>
      field.extras ? { ...field, extras: field.extras.map(moved) } : field
    ),
  };
}

/** Undefined where an uneven scale leaves a length or a rotation without meaning. */
function moveGeometry(geometry: ExtraGeometry, map: Affine): ExtraGeometry | undefined {
  const { points, offsets, axes, lengths } = geometry;
  const linear = affine((row, column) => map[4 * row + column]);
  const factor = lengths && uniformFactor(linear);
  const movedAxes = axes && moveAxes(axes, linear);
  if ((lengths && !factor) || (axes && !movedAxes)) return undefined;
  return {
    ...points && { points: movePoints(points, map) },
    ...offsets && { offsets: movePoints(offsets, linear) },
    ...movedAxes && { axes: movedAxes },
    ...factor && { lengths: lengths.map((length) => length * factor) },
  };
}

/** The factor by which the map stretches every length, if there is one. */
function uniformFactor(linear: Affine): number | undefined {
  const frame = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const stretches = stretchesOf(frame, linear);
  return stretches?.every((one) => isNear(one, stretches[0])) ? stretches[0] : undefined;
}

/** A rotation stays one if the map stretches evenly around its axis. A mirror reverses its sense. */
function moveAxes(axes: Float64Array, linear: Affine): Float64Array | undefined {
  const moved = movePoints(axes, linear);
  const sense = Math.sign(determinant(linear));
  for (let at = 0; at < axes.length; at += 3) {
    const axis = Array.from(axes.subarray(at, at + 3));
    if (!axis.some(Boolean)) continue;
    const stretches = stretchesOf(frameAbout(axis), linear);
    if (!stretches || !isNear(stretches[1], stretches[2])) return undefined;
    for (let k = at; k < at + 3; k++) moved[k] = sense * moved[k] / stretches[0] + 0;
  }
  return moved;
}

/** How far each of three orthogonal vectors is stretched, if they stay orthogonal. */
function stretchesOf(frame: readonly number[][], linear: Affine): number[] | undefined {
  const images = frame.map((vector) => Array.from(movePoints(Float64Array.from(vector), linear)));
  const sizes = images.map((image) => Math.hypot(...image));
  const areOrthogonal = images.every((image, i) => {
    const next = (i + 1) % 3;
    return Math.abs(dot(image, images[next])) <= TOLERANCE * sizes[i] * sizes[next];
  });
  return areOrthogonal ? sizes.map((size, i) => size / Math.hypot(...frame[i])) : undefined;
}

function frameAbout(axis: number[]): number[][] {
  const across = cross(axis, Math.abs(axis[0]) < Math.abs(axis[1]) ? [1, 0, 0] : [0, 1, 0]);
  return [axis, across, cross(axis, across)];
}

function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= TOLERANCE * b;
}
