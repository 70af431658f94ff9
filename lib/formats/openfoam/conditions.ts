/** The boundary conditions to write: those that came from OpenFOAM, or else valid ones. */

import { gatherRows } from "../../mesh/blocks.ts";
import { type Affine, movePoints } from "../../mesh/geometry/affine.ts";
import { PointTree } from "../../mesh/geometry/point_tree.ts";
import { meanOf, unit } from "../../mesh/geometry/vectors.ts";
import { listMembers } from "../../mesh/members.ts";
import type { Group } from "../../mesh/model.ts";
import { asOneList } from "../../mesh/util/concatenate.ts";
import { Dictionary, type Entry, type Item, type TypedRows } from "./dictionary.ts";
import { conditionFinder, listOf, numbersOf } from "./field_entries.ts";
import type { StoredField } from "./field_origin.ts";
import { CONSTRAINT_TYPES, type FieldClass, VALUE_TYPES } from "./field_types.ts";
import { typeOf } from "./layout.ts";
import { faceNodes } from "./patch_geometry.ts";
import { NEVER_STORED, turned } from "./patch_values.ts";
import type { PlacedPatch } from "./read_patches.ts";
import { originOf, settingsOf } from "./settings.ts";

/** An entry to write. Rows stand for `uniform` or `nonuniform` and their values. */
export interface Line {
  readonly key: string;
  readonly value: readonly Item[] | TypedRows | { readonly lines: readonly Line[] };
}

/** A patch that is being written, with one field on it. */
export interface PatchOfField {
  readonly group: Group;
  /** A row for each face, or each point; where the field has none, that of the cell. */
  readonly values: TypedRows;
  /** Whether the field has values of its own here. */
  readonly isDefined: boolean;
  /** Three numbers for each row. */
  positions(): Float64Array;
}

/** For a field that brings no condition for the patch. */
export function plainCondition(
  { group, values, isDefined }: PatchOfField,
  { on, type }: FieldClass,
  fieldName: string,
): Line[] {
  const patchType = typeOf(group) ?? "patch";
  const kind = CONSTRAINT_TYPES.includes(patchType)
    ? patchType
    : on === "point"
    ? "calculated"
    : isDefined
    ? "fixedValue"
    : fieldName === "U" && type.kind === "vector" && /^(?:w|mappedW)all$/.test(patchType)
    ? "noSlip"
    : "zeroGradient";
  const hasValue = on !== "point" && !NEVER_STORED.test(kind);
  return [{ key: "type", value: [kind] }, ...hasValue ? [{ key: "value", value: values }] : []];
}

/** The conditions of one stored file, for the patches of the mesh as it is now. */
export class KeptConditions {
  readonly #find: ReturnType<typeof conditionFinder>;
  readonly #patches: ReadonlyMap<string | undefined, PlacedPatch>;
  readonly #rotation?: number[];

  constructor(
    private readonly stored: StoredField,
    private readonly isOnPoints: boolean,
    private readonly movement: Affine | undefined,
  ) {
    this.#find = conditionFinder(boundaryIn(stored));
    this.#patches = new Map(stored.patches.map((patch) => [patch.name, patch]));
    const axes = movement &&
      [0, 1, 2].map((axis) => unit([0, 4, 8].map((at) => movement[at + axis])));
    this.#rotation = axes && [0, 1, 2].flatMap((row) => axes.map((axis) => axis[row]));
  }

  /** Undefined if there is none that suits the patch. */
  async of(target: PatchOfField): Promise<Line[] | undefined> {
    const { group } = target;
    const type = typeOf(group) ?? "patch";
    const old = this.#patches.get(originOf(group)?.name) ?? this.#patches.get(group.name);
    const asNow = { name: group.name ?? "", type, settings: settingsOf(group), start: 0, end: 0 };
    const condition = this.#find(old ?? asNow)?.value;
    if (!(condition instanceof Dictionary)) return undefined;
    const kind = condition.word("type") ?? "";
    const needsItsType = /WallFunction|^mapped/.test(kind) ||
      [type, old?.type ?? kind].some((one) => CONSTRAINT_TYPES.includes(one));
    if (needsItsType && type !== old?.type) return undefined;

    const hasLists = linesOf(condition).some(({ key, value }) => key !== "value" && hasList(value));
    if (hasLists && !old?.cells.length && target.values.count > 0) return undefined;
    const rows = hasLists && old ? await this.#nearestRows(old, target) : new Int32Array(0);
    return linesOf(condition).map((line) => ({
      ...line,
      value: line.key === "value" ? target.values : this.#carried(line, rows),
    }));
  }

