/** CGNS stores each component of a field as an array, and only its name ties it to the others. */

import type { Field, FieldKind } from "../../mesh/model.ts";

/** The widest first, since `StressXX` also looks like a component of the vector `StressX`. */
const FORMS: readonly (readonly [FieldKind, readonly string[]])[] = [
  ["tensor", ["XX", "XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"]],
  ["symmetric", ["XX", "YY", "ZZ", "XY", "XZ", "YZ"]],
  ["tensor", ["XX", "XY", "YX", "YY"]],
  ["symmetric", ["XX", "YY", "XY"]],
  ["vector", ["X", "Y", "Z"]],
  ["vector", ["X", "Y"]],
  ["scalar", [""]],
];

export interface NamedArray {
  readonly name: string;
  /** The kind of its field, where the file states it because the names would mislead. */
  readonly kind?: string;
}

export interface FieldArrays<T> {
  readonly name: string;
  readonly kind: FieldKind;
  readonly arrays: readonly T[];
}

/** What follows a field's name in that of each array. Undefined for a form that CGNS lacks. */
export function suffixesOf(
  { kind, components }: Pick<Field, "kind" | "components">,
): readonly string[] | undefined {
  return FORMS.find(([own, suffixes]) => own === kind && suffixes.length === components)?.[1];
}

/** In the order of each field's first array. */
export function gatherComponents<T extends NamedArray>(arrays: readonly T[]): FieldArrays<T>[] {
  const byName = new Map(arrays.map((array) => [array.name, array]));
  const waiting = new Set(byName.values());
  const byFirst = new Map<T, FieldArrays<T>>();
  for (const [kind, suffixes] of FORMS) {
    for (const first of waiting) {
      const stem = first.name.slice(0, first.name.length - suffixes[0].length);
      if (!first.name.endsWith(suffixes[0]) || (stem === "" && kind !== "scalar")) continue;
      const own = suffixes.flatMap((suffix) => byName.get(stem + suffix) ?? [])
        .filter((array) =>
          waiting.has(array) && (kind === "scalar" || (array.kind ?? kind) === kind)
        );
      if (own.length < suffixes.length) continue;
      for (const array of own) waiting.delete(array);
      const name = first.kind || kind === "scalar" ? stem : stem.replace(/(?<=.)[-_ ]$/, "");
      byFirst.set(first, { name, kind, arrays: own });
    }
  }
  return arrays.flatMap((array) => byFirst.get(array) ?? []);
}
