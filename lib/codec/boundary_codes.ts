/** Boundary codes, which are translated by table and never copied. */

import type { BoundaryCode } from "../mesh/model.ts";

export type Vocabulary = "gambit" | "fun3d" | "usm3d" | "openfoam";

export type BoundaryKind =
  | "wall"
  | "slip wall"
  | "far field"
  | "inflow"
  | "outflow"
  | "pressure outflow"
  | "symmetry"
  | "periodic"
  | "none";

type Codes = Partial<Record<BoundaryKind, readonly (number | string)[]>>;

/** The codes of each kind. The first is the one to write. `none` says nothing about the flow. */
const CODES: Readonly<Record<Vocabulary, Codes>> = {
  gambit: {
    "wall": [51],
    "slip wall": [42],
    "far field": [33],
    "inflow": [13, 12, 14, 15, 20, 34, 35, 40, 48, 49],
    "outflow": [25],
    "pressure outflow": [37, 8, 26, 27, 36, 41],
    "symmetry": [45],
    "periodic": [28, 4],
    "none": [6, 0, 24],
  },
  fun3d: {
    "wall": [4000, 4],
    "slip wall": [3000, 5],
    "far field": [5000, 5050, 3],
    "inflow": [7011],
    "outflow": [5026],
    "pressure outflow": [5051],
    "symmetry": [6661, 6662, 6663],
    "periodic": [6100],
  },
  usm3d: {
    "wall": [4],
    "slip wall": [5],
    "far field": [3],
    "inflow": [102],
    "outflow": [2],
    "pressure outflow": [101],
    "symmetry": [1],
  },
  openfoam: {
    "wall": ["wall"],
    "symmetry": ["symmetry", "symmetryPlane"],
    "periodic": ["cyclic", "cyclicAMI"],
    "none": ["patch", "faceZone"],
  },
};

export const VOCABULARY_TITLES: Readonly<Record<Vocabulary, string>> = {
  gambit: "GAMBIT",
  fun3d: "FUN3D",
  usm3d: "USM3D",
  openfoam: "OpenFOAM",
};

/** The first that fits a name gives its kind. */
const KIND_BY_NAME: readonly (readonly [RegExp, BoundaryKind])[] = [
  [/sym/i, "symmetry"],
  [/periodic|cyclic/i, "periodic"],
  [/no.?slip/i, "wall"],
  [/slip|invi?s?cid/i, "slip wall"],
  [/far(?![a-z])|far.?field|free.?stream|ambient/i, "far field"],
  [/inlet|inflow|intake/i, "inflow"],
  [/outlet|outflow|exit|exhaust/i, "pressure outflow"],
];

/** Undefined for a code that the table lacks. */
export function kindOfCode({ vocabulary, value }: BoundaryCode): BoundaryKind | undefined {
  const codes = Object.hasOwn(CODES, vocabulary) ? CODES[vocabulary as Vocabulary] : {};
  return (Object.keys(codes) as BoundaryKind[]).find((kind) => codes[kind]?.includes(value));
}

/** Whether leaving the code out would lose anything. */
export function isMeaningful(code: BoundaryCode | undefined): code is BoundaryCode {
  return code !== undefined && kindOfCode(code) !== "none";
}

export function codeOfKind(
  vocabulary: Vocabulary,
  kind: BoundaryKind,
): number | string | undefined {
  return CODES[vocabulary][kind]?.[0];
}

export function guessKind(name = ""): BoundaryKind {
  return KIND_BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? "wall";
}

/** Whether a vocabulary's codes are words and not numbers. */
export function usesWords(vocabulary: Vocabulary): boolean {
  return typeof codeOfKind(vocabulary, "wall") === "string";
}
