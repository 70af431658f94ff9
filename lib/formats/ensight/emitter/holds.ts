import { countCells, describeCellCounts } from "../../../codec/fit/cells.ts";
import { fitIds } from "../../../codec/fit/ids.ts";
import type { FitStep, Holds } from "../../../codec/holds.ts";
import { counted } from "../../../io/wording.ts";
import { nodeCount, usedNodes } from "../../../mesh/blocks.ts";
import { denseValues, mapSeries, steadyField } from "../../../mesh/fields.ts";
import { indicesWhere } from "../../../mesh/members.ts";
import type { Values } from "../../../mesh/model.ts";
import { pointOnEachNode, RELEASE_TIME } from "./syntax.ts";

/** Groups and cell fields are left for the later steps to report, which drop them all. */
const emitFromEachNode: FitStep = (mesh, { title, report }) => {
  const count = nodeCount(mesh);
  const others = mesh.blocks.filter((block) => block.type !== "point1" && block.count > 0);
  if (others.length > 0) {
    const message = `${title} holds points, so only the nodes of ${
      describeCellCounts(others)
    } were written`;
    report.lose("cells.dropped", countCells(others), message);
  }
  const points = mesh.blocks.filter(({ type }) => type === "point1");
  const bare = indicesWhere(usedNodes(points, count), 0).length;
  const repeats = countCells(points) - (count - bare);
  if (repeats > 0) {
    const message = `${title} has one emitter on a node, so ${counted(repeats, "point")} had to go`;
    report.lose("cells.repeated", repeats, message);
  }
  if (bare > 0) report.note("cells.added", bare, `${counted(bare, "node")} became emitters`);
  return { ...mesh, blocks: pointOnEachNode(count) };
};

function describeUndefined(total: number): string {
  return `each emitter needs a release time, so 0 stands for ${counted(total, "undefined one")}`;
}

const fitReleaseTimes: FitStep = (mesh, { report }) => {
  const count = nodeCount(mesh);
  const [field] = mesh.fields;
  if (!field) {
    const message = `no field on nodes is named ${RELEASE_TIME}, so all emitters release at time 0`;
    report.note("fields.added", 1, message);
    const zeros = steadyField({ name: RELEASE_TIME, on: "node" }, {
      data: new Float64Array(count),
    });
    return { ...mesh, fields: [zeros] };
  }
  const defined = mapSeries(field, (values: Values, step) => {
    const dense = denseValues(values, 1, count);
    const found = { name: field.name, step, count: dense.filter(Number.isNaN).length };
    if (found.count > 0) report.loseLazily("fields.undefined", found, describeUndefined);
    return { data: dense.map((time) => Number.isNaN(time) ? 0 : time) };
  });
  return { ...mesh, fields: [defined] };
};

export const EMITTER_HOLDS: Holds = {
  cells: ["point1"],
  cellsOptional: true,
  beforeCellTypes: [fitIds, emitFromEachNode],
  fields: {
    on: ["node"],
    kinds: ["scalar"],
    accepts: (field, { fields }) =>
      field.components === 1 &&
      field === fields.find(({ name, on }) => name === RELEASE_TIME && on === "node"),
  },
  last: [fitReleaseTimes],
};
