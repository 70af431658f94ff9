/** The values on a patch: those that its file stores, or else those that its condition implies. */

import { linkOfFaces } from "../../codec/kit/face_mesh/cyclic.ts";
import { quoted } from "../../io/wording.ts";
import { gatherRows } from "../../mesh/blocks.ts";
import type { Dictionary } from "./dictionary.ts";
import { numbersOf, valuesOf } from "./field_entries.ts";
import { VALUE_TYPES, type ValueType } from "./field_types.ts";
import { faceNormals, normalDistances, wedgeRotation } from "./patch_geometry.ts";
import type { PolyMesh } from "./read_mesh.ts";
import type { PlacedPatch } from "./read_patches.ts";

const SCALAR = VALUE_TYPES.get("scalar") as ValueType;

/** OpenFOAM works these out anew, whatever `value` the file has. */
export const NEVER_STORED = /^(?:zeroGradient|noSlip|empty|slip|symmetry(?:Plane)?|wedge|cyclic)$/;

/** The entries that a condition starts from when it has no `value`. */
const STARTING_VALUES = [
  "uniformValue",
  "inletValue",
  "outletValue",
  "freestreamValue",
  "p0",
  "T0",
  "p",
];

/** The place of each component of a full tensor in a symmetric one, and the reverse. */
const FULL = [0, 1, 2, 1, 3, 4, 2, 4, 5], UPPER = [0, 1, 2, 4, 5, 8];

/** The patches of a mesh with its points at one time. What it works out serves every field. */
export class PatchGeometry {
  readonly #normals = new Map<PlacedPatch, Float64Array>();
  readonly #distances = new Map<PlacedPatch, Float64Array>();
  readonly #byName: ReadonlyMap<string | undefined, PlacedPatch>;

  constructor(
    readonly poly: PolyMesh,
    patches: readonly PlacedPatch[],
    readonly points: () => Promise<Float64Array>,
  ) {
    this.#byName = new Map(patches.map((patch) => [patch.name, patch]));
  }

  neighbourOf({ neighbour }: PlacedPatch): PlacedPatch | undefined {
    return this.#byName.get(neighbour);
  }

  solidsOf({ owners }: PlacedPatch): Int32Array {
    const { cellOf } = this.poly;
    return cellOf ? gatherRows(cellOf, 1, owners) : owners;
  }

  async normals(patch: PlacedPatch): Promise<Float64Array> {
    const normals = this.#normals.get(patch) ?? faceNormals(patch.faces, await this.points());
    this.#normals.set(patch, normals);
    return normals;
  }

  async distances(patch: PlacedPatch): Promise<Float64Array> {
    const distances = this.#distances.get(patch) ??
      normalDistances(this.poly.mesh, patch.faces, this.solidsOf(patch), await this.points());
    this.#distances.set(patch, distances);
    return distances;
  }
}

/** One step of a field on cells, with its components in the file's order. */
export interface CellValues {
  readonly type: ValueType;
  readonly data: Float64Array;
  readonly geometry: PatchGeometry;
}

/** The rows of one of a condition's entries; one row if it is uniform. */
export async function entryValues(
  condition: Dictionary | undefined,
  key: string,
  type: ValueType,
  { name, cells }: PlacedPatch,
): Promise<Float64Array | undefined> {
  const entry = condition?.own(key);
  const places = { count: cells.length, noun: "face", owner: `the patch ${quoted(name)}` };
  return entry && await valuesOf(entry, type, places);
}

export function besidePatch(
  patch: PlacedPatch,
  { data, type, geometry }: CellValues,
): Float64Array {
  return gatherRows(data, type.width, geometry.solidsOf(patch));
}

