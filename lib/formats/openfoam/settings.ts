/** The further entries of a patch or a zone, which travel as extras of its group. */

import { numbersInWord } from "../../io/text/number_words.ts";
import type { Extra, ExtraGeometry, Group } from "../../mesh/model.ts";
import { cleanName, codeOf, FORMAT, isCyclic } from "./layout.ts";

/** An entry, such as `inGroups`, as text. */
export interface Setting {
  readonly key: string;
  readonly text: string;
}

/** A patch as its file had it. */
export interface Origin {
  readonly name: string;
  readonly type: string;
}

const ORIGIN = "the patch's first name and type";

/** The entries that have a place in space. */
const GEOMETRY: ReadonlyMap<string, keyof ExtraGeometry> = new Map([
  ["rotationCentre", "points"],
  ["rotationAxis", "axes"],
  ["separationVector", "offsets"],
  ["separation", "offsets"],
  ["offset", "offsets"],
  ["offsets", "offsets"],
  ["distance", "lengths"],
]);

export const TRANSFORM_KEY = /^(?:transform(?:Type)?|(?:separat|rotat)ion\w*)$/;
const PATCH_KEY = /^(?:neighbour|sample|nonOverlap|periodic|refer|shadow|original)Patch$/;
const COUPLING_KEY = /^(?:matchTolerance|coupleGroup|sample\w+|offset\w*|distance|\w+ProcNo)$/;

const NUMBER = String.raw`[-+.\d][-+.\w]*`;
const VECTOR = new RegExp(String.raw`\((${NUMBER}) (${NUMBER}) (${NUMBER})\)`, "g");

export function numberOf(word: string): number {
  const numbers = numbersInWord(word, false);
  return numbers?.length === 1 ? numbers[0].value : NaN;
}

function vectorsIn(text: string): number[] {
  return [...text.matchAll(VECTOR)].flatMap((match) => match.slice(1).map(numberOf));
}

export function vectorText(vector: Iterable<number>): string {
  return `(${[...vector].join(" ")})`;
}

/** A vector in an entry that we do not know may be a point or a direction. */
function placeInSpace({ key, text }: Setting): Pick<Extra, "geometry" | "immovable"> {
  const kind = GEOMETRY.get(key);
  const values = kind === "lengths" ? [numberOf(text)] : vectorsIn(text);
  if (values.length === 0 || (kind === "lengths" && values[0] === 0)) return {};
  return kind && values.every(Number.isFinite)
    ? { geometry: { [kind]: Float64Array.from(values) } }
    : { immovable: true };
}

/** Whether the entry only repeats the type, or what the links of a cyclic say. */
function isImplied({ key, text }: Setting, type: string | undefined): boolean {
  if (key === "physicalType") return text === type || text === "patch";
  if (key === "inGroups") return groupNames(text).every((name) => name === type);
  return isCyclic(type) &&
    (/^(?:neighbourPatch|matchTolerance)$/.test(key) || TRANSFORM_KEY.test(key));
}

export function settingExtra(setting: Setting, type?: string, refersTo?: string): Extra {
  return {
    format: FORMAT,
    name: `OpenFOAM's ${setting.key}`,
    value: setting,
    incidental: isImplied(setting, type),
    ...placeInSpace(setting),
    ...refersTo !== undefined && { refersTo },
  };
}

export function keyOf({ format, value }: Extra): string | undefined {
  return format === FORMAT ? (value as Partial<Setting> | undefined)?.key : undefined;
}

export function extraOf({ extras }: Group, key: string): Extra | undefined {
  return extras?.find((extra) => keyOf(extra) === key);
}

/** The entry with its vectors where they now are, and with the present name of its patch. */
function current({ value, geometry, refersTo }: Extra): Setting {
  const { key, text } = value as Setting;
  if (refersTo !== undefined && namesPatch(key)) return { key, text: cleanName(refersTo) };
  const [values] = Object.values(geometry ?? {}) as Float64Array[];
  if (!values) return { key, text };
  if (geometry?.lengths) return { key, text: values[0] === numberOf(text) ? text : `${values[0]}` };
  let end = 0;
  const moved = text.replace(VECTOR, (old) => {
    const vector = values.subarray(end, end += 3);
    return vectorsIn(old).every((one, axis) => one === vector[axis]) ? old : vectorText(vector);
  });
  return { key, text: moved };
}

export function settingsOf({ extras = [] }: Group): Setting[] {
  return extras.filter((extra) => keyOf(extra) !== undefined).map(current);
}

export function settingOf(group: Group, key: string): string | undefined {
  const extra = extraOf(group, key);
  return extra && current(extra).text;
}

/** Puts extras in place of the entries with their keys, or else after the others. */
export function withSettings(group: Group, added: readonly Extra[]): Group {
  const own = (group.extras ?? []).map((extra) =>
    added.find((one) => keyOf(one) === keyOf(extra)) ?? extra
  );
  return { ...group, extras: [...new Set([...own, ...added])] };
}

export function withoutSettings(group: Group, test: (key: string) => boolean): Group {
  return { ...group, extras: group.extras?.filter((extra) => !test(keyOf(extra) ?? "")) };
}

/** The patch with a type that asks nothing of it, and no entries of a coupling. */
export function asPlainPatch(patch: Group, type: "patch" | "wall" | "symmetry"): Group {
  const isOfCoupling = (key: string) =>
    [TRANSFORM_KEY, PATCH_KEY, COUPLING_KEY].some((pattern) => pattern.test(key));
  return { ...withoutSettings(patch, isOfCoupling), code: codeOf(type) };
}

export function namesPatch(key: string): boolean {
  return PATCH_KEY.test(key);
}

/** The words of `inGroups`. */
export function groupNames(text = ""): string[] {
  return /\((.*)\)/s.exec(text)?.[1].match(/\S+/g) ?? [];
}

/** The name of the patch that an entry refers to, where that is a patch of this mesh. */
export function referenceOf(group: Group, key: string): string | undefined {
  const name = extraOf(group, key)?.refersTo;
  return name === undefined ? undefined : cleanName(name);
}

export function neighbourOf(group: Group): string | undefined {
  return referenceOf(group, "neighbourPatch") ?? referenceOf(group, "coupleGroup");
}

export function originExtra({ name, type }: Origin): Extra {
  return { format: FORMAT, name: ORIGIN, value: { name, type }, incidental: true };
}

export function originOf({ extras }: Group): Origin | undefined {
  return extras?.find(({ name }) => name === ORIGIN)?.value as Origin | undefined;
}
