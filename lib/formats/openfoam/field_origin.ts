/** What a field's files had beside its values. It travels as an extra of the field. */

import { type Affine, affine } from "../../mesh/geometry/affine.ts";
import type { Extra, Field } from "../../mesh/model.ts";
import type { Dictionary } from "./dictionary.ts";
import type { FieldClass } from "./field_types.ts";
import { FORMAT } from "./layout.ts";
import type { PlacedPatch } from "./read_patches.ts";

const NAME = "OpenFOAM's boundary conditions and dimensions";

/** The origin and the unit points. Where they are later shows how the mesh was moved. */
const FRAME = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);

/** A field's file at one time, and the patches that it went by. */
export interface StoredField {
  readonly entries: Dictionary;
  readonly patches: readonly PlacedPatch[];
  points(): Promise<Float64Array>;
}

export interface FieldOrigin extends FieldClass {
  /** The name of the folder that had a time, such as `0.500`. */
  folderAt(time: number): string | undefined;
  storedAt(time: number): Promise<StoredField | undefined>;
}

export function originOfFieldExtra(origin: FieldOrigin): Extra {
  return { format: FORMAT, name: NAME, value: origin, geometry: { points: FRAME } };
}

/** `movement` is absent if the mesh is where it was. */
export function fieldOrigin({ extras }: Field): FieldOrigin & { movement?: Affine } | undefined {
  const extra = extras?.find(({ name }) => name === NAME);
  if (!extra) return undefined;
  const points = extra.geometry?.points ?? FRAME;
  const movement = points.every((value, at) => value === FRAME[at])
    ? undefined
    : affine((row, column) => points[3 + 3 * column + row] - points[row], [...points]);
  return { ...extra.value as FieldOrigin, movement };
}
