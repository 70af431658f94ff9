/**
 * The law for formats that solvers and meshers read: what is written is sound, or the run says why
 * not. What was mended is a note, what could not be is a warning, and a cell that the conversion
 * itself damaged is a loss.
 */

import { counted } from "../../../io/wording.ts";
import { cellsOfDimension, isFixed, placedBlocks } from "../../../mesh/blocks.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import { findBadShapes, hasBadShapes } from "../../../mesh/geometry/cell_shapes.ts";
import { findTangled } from "../../../mesh/geometry/tangled.ts";
import { listMembers, positionOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { findRepeatedFaces } from "../../../mesh/topology/face_owners.ts";
import { findRepeats } from "../../../mesh/topology/repeated_cells.ts";
import { countOvershared } from "../../../mesh/topology/shared_sides.ts";
import type { LossCode } from "../../../ops/core/reporter.ts";
import { retypeCollapsed } from "../../../ops/core/retype_collapsed.ts";
import type { FitContext, FitStep } from "../../holds.ts";
import { ownersOf } from "../known_sides.ts";
import { reportEmptied } from "../leave_out.ts";
import { flipInverted } from "./flip.ts";
import { joinRepeatedCells, joinRepeatedFaces, joinRepeatedLowerCells } from "./repeats.ts";
import { keepsStructure, passedOver, type Survey, surveyOf } from "./survey.ts";

/** For each run of `fit`, whether every cell had a good shape once it was mended. */
const wasWellShaped = new WeakMap<FitContext, boolean>();

/** Faces are matched to cells last, since a baffle's two are told apart by the cells' winding. */
export const mendCells: FitStep = (mesh, context) => {
  const { sound } = context.holds;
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
  wasWellShaped.set(context, !hasBadShapes(surveyOf(mended, context).shapes));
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

/** Runs last, since splitting and rounding can damage cells too. It has the codes of `check`. */
export const reportFaults: FitStep = (mesh, context) => {
  if (context.holds.sound?.exempts?.(mesh)) return mesh;
  const survey = surveyOf(mesh, context, true);
  const misshapen = shapeFaults(survey);
  const isDamage = wasWellShaped.get(context) && hasBadShapes(survey.shapes);
  for (const found of [...misshapen, ...otherFaults(survey, context)]) {
    const [code, count, noun, fault] = found;
    if (count === 0) continue;
    const message = `the ${context.title} output has ${counted(count, noun)} ${fault}, ` +
      "which a solver may refuse; meshpipe check shows where";
    if (isDamage && misshapen.includes(found)) {
      context.report.lose(code as LossCode, count, `through the conversion, ${message}`);
    } else context.warn(`${message} [${code}]`);
  }
  return mesh;
};

type Fault = readonly [code: string, count: number, noun: string, fault: string];

function shapeFaults({ mesh, top, scale, shapes, direction }: Survey): Fault[] {
  const { inverted, degenerate, collapsed } = shapes;
  // A side of a tetrahedron that has a volume has an area.
  const facesHaveSize = top < 2 ||
    (direction && placedBlocks(mesh, 3).every(({ block }) => block.type === "tetra4"));
  const flatFaces = facesHaveSize ? 0 : findBadShapes(mesh, top - 1, { scale }).degenerate.length;
  const pinched = collapsed.filter((cell) => positionOf(degenerate, cell) < 0).length;
  return [
    ["cells.inverted", inverted.length, "inverted cell", "that no flip can mend"],
    ["cells.degenerate", degenerate.length + flatFaces, "cell", "of no size"],
    ["cells.collapsed", pinched, "cell", "with two corners at one place"],
  ];
}

function otherFaults(survey: Survey, { holds }: FitContext): Fault[] {
  const { mesh, top, scale, shapes, conforms, direction } = survey;
  const { structural } = holds.sound ?? {};
  const notFinite = Number.isFinite(scale) ? 0 : mesh.nodes.xyz.filter((x) => x - x !== 0).length;
  const tangled = mesh.blocks.some((block) => isFixed(block) && cellInfo(block.type).order > 1)
    ? findTangled(mesh, passedOver(mesh)).filter((cell) =>
      positionOf(shapes.inverted, cell) < 0 && positionOf(shapes.degenerate, cell) < 0
    ).length
    : 0;
  return [
    ["cells.tangled", tangled, "curved cell", "that the nodes between the corners fold over"],
    ["nodes.nonfinite", notFinite, "coordinate", "of no finite value"],
    ...conforms || (structural && top < mesh.dimension) ? [] : cellFaults(mesh, top),
    ...direction || structural || top === 0 ? [] : faceFaults(mesh, top),
  ];
}

function cellFaults(mesh: Mesh, top: number): Fault[] {
  const skipped = passedOver(mesh);
  const { cells } = findRepeats(mesh, top, skipped);
  for (const cell of cells) skipped[cell] = 1;
  const overshared = top < 2 ? 0 : countOvershared(mesh, top, skipped);
  return [
    ["cells.duplicate", cells.length, "cell", "on the nodes of another"],
    ["faces.overshared", overshared, top === 3 ? "face" : "edge", "with more than two cells"],
  ];
}

function faceFaults(mesh: Mesh, top: number): Fault[] {
  const owners = ownersOf(mesh);
  const noun = ["point", "edge", "face"][top - 1];
  const loose = top < 2 ? 0 : owners.owner.filter((cell) => cell < 0).length;
  return [
    ["cells.duplicate", findRepeatedFaces(owners).length, noun, "on the nodes of another"],
    ["faces.unattached", loose, noun, "on no cell"],
  ];
}
