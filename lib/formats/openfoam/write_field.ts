/** Writes the file of one field at one time. */

import type { WriteContext } from "../../codec/format.ts";
import type { PatchFaces } from "../../codec/kit/face_mesh/face_order.ts";
import { ownersOf } from "../../codec/fit/boundary.ts";
import type { Sink } from "../../io/sink.ts";
import { quoted } from "../../io/wording.ts";
import { blockFinder, cellNodes, cellsOfDimension, gatherRows } from "../../mesh/blocks.ts";
import { pickComponents } from "../../mesh/fields.ts";
import { isRange, positionOf } from "../../mesh/members.ts";
import type { Field, Group, Mesh } from "../../mesh/model.ts";
import {
  KeptConditions,
  type Line,
  lineOf,
  type PatchOfField,
  patchPoints,
  plainCondition,
  sitesOf,
} from "./conditions.ts";
import type { Item, TypedRows } from "./dictionary.ts";
import { fieldOrigin } from "./field_origin.ts";
import {
  classNameOf,
  CONSTRAINT_TYPES,
  type FieldClass,
  VALUE_TYPES,
  type ValueType,
} from "./field_types.ts";
import { typeOf } from "./layout.ts";
import { ListWriter } from "./list_writer.ts";
import { faceNodes } from "./patch_geometry.ts";
import { joinTokens } from "./tokens.ts";

export interface OrderedPatch extends PatchFaces {
  readonly group: Group;
}

/** A mesh as it is written at one time. */
export interface Snapshot {
  readonly mesh: Mesh;
  readonly patches: readonly OrderedPatch[];
  readonly time: number;
  /** For each cell label, its cell, where that is not the order of the solids. */
  readonly cellOf?: Int32Array;
}

/** Of mass, length, time and temperature, as the incompressible solvers have them. */
const USUAL_DIMENSIONS: ReadonlyMap<string, string> = new Map(Object.entries({
  ...{ U: "0 1 -1 0", p: "0 2 -2 0", T: "0 0 0 1", rho: "1 -3 0 0" },
  ...{
    k: "0 2 -2 0",
    epsilon: "0 2 -3 0",
    omega: "0 0 -1 0",
    nut: "0 2 -1 0",
    nuTilda: "0 2 -1 0",
  },
}));

function classOf(field: Field): FieldClass {
  const origin = fieldOrigin(field);
  const suits = ({ kind }: ValueType) => kind === field.kind;
  const type = origin && suits(origin.type) ? origin.type : [...VALUE_TYPES.values()].find(suits);
  const on = field.on === "node" ? "point" : origin?.on === "internal" ? "internal" : "vol";
  return { on, type: type as ValueType };
}

/** `values` has a row for each node or cell, in the model's order of components. */
export async function writeField(
  field: Field,
  values: Float64Array,
  snapshot: Snapshot,
  sink: Sink,
  { settings, report }: WriteContext,
): Promise<void> {
  const about = classOf(field);
  const { on, type, type: { order, width } } = about;
  const data = order
    ? pickComponents(values, width, order.map((_, c) => order.indexOf(c)))
    : values;
  const origin = fieldOrigin(field);
  const stored = await origin?.storedAt(snapshot.time);
  const kept = stored && origin?.type === type && origin.on === on
    ? new KeptConditions(stored, on === "point", origin.movement)
    : undefined;

  const name = quoted(field.name);
  const own = (key: string): Line[] => [stored?.entries.own(key) ?? []].flat().map(lineOf);
  const lines = own("dimensions");
  if (lines.length === 0) {
    const dimensions = `[${USUAL_DIMENSIONS.get(field.name) ?? "0 0 0 0"} 0 0 0]`;
    lines.push({ key: "dimensions", value: [dimensions] });
    report.note("fields.dimensions", 1, `${name} has no dimensions, and was given ${dimensions}`);
  }
  const solids = snapshot.cellOf ?? cellsOfDimension(snapshot.mesh, 3);
  const inner = on === "point"
    ? data
    : isRange(solids)
    ? data.subarray(solids.start * width, solids.end * width)
    : gatherRows(data, width, solids);
  lines.push({ key: on === "internal" ? "value" : "internalField", value: rowsOf(inner, type) });

  const conditions: Line[] = [];
  let madeUp = 0;
  for (const patch of on === "internal" ? [] : snapshot.patches) {
    const target = onPatch(patch, data, about, snapshot.mesh);
    const condition = await kept?.of(target);
    madeUp += +(!condition && !CONSTRAINT_TYPES.includes(typeOf(patch.group) ?? ""));
    const value = { lines: condition ?? plainCondition(target, about, field.name) };
    conditions.push({ key: patch.group.name ?? "", value });
  }
  if (on !== "internal") lines.push({ key: "boundaryField", value: { lines: conditions } });
  if (madeUp > 0) report.note("fields.conditions", madeUp, `${name} ${MADE_UP[+(on === "point")]}`);

  const file = new ListWriter(sink, settings.encoding === "binary");
  await file.header(classNameOf(about));
  await writeLines(file, [...lines, ...kept ? own("sources") : []], "");
  await file.close();
}

