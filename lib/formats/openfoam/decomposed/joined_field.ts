/** Joins the files that the processors have of one field, as reconstructPar would. */

import type { Source } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";
import { borrow } from "../../../mesh/fields.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { ScratchBuffer } from "../../../mesh/model.ts";
import { Dictionary, type Entry } from "../dictionary.ts";
import { conditionFinder, numbersOf, valuesOf } from "../field_entries.ts";
import { VALUE_TYPES, type ValueType } from "../field_types.ts";
import { entriesOf, isOriented, needed, scatter } from "../read_field.ts";
import type { Decomposition } from "./joined_mesh.ts";
import type { Portion, WholePatch } from "./patches.ts";

type About = Parameters<typeof entriesOf>[0];
type Room = Parameters<typeof entriesOf>[1];

/** The condition that one processor has on some faces of a patch. */
interface Condition extends Portion {
  readonly entry?: Entry;
}

export async function joinEntries(
  about: About,
  files: readonly Source[],
  whole: Decomposition,
  room?: Room,
): Promise<Dictionary> {
  const { on, type, type: { width } } = about;
  const key = on === "internal" ? "value" : "internalField";
  const [noun, count] = on === "point"
    ? ["point", whole.pointCount]
    : on === "surface"
    ? ["internal face", whole.internalCount]
    : ["cell", whole.cellCount];
  const data = room?.(key, count * width) ?? new Float64Array(count * width);
  // The memory for one processor's long list serves the next too.
  const own: ScratchBuffer = {};
  const all: Dictionary[] = [];
  for (const [i, source] of files.entries()) {
    const entries = await entriesOf(
      { ...about, source },
      (found, length) => found === key ? borrow(length, own) : undefined,
    );
    const { points, faces, cells } = whole.addressing[i];
    const places = on === "point"
      ? points
      : on === "surface"
      ? faces.subarray(0, whole.internalCounts[i])
      : cells;
    const fit = { count: places.length, noun, owner: "the processor's mesh" };
    const rows = await valuesOf(needed(entries, key, { source }), type, fit);
    if (on === "surface") {
      putOnFaces(data, places, rows, width, isOriented(entries.word("oriented"), source.fileName));
    } else scatter(data, places, rows, width);
    if (on !== "internal") needed(entries, "boundaryField", { source });
    all.push(entries);
  }

  const finders = all.map((entries) => conditionFinder(dictionaryOf(entries.own("boundaryField"))));
  const conditionOf = (portion: Portion): Condition => ({
    ...portion,
    entry: finders[portion.processor](portion.patch),
  });
  if (on === "surface") {
    const isFlux = isOriented(all[0].word("oriented"), files[0].fileName);
    for (const [portion] of whole.seams) {
      const value = dictionaryOf(conditionOf(portion).entry).own("value");
      const rows = value ? await rowsOn(portion, value, type) : new Float64Array(width).fill(NaN);
      putOnFaces(data, facesOf(portion, whole), rows, width, isFlux);
    }
  }
  const [joined, boundary] = [new Dictionary(), new Dictionary()];
  for (const entry of all[0].entries) {
    if (entry.key === "boundaryField") joined.add({ ...entry, value: boundary });
    else if (entry.key !== key) joined.add(entry);
    else joined.add(commonEntry(all.map((one) => one.own(key)!)) ?? listEntry(entry, type, data));
  }
  for (const patch of on === "internal" ? [] : whole.patches) {
    const entry = await joinCondition(patch, patch.portions.map(conditionOf), about, whole);
    if (entry) boundary.add(entry);
  }
  return joined;
}

function dictionaryOf(entry: Entry | undefined): Dictionary {
  return entry?.value instanceof Dictionary ? entry.value : new Dictionary();
}

function facesOf({ processor, patch }: Portion, { addressing }: Decomposition): Int32Array {
  return addressing[processor].faces.subarray(patch.start, patch.end);
}

function rowsOn(
  { patch }: Portion,
  entry: Entry,
  type: ValueType,
  count = sizeOf(patch),
): Promise<Float64Array> {
  return valuesOf(entry, type, { count, noun: "face", owner: `the patch ${quoted(patch.name)}` });
}