  /** Values on the patch follow its faces, and turn with the mesh as the field does. */
  #carried({ key, value }: Line, rows: Int32Array): Line["value"] {
    if ("lines" in value) {
      return { lines: value.lines.map((line) => ({ ...line, value: this.#carried(line, rows) })) };
    }
    if (!Array.isArray(value)) return value;
    const [form, ...rest] = value as Item[];
    const list = form === "nonuniform" ? listOf(rest) : undefined;
    if (list) {
      const { width } = list;
      const last = list.data.length / width - 1;
      const data = gatherRows(list.data, width, rows.map((row) => Math.min(row, last)));
      return { ...list, count: rows.length, data: this.#turned(data, width) };
    }
    const row = this.#rotation && isOneValue(key, value) ? numbersOf(rest) : undefined;
    if (!row || ![3, 6, 9].includes(row.length)) return value;
    return [form, "(", ...Array.from(this.#turned(row, row.length), String), ")"];
  }

  #turned(data: Float64Array, width: number): Float64Array {
    return this.#rotation && width > 1 ? turned(data, width, this.#rotation) : data;
  }

  /** For each row of the new patch, the nearest of the old. */
  async #nearestRows({ faces, cells }: PlacedPatch, target: PatchOfField): Promise<Int32Array> {
    const xyz = await this.stored.points();
    const before = sitesOf(
      Array.from(cells, (_, face) => faceNodes(faces, face)),
      xyz,
      this.isOnPoints,
    );
    const count = before.length / 3;
    const all = new Float64Array(before.length + 3 * target.values.count);
    all.set(this.movement ? movePoints(before, this.movement) : before);
    all.set(target.positions(), before.length);
    const tree = new PointTree(all, listMembers({ start: 0, end: count }), () => Infinity);
    return listMembers({ start: count, end: all.length / 3 })
      .map((site) => Math.max(0, tree.nearest(site, Infinity)));
  }
}

/** The points of a patch in OpenFOAM's order, which is that of their first use. */
export function patchPoints(faces: readonly Int32Array[]): Int32Array {
  return Int32Array.from(new Set(asOneList(faces, Int32Array)));
}

/** Where the rows of a patch are: at its points, or in the middle of its faces. */
export function sitesOf(
  faces: readonly Int32Array[],
  xyz: Float64Array,
  isOnPoints: boolean,
): Float64Array {
  if (isOnPoints) return gatherRows(xyz, 3, patchPoints(faces));
  return Float64Array.from(faces.flatMap((corners) => meanOf(xyz, corners)));
}

function boundaryIn({ entries }: StoredField): Dictionary {
  const value = entries.own("boundaryField")?.value;
  return value instanceof Dictionary ? value : new Dictionary();
}

export function lineOf({ key, matches, value }: Entry): Line {
  return {
    key: matches ? `"${key}"` : key,
    value: value instanceof Dictionary ? { lines: linesOf(value) } : value,
  };
}

function linesOf({ entries }: Dictionary): Line[] {
  return entries.map(lineOf);
}

function hasList(value: Line["value"]): boolean {
  if ("lines" in value) return value.lines.some((line) => hasList(line.value));
  return Array.isArray(value) && value[0] === "nonuniform";
}

/** Another `constant` may be a point. */
function isOneValue(key: string, [form]: readonly Item[]): boolean {
  return form === "uniform" || (form === "constant" && key.startsWith("uniform"));
}

/** The entries with a vector that may be a point, a direction or neither, as in `inlet/axis`. */
export function entriesInSpace(stored: StoredField): string[] {
  const hasVector = ({ key, value }: Line): boolean => {
    if ("lines" in value) return value.lines.some(hasVector);
    if (!Array.isArray(value) || value[0] === "nonuniform" || isOneValue(key, value)) return false;
    return (value as Item[]).some((item, at) =>
      typeof item === "string"
        ? item === "(" && value[at + 4] === ")" && numbersOf(value.slice(at, at + 4))?.length === 3
        : VALUE_TYPES.get(item.type)?.kind === "vector"
    );
  };
  return linesOf(boundaryIn(stored)).flatMap(({ key: patch, value }) =>
    ("lines" in value ? value.lines : [])
      .filter(hasVector)
      .map(({ key }) => `${patch}/${key}`)
  );
}
