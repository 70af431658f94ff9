/**
 * A `cyclicAMI` has no periodic link, only the shift or angle that it states. Welding copies of a
 * mesh end to end leaves its two patches several such periods apart.
 */

import { labels } from "../../codec/fit/leave_out.ts";
import type { FitStep } from "../../codec/holds.ts";
import { blockFinder, cellNodes } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { cross, dot, meanOf, minus, norm, type Triple } from "../../mesh/geometry/vectors.ts";
import { forEachMember } from "../../mesh/members.ts";
import type { Group, Mesh } from "../../mesh/model.ts";
import { statedMotion } from "./cyclic_transform.ts";
import { patchesOf, typeOf } from "./layout.ts";
import {
  neighbourOf,
  type Setting,
  settingExtra,
  settingOf,
  vectorText,
  withSettings,
} from "./settings.ts";

/** A fraction of one period. The two patches are meshed apart, so their centroids differ a little. */
const TOLERANCE = 0.05;

export const fitPeriods: FitStep = (mesh, { report }) => {
  const byName = new Map(patchesOf(mesh).map((patch) => [patch.name, patch]));
  const changed: Group[] = [];
  const groups = mesh.groups.map((patch) => {
    const neighbour = typeOf(patch) === "cyclicAMI" && byName.get(neighbourOf(patch));
    const setting = neighbour && longerPeriod(mesh, patch, neighbour);
    if (!setting) return patch;
    changed.push(patch);
    return withSettings(patch, [settingExtra(setting, typeOf(patch))]);
  });
  if (changed.length === 0) return mesh;
  const message = "some cyclicAMI patches lie several periods from their neighbours, so their " +
    `shift or angle was multiplied: ${labels(changed)}`;
  report.note("groups.period", changed.length, message);
  return { ...mesh, groups };
};

/** The entry for the whole distance, if that is a multiple of the one stated. */
function longerPeriod(mesh: Mesh, patch: Group, neighbour: Group): Setting | undefined {
  const motion = statedMotion(patch);
  if (!motion) return undefined;
  const [own, other] = [patch, neighbour].map((one) => extentOf(mesh, one));
  if ("shift" in motion) {
    const { shift } = motion;
    const apart = Math.abs(dot(minus(other.centroid, own.centroid), shift)) / dot(shift, shift);
    const periods = Math.round(apart);
    if (!(periods > 1 && Math.abs(apart - periods) < TOLERANCE)) return undefined;
    const key = settingOf(patch, "separationVector") ? "separationVector" : "separation";
    return { key, text: vectorText(shift.map((value) => periods * value)) };
  }
  const [from, to] = [own, other]
    .map(({ centroid }) => cross(motion.axis, minus(centroid, motion.centre)));
  // The centroid of a ring lies on the axis, and shows no angle.
  if (dot(from, from) < 1e-4 * own.area) return undefined;
  const stated = Number(settingOf(patch, "rotationAngle"));
  const apart = Math.atan2(norm(cross(from, to)), dot(from, to)) * 180 / Math.PI;
  // The angle may be measured either way round.
  const counts = [apart, 360 - apart].map((angle) => angle / Math.abs(stated));
  const periods = Math.round(counts.find((n) => Math.abs(n - Math.round(n)) < TOLERANCE) ?? 1);
  return periods > 1 ? { key: "rotationAngle", text: `${periods * stated}` } : undefined;
}

function extentOf(mesh: Mesh, { members }: Group): { centroid: Triple; area: number } {
  const { xyz } = mesh.nodes;
  const [blockOf, normal, sum] = [blockFinder(mesh), new Float64Array(3), [0, 0, 0]];
  let area = 0;
  forEachMember(members, (face) => {
    const { block, start } = blockOf(face);
    const nodes = cellNodes(block, face - start);
    const size = Math.hypot(...areaVector(xyz, nodes, 0, nodes.length, normal));
    meanOf(xyz, nodes).forEach((value, axis) => sum[axis] += size * value);
    area += size;
  });
  return { centroid: sum.map((value) => value / area), area };
}
