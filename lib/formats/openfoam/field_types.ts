/** The classes of OpenFOAM's fields, and how their components stand to the model's. */

import type { FieldKind } from "../../mesh/model.ts";

export interface ValueType {
  /** As in `List<symmTensor>`. */
  readonly name: string;
  readonly kind: FieldKind;
  readonly width: number;
  /** For each component of the model, its place in the file, where the orders differ. */
  readonly order?: readonly number[];
}

const TYPES: readonly ValueType[] = [
  { name: "scalar", kind: "scalar", width: 1 },
  { name: "vector", kind: "vector", width: 3 },
  // A multiple of the identity, which no rotation changes.
  { name: "sphericalTensor", kind: "scalar", width: 1 },
  // The file has xx xy xz yy yz zz.
  { name: "symmTensor", kind: "symmetric", width: 6, order: [0, 3, 5, 1, 2, 4] },
  { name: "tensor", kind: "tensor", width: 9 },
];

export const VALUE_TYPES: ReadonlyMap<string, ValueType> = new Map(
  TYPES.map((type) => [type.name, type]),
);

export interface FieldClass {
  /** `internal` is on cells, and has no patches. */
  readonly on: "vol" | "internal" | "surface" | "point";
  readonly type: ValueType;
}

export function fieldClassOf(className = ""): FieldClass | undefined {
  const [, on, name, internal] = /^(vol|surface|point)(\w+)Field(::Internal)?$/.exec(className) ??
    [];
  const type = name && VALUE_TYPES.get(name[0].toLowerCase() + name.slice(1));
  if (!type || (internal && on !== "vol")) return undefined;
  return { on: internal ? "internal" : on as FieldClass["on"], type };
}

export function classNameOf({ on, type: { name } }: FieldClass): string {
  const rest = `${name[0].toUpperCase()}${name.slice(1)}Field`;
  return on === "internal" ? `vol${rest}::Internal` : on + rest;
}

/** A field must have the same type on such a patch. */
export const CONSTRAINT_TYPES: readonly string[] = [
  ...["empty", "symmetry", "symmetryPlane", "wedge", "overset"],
  ...["cyclic", "cyclicAMI", "cyclicACMI", "cyclicSlip", "nonuniformTransformCyclic"],
  ...["processor", "processorCyclic", "nonConformalCyclic", "nonConformalError"],
];
