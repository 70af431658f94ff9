/** The values of fields at points, over time. */

import { UsageError } from "../../io/errors.ts";
import { counted, listed, quoted, withThousands } from "../../io/wording.ts";
import { unionTimes } from "../../mesh/fields.ts";
import { freshName } from "../../mesh/groups.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { Field, Mesh, ScratchBuffer } from "../../mesh/model.ts";
import { componentNames } from "../core/field_forms.ts";
import { inSpace, type Vector } from "../core/geometry_options.ts";
import type { Reporter } from "../core/reporter.ts";
import { type Domain, keepingLast, Timeline } from "./domain.ts";
import { type FieldChoice, fieldsOf, isOnMesh, loadRows, placeOf } from "./field_values.ts";
import { Samples } from "./samples.ts";
import { roundOff, Search } from "./search.ts";
import type { LazyTable } from "./table.ts";

/** Evenly spaced points, with one at each end. */
export interface Line {
  readonly from: Vector;
  readonly to: Vector;
  readonly count: number;
}

/** How `probe` and `interpolate` read a field at a point. */
export interface SamplingOptions {
  /** The default is all of them. */
  readonly fields?: FieldChoice;
  /** With `false`, a field on cells has the cell's own value all over the cell. */
  readonly gradient?: boolean;
  /** How far from the mesh a point is still in it. The default allows for round-off. */
  readonly tolerance?: number;
}

/** The options of `probe`. It takes `points` or a `line`. */
export interface ProbeOptions extends SamplingOptions {
  readonly points?: readonly Vector[];
  readonly line?: Line;
}

function pointsOf({ points = [], line }: ProbeOptions): Float64Array {
  if (!line) return Float64Array.from(points.flatMap(inSpace));
  const [from, to, last] = [inSpace(line.from), inSpace(line.to), line.count - 1];
  const xyz = new Float64Array(3 * line.count)
    .map((_, at) => from[at % 3] + (to[at % 3] - from[at % 3]) * Math.floor(at / 3) / (last || 1));
  if (last > 0) xyz.set(to, 3 * last);
  return xyz;
}

export function probe(mesh: Mesh, options: ProbeOptions, reporter: Reporter): LazyTable {
  const { gradient = true, tolerance = roundOff(mesh) } = options;
  const fields = fieldsOnMesh(fieldsOf(mesh, options.fields), reporter);
  const points = pointsOf(options), count = points.length / 3;
  const timeline = new Timeline(mesh);
  const times = unionTimes([timeline.times, ...fields.map(({ times }) => times)]);
  let hasSaid = false;
  const samplesIn = keepingLast((domain: Domain) => {
    const [search, samples] = [new Search(domain, tolerance), new Samples(domain, points.slice())];
    const hasCellValues = fields.some((field) => placeOf(field) === "cell");
    for (let point = 0; point < count; point++) {
      samples.locate(point, search, false);
      if (hasCellValues) samples.locateFace(point, search);
    }
    const outside = indicesWhere(samples.isOutside, 1).length;
    if (outside > 0 && !hasSaid) {
      const message = `no value for ${withThousands(outside)} of ${counted(count, "point")}, ` +
        `outside the mesh${timeline.isStill ? "" : " at some time"}`;
      reporter.note("fields.outside", outside, message);
      hasSaid = true;
    }
    return samples;
  });
  const numberColumns = columnNames(fields), width = numberColumns.length;
  const [table, scratch] = [new Float64Array(count * width), {} as ScratchBuffer];
  putColumns(table, width, 0, points, 3);
  return {
    numberColumns,
    times: times.length > 0 ? times : [0],
    async load(step) {
      const domain = await timeline.at(times[step]);
      let column = 3;
      for (const field of fields) {
        const rows = await loadRows(domain, field, times[step], scratch);
        const values = new Float64Array(count * field.components);
        samplesIn(domain).read(field, rows, gradient, values);
        putColumns(table, width, column, values, field.components);
        column += field.components;
      }
      return table;
    },
  };
}

function fieldsOnMesh(fields: readonly Field[], reporter: Reporter): Field[] {
  const others = fields.filter((field) => !isOnMesh(field)).map(({ name }) => quoted(name));
  if (others.length === 0) return [...fields];
  const message = `there is no value at a point for ${listed(others)}, not being on nodes or cells`;
  if (others.length === fields.length) throw new UsageError(message);
  reporter.note("fields.skipped", others.length, message);
  return fields.filter(isOnMesh);
}

/** A field on nodes and one on cells may share a name, and either may be called `x`. */
function columnNames(fields: readonly Field[]): string[] {
  const taken = new Set(["time", "x", "y", "z"]);
  for (const field of fields) {
    for (const name of componentNames(field)) {
      taken.add(freshName(taken.has(name) ? `${name}_${field.on}` : name, taken));
    }
  }
  return [...taken].slice(1);
}

function putColumns(
  table: Float64Array,
  width: number,
  first: number,
  values: Float64Array,
  components: number,
): void {
  for (let at = 0, to = first; at < values.length; to += width) {
    for (let c = 0; c < components; c++) table[to + c] = values[at++];
  }
}
