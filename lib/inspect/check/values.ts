/** Finds the values of fields that are not finite, at every step. */

import { counted, quoted } from "../../io/wording.ts";
import { stepCount } from "../../mesh/fields.ts";
import { memberAt } from "../../mesh/members.ts";
import type { Field, Values } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { MOST_EXAMPLES, type Spot, type SpottedFinding, type Spotter } from "../spots.ts";

function countNotFinite(data: Float64Array): number {
  let count = 0;
  for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) count++;
  return count;
}

function examplesOf({ on, components }: Field, { data, at }: Values, spotter: Spotter): Spot[] {
  if (on !== "node" && on !== "cell") return [];
  const places = new IntList();
  for (let i = 0; i < data.length && places.length < MOST_EXAMPLES; i++) {
    if (Number.isFinite(data[i])) continue;
    const row = Math.floor(i / components);
    places.push(at ? memberAt(at, row) : row);
    i = (row + 1) * components - 1;
  }
  return spotter.examples(on, places.toArray());
}

/** One finding for each field that has any, with examples from the first such step. */
export async function findBadValues(spotter: Spotter): Promise<SpottedFinding[]> {
  const findings: SpottedFinding[] = [];
  for (const field of spotter.mesh.fields) {
    let count = 0;
    let first: { step: number; examples: Spot[] } | undefined;
    for (let step = 0; step < stepCount(field); step++) {
      const values = await field.load(step);
      count += countNotFinite(values.data);
      if (count > 0) first ??= { step, examples: examplesOf(field, values, spotter) };
    }
    if (!first) continue;
    const when = stepCount(field) > 1 ? `, first at step ${first.step}` : "";
    const name = quoted(field.name);
    const message = `${counted(count, "infinite or undefined value")} in ${name}${when}`;
    findings.push({ code: "fields.nonfinite", count, message, examples: first.examples });
  }
  return findings;
}
