/** The entries that state how one cyclic patch lies to the other. */

import { boundingBox } from "../../mesh/geometry/measure.ts";
import { cross, dot, minus, type Triple, unit } from "../../mesh/geometry/vectors.ts";
import { gatherRows } from "../../mesh/blocks.ts";
import type { Group, Link } from "../../mesh/model.ts";
import { typeOf } from "./layout.ts";
import {
  extraOf,
  type Setting,
  settingExtra,
  settingOf,
  TRANSFORM_KEY,
  vectorText,
  withoutSettings,
  withSettings,
} from "./settings.ts";

/** A pair of nodes may miss by this fraction of the size of the two patches. */
const TOLERANCE = 1e-4;

/** The only motions that a cyclic can have. */
export type Motion = { readonly shift: Triple } | {
  readonly axis: Triple;
  readonly centre: Triple;
};

function rowsOf(transform: readonly number[]): Triple[] {
  return [0, 4, 8].map((start) => transform.slice(start, start + 3));
}

/** Whether a link's transform changes lengths, as it may after an uneven scale. */
export function isDistorted({ transform }: Link): boolean {
  const rows = transform ? rowsOf(transform) : [];
  return rows.some((row, i) =>
    rows.some((other, j) => Math.abs(dot(row, other) - +(i === j)) > 1e-3)
  );
}

function reachOf({ nodes, masters }: Link, xyz: Float64Array): number {
  const [low, high] = boundingBox(gatherRows(xyz, 3, Int32Array.from([...nodes, ...masters]))) ??
    [[], []];
  return TOLERANCE * Math.hypot(...minus(high, low));
}

/** Of a link whose transform is rigid, if it has one. Undefined for a screw motion too. */
export function motionOf(link: Link, xyz: Float64Array): Motion | undefined {
  const { transform: m } = link;
  if (!m) return undefined;
  const shift = [m[3], m[7], m[11]];
  const rows = rowsOf(m).map((row, i) => row.map((value, j) => value - +(i === j)));
  // The axis is normal to each row of the rotation less the identity.
  const [normal] = rows.map((row, i) => cross(row, rows[(i + 1) % 3]))
    .sort((a, b) => dot(b, b) - dot(a, a));
  if (dot(normal, normal) === 0) return { shift };
  const axis = unit(normal);
  const reach = reachOf(link, xyz);
  if (Math.abs(dot(shift, axis)) > reach) return undefined;
  const sine = dot(axis, [m[9] - m[6], m[2] - m[8], m[4] - m[1]]) / 2;
  const cosine = (m[0] + m[5] + m[10] - 1) / 2;
  const centre = cross(axis, shift).map((value, i) => (shift[i] + value * sine / (1 - cosine)) / 2);
  const tidy = (vector: Triple, noise: number) =>
    vector.map((value) => Math.abs(value) > noise ? value : 0);
  return { axis: tidy(axis, 1e-13), centre: tidy(centre, 1e-9 * reach) };
}

export function statedMotion(patch: Group): Motion | undefined {
  const vector = (key: string): Triple | undefined => {
    const [values] = Object.values(extraOf(patch, key)?.geometry ?? {}) as Float64Array[];
    return values && [...values];
  };
  const [axis, centre] = [vector("rotationAxis"), vector("rotationCentre")];
  const shift = vector("separationVector") ?? vector("separation");
  if (statedKind(patch) === "translational") return shift && { shift };
  return axis && centre && { axis: unit(axis), centre };
}

function statedKind(patch: Group): string | undefined {
  const kind = settingOf(patch, "transform") ?? settingOf(patch, "transformType");
  return kind === "rotational" || kind === "translational" ? kind : undefined;
}

/** Whether a patch names a kind of transform, and lacks the vectors of that kind. */
export function lacksVectors(patch: Group): boolean {
  return statedKind(patch) !== undefined && !statedMotion(patch);
}

function fits(motion: Motion, link: Link, xyz: Float64Array): boolean {
  const reach = reachOf(link, xyz);
  const point = (node: number): Triple => [xyz[3 * node], xyz[3 * node + 1], xyz[3 * node + 2]];
  // What the motion makes equal: the place less the shift, or the radius and the height.
  const invariants = (node: number, isImage: boolean): Triple => {
    if ("shift" in motion) return isImage ? minus(point(node), motion.shift) : point(node);
    const arm = minus(point(node), motion.centre);
    return [Math.hypot(...cross(arm, motion.axis)), dot(arm, motion.axis)];
  };
  return link.masters.every((master, pair) =>
    Math.hypot(...minus(invariants(master, false), invariants(link.nodes[pair], true))) <= reach
  );
}

/**
 * Keeps what a patch states if that fits its link, or else states the motion anew. OpenFOAM finds
 * a translation by itself, but guesses a rotation from two normals, which fails on twisted faces.
 */
export function withTransform(
  patch: Group,
  isMaster: boolean,
  link: Link,
  xyz: Float64Array,
): Group {
  const motion = motionOf(link, xyz);
  const fromHere = (one: Motion): Motion =>
    "shift" in one && !isMaster ? { shift: one.shift.map((value) => -value) } : one;
  const stated = statedMotion(patch);
  if (statedKind(patch)) {
    if (stated && (!motion || fits(fromHere(stated), link, xyz))) return patch;
  } else if (!motion || "shift" in motion || settingOf(patch, "transform")) return patch;
  const bare = withoutSettings(patch, (key) => TRANSFORM_KEY.test(key));
  const settings = motion ? settingsFor(fromHere(motion)) : [];
  return withSettings(bare, settings.map((setting) => settingExtra(setting, typeOf(patch))));
}

function settingsFor(motion: Motion): Setting[] {
  const entries = "shift" in motion
    ? { transform: "translational", separationVector: vectorText(motion.shift) }
    : {
      transform: "rotational",
      rotationAxis: vectorText(motion.axis),
      rotationCentre: vectorText(motion.centre),
    };
  return Object.entries(entries).map(([key, text]) => ({ key, text }));
}