/** A flux changes its sign where the whole mesh has the face the other way. */
function putOnFaces(
  data: Float64Array,
  places: Int32Array,
  rows: Float64Array,
  width: number,
  isFlux: boolean,
): void {
  const stride = rows.length === width ? 0 : width;
  for (let i = 0; i < places.length; i++) {
    const isFlipped = places[i] < 0, to = width * (isFlipped ? ~places[i] : places[i]);
    const sign = isFlipped && isFlux ? -1 : 1;
    for (let c = 0; c < width; c++) data[to + c] = sign * rows[i * stride + c];
  }
}

function formOf(entry: Entry | undefined): unknown {
  return entry?.value instanceof Dictionary ? undefined : entry?.value[0];
}

/** The entry that all have alike, if it is uniform. */
function commonEntry(entries: readonly Entry[]): Entry | undefined {
  const isCommon = (entry: Entry) =>
    formOf(entry) === "uniform" && String(entry.value) === String(entries[0].value);
  return entries.every(isCommon) ? entries[0] : undefined;
}

function listEntry(like: Entry, { name, width }: ValueType, data: Float64Array): Entry {
  return {
    ...like,
    value: ["nonuniform", { type: name, width, count: data.length / width, data }],
  };
}

/** The type of the values in an entry that has one for each face; undefined for any other. */
function typeOfValues({ value }: Entry): ValueType | undefined {
  if (value instanceof Dictionary) return undefined;
  const [form, ...rest] = value;
  if (form === "nonuniform") {
    return typeof rest[0] === "object" ? VALUE_TYPES.get(rest[0].type) : undefined;
  }
  const width = form === "uniform" ? numbersOf(rest)?.length : undefined;
  return [...VALUE_TYPES.values()].find((type) => type.width === width);
}

/** What is no list of values is taken from the first processor that has faces of the patch. */
async function joinCondition(
  patch: WholePatch,
  conditions: readonly Condition[],
  about: About,
  whole: Decomposition,
): Promise<Entry | undefined> {
  const filled = conditions.filter((one) => sizeOf(one.patch) > 0);
  const { entry: model } = filled.find((one) => one.patch.name === patch.name) ?? conditions[0];
  if (!model) return undefined;
  const joined = new Dictionary();
  for (const entry of dictionaryOf(model).entries) {
    const own = filled.flatMap((one) => dictionaryOf(one.entry).own(entry.key) ?? []);
    const isValues = own.some((one) => formOf(one) === "nonuniform" || formOf(one) === "uniform");
    const found = own.map(typeOfValues).find((type) => type);
    const type = entry.key === "value" || found?.width === about.type.width ? about.type : found;
    if (!isValues || !type || patch.type === "empty") joined.add(entry);
    else if (own.length === filled.length) {
      joined.add(
        commonEntry(own) ??
          listEntry(entry, type, await joinRows(patch, filled, own, type, about, whole)),
      );
    }
  }
  return { ...model, key: patch.name, matches: undefined, value: joined };
}

async function joinRows(
  patch: WholePatch,
  portions: readonly Portion[],
  entries: readonly Entry[],
  type: ValueType,
  { on }: About,
  whole: Decomposition,
): Promise<Float64Array> {
  const faces = portions.map((portion) =>
    facesOf(portion, whole).map((face) => face - patch.start)
  );
  const { count, places } = on === "point"
    ? pointPlaces(patch, faces, whole)
    : { count: sizeOf(patch), places: faces };
  const data = new Float64Array(count * type.width);
  for (const [i, portion] of portions.entries()) {
    scatter(data, places[i], await rowsOn(portion, entries[i], type, places[i].length), type.width);
  }
  return data;
}

/** The points of a patch are in the order in which its faces first name them. */
function pointPlaces(
  patch: WholePatch,
  portions: readonly Int32Array[],
  { boundary: { offsets, nodes }, internalCount }: Decomposition,
): { count: number; places: Int32Array[] } {
  const first = patch.start - internalCount;
  const ordered = new Set(nodes.subarray(offsets[first], offsets[first + sizeOf(patch)]));
  const placeOf = new Map(Array.from(ordered, (point, place) => [point, place]));
  const places = portions.map((faces) => {
    const own = new Set<number>();
    for (const face of faces) {
      for (let at = offsets[first + face]; at < offsets[first + face + 1]; at++) {
        own.add(placeOf.get(nodes[at])!);
      }
    }
    return Int32Array.from(own);
  });
  return { count: ordered.size, places };
}