const MADE_UP = [
  "brought no boundary condition for some patches, which got fixedValue where it has values " +
  "and otherwise zeroGradient, or noSlip for U on a wall; check them before a run",
  "is on points, with the condition calculated; a flow solver starts from values on cells, " +
  "which the step average makes",
];

function rowsOf(data: Float64Array, { name, width }: ValueType): TypedRows {
  return { type: name, width, count: data.length / width, data };
}

function onPatch(
  { group, cells, faces }: OrderedPatch,
  data: Float64Array,
  { on, type, type: { width } }: FieldClass,
  mesh: Mesh,
): PatchOfField {
  const blockOf = blockFinder(mesh);
  const corners = () =>
    Array.from(cells, (cell, face) => {
      const { block, start } = blockOf(cell);
      return faces ? faceNodes(faces, face) : cellNodes(block, cell - start);
    });
  const rowOf = (cell: number): number => {
    let c = 0;
    while (c < width && Number.isFinite(data[cell * width + c])) c++;
    if (c === width) return cell;
    const owners = ownersOf(mesh);
    return owners.owner[positionOf(owners.faces, cell)];
  };
  const rows = on === "point" ? patchPoints(corners()) : cells.map(rowOf);
  return {
    group,
    values: rowsOf(gatherRows(data, width, rows), type),
    isDefined: rows.some((row, face) => row === cells[face]),
    positions: () => sitesOf(corners(), mesh.nodes.xyz, on === "point"),
  };
}

async function writeLines(file: ListWriter, lines: readonly Line[], indent: string): Promise<void> {
  for (const { key, value } of lines) {
    if ("lines" in value) {
      await file.text(`${indent}${key}\n${indent}{\n`);
      await writeLines(file, value.lines, `${indent}    `);
      await file.text(`${indent}}\n`);
      continue;
    }
    await file.text(`${indent}${key.padEnd(15)} `);
    await writeItems(file, "data" in value ? fieldItems(value) : value);
    await file.text(indent ? ";\n" : ";\n\n");
  }
}

function fieldItems(rows: TypedRows): Item[] {
  const { data, width, type, count } = rows;
  let same = width;
  while (same < data.length && data[same] === data[same - width]) same++;
  if (count === 0 || same < data.length) return ["nonuniform", rows];
  const row = data.subarray(0, width).join(" ");
  return ["uniform", type === "scalar" ? row : `(${row})`];
}

async function writeItems(file: ListWriter, items: readonly Item[]): Promise<void> {
  let words: string[] = [];
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    // After these two a binary file would have bytes, but a list with no count is always text.
    if (file.isBinary && /^List<(?:label|bool)>$/.test(`${item}`) && items[at + 2] === "(") at++;
    else if (typeof item === "string") words.push(item);
    else {
      const { type, count, width, data } = item;
      await file.text(`${joinTokens([...words, `List<${type}>`])} `);
      const all = data.length < count * width
        ? gatherRows(data, width, new Int32Array(count))
        : data;
      await file.list(count, () => type === "scalar" ? file.scalars(all) : file.tuples(all, width));
      words = [];
    }
  }
  await file.text(joinTokens(words));
}
