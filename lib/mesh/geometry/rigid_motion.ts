/** Finds the transform of a periodic link from where its nodes are. */

import type { Link } from "../model.ts";
import type { Affine } from "./affine.ts";
import { distance } from "./measure.ts";
import { cross, dot, minus, norm, pointAt, type Triple as Vector, unit } from "./vectors.ts";

/** A pair may miss by this fraction of the link's size, as files of six digits do. */
const TOLERANCE = 1e-4;

const AXES: readonly Vector[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** Three axes at right angles, with the first along `a` and `b` in the plane of the first two. */
export function frameOf(a: Vector, b: Vector): Vector[] {
  const normal = cross(a, b);
  return [a, cross(normal, a), normal].map(unit);
}

function greatest(count: number, score: (pair: number) => number): number {
  let best = 0;
  for (let pair = 1, most = score(0); pair < count; pair++) {
    const value = score(pair);
    if (value > most) [best, most] = [pair, value];
  }
  return best;
}

/** Whether two transforms agree, as well as fitted ones can, at a node that both move. */
export function isSameMotion(a: Affine, b: Affine, xyz: Float64Array, node: number): boolean {
  const limit = 10 * TOLERANCE;
  const rows = [0, 4, 8];
  const isParallel = rows.every((at) =>
    [at, at + 1, at + 2].every((entry) => Math.abs(a[entry] - b[entry]) <= limit)
  );
  if (!isParallel) return false;
  const point = pointAt(xyz, node);
  const [first, second] = [a, b].map((map) =>
    rows.map((at) => dot(map.slice(at, at + 3), point) + map[at + 3])
  );
  return norm(minus(first, second)) <= limit * norm(minus(first, point)) + 1e-6 * norm(point);
}

/** The link with the translation, or else the rotation and translation, that takes each master to its image. */
export function withRigidMotion(link: Link, xyz: Float64Array): Link {
  const { nodes, masters } = link;
  if (nodes.length === 0) return link;
  const point = (node: number): Vector => pointAt(xyz, node);
  const arm = (list: Int32Array, pair: number) => minus(point(list[pair]), point(list[0]));
  const far = greatest(nodes.length, (pair) => distance(xyz, masters[0], masters[pair]));
  const limit = TOLERANCE * distance(xyz, masters[0], masters[far]);

  const fitted = (rows: readonly Vector[]): number[] | undefined => {
    const shift = minus(point(nodes[0]), rows.map((row) => dot(row, point(masters[0]))));
    const lands = (master: number, pair: number) =>
      rows.every((row, axis) =>
        Math.abs(dot(row, point(master)) + shift[axis] - xyz[3 * nodes[pair] + axis]) <= limit
      );
    if (!masters.every((master, pair) => pair === 0 || lands(master, pair))) return undefined;
    return [...rows.flatMap((row, axis) => [...row, shift[axis]]), 0, 0, 0, 1];
  };
  const rotation = (): Vector[] => {
    const offLine = (pair: number) => Math.hypot(...cross(arm(masters, pair), arm(masters, far)));
    const aside = greatest(nodes.length, offLine);
    // Nodes on one line are the edge of a 2D mesh, which rotates about z.
    const isLine = offLine(aside) <= limit * limit / TOLERANCE;
    const [from, to] = [masters, nodes].map((list) =>
      frameOf(arm(list, far), isLine ? AXES[2] : arm(list, aside))
    );
    const column = (axes: Vector[], i: number) => axes.map((axis) => axis[i]);
    return AXES.map((_, i) => AXES.map((_, j) => dot(column(to, i), column(from, j))));
  };
  return { ...link, transform: fitted(AXES) ?? fitted(rotation()) };
}
