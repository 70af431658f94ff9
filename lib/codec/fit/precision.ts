/** Rounds coordinates and values as the format will, and reports what that changes. */

import { MeshpipeError } from "../../io/errors.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { mapSeries } from "../../mesh/fields.ts";
import type { Field, Mesh, Points, Values } from "../../mesh/model.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import type { FitContext, FitStep } from "../holds.ts";
import { countOutOfRange, roundAll, type Rounding } from "../rounding.ts";

/** `fit` loads it only for a format that rounds. */
export const fitPrecision: FitStep = (mesh, context) => {
  const { rounding, fields } = context.holds;
  if (rounding) mesh = roundCoordinates(mesh, rounding, context);
  return fields?.rounding ? { ...mesh, fields: roundFields(mesh, fields.rounding, context) } : mesh;
};

function ending({ title, advice }: Rounding): string {
  return `to ${title}${advice ? `; ${advice}` : ""}`;
}

/** How many points were apart from all before them, and no longer are. */
function countCollapsed(before: Float64Array, after: Float64Array): number {
  const first = firstCoincident(after);
  const wasApart = (node: number): boolean =>
    [0, 1, 2].some((axis) => before[3 * node + axis] !== before[3 * first[node] + axis]);
  let count = 0;
  for (let node = 0; node < first.length; node++) {
    if (first[node] !== node && wasApart(node)) count++;
  }
  return count;
}

function roundCoordinates(mesh: Mesh, rounding: Rounding, { title, report }: FitContext): Mesh {
  const describeRounded = (total: number) =>
    `${title} rounded ${counted(total, "coordinate")} ${ending(rounding)}`;
  const describeCollapsed = (total: number) =>
    `rounding to ${rounding.title} made ${counted(total, "node")} coincide with another, ` +
    "which flattens cells; move the mesh nearer to the origin, or use a format with more digits";
  const round = (xyz: Float64Array, name: string, step: number): Float64Array => {
    const { rounded, changed, outOfRange } = roundAll(xyz, rounding, mesh.precision);
    if (changed === 0) return rounded;
    for (let i = 0; outOfRange > 0 && i < xyz.length; i++) {
      if (Math.abs(rounded[i]) === Infinity && Number.isFinite(xyz[i])) {
        throw new MeshpipeError(
          `the coordinate ${xyz[i]} is too large for the ${rounding.title} of ${title}`,
        );
      }
    }
    report.loseLazily("precision.rounded", { name, step, count: changed }, describeRounded);
    const count = name === "nodes" ? countCollapsed(xyz, rounded) : 0;
    if (count > 0) {
      report.loseLazily("precision.collapsed", { name, step, count }, describeCollapsed);
    }
    return rounded;
  };
  const { nodes, motion, particles } = mesh;
  return {
    ...mesh,
    nodes: { ...nodes, xyz: round(nodes.xyz, "nodes", 0) },
    motion: motion && mapSeries(motion, (xyz: Float64Array, step) => round(xyz, "nodes", step)),
    particles: particles &&
      mapSeries(
        particles,
        (points: Points, step) => ({ ...points, xyz: round(points.xyz, "particles", step) }),
      ),
    precision: Math.max(mesh.precision ?? 0, rounding.error),
  };
}

function roundFields(
  { fields, precision }: Mesh,
  rounding: Rounding,
  { title, report, holds }: FitContext,
): Field[] {
  const amount = (noun: string, total: number, names: string[]) =>
    `${counted(total, noun)} of ${listed(names.map((name) => quoted(name)))}`;
  const describeReals = (total: number, names: string[]) =>
    `${title} rounded ${amount("value", total, names)} ${ending(rounding)}`;
  const describeIntegers = (total: number, names: string[]) =>
    `${title} changed ${amount("integer", total, names)} by rounding ${ending(rounding)}`;
  const describeOverflow = (total: number, names: string[]) =>
    `${amount("value", total, names)} became infinite, being too large for the ` +
    `${rounding.title} of ${title}; scale the field, or use a format with 64-bit floats`;
  const describeUnderflow = (total: number, names: string[]) =>
    `${amount("value", total, names)} lost digits or became 0, being too small for the ` +
    `${rounding.title} of ${title}; scale the field, or use a format with 64-bit floats`;
  const isExact = ({ on }: Field) => on === "global" && holds.fields?.exactGlobals;
  return fields.map((field) =>
    isExact(field) ? field : mapSeries(field, ({ data, at }: Values, step) => {
      const { rounded, changed, outOfRange } = roundAll(data, rounding, precision);
      const { above, below } = outOfRange > 0
        ? countOutOfRange(data, rounded, rounding)
        : { above: 0, below: 0 };
      const place = { name: field.name, step };
      if (above > 0) {
        report.loseLazily("fields.overflow", { ...place, count: above }, describeOverflow);
      }
      if (below > 0) {
        report.loseLazily("fields.underflow", { ...place, count: below }, describeUnderflow);
      }
      const count = changed - above - below;
      if (count > 0) {
        const isInteger = field.integer ||
          data.every((value) => Number.isSafeInteger(value) || Number.isNaN(value));
        report.loseLazily(
          "precision.rounded",
          { ...place, count },
          isInteger ? describeIntegers : describeReals,
        );
      }
      return { data: rounded, at };
    })
  );
}
