/** What the time folders of a case can hold. */

import { fieldLabels } from "../../codec/fit/fields.ts";
import type { FieldRules, FitStep } from "../../codec/holds.ts";
import { counted, listed, quoted } from "../../io/wording.ts";
import { cellCount, cellsOfDimension, nodeCount } from "../../mesh/blocks.ts";
import { denseValues, mapSeries, placeCount } from "../../mesh/fields.ts";
import { firstNotFinite } from "../../mesh/geometry/measure.ts";
import { forEachMember, maskOf, NO_MEMBERS, sizeOf } from "../../mesh/members.ts";
import type { Field, Members, Values } from "../../mesh/model.ts";
import { fieldOrigin } from "./field_origin.ts";
import { patchesOf } from "./layout.ts";
import { withoutWholeRegions } from "./regions/parts.ts";
import { NO_FIELD } from "./time_folders.ts";

/** It is a file's name, and one word to OpenFOAM, which has names like `grad(p)`. */
function cleanFieldName(name: string): string {
  const isCall = /^[\w.:-]+(?:\([\w.:,-]*)+\)+$/.test(name) &&
    name.split("(").length === name.split(")").length;
  const plain = (isCall ? name : name.replace(/[^\w.:-]/gu, "_")).replace(/^(?![A-Za-z_])/, "_");
  const short = plain.length > 200 ? plain.slice(0, 200).replace(/[(),]/g, "_") : plain;
  return NO_FIELD.test(short) || /\.gz$/i.test(short) ? `${short}_` : short;
}

export const FIELD_RULES: FieldRules = {
  on: ["cell", "node"],
  kinds: ["scalar", "vector", "symmetric", "tensor"],
  names: { clean: cleanFieldName, required: true, unique: true },
};

export const offerFields: FitStep = (mesh, { report }) => {
  if (mesh.fields.length > 0) {
    const message = "--set fields=true writes fields into the time folders of an OpenFOAM case";
    report.note("fields.option", mesh.fields.length, message);
  }
  return mesh;
};

/** A flux that is known on patches alone would stop the solver that took it for whole. */
export const leaveOutFluxes: FitStep = (mesh, { report, warn }) => {
  if (mesh.fields.length === 0) {
    warn("the mesh has no fields to write; those of an OpenFOAM case are read with --fields");
  }
  const fluxes = mesh.fields.filter((field) => fieldOrigin(field)?.on === "surface");
  if (fluxes.length === 0) return mesh;
  const message =
    "fields on faces were left out, since they have no values on the internal ones; " +
    `a solver works out its flux from the velocity: ${fieldLabels(fluxes)}`;
  report.lose("fields.dropped", fluxes.length, message);
  return { ...mesh, fields: mesh.fields.filter((field) => !fluxes.includes(field)) };
};

const named = (names: readonly string[]): string => listed(names.map((name) => quoted(name)));

const ZEROED = (total: number, names: string[]): string =>
  `OpenFOAM needs a finite value in each cell, so ${counted(total, "value")} became 0: ` +
  named(names);
const OFF_CELLS = (total: number, names: string[]): string =>
  `OpenFOAM has values on faces only in the patches of a field on cells, so ` +
  `${counted(total, "value")} had to be left out: ${named(names)}`;
const UNMOVED = (_: number, names: string[]): string =>
  "the mesh was moved, but not the points and directions in these entries of its boundary " +
  `conditions: ${named(names)}`;

/** Leaves each step with a finite value in every cell or node, or else with no values. */
export const fitValues: FitStep = (mesh, { report }) => {
  if (mesh.fields.length === 0) return mesh;
  const inPatch = maskOf(patchesOf(mesh).map(({ members }) => members), cellCount(mesh));
  const fitted = (field: Field) => async (values: Values, step: number): Promise<Values> => {
    const { name, components: width, on } = field;
    if (values.data.length === 0) return values;
    const needed = on === "node" ? { start: 0, end: nodeCount(mesh) } : cellsOfDimension(mesh, 3);
    const data = denseValues(values, width, placeCount(mesh, field));
    const blank = undefinedRows(data, width, needed);
    const missing = on === "cell" ? withoutWholeRegions(mesh, blank) : blank;
    const isEmpty = blank.length === sizeOf(needed);
    let astray = 0;
    forEachMember(on === "cell" ? cellsOfDimension(mesh, 2) : NO_MEMBERS, (face) => {
      astray += +((isEmpty || !inPatch[face]) && !Number.isNaN(data[face * width]));
    });
    if (astray > 0) report.loseLazily("fields.partial", { name, step, count: astray }, OFF_CELLS);
    if (isEmpty) return { data: new Float64Array(0), at: NO_MEMBERS };
    for (const entry of await unmovedEntriesOf(field, step)) {
      report.loseLazily("extras.stale", { name: entry, step: 0, count: 1 }, UNMOVED);
    }
    if (missing.length === 0) return { data };
    report.loseLazily("fields.undefined", { name, step, count: missing.length }, ZEROED);
    const filled = data.slice();
    for (const row of missing) filled.fill(0, row * width, (row + 1) * width);
    return { data: filled };
  };
  return { ...mesh, fields: mesh.fields.map((field) => mapSeries(field, fitted(field))) };
};

function undefinedRows(data: Float64Array, width: number, rows: Members): number[] {
  const found: number[] = [];
  if (firstNotFinite(data) < 0) return found;
  forEachMember(rows, (row) => {
    let c = 0;
    while (c < width && Number.isFinite(data[row * width + c])) c++;
    if (c < width) found.push(row);
  });
  return found;
}

async function unmovedEntriesOf(field: Field, step: number): Promise<string[]> {
  const origin = fieldOrigin(field);
  const stored = origin?.movement && await origin.storedAt(field.times[step] ?? 0);
  if (!stored) return [];
  const { entriesInSpace } = await import("./conditions.ts");
  return entriesInSpace(stored).map((path) => `${field.name}/${path}`);
}
