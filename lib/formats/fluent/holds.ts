import {
  flipFaces,
  leaveOutBelowFaces,
  ownersOf,
  ungroupedInterior,
} from "../../codec/fit/boundary.ts";
import { countCells, describeCellCounts } from "../../codec/fit/cells.ts";
import { leaveOutCells, leaveOutUnusedNodes } from "../../codec/fit/leave_out.ts";
import { asPlane, liesInPlane } from "../../codec/fit/plane.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { FACE_MESH_STEPS, retypeCells } from "../../codec/kit/face_mesh/fit_cells.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { cellCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { LINEAR_SOLIDS } from "../../mesh/cell_types.ts";
import { flatAxis } from "../../mesh/geometry/measure.ts";
import { fitPairs } from "./fit_pairs.ts";
import { fitFaceZones } from "./fit_zones.ts";
import { cleanName, hasCells } from "./layout.ts";

const CELL_ZONES: PartRules = {
  cover: true,
  tags: { inventUnique: true },
  names: { clean: cleanName, required: true, unique: true },
};
const FACE_ZONES: PartRules = {
  ...CELL_ZONES,
  interior: ungroupedInterior,
  codes: { vocabulary: "fluent" },
};

/** Any other surface is written as faces with no cells, which Fluent Meshing fills. */
const fitSpace: FitStep = (mesh, context) => {
  if (cellCount(mesh) > 0 && topDimension(mesh) < 2) {
    throw new MeshpipeError("Fluent needs solids, a 2D mesh or a surface");
  }
  return liesInPlane(mesh) ? asPlane(mesh, context) : mesh;
};

const fitSurface: FitStep = (mesh, context) => {
  const lines = placedBlocks(mesh, 1);
  if (lines.length > 0) {
    const blocks = lines.map(({ block }) => block);
    const message = "a surface in Fluent has no edges, so " +
      `${describeCellCounts(blocks)} had to be left out`;
    context.report.lose("cells.dropped", countCells(blocks), message);
  }
  const advice = flatAxis(mesh) >= 0 ? "; the step flatten makes a 2D mesh of it" : "";
  const message = "the mesh is a surface, so it has faces and no cells, " +
    `which suits Fluent Meshing and not the solver${advice}`;
  context.report.note("cells.surface", 1, message);
  return leaveOutUnusedNodes(leaveOutCells(mesh, lines, context), context);
};

/** The file has them pointing inward, and they are read back outward. */
const pointBoundaryOutward: FitStep = (mesh, context) => {
  const { neighbour, outward } = ownersOf(mesh);
  const isInward = (entry: number): boolean => neighbour[entry] < 0 && !outward[entry];
  return flipFaces(mesh, isInward, "the way of their cells' sides", context);
};

const CELL_STEPS: readonly FitStep[] = [
  ...FACE_MESH_STEPS,
  pointBoundaryOutward,
];

const fitFaces: FitStep = (mesh, context) => {
  if (topDimension(mesh) < 2) return leaveOutCells(mesh, placedBlocks(mesh), context);
  if (!hasCells(mesh)) return fitSurface(mesh, context);
  return CELL_STEPS.reduce((fitted, step) => step(fitted, context), mesh);
};

export const FLUENT_HOLDS: Holds = {
  cells: ["line2", "triangle3", "quad4", "polygon", ...LINEAR_SOLIDS, "polyhedron"],
  sound: {},
  finiteVolume: {},
  flat: true,
  links: true,
  beforeCellTypes: [fitSpace],
  beforeGroups: [leaveOutBelowFaces, retypeCells, fitFaces],
  parts: (dimension, mesh) =>
    dimension === mesh.dimension
      ? CELL_ZONES
      : dimension === mesh.dimension - 1
      ? FACE_ZONES
      : undefined,
  last: [fitFaceZones, fitPairs],
};
