/** The motions that may take one boundary onto another, judged by their shapes alone. */

import { type Affine, affine } from "../../mesh/geometry/affine.ts";
import { frameOf } from "../../mesh/geometry/rigid_motion.ts";
import { cross, dot, minus, norm, pointAt, times, unit } from "../../mesh/geometry/vectors.ts";
import type { Triple } from "../../mesh/geometry/vectors.ts";
import { type Motion, turnOf } from "./motion.ts";
import type { Patch } from "./patch.ts";

/** A mean normal shorter than this, as that of a tube, gives no direction. */
const LEAST_NORMAL = 1e-2;

/** The rim of a disc has as many likely images of a node as it has nodes. */
const MOST_IMAGES = 2048;

/**
 * The translation first, and then rotations by ascending angle. A boundary that is symmetric in
 * itself fits in several ways, and the one that turns least is the periodicity.
 */
export function guessMotions(a: Patch, b: Patch, isFlat: boolean): Motion[] {
  const hasNormal = Math.min(norm(a.normal), norm(b.normal)) > LEAST_NORMAL;
  const hinge = cross(a.normal, b.normal);
  const maps = anchoredMaps(a, b, hasNormal);
  if (hasNormal) maps.push(between([a.normal, hinge], [times(b.normal, -1), hinge]));
  const turns = maps.flatMap((map) => turnOf(map, a.centre, b.centre) ?? [])
    .filter(({ axis }) => !isFlat || axis[2] > 0.5)
    .sort((one, other) => Math.abs(one.angle) - Math.abs(other.angle));
  const faceOneWay = hasNormal && dot(a.normal, b.normal) > 0;
  return faceOneWay && turns.length > 0 ? turns : [{ shift: minus(b.centre, a.centre) }, ...turns];
}

/** The rotation that takes one direction to another, and a second into the plane of its image. */
function between(from: readonly [Triple, Triple], to: readonly [Triple, Triple]): Affine {
  const [old, next] = [frameOf(...from), frameOf(...to)];
  return affine((i, j) => next.reduce((sum, axis, k) => sum + axis[i] * old[k][j], 0));
}

/** Takes the node of `a` that is farthest to the side to each node of `b` that lies as it does. */
function anchoredMaps(a: Patch, b: Patch, hasNormal: boolean): Affine[] {
  // What leaves through one boundary enters through the other, so their normals are opposed.
  const directions = (patch: Patch, node: number): [Triple, Triple] => [
    unit(times(hasNormal ? patch.normal : pointAt(patch.nodeNormals, node), patch === a ? 1 : -1)),
    minus(pointAt(patch.xyz, node), patch.centre),
  ];
  const placeOf = (patch: Patch, node: number): [number, number] => {
    const [normal, arm] = directions(patch, node);
    return [norm(cross(normal, arm)), dot(normal, arm)];
  };
  let [anchor, radius, height] = [0, 0, 0];
  for (let node = 0; node < a.nodes.length; node++) {
    const place = placeOf(a, node);
    if (place[0] > radius) [anchor, radius, height] = [node, ...place];
  }
  const gaps = Float64Array.from(b.nodes, (_, node) => {
    const place = placeOf(b, node);
    return Math.hypot(place[0] - radius, place[1] - height);
  });
  const least = gaps.reduce((best, gap) => gap < best ? gap : best, Infinity);
  return [...gaps.keys()].filter((node) => gaps[node] <= least + 0.01 * radius)
    .sort((one, other) => gaps[one] - gaps[other]).slice(0, MOST_IMAGES)
    .map((node) => between(directions(a, anchor), directions(b, node)));
}
