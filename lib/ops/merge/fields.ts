/** Joins the fields of merged meshes by name. A mesh that lacks one has no values of it. */

import { listed, quoted } from "../../io/wording.ts";
import { coverage, stepAt } from "../../mesh/fields.ts";
import { freshName } from "../../mesh/groups.ts";
import { sizeOf, unionOf } from "../../mesh/members.ts";
import type { Field, Range, Series, Values } from "../../mesh/model.ts";
import { concatenated } from "../../mesh/util/concatenate.ts";
import { inThreeDimensions } from "../core/field_forms.ts";
import type { Reporter } from "../core/reporter.ts";
import { type Placed, shiftedMembers } from "./placed.ts";

/** One input's share of a field. */
interface Share {
  readonly input: number;
  readonly field: Field;
}

/** A series with the times of all. At each, every one gives the step that is in force. */
export function mergeSeries<T, U>(
  all: readonly Series<T>[],
  join: (loaded: T[], time: number) => U | Promise<U>,
): Series<U> {
  const times = [...new Set(all.flatMap((one) => one.times))].sort((a, b) => a - b);
  return {
    times,
    async load(step) {
      const time = times[step] ?? 0;
      const loaded: T[] = [];
      for (const one of all) loaded.push(await one.load(stepAt(one, time)));
      return join(loaded, time);
    },
  };
}

export function mergeFields(inputs: readonly Placed[], reporter: Reporter): Field[] {
  const sets = likeFields(inputs);
  const names = new Set(sets.map(([{ field }]) => field.name));
  const seen = new Set<string>();
  const [renamed, held]: string[][] = [[], []];
  const fields = sets.map((shares): Field => {
    const { field, input } = shares[0];
    let { name } = field;
    if (seen.has(`${field.on} ${name}`)) {
      name = freshName(name, names);
      names.add(name);
      renamed.push(`${quoted(field.name)} of input ${input + 1} is now ${quoted(name)}`);
    }
    seen.add(`${field.on} ${name}`);
    if (field.on === "global") return { ...field, name };
    const series = mergeSeries(
      shares.map((share) => share.field),
      async (loaded, time) => joinValues(shares, loaded, await rangesOf(inputs, field, time)),
    );
    const lacksTimes = ({ field: { times } }: Share) =>
      times.length > 0 && times.length < series.times.length;
    if (shares.some(lacksTimes)) held.push(quoted(name));
    return { ...field, ...series, name, integer: shares.every((share) => share.field.integer) };
  });
  if (renamed.length > 0) {
    const message = `fields of one name that cannot be one field stay apart: ${listed(renamed)}`;
    reporter.note("fields.apart", renamed.length, message);
  }
  if (held.length > 0) {
    const message = `the inputs have ${listed(held)} at different times, so each holds its ` +
      "latest step (before its first, that one) at the others'";
    reporter.note("times.held", held.length, message);
  }
  return fields;
}

/** Fields are alike in name, place and form. A constant is like only itself. */
function likeFields(inputs: readonly Placed[]): Share[][] {
  const isSpatial = inputs.some(({ mesh }) => mesh.dimension === 3);
  const byKey = new Map<string, Share[][]>();
  const sets: Share[][] = [];
  inputs.forEach(({ mesh }, input) => {
    for (const own of mesh.fields) {
      const field = isSpatial ? inThreeDimensions(own) : own;
      const key = [field.on, field.kind, field.components, field.frequency, field.name].join(" ");
      const candidates = byKey.get(key) ?? [];
      const set = candidates.find((shares) =>
        field.on === "global"
          ? shares[0].field.load === field.load
          : shares[shares.length - 1].input !== input
      );
      if (set) set.push({ input, field });
      else byKey.set(key, [...candidates, sets[sets.push([{ input, field }]) - 1]]);
    }
  });
  return sets;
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

function joinValues(shares: readonly Share[], loaded: Values[], ranges: readonly Range[]): Values {
  const at = unionOf(shares.map(({ input }, i) => {
    const { start, end } = ranges[input];
    return shiftedMembers(coverage(loaded[i], end - start), start);
  }));
  return {
    data: concatenated(loaded.map(({ data }) => data)),
    at: sizeOf(at) === ranges[ranges.length - 1].end ? undefined : at,
  };
}
