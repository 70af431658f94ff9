import { closeBoundary } from "../../codec/fit/boundary.ts";
import { countCells, describeCellCounts } from "../../codec/fit/cells.ts";
import { leaveOutCells, leaveOutUnusedNodes } from "../../codec/fit/leave_out.ts";
import { asPlane, liesInPlane } from "../../codec/fit/plane.ts";
import type { Target } from "../../codec/format.ts";
import type { FitStep, Holds, PartRules } from "../../codec/holds.ts";
import { oneWord } from "../../codec/names.ts";
import { FLOAT32 } from "../../codec/rounding.ts";
import { counted, listed } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { denseValues, mapSeries } from "../../mesh/fields.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";
import { BINARY_LAYOUTS, Counts, FACE_TYPES, HAS_EDGES, SOLID_TYPES } from "./layout.ts";
import { boundaryDimension } from "./mapbc.ts";
import { layoutOfTarget } from "./write.ts";

export function ugridHolds(target: Target): Holds {
  const rounding = BINARY_LAYOUTS[layoutOfTarget(target)]?.realBytes === 4
    ? { ...FLOAT32, advice: "a layout with 8 in its name keeps them" }
    : undefined;
  const patches: PartRules = target.companions
    ? {
      cover: true,
      tags: {},
      names: { clean: oneWord, required: true },
      codes: { vocabulary: "fun3d", required: true },
    }
    : { cover: true, tags: {} };
  return {
    cells: ["line2", ...FACE_TYPES, ...SOLID_TYPES],
    flat: true,
    sound: {},
    beforeCellTypes: [planeIfEdges(target.settings.edges)],
    beforeGroups: [closeBoundary("inward"), fitEdges(target.settings.edges), leaveOutUnusedNodes],
    parts: (dimension, mesh) =>
      dimension === boundaryDimension(mesh) ? patches : { tags: {}, cover: dimension === 2 },
    fields: { on: ["node", "cell"], kinds: ["scalar"], rounding, accepts: isOptionalRecord },
    rounding,
    last: [fitFlags],
  };
}

/** Only the 2D form has edges, and it is outside the specification, so it must be asked for. */
function keepsEdges(setting: string | undefined, mesh: Mesh): boolean {
  const wanted = setting ? setting === "true" : mesh.extras.some(({ name }) => name === HAS_EDGES);
  return wanted && placedBlocks(mesh, 1).length > 0 && liesInPlane(mesh);
}

function planeIfEdges(setting: string | undefined): FitStep {
  return (mesh, context) => keepsEdges(setting, mesh) ? asPlane(mesh, context) : mesh;
}

function fitEdges(setting: string | undefined): FitStep {
  return (mesh, context) => {
    if (keepsEdges(setting, mesh)) return mesh;
    const edges = placedBlocks(mesh, 1);
    if (mesh.dimension === 2) {
      context.report.note(
        "nodes.dimension",
        1,
        "UGRID has three dimensions, so the mesh lies in the plane z = 0",
      );
    }
    if (edges.length > 0) {
      const blocks = edges.map(({ block }) => block);
      const message = `UGRID has no edges, so ${describeCellCounts(blocks)} had to be left out; ` +
        "--set edges=true writes them for a mesh in the plane z = 0";
      context.report.lose("cells.dropped", countCells(blocks), message);
    }
    return { ...leaveOutCells(mesh, edges, context), dimension: 3 };
  };
}

function isOptionalRecord(field: Field, mesh: Mesh): boolean {
  const { optionalRecords } = new Counts([0, 0, 0, topDimension(mesh) === 3 ? 1 : 0, 0, 0, 0]);
  const on = field.on === "cell" ? "face" : field.on;
  return field.components === 1 && placedBlocks(mesh, 1).length === 0 &&
    mesh.fields.find(({ name }) => name === field.name) === field &&
    optionalRecords.some((record) => record.name === field.name && record.on === on);
}

function describeFlags(total: number, names: string[]): string {
  return `UGRID has one whole number on each face for ${listed(names)}, ` +
    `so ${counted(total, "value")} had to change or go`;
}

/** A face without a flag gets 0, which asks nothing of AFLR3. */
const fitFlags: FitStep = (mesh, { report }) => {
  const faces = cellsOfDimension(mesh, 2);
  const onFaces = (field: Field): Field =>
    mapSeries({ ...field, integer: true }, (values: Values, step) => {
      const dense = denseValues(values, 1, cellCount(mesh));
      const data = new Float64Array(sizeOf(faces));
      let count = dense.reduce((defined, value) => defined + +!Number.isNaN(value), 0);
      forEachMember(faces, (cell, row) => {
        data[row] = dense[cell] | 0;
        if (data[row] === dense[cell]) count--;
      });
      if (count > 0) {
        report.loseLazily("fields.flags", { name: field.name, step, count }, describeFlags);
      }
      return { data, at: faces };
    });
  return {
    ...mesh,
    fields: mesh.fields.map((field) => field.on === "cell" ? onFaces(field) : field),
  };
};
