/** Loads what changes with time, for the nodes and cells of a scene alone. */

import { counted, listed, quoted } from "../../io/wording.ts";
import { denseValues, placeCount, stepAt, stepCount } from "../../mesh/fields.ts";
import { memberAt, sizeOf as memberCount } from "../../mesh/members.ts";
import type { Field, Members, Mesh, Series } from "../../mesh/model.ts";
import { asScalars, averageOverCells, spreadToCells } from "../../ops/core/field_forms.ts";
import { finiteRange, joinRanges } from "./field_range.ts";
import type { Scene, SceneField } from "./scene.ts";
import type { Crossing } from "./slice.ts";

/** The most values that a scene carries: some 100 MB of a page. */
const MOST_VALUES = 20_000_000;

/** The rows that a scene has, for each place that a field can be on. */
export interface Rows {
  readonly node: Int32Array;
  readonly cell: Int32Array;
  /** More rows on nodes, each between two of the mesh's. */
  readonly crossings?: readonly Crossing[];
  /** How many particles there are at the last time. A scene has them all. */
  readonly particles?: number;
}

export type Drawable = Field & { readonly on: SceneField["on"] };

/** The fields that have a place on the mesh, as fields on nodes, cells or particles. */
export function drawableFields(mesh: Mesh): Drawable[] {
  return mesh.fields
    .map((field) => field.on === "group" ? spreadToCells(mesh, field) : field)
    .map((field) => field.on === "cell-node" ? averageOverCells(mesh, field) : field)
    .filter((field): field is Drawable => ["node", "cell", "particle"].includes(field.on));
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
  const counts = {
    node: rows.node.length + (rows.crossings?.length ?? 0),
    cell: rows.cell.length,
    particle: rows.particles ?? 0,
  };
  const sizeOf = ({ on, components }: Drawable) => components * counts[on];
  let once = 0;
  const kept = fields.filter((field, i) => (once += sizeOf(field)) <= MOST_VALUES || i === 0);
  const perStep = kept.filter((field) => stepCount(field) > 1)
    .reduce(
      (sum, field) => sum + sizeOf(field),
      3 * (counts.particle + (mesh.motion ? counts.node : 0)),
    );
  const { times: some, remarks } = fewerSteps(times, perStep);
  if (kept.length < fields.length) {
    const names = fields.slice(kept.length).map(({ name }) => quoted(name));
    remarks.push(
      `no room for ${counted(names.length, "field")}; --fields chooses: ${listed(names)}`,
    );
  }
  return { fields: kept, times: some, remarks };
}

/** As many of the times, evenly spread, as there is room for. */
export function fewerSteps(
  times: readonly number[],
  valuesPerStep: number,
): { times: number[]; remarks: string[] } {
  const count = Math.min(times.length, Math.max(2, Math.floor(MOST_VALUES / valuesPerStep)));
  const stride = (times.length - 1) / Math.max(1, count - 1);
  return {
    times: Array.from({ length: count }, (_, i) => times[Math.round(i * stride)]),
    remarks: count < times.length
      ? [`${count} of ${times.length} steps are shown; --fields makes room for more`]
      : [],
  };
}

/** How many values a scene of one step carries. */
export function valueCount(scene: Scene): number {
  const { corners, faceStarts, faceCells, cellCentres, cellGroups, cellIds, fields } = scene;
  const changing = [scene.positions, scene.particles, ...fields.map(({ steps }) => steps)].flat();
  return [corners, faceStarts, faceCells, cellCentres, cellGroups, cellIds, ...changing]
    .reduce((sum, { length }) => sum + length, 0);
}

/** Some rows of a table, then those at crossings. `change` takes each value and its column. */
export function takeRows(
  table: Float64Array,
  width: number,
  rows: Int32Array,
  crossings: readonly Crossing[] = [],
  change: (value: number, column: number) => number = (value) => value,
): Float32Array {
  const out = new Float32Array(width * (rows.length + crossings.length));
  let to = 0;
  for (let row = 0; row < rows.length; row++) {
    for (let c = 0; c < width; c++) out[to++] = change(table[rows[row] * width + c], c);
  }
  for (const { below, above, weight } of crossings) {
    for (let c = 0; c < width; c++) {
      const a = table[below * width + c], b = table[above * width + c];
      out[to++] = change(weight === 0 ? a : weight === 1 ? b : a + weight * (b - a), c);
    }
  }
  return out;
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

/** Rows that are `skipped` do not count toward the field's ranges. */
export async function loadField(
  mesh: Mesh,
  field: Drawable,
  times: readonly number[],
  rows: Rows,
  skipped: Uint8Array | undefined,
): Promise<SceneField> {
  const { name, on, components } = field;
  let ranges = Array.from(
    { length: components > 1 ? components + 1 : 1 },
    (): readonly number[] => [],
  );
  const steps = await atEachTime(field, times, (values) => {
    const count = on === "particle" ? reachOf(values.at) : placeCount(mesh, field);
    const dense = denseValues(values, components, count);
    ranges = ranges.map((range, i) =>
      joinRanges(range, finiteRange(dense, components, i - 1, skipped))
    );
    if (on === "particle") return Float32Array.from(dense);
    return takeRows(dense, components, rows[on], on === "node" ? rows.crossings : []);
  });
  const isAmbiguous = drawableFields(mesh).some((other) => other.name === name && other.on !== on);
  return { name, on, isAmbiguous, components: componentNames(field), steps, ranges };
}

function reachOf(at: Members | undefined): number {
  return at && memberCount(at) > 0 ? memberAt(at, memberCount(at) - 1) + 1 : 0;
}
