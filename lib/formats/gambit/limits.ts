/** What the fixed columns of the specification have room for. */

import { NameFitter } from "../../codec/fit/part_names.ts";
import type { FitStep, NameRules } from "../../codec/holds.ts";
import { type Rounding, significantDigits } from "../../codec/rounding.ts";
import { counted, listed } from "../../io/wording.ts";
import { holdsValuesOf } from "./extras.ts";
import { partRoles } from "./roles.ts";

/** A solution's width has five columns, one of them blank. */
export const MOST_COMPONENTS = 9999;

/** With a sign and an exponent of three digits, 13 digits would leave no blank in 20 columns. */
export function valueDigits(value: number): number {
  return value < 0 && (value > -1e-99 || value < -9.9999999999994e99) ? 12 : 13;
}

export function valueRounding(advice: string): Rounding {
  const [usual, shorter] = [significantDigits(13, advice), significantDigits(12)];
  return {
    ...usual,
    error: shorter.error,
    round: (value) => (valueDigits(value) === 13 ? usual : shorter).round(value),
  };
}

/** The name of a set's values may be long, as it is not written. Other fields may end alike. */
export function fitSolutionNames(rules: NameRules): FitStep {
  return (mesh, { title, report }) => {
    if (mesh.fields.length === 0) return mesh;
    const { sets } = partRoles(mesh);
    const fitter = new NameFitter(mesh.fields.map(({ name }) => name));
    const fields = mesh.fields.map((field) =>
      !field.name.endsWith("_values") || sets.some((set) => holdsValuesOf(field, set))
        ? field
        : { ...field, name: fitter.fit(field.name, rules) }
    );
    const { changes } = fitter;
    if (changes.length === 0) return mesh;
    const message = `${counted(changes.length, "field name")} changed to suit ${title}: `;
    report.lose("fields.renamed", changes.length, message + listed(changes));
    return { ...mesh, fields };
  };
}
