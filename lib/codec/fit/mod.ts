/**
 * Makes a mesh into one that a format can store. The law: reading what was written equals what
 * `fit` returned; and if no loss is listed, that equals the mesh.
 */

import { MeshpipeError } from "../../io/errors.ts";
import { cellCount } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { onEachFrame } from "../../ops/core/remap.ts";
import type { FitContext, FitStep } from "../holds.ts";
import type { Report } from "../report.ts";
import { leaveOutBlanked, leaveOutEmptyBlocks } from "./cells.ts";
import { fitExtras, fitLinks } from "./extras.ts";
import { fitDimension, fitFields, spreadGroupFields } from "./fields.ts";
import { fitToNameTable } from "./frame_names.ts";
import { fitGroups, leaveOutUngroupedInterior } from "./groups.ts";
import {
  fitCellTypes,
  fitIds,
  fitPrecision,
  joinPieces,
  loadAllSteps,
  mendForSolver,
  reportForSolver,
  runStep,
  type Step,
  StepOnDemand,
} from "./on_demand.ts";
import { fitTimes } from "./times.ts";

const refuseEmpty: FitStep = (mesh, { title }) => {
  if (cellCount(mesh) > 0) return mesh;
  throw new MeshpipeError(`the mesh has no cells that ${title} can hold`);
};

export type ReportingContext = FitContext & { readonly report: Report };

function stepsFor(mesh: Mesh, { holds }: FitContext): Step[] {
  return [
    spreadGroupFields,
    leaveOutBlanked,
    joinPieces,
    ...holds.beforeCellTypes ?? [],
    mendForSolver,
    leaveOutEmptyBlocks,
    fitCellTypes,
    ...holds.beforeGroups ?? [],
    ...holds.cellsOptional && cellCount(mesh) === 0 ? [] : [refuseEmpty],
    fitDimension,
    leaveOutUngroupedInterior,
    fitGroups,
    fitIds,
    fitFields,
    fitLinks,
    fitExtras,
    fitPrecision,
    ...holds.last ?? [],
    reportForSolver,
  ];
}

/** Loads only the steps that the mesh needs. */
export async function fitMesh(mesh: Mesh, context: ReportingContext): Promise<Mesh> {
  if (mesh.frames) {
    await loadAllSteps();
    return fitMeshSync(mesh, context);
  }
  const steps = stepsFor(mesh, context);
  mesh = fitTimes(mesh, context);
  for (let step of steps) {
    while (step instanceof StepOnDemand && step.applies(mesh, context)) step = await step.load();
    if (!(step instanceof StepOnDemand)) mesh = step(mesh, context);
  }
  return mesh;
}

/** `loadAllSteps` must have ended. */
export function fitMeshSync(mesh: Mesh, context: ReportingContext): Mesh {
  const { report } = context;
  const steps = stepsFor(mesh, context);
  let first: Mesh;
  let hasWarned = false;
  return onEachFrame(fitTimes(mesh, context), (frame, isFirst) => {
    // Of a series, only the first frame that has anything to warn of does so.
    const isQuiet = hasWarned;
    const warn = (message: string): void => {
      if (!isQuiet) context.warn(message);
      hasWarned = true;
    };
    const own: FitContext = { ...context, report: isFirst ? report : report.onlyNewCodes(), warn };
    const result = steps.reduce((fitted: Mesh, step) => runStep(step, fitted, own), frame);
    return isFirst ? first = result : fitToNameTable(result, first, own);
  });
}
