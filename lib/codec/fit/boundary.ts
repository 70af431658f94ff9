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
import { measurer } from "../../mesh/geometry/measure.ts";
import { listMembers, sizeOf, toMembers } from "../../mesh/members.ts";
import type { CellBlock, Members, Mesh } from "../../mesh/model.ts";
import { sideCells } from "../../mesh/reference_cell.ts";
import { directionIfClosed } from "../../mesh/topology/closed_boundary.ts";
import { type FaceOwners, findOwners } from "../../mesh/topology/face_owners.ts";
import { findOuterSides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import { joining } from "../../ops/core/index_map.ts";
import { appendCells, remap } from "../../ops/core/remap.ts";
import type { FitContext, FitStep } from "../holds.ts";
import { countCells, describeCellCounts } from "./cells.ts";
import { leaveOutCells } from "./leave_out.ts";

const knownOwners = new WeakMap<readonly CellBlock[], FaceOwners>();

/** The owners of the faces, found once for both `fit` and the writer. */
export function ownersOf(mesh: Mesh): FaceOwners {
  const owners = knownOwners.get(mesh.blocks) ?? findOwners(mesh, topDimension(mesh));
  knownOwners.set(mesh.blocks, owners);
  return owners;
}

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

/** Makes one face of those that lie on the same side of the same cell, in all their groups. */
export const joinRepeatedFaces: FitStep = (mesh, { title, report }) => {
  const { faces, owner, first } = ownersOf(mesh);
  if (first.every((earlier, entry) => earlier === entry)) return mesh;
  const roots = listMembers({ start: 0, end: cellCount(mesh) });
  // Of the entries with one set of corners, the first on the second of its two cells.
  const firstOnOther = new Int32Array(faces.length).fill(-1);
  first.forEach((earlier, entry) => {
    if (owner[entry] < 0) return;
    if (owner[entry] !== owner[earlier] && firstOnOther[earlier] < 0) firstOnOther[earlier] = entry;
    roots[faces[entry]] = faces[owner[entry] === owner[earlier] ? earlier : firstOnOther[earlier]];
  });
  const cells = joining(roots);
  const count = roots.length - cells.from.length;
  if (count === 0) return mesh;
  const repeats = counted(count, "repeat");
  report.lose(
    "cells.repeated",
    count,
    `${title} has one face on each side of a cell, so ${repeats} of a face had to go`,
  );
  return remap(mesh, { cells }, report);
};

/** Adds a face on each outer side that has none. */
export const addMissingFaces: FitStep = (mesh, { title, report }) => {
  const outer = findOuterSides(mesh, topDimension(mesh), "unlisted");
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

/** Turns the faces that `isWrong` picks, and says which way they now point. */
export function flipFaces(
  mesh: Mesh,
  isWrong: (entry: number) => boolean,
  way: string,
  context: FitContext,
): Mesh {
  return flipWithNote(mesh, facesWhere(ownersOf(mesh), isWrong), way, context);
}

function flipWithNote(
  mesh: Mesh,
  wrong: Members,
  way: string,
  { title, report }: FitContext,
): Mesh {
  if (sizeOf(wrong) === 0) return mesh;
  report.note(
    "cells.turned",
    sizeOf(wrong),
    `turned ${counted(sizeOf(wrong), "face")} to point ${way}, as ${title} has them`,
  );
  return flipCells(mesh, wrong);
}

/** Points the faces of solids into or out of the domain, by the geometry of the cells. */
export function pointFaces(direction: "inward" | "outward"): FitStep {
  return (mesh, context) => {
    const { owner, neighbour, outward } = ownersOf(mesh);
    const blockOf = blockFinder(mesh);
    const volumes = new Map(
      placedBlocks(mesh, 3).map(({ block }) => [block, measurer(mesh.nodes.xyz, block)]),
    );
    const inverted = new Set<number>();
    const turned = flipFaces(
      mesh,
      (entry) => {
        if (owner[entry] < 0 || neighbour[entry] >= 0) return false;
        const { block, start } = blockOf(owner[entry]);
        const isInverted = (volumes.get(block)?.(owner[entry] - start) ?? 0) < 0;
        if (isInverted) inverted.add(owner[entry]);
        return ((outward[entry] === 1) !== isInverted) !== (direction === "outward");
      },
      direction,
      context,
    );
    if (inverted.size > 0) {
      const message =
        `the mesh has inverted cells, ${inverted.size} of them at the boundary, which a solver may refuse`;
      context.report.note("cells.inverted", inverted.size, message);
    }
    return turned;
  };
}

/**
 * A step that leaves a mesh of solids with exactly one face on each outer side, all pointing one
 * way.
 */
export function closeBoundary(direction: "inward" | "outward"): FitStep {
  const steps = [
    leaveOutUnattached,
    leaveOutInterior,
    joinRepeatedFaces,
    addMissingFaces,
    pointFaces(direction),
  ];
  return (mesh, context) => {
    if (topDimension(mesh) < 3) return mesh;
    mesh = leaveOutBelowFaces(mesh, context);
    const found = directionIfClosed(mesh);
    if (!found) return steps.reduce((closed, step) => step(closed, context), mesh);
    return found === direction
      ? mesh
      : flipWithNote(mesh, cellsOfDimension(mesh, 2), direction, context);
  };
}
