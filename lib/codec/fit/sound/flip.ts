/** Flips the cells that are merely wound the wrong way, and leaves those that are tangled. */

import { counted } from "../../../io/wording.ts";
import { cellCount, cellsOfDimension, placedBlocks } from "../../../mesh/blocks.ts";
import { hasBadShapes } from "../../../mesh/geometry/cell_shapes.ts";
import { measurer } from "../../../mesh/geometry/measure.ts";
import { filterMembers, forEachMember, maskOf, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Members, Mesh } from "../../../mesh/model.ts";
import { findRepeats } from "../../../mesh/topology/repeated_cells.ts";
import { agreeingWindings } from "../../../mesh/topology/shared_sides.ts";
import { flipCells } from "../../../ops/core/flip_cells.ts";
import type { FitStep } from "../../holds.ts";
import { ownersOf } from "../known_sides.ts";
import { conforms } from "./conformity.ts";
import { mayRunClockwise, passedOver, type Survey, surveyOf } from "./survey.ts";

export const flipInverted: FitStep = (mesh, context) => {
  const survey = surveyOf(mesh, context);
  const { top, fillsSpace, shapes: { inverted, degenerate } } = survey;
  // The patches of a flat surface in space may face different ways.
  const isSurface = top === 2 && mayRunClockwise(mesh, context);
  if (isSurface && mesh.dimension === 2 && !survey.isPositive && !hasBadShapes(survey.shapes)) {
    const message = "cells run clockwise, which some solvers refuse, and stay so to keep the " +
      "extras that refer to them; the step orient flips them";
    context.report.note("cells.clockwise", 1, message);
  }
  if (!fillsSpace || (inverted.length === 0 && (isSurface || conforms(survey)))) return mesh;
  const all = cellsOfDimension(mesh, top);
  const wrong = inverted.length === sizeOf(all) && conforms(survey)
    ? all
    : woundAgainstRegion(survey);
  // No cell is made negative, though one that disagrees with its neighbours lies over them.
  const mayFlip = maskOf([inverted, degenerate], cellCount(mesh));
  const cells = filterMembers(wrong, (cell) => mayFlip[cell] === 1);
  const [count, folded] = [sizeOf(cells), sizeOf(wrong) - sizeOf(cells)];
  if (folded > 0 && !isSurface) {
    const overlapping = counted(folded, "cell");
    context.warn(`the mesh folds over itself, with ${overlapping} on top of a neighbour`);
  }
  if (count === 0) return mesh;
  const faces = followingFaces(mesh, cells);
  const flipped = counted(count, top === 2 && !isSurface ? "clockwise cell" : "inverted cell");
  const sides = counted(sizeOf(faces), top === 3 ? "face" : "edge");
  const message = `flipped ${flipped}${sizeOf(faces) > 0 ? ` and ${sides} with them` : ""}, ` +
    `as ${context.title} needs`;
  context.report.note("cells.turned", count, message);
  return flipCells(mesh, unionOf([cells, faces]));
};

/** The cells to flip so that neighbours agree, and each connected region has a positive size. */
function woundAgainstRegion({ mesh, top, shapes }: Survey): Members {
  const skipped = passedOver(mesh);
  // Stacked elements are wound alike, which for neighbours would be a fold.
  for (const cell of mesh.isStructure ? findRepeats(mesh, top, skipped).cells : []) {
    skipped[cell] = 1;
  }
  const windings = agreeingWindings(mesh, top, skipped);
  const isInverted = maskOf([shapes.inverted], cellCount(mesh));
  const sizes = new Float64Array(windings.length);
  for (const placed of placedBlocks(mesh, top)) {
    const measure = measurer(mesh.nodes.xyz, placed.block);
    forEachMember(placed, (cell, index) => {
      const size = Math.abs(measure(index)) * (isInverted[cell] ? -1 : 1);
      sizes[windings[2 * cell]] += size;
      sizes[windings[2 * cell + 1]] -= size;
    });
  }
  return filterMembers(
    cellsOfDimension(mesh, top),
    (cell) =>
      windings[2 * cell] === windings[2 * cell + 1]
        ? isInverted[cell] === 1
        : sizes[windings[2 * cell]] < 0,
  );
}

/**
 * Where faces are mostly wound as the sides of their cells, they are flipped with those cells, and
 * each stays on its side. Otherwise the file directed them by geometry, which does not change.
 */
function followingFaces(mesh: Mesh, cells: Members): Int32Array {
  const { faces, owner, neighbour, outward } = ownersOf(mesh);
  let votes = 0;
  owner.forEach((cell, entry) => {
    if (cell >= 0 && neighbour[entry] < 0) votes += outward[entry] ? 1 : -1;
  });
  const isFlipped = maskOf(votes < 0 ? [] : [cells], cellCount(mesh));
  return faces.filter((_, entry) =>
    outward[entry] && isFlipped[owner[entry]] &&
    (neighbour[entry] < 0 || isFlipped[neighbour[entry]])
  );
}
