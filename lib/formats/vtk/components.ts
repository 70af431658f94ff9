/** How the components of a field lie in a VTK array. */

import type { Field, FieldKind } from "../../mesh/model.ts";

export type FieldForm = Pick<Field, "kind" | "components">;

/**
 * By kind and width: the field's component in each of the array's, with -1 for a zero. VTK's
 * vectors and tensors are those of space, and its symmetric ones run xx yy zz xy yz xz.
 */
const STORED: Readonly<Record<string, readonly number[]>> = {
  "vector 2": [0, 1, -1],
  "symmetric 3": [0, 1, -1, 2, -1, -1],
  "symmetric 6": [0, 1, 2, 3, 5, 4],
  "tensor 4": [0, 1, -1, 2, 3, -1, -1, -1, -1],
};

/** Undefined where the array has the field's components as they are. */
export function storedOrder({ kind, components }: FieldForm): readonly number[] | undefined {
  return STORED[`${kind} ${components}`];
}

const KIND_BY_WIDTH: Readonly<Record<number, FieldKind>> = {
  3: "vector",
  6: "symmetric",
  9: "tensor",
};

/** What an array is taken for when nothing marks it. Three integers are mostly a colour. */
export function assumedKind(components: number, integer = false): FieldKind {
  return components === 1 ? "scalar" : integer ? "plain" : KIND_BY_WIDTH[components] ?? "plain";
}