/** A row for each face, or one for all. Undefined where only the solver could work them out. */
export async function patchValues(
  patch: PlacedPatch,
  kind: string,
  condition: Dictionary | undefined,
  field: CellValues,
): Promise<Float64Array | undefined> {
  const { type, geometry } = field;
  const read = (key: string, as = type) => entryValues(condition, key, as, patch);
  const stored = NEVER_STORED.test(kind) ? undefined : await read("value");
  if (stored) return stored;
  if (kind === "noSlip") return new Float64Array(type.width);
  const rows = besidePatch(patch, field);
  switch (kind) {
    case "zeroGradient":
    case "empty":
    case "overset":
    case "fixedFluxPressure":
      return rows;
    case "slip":
    case "symmetry":
    case "symmetryPlane":
      return type.width === 1 ? rows : mirrorMean(rows, type.width, await geometry.normals(patch));
    case "wedge":
      if (type.width === 1) return rows;
      return turned(rows, type.width, wedgeRotation(await geometry.normals(patch)));
    case "cyclic":
    case "cyclicSlip":
      return cyclicMean(patch, rows, field);
    case "fixedGradient":
      return extrapolated(rows, await read("gradient"), await geometry.distances(patch));
    case "mixed": {
      const [fixed, fraction] = [await read("refValue"), await read("valueFraction", SCALAR)];
      const free = extrapolated(rows, await read("refGradient"), await geometry.distances(patch));
      return fixed && fraction && free && blend(free, fixed, fraction, type.width);
    }
  }
  // Such an entry may also be a table or a function of time.
  const isPlain = (key: string) => {
    const items = condition?.items(key);
    return items && (/^(?:(?:non)?uniform|constant)$/.test(`${items[0]}`) || numbersOf(items));
  };
  const start = STARTING_VALUES.find(isPlain);
  return start === undefined ? undefined : read(start);
}

function extrapolated(
  rows: Float64Array,
  gradient: Float64Array | undefined,
  distances: Float64Array,
): Float64Array | undefined {
  const width = rows.length / distances.length;
  return gradient &&
    rows.map((value, at) => value + gradient[at % gradient.length] * distances[at / width | 0]);
}

/** `others` and their `weights` may be uniform. */
function blend(
  rows: Float64Array,
  others: Float64Array,
  weights: ArrayLike<number>,
  width: number,
): Float64Array {
  return rows.map((value, at) => {
    const weight = weights[(at / width | 0) % weights.length];
    return (1 - weight) * value + weight * others[at % others.length];
  });
}

/** The mean of each row and its mirror image. */
function mirrorMean(rows: Float64Array, width: number, normals: Float64Array): Float64Array {
  const images = rows.slice();
  const mirror = new Float64Array(9);
  for (let face = 0; 3 * face < normals.length; face++) {
    for (let at = 0; at < 9; at++) {
      mirror[at] = +(at % 4 === 0) -
        2 * normals[3 * face + (at / 3 | 0)] * normals[3 * face + at % 3];
    }
    turnRow(images, face * width, width, mirror);
  }
  return blend(rows, images, [0.5], width);
}

/** Between the cells on the two sides, by their distances. */
async function cyclicMean(
  patch: PlacedPatch,
  rows: Float64Array,
  field: CellValues,
): Promise<Float64Array | undefined> {
  const { geometry, type: { width } } = field;
  const other = geometry.neighbourOf(patch);
  if (other?.cells.length !== patch.cells.length) return undefined;
  const beyond = besidePatch(other, field);
  if (width > 1) {
    const motion = linkOfFaces(other.faces, patch.faces, await geometry.points())?.transform;
    if (motion) turned(beyond, width, motion.filter((_, at) => at < 12 && at % 4 < 3));
  }
  const [near, far] = [await geometry.distances(patch), await geometry.distances(other)];
  return blend(rows, beyond, near.map((own, face) => own / (own + far[face])), width);
}

/** In place. */
export function turned(rows: Float64Array, width: number, matrix: ArrayLike<number>): Float64Array {
  for (let at = 0; at < rows.length; at += width) turnRow(rows, at, width, matrix);
  return rows;
}

const full = new Float64Array(9);

/** A vector becomes M v, and a tensor M T Mᵀ. */
function turnRow(rows: Float64Array, start: number, width: number, m: ArrayLike<number>): void {
  if (width === 3) return turnTriple(rows, start, 1, m);
  for (let at = 0; at < 9; at++) full[at] = rows[start + (width === 6 ? FULL[at] : at)];
  for (let row = 0; row < 3; row++) turnTriple(full, 3 * row, 1, m);
  for (let column = 0; column < 3; column++) turnTriple(full, column, 3, m);
  for (let at = 0; at < width; at++) rows[start + at] = full[width === 6 ? UPPER[at] : at];
}

function turnTriple(values: Float64Array, at: number, stride: number, m: ArrayLike<number>): void {
  const x = values[at], y = values[at + stride], z = values[at + 2 * stride];
  for (let i = 0; i < 3; i++) {
    values[at + i * stride] = m[3 * i] * x + m[3 * i + 1] * y + m[3 * i + 2] * z;
  }
}
