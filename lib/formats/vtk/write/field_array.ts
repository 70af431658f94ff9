/** A field as an array, with the marks that tell it from what the array would be taken for. */

import { denseValues, pickComponents } from "../../../mesh/fields.ts";
import type { Field } from "../../../mesh/model.ts";
import { assumedKind, storedOrder } from "../components.ts";
import { integerType } from "../integer_type.ts";
import type { FieldEntry } from "../manifest.ts";
import type { OutArray } from "./arrays.ts";

const ROLES: Readonly<Partial<Record<Field["kind"], OutArray["role"]>>> = {
  vector: "Vectors",
  symmetric: "Tensors",
  tensor: "Tensors",
};

/** The values are loaded as they are written. Those of a place that has none are NaN. */
export async function fieldArray(field: Field, name: string, rows: number): Promise<OutArray> {
  const order = storedOrder(field);
  const components = order?.length ?? field.components;
  const load = async (): Promise<Float64Array> => {
    const dense = denseValues(await field.load(0), field.components, rows);
    return order ? pickComponents(dense, field.components, order) : dense;
  };
  return {
    name,
    type: field.integer ? integerType(await load()) : "Float64",
    components,
    length: rows * components,
    role: ROLES[field.kind],
    async *chunks() {
      yield await load();
    },
  };
}

/** `time` is that of the file. Undefined where the array says it all. */
export function fieldEntry(
  field: Field,
  array: OutArray,
  time: number | undefined,
): FieldEntry | undefined {
  const isInteger = array.type !== "Float64";
  const unless = <T>(value: T, assumed: T): T | undefined => value === assumed ? undefined : value;
  const marks = {
    name: unless(field.name, array.name),
    kind: unless(field.kind, assumedKind(array.components, isInteger)),
    components: unless(field.components, array.components),
    integer: unless(field.integer ?? false, isInteger),
    frequency: field.frequency,
    times: field.times[0] === time ? undefined : field.times,
  };
  const isMarked = Object.values(marks).some((mark) => mark !== undefined);
  return isMarked ? { array: array.name, on: field.on, ...marks } : undefined;
}
