/** Between a matchfile's translation or rotation and a link's matrix. */

import { boundingBox } from "../../../mesh/geometry/measure.ts";
import type { Link } from "../../../mesh/model.ts";
import type { Axis, Periodicity } from "./syntax.ts";

const AXES: readonly Axis[] = [0, 1, 2];
const RADIANS = Math.PI / 180;

/** Matrices that came from text agree to about this. */
const MATRIX_TOLERANCE = 1e-9;

/** A node is the image of another within this fraction of the mesh's size. */
const NODE_TOLERANCE = 1e-5;

/** 4 by 4, row by row. */
export function matrixOf(periodicity: Periodicity): number[] {
  const matrix = Array.from({ length: 16 }, (_, at): number => at % 5 === 0 ? 1 : 0);
  if ("translation" in periodicity) {
    periodicity.translation.forEach((shift, axis) => matrix[4 * axis + 3] = shift);
    return matrix;
  }
  const [u, v] = planeOf(periodicity.axis);
  const angle = periodicity.degrees * RADIANS;
  matrix[5 * u] = matrix[5 * v] = Math.cos(angle);
  matrix[4 * v + u] = Math.sin(angle);
  matrix[4 * u + v] = -Math.sin(angle);
  return matrix;
}

function planeOf(axis: Axis): [number, number] {
  return [(axis + 1) % 3, (axis + 2) % 3];
}

/** Rounding to 13 digits gives back the angle that a person typed. */
function rotation(axis: Axis, sine: number, cosine: number): Periodicity {
  return { axis, degrees: Number((Math.atan2(sine, cosine) / RADIANS).toPrecision(13)) };
}

/**
 * What a link's matrix does or, where it has none, what its nodes show; if a matchfile can say it.
 */
export function periodicityOf(link: Link, xyz: Float64Array): Periodicity | undefined {
  const { transform: m } = link;
  const candidates = !m ? guesses(link, xyz) : [
    { translation: [m[3], m[7], m[11]] },
    ...AXES.map((axis) => {
      const [u, v] = planeOf(axis);
      return rotation(axis, m[4 * v + u], m[5 * u]);
    }),
  ];
  return candidates.find((candidate) => follows(link, candidate, xyz));
}

export function follows(link: Link, periodicity: Periodicity, xyz: Float64Array): boolean {
  const matrix = matrixOf(periodicity);
  const isNear = (value: number, at: number) =>
    Math.abs(value - matrix[at]) <= MATRIX_TOLERANCE * Math.max(1, Math.abs(value));
  return link.transform?.every(isNear) ?? countMismatches(link, matrix, xyz) === 0;
}

/** The number of pairs in which the matrix does not take the master to its node. */
export function countMismatches(
  { nodes, masters }: Link,
  matrix: readonly number[],
  xyz: Float64Array,
): number {
  const [low, high] = boundingBox(xyz) ?? [[], []];
  const reach = NODE_TOLERANCE * Math.hypot(...high.map((end, axis) => end - low[axis]));
  const misses = (node: number, master: number, row: number): boolean => {
    let image = matrix[4 * row + 3];
    for (let axis = 0; axis < 3; axis++) image += matrix[4 * row + axis] * xyz[3 * master + axis];
    return Math.abs(image - xyz[3 * node + row]) > reach;
  };
  return nodes.filter((node, pair) => AXES.some((row) => misses(node, masters[pair], row))).length;
}

/** The translation of the first pair, and about each axis the rotation that fits all pairs best. */
function guesses({ nodes, masters }: Link, xyz: Float64Array): Periodicity[] {
  const translation = AXES.map((axis) => xyz[3 * nodes[0] + axis] - xyz[3 * masters[0] + axis]);
  const rotations = AXES.map((axis) => {
    const [u, v] = planeOf(axis);
    let [sine, cosine] = [0, 0];
    nodes.forEach((node, pair) => {
      const [from, to] = [3 * masters[pair], 3 * node];
      sine += xyz[from + u] * xyz[to + v] - xyz[from + v] * xyz[to + u];
      cosine += xyz[from + u] * xyz[to + u] + xyz[from + v] * xyz[to + v];
    });
    return rotation(axis, sine, cosine);
  });
  return [{ translation }, ...rotations];
}
