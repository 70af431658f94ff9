import type { Target } from "../../../codec/format.ts";
import type { FitContext, FitStep, Holds } from "../../../codec/holds.ts";
import { flipInvertedPolyhedra } from "../../../codec/kit/outward_polyhedra.ts";
import { cellCount, isFixed, nodeCount } from "../../../mesh/blocks.ts";
import { freshName } from "../../../mesh/groups.ts";
import { sizeOf, toMembers } from "../../../mesh/members.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { connect } from "../../../ops/connect/mod.ts";
import { fitLinksToMatchfile } from "../../_shared/matchfile/links.ts";
import { fitCaseLimits } from "../case/limits.ts";
import { GOLD_ELEMENTS } from "../elements.ts";
import {
  blankingIsOnGrids,
  cellParts,
  isCellMark,
  joinAndFlatten,
  keepIblankCodes,
  NAMED_PARTS,
  partsAreFinal,
  roundingOf,
  splitWideFields,
  variableRules,
} from "../parts/fit.ts";
import { planParts } from "../parts/plan.ts";
import { fitBoundaryFile, gridsAlone } from "./boundary_file.ts";
import { fitMaterials } from "./materials.ts";
import { isUnstructured, piecesOfParts, strayNodes, usedByParts } from "./part_nodes.ts";

export function goldHolds({ settings }: Target): Holds {
  const rounding = roundingOf(settings);
  return {
    cells: GOLD_ELEMENTS.map(({ type }) => type),
    cellsOptional: true,
    pieces: true,
    parts: cellParts(false),
    nodeParts: { ...NAMED_PARTS, overlap: true },
    marks: (mark) => isCellMark(mark, ["ghost", "blanked"]),
    nodeIds: { least: 0 },
    cellIds: { least: 0 },
    fields: variableRules(["scalar", "vector", "symmetric", "tensor", "complex"], rounding),
    times: "many",
    motion: true,
    frames: true,
    particles: true,
    links: true,
    rounding,
    beforeCellTypes: [
      settings.boundaries === "file" ? fitPiecesOrGrids : fitPieces,
      flipInvertedPolyhedra,
      groupLoneNodes,
      splitWideFields,
    ],
    last: [
      fitMaterials,
      fitCaseLimits(settings),
      fitLinksToMatchfile,
      ...settings.boundaries === "file" ? [fitBoundaryFile] : [],
    ],
  };
}

/** Pieces and structured blocks stay as they are if each is one part. */
const fitPieces: FitStep = (mesh, context) => {
  const hasGrids = mesh.blocks.some((block) => isFixed(block) && block.grid);
  if (mesh.pieces?.some(({ separate }) => separate)) {
    return fitPieces(connect(mesh, context.report), context);
  }
  const isPlain = !hasGrids && !mesh.pieces &&
    !mesh.groups.some(({ role, name }) => role === "mark" && name === "blanked");
  if (isPlain) return mesh;
  return (isStoredByPart(mesh, context) ? keepIblankCodes : joinAndFlatten)(mesh, context);
};

/** Faces that a boundary file can hold do not keep blocks from being parts. */
const fitPiecesOrGrids: FitStep = (mesh, context) => {
  const grids = gridsAlone(mesh);
  return grids && isStoredByPart(grids, context)
    ? keepIblankCodes(mesh, context)
    : fitPieces(mesh, context);
};

function isStoredByPart(mesh: Mesh, context: FitContext): boolean {
  const parts = planParts(mesh).filter(({ runs, nodes }) => runs.length > 0 || nodes);
  if (!partsAreFinal(mesh, parts, context) || !blankingIsOnGrids(mesh, parts)) return false;
  const used = usedByParts(mesh, parts);
  // A matchfile needs ids that do not repeat.
  if (mesh.pieces && mesh.nodes.ids && mesh.links.length > 0) return false;
  if (!mesh.pieces) return parts.some(isUnstructured) || strayNodes(mesh, used).length === 0;
  const { pieces } = mesh;
  const owned = piecesOfParts(mesh, used);
  if (owned.includes(-1) || new Set(owned).size < owned.length) return false;
  const stored = parts.map((part, i) => isUnstructured(part) ? pieces[owned[i]] : used[i]);
  return stored.reduce((total, nodes) => total + sizeOf(nodes), 0) === nodeCount(mesh);
}

/** With no cells, only a group of nodes can store the nodes. */
const groupLoneNodes: FitStep = (mesh, { title, report }) => {
  if (cellCount(mesh) > 0) return mesh;
  const members = toMembers(strayNodes(mesh, usedByParts(mesh, planParts(mesh))));
  if (sizeOf(members) === 0) return mesh;
  const name = freshName("nodes", new Set(mesh.groups.map((group) => group.name)));
  report.note(
    "groups.added",
    sizeOf(members),
    `put the nodes that had no group into "${name}", since ${title} needs one for each`,
  );
  const group: Group = { role: "part", on: "node", dimension: 0, name, members };
  return { ...mesh, groups: [...mesh.groups, group] };
};
