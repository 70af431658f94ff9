/** Rotates vectors and tensors with the mesh that they are on. */

import { mapSeries } from "../../mesh/fields.ts";
import type { Affine } from "../../mesh/geometry/affine.ts";
import type { Field, Values } from "../../mesh/model.ts";
import { inThreeDimensions } from "../core/field_forms.ts";

/** By kind and width, the axes that each component goes by. */
const COMPONENT_AXES: Readonly<Record<string, string>> = {
  "vector 2": "0 1",
  "vector 3": "0 1 2",
  "symmetric 3": "00 11 01",
  "symmetric 6": "00 11 22 01 02 12",
  "tensor 4": "00 01 10 11",
  "tensor 9": "00 01 02 10 11 12 20 21 22",
  // The real and the imaginary parts are a vector each.
  "complex 4": "0 1",
  "complex 6": "0 1 2",
};

/** `rotation` may be a reflection too. A field of the plane that leaves it gains components. */
export function rotateField(given: Field, rotation: Affine): Field {
  const field = rotation[8] === 0 && rotation[9] === 0 ? given : inThreeDimensions(given);
  const weights = rotationWeights(field, rotation);
  if (!weights) return field;
  const width = Math.sqrt(weights.length);
  if (weights.every((weight, at) => weight === +(at % (width + 1) === 0))) return field;
  return mapSeries(field, ({ data, at }: Values) => {
    const mixed = new Float64Array(data.length);
    for (let start = 0; start < data.length; start += width) {
      mixRow(data, mixed, start, width, weights);
    }
    return { data: mixed, at };
  });
}

/** The matrix that rotates a row of a field's values; undefined if they have no direction. */
export function rotationWeights(field: Field, rotation: Affine): Float64Array | undefined {
  const axes = COMPONENT_AXES[`${field.kind} ${field.components}`]?.split(" ")
    .map((word) => Array.from(word, Number));
  if (!axes) return undefined;
  const product = (to: number[], from: number[]) =>
    to.reduce((all, axis, k) => all * rotation[4 * axis + from[k]], 1);
  const weights = axes.flatMap((to) =>
    axes.map((from) => {
      const standsForTwo = field.kind === "symmetric" && from[0] !== from[1];
      return product(to, from) + (standsForTwo ? product(to, [from[1], from[0]]) : 0);
    })
  );
  return Float64Array.from(weights);
}

/** Rotates the `width` values from `start` on. */
export function mixRow(
  data: Float64Array,
  mixed: Float64Array,
  start: number,
  width: number,
  weights: Float64Array,
): void {
  for (let to = 0; to < width; to++) {
    let sum = 0;
    for (let from = 0; from < width; from++) {
      // An undefined component must not spoil those that do not depend on it.
      const weight = weights[to * width + from];
      if (weight !== 0) sum += weight * data[start + from];
    }
    mixed[start + to] = sum;
  }
}
