/** Makes one mesh of the pieces or blocks of a file. */

import { InputError } from "../../../io/errors.ts";
import { LIMITS } from "../../../io/limits.ts";
import type { Source } from "../../../io/source.ts";
import { withThousands } from "../../../io/wording.ts";
import { cellCount, nodeCount } from "../../../mesh/blocks.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { sameNumbers } from "../../../mesh/util/number_lists.ts";

export async function concatenate(meshes: readonly Mesh[], source: Source): Promise<Mesh> {
  if (meshes.length === 1) return meshes[0];
  const total = (count: (mesh: Mesh) => number) => meshes.reduce((sum, one) => sum + count(one), 0);
  if (Math.max(total(nodeCount), total(cellCount)) > LIMITS.count) {
    const limit = withThousands(LIMITS.count);
    const reason = `its pieces have more than the limit of ${limit} nodes or cells`;
    throw new InputError(source.name, undefined, reason);
  }
  const { append } = await import("../../../ops/core/append.ts");
  const whole = append(withCommonFields(meshes), { inPlace: true });
  const on = (place: Field["on"]) => whole.fields.filter((field) => field.on === place);
  return { ...whole, fields: [...on("node"), ...on("cell"), ...await globalFields(meshes)] };
}

/**
 * Without the constants. Arrays of one name and width are one field, of the first's kind and time,
 * even if one block stores it as integers and another as reals.
 */
function withCommonFields(meshes: readonly Mesh[]): Mesh[] {
  const firsts = new Map<string, Field>();
  const likeFirst = (field: Field): Field => {
    const key = `${field.on} ${field.components} ${field.name}`;
    const { kind, frequency, times } = firsts.get(key) ?? field;
    if (!firsts.has(key)) firsts.set(key, field);
    return { ...field, kind, frequency, times };
  };
  return meshes.map((mesh) => ({
    ...mesh,
    fields: mesh.fields.filter(({ on }) => on !== "global").map(likeFirst),
  }));
}

/** Blocks mostly repeat one another's. One that differs from the first is kept beside it. */
async function globalFields(meshes: readonly Mesh[]): Promise<Field[]> {
  const firstValues = new Map<string, Float64Array>();
  const fields: Field[] = [];
  for (const [i, mesh] of meshes.entries()) {
    for (const field of mesh.fields.filter(({ on }) => on === "global")) {
      const { data } = await field.load(0);
      const first = firstValues.get(field.name);
      if (!first) firstValues.set(field.name, data);
      else if (sameNumbers(first, data)) continue;
      fields.push(first ? { ...field, name: `${field.name}_${i + 1}` } : field);
    }
  }
  return fields;
}
