/** Loads what changes with time, for the nodes and cells of a scene alone. */

import { counted, listed, quoted } from "../../io/wording.ts";
import { denseValues, placeCount, stepAt, stepCount } from "../../mesh/fields.ts";
import type { Field, Mesh, Series } from "../../mesh/model.ts";
import { asScalars, averageOverCells, spreadToCells } from "../../ops/core/field_forms.ts";
import type { SceneField } from "./scene.ts";

/** The most values that a scene carries: some 100 MB of a page. */
const MOST_VALUES = 20_000_000;

/** The rows that a scene has, for each place that a field can be on. */
export interface Rows {
  readonly node: Int32Array;
  readonly cell: Int32Array;
}

export type Drawable = Field & { readonly on: keyof Rows };

/** The fields that have a place on the mesh, as fields on nodes or on cells. */
export function drawableFields(mesh: Mesh): Drawable[] {
  return mesh.fields
    .map((field) => field.on === "group" ? spreadToCells(mesh, field) : field)
    .map((field) => field.on === "cell-node" ? averageOverCells(mesh, field) : field)
    .filter((field): field is Drawable => field.on === "node" || field.on === "cell");
}

/** "x", "y", "z" for a vector. */
export function componentNames(field: Field): string[] {
  return asScalars(field).map(({ name }) => name.slice(field.name.length + 1));
}

/** Takes fewer steps, evenly, and then fewer fields, until the values are within the limit. */
export function withinLimit(
  mesh: Mesh,
  fields: readonly Drawable[],
  times: readonly number[],
  rows: Rows,
): { fields: Drawable[]; times: number[]; remarks: string[] } {
  const sizeOf = ({ on, components }: Drawable) => components * rows[on].length;
  let once = 0;
  const kept = fields.filter((field, i) => (once += sizeOf(field)) <= MOST_VALUES || i === 0);
  const perStep = kept.filter((field) => stepCount(field) > 1)
    .reduce((sum, field) => sum + sizeOf(field), mesh.motion ? 3 * rows.node.length : 0);
  const count = Math.min(times.length, Math.max(2, Math.floor(MOST_VALUES / perStep)));
  const remarks: string[] = [];
  if (count < times.length) {
    remarks.push(`${count} of ${times.length} steps are shown; --fields makes room for more`);
  }
  if (kept.length < fields.length) {
    const names = fields.slice(kept.length).map(({ name }) => quoted(name));
    remarks.push(
      `no room for ${counted(names.length, "field")}; --fields chooses: ${listed(names)}`,
    );
  }
  const stride = (times.length - 1) / Math.max(1, count - 1);
  const some = Array.from({ length: count }, (_, i) => times[Math.round(i * stride)]);
  return { fields: kept, times: some, remarks };
}

/** One array for each time, made once for each step of the series that is in force at any. */
export async function atEachTime<T>(
  series: Series<T>,
  times: readonly number[],
  reduce: (loaded: T) => Float32Array,
): Promise<Float32Array[]> {
  const steps = times.length > 0 ? times.map((time) => stepAt(series, time)) : [0];
  const arrays: Float32Array[] = [];
  for (const [i, step] of steps.entries()) {
    arrays.push(step === steps[i - 1] ? arrays[i - 1] : reduce(await series.load(step)));
  }
  return arrays;
}

export async function loadField(
  mesh: Mesh,
  field: Drawable,
  times: readonly number[],
  rows: Rows,
): Promise<SceneField> {
  const { name, on, components } = field;
  const wanted = rows[on];
  const steps = await atEachTime(field, times, (values) => {
    const dense = denseValues(values, components, placeCount(mesh, field));
    const out = new Float32Array(components * wanted.length);
    for (let row = 0; row < wanted.length; row++) {
      for (let c = 0; c < components; c++) {
        out[row * components + c] = dense[wanted[row] * components + c];
      }
    }
    return out;
  });
  return { name, on, components: componentNames(field), steps };
}
