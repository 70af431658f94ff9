/** A field as an array, with the marks that tell it from what the array would be taken for. */

import { coverage } from "../../../mesh/fields.ts";
import { memberAt, sizeOf } from "../../../mesh/members.ts";
import type { Field, ScratchBuffer, Values } from "../../../mesh/model.ts";
import { assumedKind, storedOrder } from "../components.ts";
import { integerType } from "../integer_type.ts";
import type { FieldEntry } from "../manifest.ts";
import { batches, type OutArray, type OutType } from "./arrays.ts";

const ROLES: Readonly<Partial<Record<Field["kind"], OutArray["role"]>>> = {
  vector: "Vectors",
  symmetric: "Tensors",
  tensor: "Tensors",
};

/** A field of integers is loaded once to learn its type, and need not be again if it is next. */
const lastTyped = new WeakMap<ScratchBuffer, { field: Field; values: Values }>();

function load(field: Field, scratch: ScratchBuffer): Values | Promise<Values> {
  const last = lastTyped.get(scratch);
  lastTyped.delete(scratch);
  return last?.field === field ? last.values : field.load(0, scratch);
}

async function typeOfIntegers(
  field: Field,
  rows: number,
  scratch: ScratchBuffer,
): Promise<OutType> {
  const values = await load(field, scratch);
  lastTyped.set(scratch, { field, values });
  return values.data.length < rows * field.components ? "Float64" : integerType(values.data);
}

/** The values are loaded as they are written. Those of a place that has none are NaN. */
export async function fieldArray(
  field: Field,
  rows: number,
  scratch: ScratchBuffer,
): Promise<OutArray> {
  const order = storedOrder(field);
  const components = order?.length ?? field.components;
  return {
    name: field.name,
    type: field.integer ? await typeOfIntegers(field, rows, scratch) : "Float64",
    components,
    length: rows * components,
    role: ROLES[field.kind],
    async *chunks() {
      const values = await load(field, scratch);
      if (!order && values.data.length === rows * components) yield values.data;
      else yield* storedRows(values, field.components, rows, order);
    },
  };
}

/** A row for each place. A component that `order` adds is 0, or NaN in a row with no value. */
function storedRows(
  values: Values,
  components: number,
  rows: number,
  order: readonly number[] = Array.from({ length: components }, (_, c) => c),
): Iterable<Float64Array> {
  const { data } = values;
  const places = coverage(values, rows);
  const count = sizeOf(places);
  let row = 0;
  return batches(Float64Array, rows, order.length, (batch, first) => {
    batch.fill(NaN);
    for (; row < count; row++) {
      const at = (memberAt(places, row) - first) * order.length;
      if (at >= batch.length) break;
      for (let c = 0; c < order.length; c++) {
        const value = data[row * components + Math.max(order[c], 0)];
        batch[at + c] = order[c] >= 0 || Number.isNaN(value) ? value : 0;
      }
    }
  });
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
