/** The same values in another form, for a place or a kind that a format lacks. */

import { blockFinder, cellCount, cellNodes, topDimension } from "../../mesh/blocks.ts";
import { coverage, mapSeries, withComponents } from "../../mesh/fields.ts";
import { partsOf } from "../../mesh/groups.ts";
import { forEachMember, positionOf, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Field, FieldKind, Mesh, Values } from "../../mesh/model.ts";

/** By kind and width in 2D: where each component in 3D comes from, with -1 for a zero. */
const FROM_2D: Readonly<Record<string, readonly number[]>> = {
  "vector 2": [0, 1, -1],
  "symmetric 3": [0, 1, -1, 2, -1, -1],
  "tensor 4": [0, 1, -1, 2, 3, -1, -1, -1, -1],
  "complex 4": [0, 1, -1, 2, 3, -1],
};

/** A vector or tensor of the plane as one of space; any other field as it is. */
export function inThreeDimensions(field: Field): Field {
  const order = FROM_2D[`${field.kind} ${field.components}`];
  return order ? withComponents(field, order, {}) : field;
}

export function symmetricAsTensor(field: Field): Field {
  const order = field.components === 3 ? [0, 2, 2, 1] : [0, 3, 4, 3, 1, 5, 4, 5, 2];
  return withComponents(field, order, { kind: "tensor" });
}

/** A complex field as its real and imaginary parts. */
export function complexAsPair(field: Field): Field[] {
  const half = field.components / 2;
  const kind: FieldKind = half === 1 ? "scalar" : "vector";
  return ["real", "imag"].map((part, i) => {
    const order = Array.from({ length: half }, (_, c) => i * half + c);
    return withComponents(field, order, {
      name: `${field.name}_${part}`,
      kind,
      frequency: undefined,
    });
  });
}

const COMPONENT_NAMES: Readonly<Record<string, string>> = {
  "vector 2": "x y",
  "vector 3": "x y z",
  "symmetric 3": "xx yy xy",
  "symmetric 6": "xx yy zz xy xz yz",
  "tensor 4": "xx xy yx yy",
  "tensor 9": "xx xy xz yx yy yz zx zy zz",
};

/** A name for each component: `p`, or `U_x`, `U_y` and `U_z`. */
export function componentNames(
  { name, kind, components }: Pick<Field, "name" | "kind" | "components">,
): string[] {
  if (components === 1) return [name];
  const suffixes = COMPONENT_NAMES[`${kind} ${components}`]?.split(" ");
  return Array.from({ length: components }, (_, c) => `${name}_${suffixes?.[c] ?? c + 1}`);
}

/** One scalar for each component. */
export function asScalars(field: Field): Field[] {
  if (field.components === 1) return [{ ...field, kind: "scalar" }];
  return componentNames(field)
    .map((name, c) => withComponents(field, [c], { name, kind: "scalar" }));
}

/** A field on groups as one on their cells. Where groups overlap, the later one's value stays. */
export function spreadToCells(mesh: Mesh, field: Field): Field {
  const { components } = field;
  const parts = partsOf(mesh).filter(({ dimension }) => dimension === topDimension(mesh));
  return mapSeries({ ...field, on: "cell" as const }, ({ data, at: tags }: Values) => {
    const rowOf = (tag: number | undefined) =>
      tags && tag !== undefined ? positionOf(tags, tag) : -1;
    const covered = parts.filter(({ tag }) => rowOf(tag) >= 0);
    const at = unionOf(covered.map(({ members }) => members));
    const spread = new Float64Array(sizeOf(at) * components);
    for (const { tag, members } of covered) {
      const row = data.subarray(rowOf(tag) * components, (rowOf(tag) + 1) * components);
      forEachMember(members, (cell) => spread.set(row, positionOf(at, cell) * components));
    }
    return { data: spread, at };
  });
}

/** A field on the nodes of each cell as its mean over each cell. */
export function averageOverCells(mesh: Mesh, field: Field): Field {
  const { components } = field;
  return mapSeries({ ...field, on: "cell" as const, integer: false }, (values: Values) => {
    const cells = coverage(values, cellCount(mesh));
    const means = new Float64Array(sizeOf(cells) * components);
    const blockOf = blockFinder(mesh);
    let next = 0;
    forEachMember(cells, (cell, row) => {
      const { block, start } = blockOf(cell);
      const size = cellNodes(block, cell - start).length;
      for (let k = 0; k < size * components; k++) {
        means[row * components + k % components] += values.data[next++] / size;
      }
    });
    return { data: means, at: values.at };
  });
}
