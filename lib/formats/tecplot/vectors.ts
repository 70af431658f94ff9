/** Joins scalars into vectors by their names, which is a guess. */

import { coverage } from "../../mesh/fields.ts";
import { forEachMember, positionOf, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Field, Mesh, Values } from "../../mesh/model.ts";

/** Each has the text before the component's letter, the letter, and the text after it. */
const FORMS: readonly (readonly [RegExp, string])[] = [
  [/^()([uvw])(\s*[([].*|[-_ ]velocity.*|)$/i, "uvw"],
  [/^()([xyz])([-_ ]\w.*)$/i, "xyz"],
  [/^(.+?)([xyz])(\s*[([].*|)$/i, "xyz"],
];

export function joinVectors({ fields, dimension }: Mesh): { fields: Field[]; made: string[] } {
  const named = new Map(fields.map((field) => [`${field.on} ${field.name}`, field]));
  const [joined, used] = [new Map<Field, Field>(), new Set<Field>()];
  for (const field of fields) {
    for (const [pattern, letters] of field.name.length > 200 ? [] : FORMS) {
      const [, before, letter, after] = pattern.exec(field.name) ?? [];
      if (letter?.toLowerCase() !== letters[0]) continue;
      const cased = letter === letters[0] ? letters : letters.toUpperCase();
      const parts = Array.from(cased.slice(0, dimension))
        .flatMap((one) => named.get(`${field.on} ${before}${one}${after}`) ?? []);
      const stem = letters === "uvw" && !/velocity/i.test(after) ? "velocity" : before;
      const name = `${stem.replace(/[-_ ]$/, "")}${after}`.replace(/^[-_ ]/, "");
      const key = `${field.on} ${name}`;
      if (parts.length < dimension || parts.some((one) => used.has(one)) || named.has(key)) {
        continue;
      }
      for (const part of parts) used.add(part);
      const vector = vectorOf(name, parts);
      joined.set(field, vector);
      named.set(key, vector);
    }
  }
  return {
    fields: fields.flatMap((field) => joined.get(field) ?? (used.has(field) ? [] : field)),
    made: Array.from(joined.values(), ({ name }) => name),
  };
}

function vectorOf(name: string, parts: readonly Field[]): Field {
  const components = parts.length;
  const load = async (step: number): Promise<Values> => {
    const loaded: Values[] = [];
    for (const part of parts) loaded.push(await part.load(step));
    const at = loaded.every((one) => one.at) ? unionOf(loaded.map((one) => one.at!)) : undefined;
    const rows = at ? sizeOf(at) : loaded.find((one) => !one.at)!.data.length;
    const data = new Float64Array(rows * components).fill(NaN);
    loaded.forEach((one, c) =>
      forEachMember(coverage(one, rows), (index, row) => {
        data[(at ? positionOf(at, index) : index) * components + c] = one.data[row];
      })
    );
    return { data, at };
  };
  return { ...parts[0], name, kind: "vector", components, load };
}
