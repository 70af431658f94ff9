/** Choosing the fields to work on, and their values as a row for every place. */

import { UsageError } from "../../io/errors.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { denseValues, stepAt, unionTimes } from "../../mesh/fields.ts";
import { forEachMember, toMembers } from "../../mesh/members.ts";
import type { Field, Mesh, ScratchBuffer, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { chooseFields } from "../choose_data.ts";
import { spreadToCells } from "../core/field_forms.ts";
import type { Domain } from "./domain.ts";

/** Names or `*` patterns. */
export type FieldChoice = string | readonly string[];

export type MeshPlace = "node" | "cell" | "cell-node";

/** In the order of the choices, and all the fields if there is none. */
export function fieldsOf(mesh: Mesh, choice: FieldChoice | undefined, owner = "mesh"): Field[] {
  if (mesh.fields.length === 0) {
    throw new UsageError(
      `the ${owner} has no fields; for those of an OpenFOAM case, add "fields": "*" to its ` +
        '"read", and for a solution in a file of its own, "with": "FILE"',
    );
  }
  if (choice === undefined) return [...mesh.fields];
  const still = { ...mesh, frames: undefined };
  return [...new Set([choice].flat().flatMap((one) => chooseFields(still, [one]).fields))];
}

export function isOnMesh({ on }: Field): boolean {
  return on !== "global" && on !== "particle";
}

/** A group's value is that of each of its cells. */
export function placeOf({ on }: Field): MeshPlace {
  return on === "node" || on === "cell-node" ? on : "cell";
}

/** Flags and the values of groups do not vary within a cell. */
export function isStepwise({ integer, on }: Field): boolean {
  return integer === true || on === "group";
}

/** Where cells change with time, each frame has its own step of a field. */
export function timesOf(mesh: Mesh, field: Field): readonly number[] {
  return mesh.frames ? unionTimes([mesh.frames.times, field.times]) : field.times;
}

export function rowCount(domain: Domain, place: MeshPlace): number {
  if (place === "cell-node") return domain.cellNodeCount;
  return place === "node" ? nodeCount(domain.mesh) : domain.topology.cellCount;
}

/** The field as the domain's own frame has it, if it does. */
export function fieldIn({ fields }: Mesh, field: Field): Field | undefined {
  if (fields.includes(field)) return field;
  const { name, on, components } = field;
  return fields.find((one) => one.name === name && one.on === on && one.components === components);
}

/** The step in force at a time, with NaN where it has no value. It must not be changed. */
export async function loadRows(
  domain: Domain,
  field: Field,
  time: number | undefined,
  scratch?: ScratchBuffer,
): Promise<Float64Array> {
  const { components } = field, count = rowCount(domain, placeOf(field));
  const own = fieldIn(domain.mesh, field);
  if (!own || (time !== undefined && time < own.times[0])) {
    return new Float64Array(count * components).fill(NaN);
  }
  const series = own.on === "group" ? spreadToCells(domain.mesh, own) : own;
  const values = await series.load(stepAt(own, time ?? -Infinity), scratch);
  if (own.on === "cell-node") return denseCellNodes(domain, values, components);
  const rows = denseValues(values, components, count);
  const twins = own.on === "node" && domain.mesh.pieces && rows.includes(NaN) &&
    domain.topology.twins;
  return twins ? sharedAmongTwins(rows.slice(), twins, components) : rows;
}

function denseCellNodes(domain: Domain, { data, at }: Values, components: number): Float64Array {
  if (!at) return data;
  const rows = new Float64Array(domain.cellNodeCount * components).fill(NaN);
  let from = 0;
  forEachMember(at, (cell) => {
    const length = domain.select(cell).size * components;
    for (let k = 0; k < length; k++) rows[domain.firstRow * components + k] = data[from++];
  });
  return rows;
}

/** A piece that has no value at a node takes that of another piece there. */
function sharedAmongTwins(rows: Float64Array, twins: Int32Array, components: number): Float64Array {
  const fill = (to: number, from: number): void => {
    if (!Number.isNaN(rows[to * components])) return;
    rows.copyWithin(to * components, from * components, (from + 1) * components);
  };
  twins.forEach((twin, node) => fill(twin, node));
  twins.forEach((twin, node) => fill(node, twin));
  return rows;
}

/** Leaves out, in place, the rows that have no value at all. */
export function definedRows(data: Float64Array, components: number): Values {
  const at = new IntList();
  const isEmpty = (row: number): boolean => {
    for (let c = 0; c < components; c++) {
      if (!Number.isNaN(data[row * components + c])) return false;
    }
    return true;
  };
  const count = data.length / components;
  let first = firstUndefined(data, components);
  while (first < count && !isEmpty(first)) first++;
  if (first === count) return { data };
  for (let row = 0; row < count; row++) {
    if (isEmpty(row)) continue;
    for (let c = 0; c < components; c++) {
      data[at.length * components + c] = data[row * components + c];
    }
    at.push(row);
  }
  return { data: data.subarray(0, at.length * components), at: toMembers(at.toArray()) };
}

/** The first row that starts with NaN, or the number of rows. */
function firstUndefined(data: Float64Array, components: number): number {
  let at = 0;
  while (at < data.length && !Number.isNaN(data[at])) at += components;
  return at / components;
}

/** Whether two rows are equal. A face that repeats its cell's value says nothing of its own. */
export function haveSameRow(rows: Float64Array, components: number, a: number, b: number): boolean {
  for (let c = 0; c < components; c++) {
    if (rows[a * components + c] !== rows[b * components + c]) return false;
  }
  return true;
}
