/**
 * The law for formats that solvers and meshers read: what is written is sound, or the run says why
 * not. What was mended is a note, what could not be is a warning, and a cell that the conversion
 * itself damaged is a loss. Where the survey proves a mesh sound, the searches are not even loaded.
 */

import { dimensionOf } from "../../../mesh/cell_types.ts";
import { StepOnDemand } from "../on_demand.ts";
import { type Survey, surveyOf } from "./survey.ts";

/** Positive solids, with one face on each outer side and no other cells. */
function isProven({ mesh, isPositive, direction, scale, first }: Survey): boolean {
  return isPositive && direction !== undefined && Number.isFinite(scale) &&
    mesh.blocks.every(({ type }) => dimensionOf(type) >= 2) && (!first || isProven(first));
}

/** An exempt mesh is not surveyed, and `mendCells` only notes that its shapes are unknown. */
export const mendUnlessProven: StepOnDemand = new StepOnDemand(
  (mesh, context) => context.holds.sound?.exempts?.(mesh) || !isProven(surveyOf(mesh, context)),
  async () => (await import("./mend.ts")).mendCells,
);

export const reportUnlessProven: StepOnDemand = new StepOnDemand(
  (mesh, context) => {
    if (context.holds.sound?.exempts?.(mesh)) return false;
    // Any other solid may have a volume though a side of it has no area.
    const areSimplices = mesh.blocks.every(({ type }) => type === "tetra4" || type === "triangle3");
    return !(areSimplices && isProven(surveyOf(mesh, context, true)));
  },
  async () => (await import("./faults.ts")).reportFaults,
);
