/** Puts the values of one field file on the mesh. */

import type { ReadContext } from "../../codec/format.ts";
import { InputError } from "../../io/errors.ts";
import type { Source } from "../../io/source.ts";
import { quoted } from "../../io/wording.ts";
import { cellCount, nodeCount } from "../../mesh/blocks.ts";
import { borrow } from "../../mesh/fields.ts";
import type { ScratchBuffer, Values } from "../../mesh/model.ts";
import { shown } from "./case_folders.ts";
import { Dictionary, type Entry } from "./dictionary.ts";
import { conditionFinder, valuesOf } from "./field_entries.ts";
import { classNameOf, CONSTRAINT_TYPES, type FieldClass } from "./field_types.ts";
import { ListReader } from "./list_reader.ts";
import { besidePatch, entryValues, type PatchGeometry, patchValues } from "./patch_values.ts";
import { readDictionary } from "./read_dictionary.ts";
import type { FacePlaces, PlacedPatch } from "./read_patches.ts";

/** A field's file at one time, and the mesh that it belongs to. */
export interface FieldFile extends FieldClass {
  readonly name: string;
  readonly source: Source;
  readonly root: Source;
  readonly places: FacePlaces;
  readonly geometry: PatchGeometry;
}

export async function readFieldFile(
  file: FieldFile,
  context: ReadContext,
  scratch: ScratchBuffer = {},
): Promise<Values> {
  const { on, type, geometry: { poly: { mesh, solidCount, cellOf, internalCount } } } = file;
  const { width } = type;
  const [count, noun, size] = on === "point"
    ? [nodeCount(mesh), "point", nodeCount(mesh)]
    : on === "surface"
    ? [internalCount, "internal face", cellCount(mesh) - solidCount]
    : [solidCount, "cell", on === "vol" ? cellCount(mesh) : solidCount];
  const data = borrow(size * width, scratch);
  const order = on === "vol" || on === "internal" ? cellOf : undefined;
  const key = on === "internal" ? "value" : "internalField";
  // The long list goes straight to its place, where it keeps its order.
  const entries = await entriesOf(file, (found, length) => {
    if (found !== key || length !== count * width) return undefined;
    return order || on === "surface"
      ? borrow(length, scratch.source ??= {})
      : data.subarray(0, length);
  });
  const inner = await valuesOf(needed(entries, key, file), type, {
    count,
    noun,
    owner: "the mesh",
  });
  if (on === "surface") await fillFaces(data, inner, entries, file, context);
  else {
    if (order) scatter(data, order, inner, width);
    else if (inner.buffer !== data.buffer) repeat(data.subarray(0, count * width), inner);
    if (on === "vol") await fillPatches(data, entries, file, context);
    else if (on === "point") boundaryOf(entries, file);
  }
  const level = entries.own("referenceLevel");
  if (level) {
    raise(data, await valuesOf(level, type, { count: 1, noun: "level", owner: "a field" }));
  }
  if (type.order) reorder(data, type.order);
  if (on === "internal") return { data, at: { start: 0, end: solidCount } };
  return on === "surface" ? { data, at: { start: solidCount, end: solidCount + size } } : { data };
}

/** The file of a decomposed case, whose entries are joined from those of its processors. */
export interface JoinedField extends Source {
  entries: typeof entriesOf;
}

export async function entriesOf(
  file: Pick<FieldFile, "source" | "root" | "on" | "type">,
  room?: (key: string, length: number) => Float64Array | undefined,
): Promise<Dictionary> {
  if ("entries" in file.source) return (file.source as JoinedField).entries(file, room);
  const reader = await ListReader.open(file.source);
  if (reader.className !== classNameOf(file)) {
    throw await reader.tokens.unexpected(
      `the class ${classNameOf(file)}, as at other times`,
      reader.className ?? "",
    );
  }
  return readDictionary(reader, { root: file.root, room });
}

export function needed(
  entries: Dictionary,
  key: string,
  { source }: Pick<FieldFile, "source">,
): Entry {
  const entry = entries.own(key);
  if (entry) return entry;
  throw new InputError(
    source.name,
    { byte: source.size },
    `expected ${key}, found the end of the file`,
  );
}

function boundaryOf(entries: Dictionary, file: FieldFile): Dictionary {
  const { value } = needed(entries, "boundaryField", file);
  return value instanceof Dictionary ? value : new Dictionary();
}

interface Condition {
  readonly patch: PlacedPatch;
  readonly kind: string;
  readonly entries?: Dictionary;
}

