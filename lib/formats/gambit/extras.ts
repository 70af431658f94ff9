/** What GAMBIT files hold beyond the mesh, kept as extras and written back. */

import type { Extra, Field, Group } from "../../mesh/model.ts";

/** A section that is kept as its lines: application data, or one that the specification lacks. */
export interface RawSection {
  readonly heading: string;
  readonly lines: readonly string[];
}

/** A face of an element: the cell, and GAMBIT's number for the face. */
export type ElementFace = readonly [cell: number, face: number];

/** Each record is a master face, and then the faces that abut it. */
export interface FaceConnectivity {
  readonly records: readonly (readonly ElementFace[])[];
  /** The time of the step that it is in, if it is in one. */
  readonly time?: number;
}

export interface StepLabel {
  readonly time: number;
  readonly number: number;
  readonly increment: number;
}

interface Kinds {
  /** Its presence also tells that the mesh was read from this format. */
  title: { readonly title: string; readonly date: string; readonly velocityComponents: number };
  applicationData: RawSection;
  unknownSection: RawSection;
  faceConnectivity: FaceConnectivity;
  stepLabels: readonly StepLabel[];
  /** The file has elements of a lower dimension beside its solids. */
  mixedDimensions: true;
  /** On a part, which is then written as an element group whatever its dimension. */
  material: { readonly material: string; readonly flags: readonly number[] };
  /** On a part: IBCODE2 and those after it. */
  furtherCodes: readonly number[];
}

/** What a report calls them. */
const NAMES: Readonly<Record<keyof Kinds, string>> = {
  title: "title",
  applicationData: "application data",
  unknownSection: "a section of unknown kind",
  faceConnectivity: "face connectivity",
  stepLabels: "step numbers and increments",
  mixedDimensions: "mixed dimensions",
  material: "material types and flags",
  furtherCodes: "further boundary codes",
};

export function extra<K extends keyof Kinds>(
  kind: K,
  value: Kinds[K],
  about: Pick<Extra, "indexed" | "immovable" | "incidental"> = {},
): Extra {
  return { format: "gambit", name: NAMES[kind], value, ...about };
}

export function extrasOf<K extends keyof Kinds>(
  holder: { readonly extras?: readonly Extra[] },
  kind: K,
): Kinds[K][] {
  return (holder.extras ?? [])
    .filter((one) => one.format === "gambit" && one.name === NAMES[kind])
    .map(({ value }) => value as Kinds[K]);
}

/** A fluid with no flags, which is what GAMBIT gives a group unless told otherwise. */
export const USUAL_MATERIAL: Kinds["material"] = { material: "2", flags: [0] };

/** IBCODE1 of a set that is of no particular kind. */
export const PLAIN_CODE = { node: 24, cell: 6 } as const;

/** The field that holds the values of the boundary sets of a name. */
export function valuesName(set: Pick<Group, "name">): string {
  return `${set.name ?? "set"}_values`;
}

export function holdsValuesOf(field: Field, set: Group): boolean {
  return field.name === valuesName(set) && field.on === set.on && field.times.length === 0;
}

/** The solution record that holds a moving mesh's coordinates. */
export const COORDINATE = "COORDINATE";

/** By ICELL. */
export const FIELD_PLACES = ["node", "cell", "group"] as const;
