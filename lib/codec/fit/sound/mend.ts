/** Mends the cells that a solver would refuse. */

import { counted } from "../../../io/wording.ts";
import { cellsOfDimension } from "../../../mesh/blocks.ts";
import { findBadShapes, hasBadShapes } from "../../../mesh/geometry/cell_shapes.ts";
import { listMembers, positionOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import { retypeCollapsed } from "../../../ops/core/retype_collapsed.ts";
import type { FitStep } from "../../holds.ts";
import { reportEmptied } from "../leave_out.ts";
import { flipInverted } from "./flip.ts";
import { joinRepeatedCells, joinRepeatedFaces, joinRepeatedLowerCells } from "./repeats.ts";
import { keepsStructure, surveyOf, wasMisshapen } from "./survey.ts";

/** Faces are matched to cells last, since a baffle's two are told apart by the cells' winding. */
export const mendCells: FitStep = (mesh, context) => {
  const { sound } = context.holds;
  wasMisshapen.add(context);
  if (sound?.exempts?.(mesh)) return mesh;
  const isKept = keepsStructure(mesh, context);
  const steps = [
    mendCollapsed,
    ...isKept ? [] : [joinRepeatedCells],
    flipInverted,
    ...sound?.keepsRepeatedFaces?.(mesh) ? [] : [joinRepeatedFaces],
    ...isKept ? [] : [joinRepeatedLowerCells],
  ];
  const mended = steps.reduce((better, step) => step(better, context), mesh);
  if (!hasBadShapes(surveyOf(mended, context).shapes)) wasMisshapen.delete(context);
  return sound?.extrasNameNodesOnly ? { ...mended, extras: mesh.extras } : mended;
};

const mendCollapsed: FitStep = (mesh, context) => {
  const { title, report } = context;
  const { top, scale, shapes, direction } = surveyOf(mesh, context);
  // No face of a closed boundary repeats a node.
  const lower = (direction ? [1] : [1, 2])
    .filter((dimension) => dimension < top)
    .map((dimension) => findBadShapes(mesh, dimension, { scale }).collapsed);
  const suspects = listMembers(unionOf([shapes.collapsed, ...lower]));
  if (suspects.length === 0) return mesh;
  const { mesh: retyped, count, coarsened, vanished } = retypeCollapsed(mesh, suspects);
  if (count > 0) {
    const message = `gave ${counted(count, "cell")} with a repeated node the type that the ` +
      `distinct nodes make, as ${title} needs`;
    report.note("cells.collapsed", count, message);
  }
  if (coarsened > 0) {
    const message = `${counted(coarsened, "curved cell")} with a repeated corner lost the nodes ` +
      "that the simpler type has no place for";
    report.lose("cells.retyped", coarsened, message);
  }
  if (vanished.length === 0) return retyped;
  reportEmptied(mesh, "cell", (cell) => positionOf(vanished, cell) >= 0, context);
  const message = `left out ${counted(vanished.length, "cell")} that had collapsed to nothing`;
  const [before, after] = [mesh, retyped].map((one) => sizeOf(cellsOfDimension(one, top)));
  // A face with no area is only the trace of an axis or a pole.
  if (after === 0 || (top === 3 && after < before)) {
    report.lose("cells.dropped", vanished.length, message);
  } else report.note("cells.degenerate", vanished.length, message);
  return retyped;
};
