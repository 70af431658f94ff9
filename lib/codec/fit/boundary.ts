/** Steps for formats that store a boundary only as the sides of cells. */

import { counted } from "../../io/wording.ts";
import {
  blockFinder,
  cellCount,
  cellsOfDimension,
  isFixed,
  placedBlocks,
  topDimension,
} from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { maskOf, NO_MEMBERS, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import { sideCells } from "../../mesh/reference_cell.ts";
import type { FaceOwners } from "../../mesh/topology/face_owners.ts";
import { sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import { appendCells } from "../../ops/core/remap.ts";
import type { FitContext, FitStep } from "../holds.ts";
import { countCells, describeCellCounts } from "./cells.ts";
import { ownersOf, unlistedSidesOf } from "./known_sides.ts";
import { leaveOutCells } from "./leave_out.ts";
import { surveyOf } from "./sound/survey.ts";

export { ownersOf } from "./known_sides.ts";

/** The faces whose entry passes a test. */
export function facesWhere({ faces }: FaceOwners, test: (entry: number) => boolean): Members {
  const passed = new IntList();
  for (let entry = 0; entry < faces.length; entry++) if (test(entry)) passed.push(faces[entry]);
  return toMembers(passed.toArray());
}

/** Drops the cells that are two or more dimensions below the highest. */
export const leaveOutBelowFaces: FitStep = (mesh, context) => {
  const top = topDimension(mesh);
  const gone = [0, 1].filter((dimension) => dimension < top - 1).flatMap((dimension) =>
    placedBlocks(mesh, dimension)
  );
  if (gone.length === 0) return mesh;
  const blocks = gone.map(({ block }) => block);
  const cells = describeCellCounts(blocks);
  const message =
    `${context.title} holds cells and their sides only, so ${cells} had to be left out`;
  context.report.lose("cells.dropped", countCells(blocks), message);
  return leaveOutCells(mesh, gone, context);
};

/** Whether the face of an entry lies on a cell, and has the nodes that the cell's side has. */
export function attachedTest(
  mesh: Mesh,
  { faces, owner, side }: FaceOwners,
): (entry: number) => boolean {
  const [faceBlock, ownerBlock] = [blockFinder(mesh), blockFinder(mesh)];
  return (entry) => {
    if (owner[entry] < 0) return false;
    const [face, cell] = [faceBlock(faces[entry]).block, ownerBlock(owner[entry]).block];
    if (!isFixed(face) || !isFixed(cell)) return true;
    // A triangle may lie on the collapsed side of a linear cell.
    const { type } = sideCells(cell.type)[side[entry]];
    return type === face.type || (type === "quad4" && face.type === "triangle3");
  };
}

export const leaveOutUnattached: FitStep = (mesh, context) => {
  const owners = ownersOf(mesh);
  const isAttached = attachedTest(mesh, owners);
  const loose = facesWhere(owners, (entry) => !isAttached(entry));
  if (sizeOf(loose) === 0) return mesh;
  const faceCount = counted(sizeOf(loose), "face");
  const message = `${context.title} stores a face as the side of a cell, ` +
    `so ${faceCount} on no cell had to be left out`;
  context.report.lose("cells.unattached", sizeOf(loose), message);
  return leaveOutCells(mesh, [loose], context);
};

const leaveOutInterior: FitStep = (mesh, context) => {
  const owners = ownersOf(mesh);
  const interior = facesWhere(owners, (entry) => owners.neighbour[entry] >= 0);
  if (sizeOf(interior) === 0) return mesh;
  const faceCount = counted(sizeOf(interior), "face");
  const message =
    `${context.title} holds outer faces only, so ${faceCount} between two cells had to be left out`;
  context.report.lose("cells.interior", sizeOf(interior), message);
  return leaveOutCells(mesh, [interior], context);
};

/** Faces between two cells that are in no part would end up in a boundary that `fit` makes up. */
export const leaveOutUngroupedInterior: FitStep = (mesh, context) => {
  const interior = ungroupedInterior(mesh, context);
  if (sizeOf(interior) === 0) return mesh;
  const message = `in ${context.title} each face is part of a boundary, so ` +
    `${counted(sizeOf(interior), "face")} between two cells, in no group, had to be left out`;
  context.report.lose("cells.interior", sizeOf(interior), message);
  return leaveOutCells(mesh, [interior], context);
};

export function ungroupedInterior(mesh: Mesh, context: FitContext): Members {
  if (topDimension(mesh) < 2 || surveyOf(mesh, context, true).direction) return NO_MEMBERS;
  const owners = ownersOf(mesh);
  if (owners.neighbour.every((cell) => cell < 0)) return NO_MEMBERS;
  const isGrouped = maskOf(partsOf(mesh).map(({ members }) => members), cellCount(mesh));
  return facesWhere(
    owners,
    (entry) => owners.neighbour[entry] >= 0 && !isGrouped[owners.faces[entry]],
  );
}

/** Adds a face on each outer side that has none. */
export const addMissingFaces: FitStep = (mesh, { title, report }) => {
  const outer = unlistedSidesOf(mesh);
  const count = outer.cells.length;
  if (count === 0) return mesh;
  const faceCount = counted(count, "outer face");
  report.note(
    "cells.added",
    count,
    `added ${faceCount} that the mesh did not list, since ${title} needs a closed boundary`,
  );
  return appendCells(mesh, sidesAsCells(mesh, outer).blocks);
};

/** Flips the faces that `isWrong` picks, and says which way they now point. */
export function flipFaces(
  mesh: Mesh,
  isWrong: (entry: number) => boolean,
  way: string,
  context: FitContext,
): Mesh {
  return flipWithNote(mesh, facesWhere(ownersOf(mesh), isWrong), way, context);
}

export function flipWithNote(
  mesh: Mesh,
  wrong: Members,
  way: string,
  { title, report }: FitContext,
): Mesh {
  if (sizeOf(wrong) === 0) return mesh;
  report.note(
    "cells.turned",
    sizeOf(wrong),
    `flipped ${counted(sizeOf(wrong), "face")} to point ${way}, as ${title} has them`,
  );
  return flipCells(mesh, wrong);
}

/** Points the outer faces into or out of their cells, which `mendCells` has wound the right way. */
export function pointFaces(direction: "inward" | "outward"): FitStep {
  return (mesh, context) => {
    const { owner, neighbour, outward } = ownersOf(mesh);
    const isWrong = (entry: number): boolean =>
      owner[entry] >= 0 && neighbour[entry] < 0 && outward[entry] !== +(direction === "outward");
    return flipFaces(mesh, isWrong, direction, context);
  };
}

/**
 * A step that leaves a mesh of solids with exactly one face on each outer side, all pointing one
 * way. `interior` deals with the faces between two cells.
 */
export function closeBoundary(
  direction: "inward" | "outward",
  interior: FitStep = leaveOutInterior,
): FitStep {
  const steps = [leaveOutUnattached, interior, addMissingFaces, pointFaces(direction)];
  return (mesh, context) => {
    if (topDimension(mesh) < 3) return mesh;
    mesh = leaveOutBelowFaces(mesh, context);
    const found = surveyOf(mesh, context).direction;
    if (!found) return steps.reduce((closed, step) => step(closed, context), mesh);
    return found === direction
      ? mesh
      : flipWithNote(mesh, cellsOfDimension(mesh, 2), direction, context);
  };
}
