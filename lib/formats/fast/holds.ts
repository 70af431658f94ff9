import { closeBoundary } from "../../codec/fit/boundary.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds } from "../../codec/holds.ts";
import { roundingOf } from "../../codec/kit/encoding.ts";
import { counted } from "../../io/wording.ts";
import { placedBlocks } from "../../mesh/blocks.ts";
import { measurer } from "../../mesh/geometry/measure.ts";
import { filterMembers, sizeOf, unionOf } from "../../mesh/members.ts";
import { flipCells } from "../../ops/core/flip_cells.ts";
import { solutionHolds } from "../plot3d/solution_plan.ts";

export function fastHolds(target: Target): Holds {
  return {
    cells: ["triangle3", "tetra4"],
    beforeCellTypes: [flipBeforeSplitting],
    beforeGroups: [closeBoundary("inward")],
    parts: (dimension) => dimension < 2 ? undefined : { tags: {}, cover: dimension === 2 },
    rounding: roundingOf(target.settings),
    frames: target.companions,
    ...solutionHolds(target),
  };
}

/** One inverted cell would be split into many inverted tetrahedra. */
const flipBeforeSplitting: FitStep = (mesh, { report }) => {
  const toSplit = placedBlocks(mesh, 3).filter(({ block }) => !block.type.startsWith("tetra"));
  const inverted = unionOf(toSplit.map(({ block, start, end }) => {
    const volumeOf = measurer(mesh.nodes.xyz, block);
    return filterMembers({ start, end }, (cell) => volumeOf(cell - start) < 0);
  }));
  const count = sizeOf(inverted);
  if (count > 0) {
    report.note(
      "cells.turned",
      count,
      `turned ${counted(count, "inverted cell")} before splitting`,
    );
  }
  return flipCells(mesh, inverted);
};
