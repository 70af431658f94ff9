import { ungroupedInterior } from "../../codec/fit/boundary.ts";
import { countCells, describeCellCounts } from "../../codec/fit/cells.ts";
import { leaveOutCells } from "../../codec/fit/leave_out.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, IdRules, PartRules } from "../../codec/holds.ts";
import { oneLine, withinBytes } from "../../codec/names.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { withThousands } from "../../io/wording.ts";
import { cellCount, nodeCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import type { Mesh } from "../../mesh/model.ts";
import { WRITTEN } from "./elements.ts";
import { TO_LARGE_FIELD } from "./reals.ts";

/** What fills a small field. */
const GREATEST_ID = 99_999_999;
const IDS: IdRules = { greatest: GREATEST_ID };

/** Gmsh takes a line of 256 bytes or more for two. */
const LONGEST_NAME = 200;

const PROPERTIES: PartRules = {
  cover: true,
  interior: ungroupedInterior,
  // One property card cannot serve both solids and shells.
  tags: { greatest: GREATEST_ID, oneAcrossDimensions: true, neverShared: true },
  names: { clean: (name) => withinBytes(oneLine(name).replaceAll('"', "'"), LONGEST_NAME) },
};

function lowerBlocks(mesh: Mesh): ReturnType<typeof placedBlocks> {
  const top = topDimension(mesh);
  return placedBlocks(mesh).filter(({ block }) => dimensionOf(block.type) < top);
}

const leaveOutLower: FitStep = (mesh, context) => {
  const lower = lowerBlocks(mesh);
  if (lower.length === 0) return mesh;
  const blocks = lower.map(({ block }) => block);
  const message = `left out ${describeCellCounts(blocks)}, as lower=drop asks`;
  context.report.lose("cells.dropped", countCells(blocks), message);
  return leaveOutCells(mesh, lower, context);
};

const noteLower: FitStep = (mesh, { report }) => {
  const blocks = lowerBlocks(mesh).map(({ block }) => block);
  if (blocks.length === 0) return mesh;
  const message = `a solver takes the ${describeCellCounts(blocks)} for shells or rods, which ` +
    "need a property and add stiffness; if they only mark boundaries, use --set lower=drop";
  report.note("cells.lower", countCells(blocks), message);
  return mesh;
};

const refuseTooMany: FitStep = (mesh) => {
  if (Math.max(nodeCount(mesh), cellCount(mesh)) <= GREATEST_ID) return mesh;
  throw new MeshpipeError(`Nastran numbers at most ${withThousands(GREATEST_ID)} nodes or cells`);
};

export function nastranHolds({ settings }: Target): Holds {
  return {
    cells: WRITTEN.map(({ type }) => type),
    cellsOptional: true,
    sound: { structural: true, keepsRepeatedFaces: ({ isStructure = false }) => isStructure },
    beforeGroups: [settings.lower === "drop" ? leaveOutLower : noteLower, refuseTooMany],
    parts: (dimension) => dimension > 0 ? PROPERTIES : undefined,
    nodeIds: IDS,
    cellIds: IDS,
    rounding: TO_LARGE_FIELD,
  };
}
