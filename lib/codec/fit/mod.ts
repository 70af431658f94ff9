/**
 * Makes a mesh into one that a format can store. The law: reading what was written equals what
 * `fit` returned; and if no loss is listed, that equals the mesh.
 */

import { MeshpipeError } from "../../io/errors.ts";
import { cellCount } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { connect, connectInPlace } from "../../ops/connect/mod.ts";
import { onEachFrame } from "../../ops/core/remap.ts";
import type { FitContext, FitStep } from "../holds.ts";
import type { Report } from "../report.ts";
import { fitCellTypes, leaveOutBlanked } from "./cells.ts";
import { fitExtras, fitLinks } from "./extras.ts";
import { fitDimension, fitFields, spreadGroupFields } from "./fields.ts";
import { fitToNameTable } from "./frame_names.ts";
import { fitGroups } from "./groups.ts";
import { fitIds } from "./ids.ts";
import { fitPrecision } from "./precision.ts";
import { mendCells, warnOfFaults } from "./sound/mod.ts";
import { fitTimes } from "./times.ts";

const joinPieces: FitStep = (mesh, { holds, report, mayOverwrite }) =>
  holds.pieces ? mesh : (mayOverwrite ? connectInPlace : connect)(mesh, report);

const refuseEmpty: FitStep = (mesh, { title }) => {
  if (cellCount(mesh) > 0) return mesh;
  throw new MeshpipeError(`the mesh has no cells that ${title} can hold`);
};

export function fitMesh(mesh: Mesh, context: FitContext & { readonly report: Report }): Mesh {
  const { holds, report } = context;
  const steps: FitStep[] = [
    spreadGroupFields,
    leaveOutBlanked,
    joinPieces,
    ...holds.beforeCellTypes ?? [],
    ...holds.sound ? [mendCells] : [],
    fitCellTypes,
    ...holds.beforeGroups ?? [],
    ...holds.cellsOptional && cellCount(mesh) === 0 ? [] : [refuseEmpty],
    fitDimension,
    fitGroups,
    fitIds,
    fitFields,
    fitLinks,
    fitExtras,
    fitPrecision,
    ...holds.last ?? [],
    ...holds.sound ? [warnOfFaults] : [],
  ];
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
    const result = steps.reduce((fitted, step) => step(fitted, own), frame);
    return isFirst ? first = result : fitToNameTable(result, first, own);
  });
}
