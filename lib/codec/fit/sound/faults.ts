/** Tells what is still not sound once `fit` has done all else. */

import { counted } from "../../../io/wording.ts";
import { isFixed, placedBlocks } from "../../../mesh/blocks.ts";
import { cellInfo } from "../../../mesh/cell_types.ts";
import { findBadShapes, hasBadShapes } from "../../../mesh/geometry/cell_shapes.ts";
import { findTangled } from "../../../mesh/geometry/tangled.ts";
import { positionOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { findRepeatedFaces } from "../../../mesh/topology/face_owners.ts";
import { findRepeats } from "../../../mesh/topology/repeated_cells.ts";
import { countOvershared } from "../../../mesh/topology/shared_sides.ts";
import type { LossCode } from "../../../ops/core/reporter.ts";
import type { FitContext, FitStep } from "../../holds.ts";
import { ownersOf } from "../known_sides.ts";
import { conforms } from "./conformity.ts";
import { passedOver, type Survey, surveyOf, wasMisshapen } from "./survey.ts";

/** Runs last, since splitting and rounding can damage cells too. It has the codes of `check`. */
export const reportFaults: FitStep = (mesh, context) => {
  const survey = surveyOf(mesh, context, true);
  const misshapen = shapeFaults(survey);
  const isDamage = !wasMisshapen.has(context) && hasBadShapes(survey.shapes);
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
  const { mesh, top, scale, shapes, direction } = survey;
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
    ...conforms(survey) || (structural && top < mesh.dimension) ? [] : cellFaults(mesh, top),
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
