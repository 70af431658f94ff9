import { fieldLabels } from "../../../codec/fit/fields.ts";
import type { Target } from "../../../codec/format.ts";
import type { FitContext, FitStep, Holds } from "../../../codec/holds.ts";
import { type OptionTable, TRUE_OR_FALSE } from "../../../codec/options.ts";
import { MeshpipeError } from "../../../io/errors.ts";
import { listed, withThousands } from "../../../io/wording.ts";
import { cellCount, nodeCount, usedNodes } from "../../../mesh/blocks.ts";
import { gridsOf } from "../../../mesh/grids.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { fitLinksToMatchfile } from "../../_shared/matchfile/links.ts";
import { fitCaseLimits } from "../case/limits.ts";
import { FIXED_ELEMENTS } from "../elements.ts";
import {
  blankingIsOnGrids,
  cellParts,
  isCellMark,
  joinAndFlatten,
  keepIblankCodes,
  partsAreFinal,
  roundingOf,
  splitWideFields,
  variableRules,
} from "../parts/fit.ts";
import { planParts } from "../parts/plan.ts";

export const IDS_OPTION: OptionTable = {
  ids: {
    help: "Keep the nodes' own ids in a binary file too, which VTK then misreads",
    values: TRUE_OR_FALSE,
    default: "false",
  },
};

/** The most that 8 columns hold. */
const GREATEST_IN_ASCII = 99_999_999;

export function sixHolds({ settings }: Target): Holds {
  const rounding = roundingOf(settings);
  const isText = settings.encoding === "ascii";
  const ids = { greatest: isText ? GREATEST_IN_ASCII : undefined };
  return {
    cells: FIXED_ELEMENTS.map(({ type }) => type),
    cellsOptional: true,
    pieces: true,
    parts: cellParts(true),
    marks: (mark) => isCellMark(mark, ["blanked"]),
    // VTK takes the node ids in a binary element for positions, and so scrambles the mesh.
    nodeIds: isText || settings.ids === "true" ? ids : undefined,
    cellIds: ids,
    fields: variableRules(["scalar", "vector", "symmetric", "complex"], rounding),
    times: "many",
    motion: true,
    frames: true,
    particles: true,
    links: true,
    rounding,
    beforeCellTypes: [fitGrids, splitWideFields, reportTensors],
    last: [
      numberPartsInOrder,
      fitCaseLimits(settings),
      fitLinksToMatchfile,
      ...isText ? [refuseWideNumbers] : [],
    ],
  };
}

export const refuseWideNumbers: FitStep = (mesh, { title }) => {
  if (Math.max(nodeCount(mesh), cellCount(mesh)) <= GREATEST_IN_ASCII) return mesh;
  throw new MeshpipeError(
    `${title} counts to ${withThousands(GREATEST_IN_ASCII)} in ASCII; use --set encoding=binary`,
  );
};

const reportTensors: FitStep = (mesh, { title, report }) => {
  const tensors = mesh.fields.filter(({ kind }) => kind === "tensor");
  if (tensors.length === 0) return mesh;
  const message = `${title} has no asymmetric tensors, so no reader will know these as such: ` +
    fieldLabels(tensors);
  report.lose("fields.tensor", tensors.length, message);
  return mesh;
};

/** VTK gives the values on elements to the wrong parts unless those count from 1, in order. */
const numberPartsInOrder: FitStep = (mesh, { title, report }) => {
  if (!mesh.fields.some(({ on }) => on === "cell")) return mesh;
  const parts = planParts(mesh).sort((a, b) => a.number - b.number);
  const inTable = mesh.groups.flatMap(({ tag }) => tag ?? []).sort((a, b) => a - b);
  const tags = [...new Set([...parts.map(({ number }) => number), ...inTable])];
  const numbers = new Map(tags.map((tag, i) => [tag, i + 1]));
  const changes = parts.flatMap(({ name, number }, i) =>
    number === i + 1 ? [] : `${name} = ${i + 1} (was ${number})`
  );
  if (changes.length === 0) return mesh;
  report.note(
    "groups.numbered",
    changes.length,
    `with variables on elements, ${title} needs parts numbered from 1: ${listed(changes, 1000)}`,
  );
  return {
    ...mesh,
    groups: mesh.groups.map((group) => ({ ...group, tag: group.tag && numbers.get(group.tag) })),
  };
};

const fitGrids: FitStep = (mesh, context) =>
  (gridsAreParts(mesh, context) ? keepIblankCodes : joinAndFlatten)(mesh, context);

/** A structured part has no ids and shares no node. All other nodes are one list. */
function gridsAreParts(mesh: Mesh, context: FitContext): boolean {
  const count = gridsOf(mesh).length;
  if (
    count === 0 || mesh.nodes.ids || mesh.links.length > 0 || mesh.blocks.some(({ ids }) => ids)
  ) return false;
  const parts = planParts(mesh);
  const grids = parts.flatMap(({ grid }) => grid ?? []);
  if (
    grids.length < count || !partsAreFinal(mesh, parts, context) || !blankingIsOnGrids(mesh, parts)
  ) return false;
  const structured = new Set<unknown>(grids.map(({ block }) => block));
  const used = usedNodes(mesh.blocks.filter((block) => !structured.has(block)), nodeCount(mesh));
  if (grids.some(({ nodes }) => used.subarray(nodes.start, nodes.end).includes(1))) return false;
  const own = new Set(grids.map(({ nodes }) => `${nodes.start} ${nodes.end}`));
  const pieces = mesh.pieces?.filter((piece) => sizeOf(piece) > 0);
  if (!pieces) return true;
  const others = pieces.filter(({ start, end }) => !own.has(`${start} ${end}`));
  return others.length <= 1 && pieces.length === count + others.length &&
    !pieces.some(({ separate }) => separate);
}
