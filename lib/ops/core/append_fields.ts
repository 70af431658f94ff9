/** Joins the fields of appended meshes by name. A mesh that lacks one has no values of it. */

import { coverage, stepAt, unionTimes, valuesAt } from "../../mesh/fields.ts";
import { listMembers, NO_MEMBERS, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Field, Range, Series, Values } from "../../mesh/model.ts";
import { asOneList, concatenated } from "../../mesh/util/concatenate.ts";
import { type Placed, shiftedMembers } from "./placed.ts";

/** A field of one of the inputs. */
export interface FieldSource {
  readonly input: number;
  readonly field: Field;
}

/**
 * A series with the times of all. At each, every one gives the step that is in force. `rows` has
 * the nodes or cells of each, where they are fields on those.
 */
export function joinSeries<T, U>(
  all: readonly Series<T>[],
  join: (loaded: T[], time: number) => U | Promise<U>,
  rows?: readonly Range[],
): Series<U> {
  const times = unionTimes(all.map((one) => one.times));
  return {
    times,
    async load(step, _, wanted) {
      const time = times[step] ?? 0;
      const loaded: T[] = [];
      for (const [i, one] of all.entries()) {
        const own = rows && wanted?.subarray(rows[i].start, rows[i].end);
        loaded.push(await one.load(stepAt(one, time), undefined, own));
      }
      return join(loaded, time);
    },
  };
}

/** Fields are alike in name, place and form. A constant is like only itself. */
export function likeFields(inputs: readonly (readonly Field[])[]): FieldSource[][] {
  const byKey = new Map<string, FieldSource[][]>();
  const sets: FieldSource[][] = [];
  inputs.forEach((fields, input) => {
    for (const field of fields) {
      const key = [field.on, field.kind, field.components, field.frequency, field.name].join(" ");
      const candidates = byKey.get(key) ?? [];
      const set = candidates.find((sources) =>
        field.on === "global"
          ? sources[0].field.load === field.load
          : sources[sources.length - 1].input !== input
      );
      if (set) set.push({ input, field });
      else byKey.set(key, [...candidates, sets[sets.push([{ input, field }]) - 1]]);
    }
  });
  return sets;
}

export function joinField(sources: readonly FieldSource[], inputs: readonly Placed[]): Field {
  const fields = sources.map(({ field }) => field);
  const [first] = fields;
  const { on } = first;
  if (on === "global") return first;
  const series = joinSeries(
    fields.map(unlessUnwanted),
    async (loaded, time) =>
      on === "group"
        ? joinByTag(loaded, first.components)
        : joinValues(sources, loaded, await rangesOf(inputs, first, time)),
    on === "node" || on === "cell" ? sources.map(({ input }) => inputs[input][on]) : undefined,
  );
  return { ...first, ...series, integer: fields.every(({ integer }) => integer) };
}

interface InputValues extends Values {
  /** None of its rows was wanted. `data` only has their length, and untouched costs nothing. */
  readonly isUnread?: true;
}

function unlessUnwanted(field: Field): Series<InputValues> {
  return {
    times: field.times,
    load: async (step, scratch, wanted) =>
      !wanted || wanted.includes(1)
        ? await field.load(step, scratch, wanted)
        : { data: new Float64Array(wanted.length * field.components), isUnread: true },
  };
}

/** Where each input's nodes, cells or particles are. The number of particles changes with time. */
async function rangesOf(inputs: readonly Placed[], { on }: Field, time: number): Promise<Range[]> {
  if (on !== "particle") return inputs.map((input) => on === "node" ? input.node : input.cell);
  const ranges: Range[] = [];
  let end = 0;
  for (const { mesh: { particles } } of inputs) {
    const points = await particles?.load(stepAt(particles, time));
    ranges.push({ start: end, end: end += (points?.xyz.length ?? 0) / 3 });
  }
  return ranges;
}

function joinValues(
  sources: readonly FieldSource[],
  loaded: readonly InputValues[],
  ranges: readonly Range[],
): Values {
  const at = unionOf(sources.map(({ input }, i) => {
    const { start, end } = ranges[input];
    return shiftedMembers(coverage(loaded[i], end - start), start);
  }));
  const data = new Float64Array(loaded.reduce((total, { data }) => total + data.length, 0));
  let start = 0;
  for (const values of loaded) {
    if (!values.isUnread) data.set(values.data, start);
    start += values.data.length;
  }
  return { data, at: sizeOf(at) === ranges[ranges.length - 1].end ? undefined : at };
}

/** A group that several inputs have takes its value from the last. */
function joinByTag(loaded: readonly Values[], components: number): Values {
  const tags = asOneList(loaded.map(({ at = NO_MEMBERS }) => listMembers(at)), Int32Array);
  return valuesAt(tags, concatenated(loaded.map(({ data }) => data)), components);
}