/** Of the patches that have faces. One that the file passes over stays undefined. */
async function conditionsOf(
  entries: Dictionary,
  file: FieldFile,
  { warn }: ReadContext,
): Promise<Condition[]> {
  const find = conditionFinder(boundaryOf(entries, file));
  const found: Condition[] = [];
  const lacking: string[] = [];
  for (const patch of file.places.patches.filter(({ cells }) => cells.length > 0)) {
    const entry = find(patch);
    if (entry?.value instanceof Dictionary) {
      const kind = entry.value.word("type");
      if (!kind) throw await entry.error(`the condition ${quoted(entry.key)} has no type`);
      found.push({ patch, kind: kind.replaceAll('"', ""), entries: entry.value });
    } else if (CONSTRAINT_TYPES.includes(patch.type)) found.push({ patch, kind: patch.type });
    else lacking.push(patch.name);
  }
  if (lacking.length > 0) {
    warn(
      `${file.source.name} has no condition for some patches, so its values are undefined on ` +
        shown(lacking),
    );
  }
  return found;
}

async function fillPatches(
  data: Float64Array,
  entries: Dictionary,
  file: FieldFile,
  context: ReadContext,
): Promise<void> {
  const { type, geometry, name } = file;
  const field = { type, data, geometry };
  const guessed: string[] = [];
  data.fill(NaN, geometry.poly.solidCount * type.width);
  for (const { patch, kind, entries: condition } of await conditionsOf(entries, file, context)) {
    const rows = await patchValues(patch, kind, condition, field);
    scatter(data, patch.cells, rows ?? besidePatch(patch, field), type.width);
    if (!rows && !kind.startsWith("processor")) guessed.push(`${patch.name} (${kind})`);
  }
  if (guessed.length > 0) {
    context.warn(
      `${quoted(name)} has conditions whose values only the solver can work out, so each face ` +
        `got that of its cell on ${shown(guessed)}`,
    );
  }
}

/** `data` has a row for each cell that is a face. */
async function fillFaces(
  data: Float64Array,
  inner: Float64Array,
  entries: Dictionary,
  file: FieldFile,
  context: ReadContext,
): Promise<void> {
  const { type, type: { width }, geometry: { poly: { solidCount } } } = file;
  data.fill(NaN);
  const isFlux = isOriented(entries.word("oriented"), file.name);
  for (const [cell, face] of file.places.zoneFaces) {
    for (let c = 0; c < width; c++) {
      const value = inner[((face < 0 ? ~face : face) * width + c) % inner.length];
      data[(cell - solidCount) * width + c] = face < 0 && isFlux ? -value : value;
    }
  }
  for (const { patch, kind, entries: condition } of await conditionsOf(entries, file, context)) {
    const stored = kind === "empty"
      ? undefined
      : await entryValues(condition, "value", type, patch);
    const rows = stored ?? new Float64Array(width).fill(isFlux && isClosed(kind) ? 0 : NaN);
    patch.cells.forEach((cell, face) => {
      for (let c = 0, at = (cell - solidCount) * width; c < width; c++, at++) {
        const value = rows[(face * width + c) % rows.length];
        // The two patches of an ACMI pair share the flux through a face.
        data[at] = isFlux && !Number.isNaN(data[at]) ? data[at] + value : value;
      }
    });
  }
}

/** Only some versions say which fields change sign with the face. */
export function isOriented(oriented: string | undefined, name: string): boolean {
  return oriented === "oriented" || oriented === "1" || /phi/i.test(name);
}

function isClosed(kind: string): boolean {
  return /^(?:empty|wedge|symmetry(?:Plane)?)$/.test(kind);
}

/** `rows` has a row for each of `cells`, or one for all. */
export function scatter(
  data: Float64Array,
  cells: Int32Array,
  rows: Float64Array,
  width: number,
): void {
  const stride = rows.length === width ? 0 : width;
  for (let i = 0, from = 0; i < cells.length; i++, from += stride) {
    for (let c = 0, to = cells[i] * width; c < width; c++) data[to + c] = rows[from + c];
  }
}

function repeat(data: Float64Array, rows: Float64Array): void {
  data.set(rows.subarray(0, data.length));
  for (let done = rows.length; done > 0 && done < data.length; done *= 2) {
    data.copyWithin(done, 0, done);
  }
}

function raise(data: Float64Array, level: Float64Array): void {
  for (let at = 0; at < data.length; at++) data[at] += level[at % level.length];
}

function reorder(data: Float64Array, order: readonly number[]): void {
  const row = new Float64Array(order.length);
  for (let at = 0; at < data.length; at += row.length) {
    for (let c = 0; c < row.length; c++) row[c] = data[at + order[c]];
    for (let c = 0; c < row.length; c++) data[at + c] = row[c];
  }
}
