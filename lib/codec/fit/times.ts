/** Fits what changes with time. A target that holds one step gets the first. */

import { counted } from "../../io/wording.ts";
import { allTimes, onlyStep } from "../../mesh/fields.ts";
import type { FitStep } from "../holds.ts";

export const fitTimes: FitStep = (mesh, { holds, title, report }) => {
  if (mesh.particles && !holds.particles) {
    report.lose("nodes.particles", 1, `${title} has no measured particles, so they were left out`);
    mesh = { ...mesh, particles: undefined };
  }
  const times = allTimes(mesh);
  const keepsSeries = holds.times === "many" && (!mesh.frames || holds.frames);
  if (keepsSeries) {
    const moves = mesh.motion?.times.length ?? 0;
    if (holds.motion || moves === 0) return mesh;
    if (moves > 1) {
      const message =
        `${title} has no moving nodes, so all ${moves} steps have the first step's coordinates`;
      report.lose("times.motion", moves - 1, message);
    }
    return { ...mesh, motion: undefined };
  }
  if (times.length > 1) {
    const why = holds.times === "many"
      ? "cannot change its cells with time"
      : "holds one time step";
    const message = `${title} ${why}, so ${counted(times.length - 1, "step")} of ${times.length} ` +
      `${times.length === 2 ? "was" : "were"} left out; choose one with --step`;
    report.lose("times.dropped", times.length - 1, message);
  }
  const fields = mesh.fields.map((field) => onlyStep(field, 0));
  const particles = mesh.particles && onlyStep(mesh.particles, 0);
  return { ...mesh, fields, particles, motion: undefined, frames: undefined };
};
