/** Gmsh knows scalars, vectors of 3 and tensors of 9. Narrower fields are stored as those. */

import type { Field, FieldKind, FieldPlace } from "../../mesh/model.ts";

export const DATA_SECTIONS: Readonly<Partial<Record<FieldPlace, string>>> = {
  node: "NodeData",
  cell: "ElementData",
  "cell-node": "ElementNodeData",
};

/** With this many, a record of the largest kind still fits in a batch. */
export const MOST_COMPONENTS = 10_000;

const WIDENED: Readonly<Record<string, readonly number[]>> = {
  "vector 2": [0, 1, -1],
  "tensor 4": [0, 1, -1, 2, 3, -1, -1, -1, -1],
  "symmetric 3": [0, 2, -1, 2, 1, -1, -1, -1, -1],
  "symmetric 6": [0, 3, 4, 3, 1, 5, 4, 5, 2],
};

/**
 * For each stored component, the field's own or -1 for a zero; undefined where they are the same.
 */
export function storedOrder(
  { kind, components }: Pick<Field, "kind" | "components">,
): readonly number[] | undefined {
  return WIDENED[`${kind} ${components}`];
}

export function kindOfWidth(components: number): FieldKind {
  return components === 1
    ? "scalar"
    : components === 3
    ? "vector"
    : components === 9
    ? "tensor"
    : "plain";
}
