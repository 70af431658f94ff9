/** Joins the fields of merged meshes by name, and renames those that cannot be joined. */

import { listed, quoted } from "../../io/wording.ts";
import { freshName } from "../../mesh/groups.ts";
import type { Field } from "../../mesh/model.ts";
import { type FieldSource, joinField, likeFields } from "../core/append_fields.ts";
import { inThreeDimensions } from "../core/field_forms.ts";
import type { Placed } from "../core/placed.ts";
import type { Reporter } from "../core/reporter.ts";

export function mergeFields(inputs: readonly Placed[], reporter: Reporter): Field[] {
  const isSpatial = inputs.some(({ mesh }) => mesh.dimension === 3);
  const sets = likeFields(
    inputs.map(({ mesh }) => isSpatial ? mesh.fields.map(inThreeDimensions) : mesh.fields),
  );
  const names = new Set(sets.map(([{ field }]) => field.name));
  const seen = new Set<string>();
  const [renamed, held]: string[][] = [[], []];
  const fields = sets.map((sources): Field => {
    const field = joinField(sources, inputs);
    let { name } = field;
    if (seen.has(`${field.on} ${name}`)) {
      name = freshName(name, names);
      names.add(name);
      renamed.push(`${quoted(field.name)} of input ${sources[0].input + 1} is now ${quoted(name)}`);
    }
    seen.add(`${field.on} ${name}`);
    const lacksTimes = ({ field: { times } }: FieldSource) =>
      times.length > 0 && times.length < field.times.length;
    if (sources.some(lacksTimes)) held.push(quoted(name));
    return { ...field, name };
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
