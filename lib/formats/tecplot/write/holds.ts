import { leaveOutUnusedNodes } from "../../../codec/fit/leave_out.ts";
import { StepOnDemand } from "../../../codec/fit/on_demand.ts";
import type { FitStep, Holds, NameRules } from "../../../codec/holds.ts";
import { retypeCells } from "../../../codec/kit/face_mesh/fit_cells.ts";
import { oneLine, withinBytes } from "../../../codec/names.ts";
import { counted } from "../../../io/wording.ts";
import { cellCount, isFixed, placedBlocks, topDimension, withNodes } from "../../../mesh/blocks.ts";
import { dimensionOf, LINEAR_SOLIDS } from "../../../mesh/cell_types.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { lowerBound, memberAt, sizeOf, unionOf } from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { cellParts } from "../../../mesh/tags.ts";
import { flipCells } from "../../../ops/core/flip_cells.ts";
import { collapsedCells } from "../collapsed.ts";
import { insideOutFinder } from "../inside_out.ts";
import { namesAxis } from "../zone.ts";
import { fillUndefined, repeatAtAllTimes } from "./fit_fields.ts";
import { nodeFinder, planZones } from "./plan.ts";

const LONGEST_NAME = 128;

/** Tecplot can escape a quote, but other readers cannot. */
export function cleanName(name: string): string {
  return withinBytes(oneLine(name).replaceAll('"', "'").replaceAll("\\", "/"), LONGEST_NAME);
}

const VARIABLE_NAMES: NameRules = {
  clean(given) {
    const name = cleanName(given);
    return [0, 1, 2].some((axis) => namesAxis(name, axis)) ? cleanName(`field ${name}`) : name;
  },
  unique: true,
};

/** A step that joins all into one unstructured mesh, unless it may stay as it is. */
async function joinUnless(mayStay: (mesh: Mesh) => boolean): Promise<FitStep> {
  const { connect } = await import("../../../ops/connect/mod.ts");
  return (mesh, { report }) => mayStay(mesh) ? mesh : withoutGrids(connect(mesh, report));
}

/** Pieces and structured blocks stay as they are if each is a zone. */
const fitPieces = new StepOnDemand(
  (mesh) => mesh.pieces !== undefined || gridsOf(mesh).length > 0,
  () => joinUnless(isStoredByZone),
);

function withoutGrids(mesh: Mesh): Mesh {
  const blocks = mesh.blocks.map((block) =>
    "grid" in block ? withNodes(block, block.nodes) : block
  );
  return { ...mesh, blocks };
}

function isStoredByZone(mesh: Mesh): boolean {
  const { pieces = [{ start: 0, end: Infinity }] } = mesh;
  const [only, ...others] = placedBlocks(mesh);
  const parts: Group[] = partsOf(mesh).length === 0 && only && others.length === 0
    ? [{ ...cellParts(dimensionOf(only.block.type)), members: { start: 0, end: only.end } }]
    : partsOf(mesh);
  const members = parts.map((part) => part.members);
  const total = members.reduce((sum, cells) => sum + sizeOf(cells), 0);
  if (total !== cellCount(mesh) || sizeOf(unionOf(members)) !== total) return false;
  if (
    pieces.some(({ separate }) => separate) || mesh.blocks.some(({ type }) => type === "point1")
  ) {
    return false;
  }
  const zones = planZones(mesh, parts);
  if (zones.filter(({ grid }) => grid).length < gridsOf(mesh).length) return false;
  const [ends, nodesOf] = [pieces.map(({ end }) => end), nodeFinder(mesh)];
  return zones.map(nodesOf).every((nodes) =>
    pieces[lowerBound(ends, memberAt(nodes, sizeOf(nodes) - 1) + 1)]?.start <= memberAt(nodes, 0)
  );
}

/** A reader cannot tell a collapsed brick, or a polyhedron, from the shape that it makes. */
function hasPlainShapes(mesh: Mesh): boolean {
  return mesh.blocks.every(isFixed) && collapsedCells(mesh).length === 0;
}

const fitGrids = new StepOnDemand(
  (mesh) => gridsOf(mesh).length > 0,
  () => joinUnless(hasPlainShapes),
);

const fitShapes: FitStep = (mesh, context) =>
  hasPlainShapes(mesh) ? mesh : retypeCells(mesh, context);

const turnOutward: FitStep = (mesh, { title, report }) => {
  if (topDimension(mesh) < 3) return mesh;
  const insideOut = insideOutFinder(mesh);
  const cells = unionOf(
    planZones(mesh).filter(({ type }) => type.dimension === 3)
      .map(({ part, type }) => insideOut(part.members, type.width === 0)),
  );
  if (sizeOf(cells) === 0) return mesh;
  const message = `flipped ${counted(sizeOf(cells), "inside-out cell")}, ` +
    `since ${title} does not say which way a zone is wound`;
  report.note("cells.turned", sizeOf(cells), message);
  return flipCells(mesh, cells);
};

export const TECPLOT_HOLDS: Holds = {
  cells: ["line2", "triangle3", "quad4", "polygon", ...LINEAR_SOLIDS, "polyhedron"],
  flat: true,
  pieces: true,
  parts: () => ({ cover: true, names: { clean: cleanName, required: true, unique: true } }),
  fields: { on: ["node", "cell"], kinds: ["scalar"], names: VARIABLE_NAMES },
  times: "many",
  motion: true,
  frames: true,
  beforeCellTypes: [fitPieces],
  beforeGroups: [fitGrids, fitShapes, leaveOutUnusedNodes],
  last: [turnOutward, repeatAtAllTimes, fillUndefined],
};
