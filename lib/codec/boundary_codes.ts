/** Boundary codes, which are translated by table and never copied. */

import type { BoundaryCode } from "../mesh/model.ts";

export type Vocabulary = "gambit" | "fun3d" | "usm3d" | "openfoam" | "fluent" | "cgns";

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
  fluent: {
    "wall": ["wall"],
    "far field": ["pressure-far-field"],
    "inflow": ["velocity-inlet", "pressure-inlet", "mass-flow-inlet", "inlet-vent", "intake-fan"],
    "outflow": ["outflow", "mass-flow-outlet"],
    "pressure outflow": ["pressure-outlet", "outlet-vent", "exhaust-fan"],
    "symmetry": ["symmetry"],
    "periodic": ["periodic", "shadow"],
    "none": ["interior"],
  },
  cgns: {
    "wall": ["BCWall", "BCWallViscous", "BCWallViscousHeatFlux", "BCWallViscousIsothermal"],
    "slip wall": ["BCWallInviscid"],
    "far field": ["BCFarfield"],
    "inflow": ["BCInflow", "BCInflowSubsonic", "BCInflowSupersonic", "BCTunnelInflow"],
    "outflow": ["BCOutflow", "BCOutflowSupersonic", "BCExtrapolate"],
    "pressure outflow": ["BCOutflowSubsonic", "BCTunnelOutflow"],
    "symmetry": ["BCSymmetryPlane"],
    // Not the standard's word: it has periodic joins, and no such type of boundary.
    "periodic": ["Periodic"],
    "none": ["UserDefined", "Null", "BCTypeUserDefined", "BCTypeNull", "FamilySpecified"],
  },
};

export const VOCABULARY_TITLES: Readonly<Record<Vocabulary, string>> = {
  gambit: "GAMBIT",
  fun3d: "FUN3D",
  usm3d: "USM3D",
  openfoam: "OpenFOAM",
  fluent: "Fluent",
  cgns: "CGNS",
};

/** The codes which say that faces between two cells are no boundary, whatever their name. */
export const INTERIOR_CODES: Readonly<Record<string, string | undefined>> = {
  openfoam: "faceZone",
  fluent: "interior",
};

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** The codes that a program knows beside those in the table of kinds. */
const OTHER_CODES: Readonly<Record<Vocabulary, readonly (number | string)[]>> = {
  gambit: span(0, 52),
  fun3d: [-1, 4010, 4075, 4100, 4110, 5025, 5052, 6021, 6022, 6023, 7012, 7021, 7031, 7036, 7100],
  usm3d: [0, 44, 55, 103, 201, 202, 203, 1001, 1002],
  openfoam: [
    ...["empty", "wedge", "overset", "internal", "mappedPatch", "mappedWall", "mappedInternal"],
    ...["cyclicSlip", "cyclicACMI", "cyclicPeriodicAMI", "processor", "processorCyclic"],
  ],
  fluent: ["axis", "fan", "porous-jump", "radiator", "interface", "overset", "degassing"],
  cgns: [
    ...["BCSymmetryPolar", "BCAxisymmetricWedge", "BCDegenerateLine", "BCDegeneratePoint"],
    ...["BCDirichlet", "BCNeumann", "BCGeneral"],
  ],
};

/** What people join to a keyword with no capital or separator, as in `topoutlet` and `symx`. */
const QUALIFIER = "(?:[xyz]|s|bc|plane|face|surf(?:ace)?|patch|boundary|top|bottom|left|right|" +
  "front|back|side|upper|lower|inner|outer|min|max|main|hot|cold|air|fuel|water|gas|jet|pipe|" +
  "nozzle|flow|mass|vel(?:ocity)?|press(?:ure)?|total|subsonic|supersonic|wall|inlet|outlet)";

/** The first row with a keyword among a name's words gives its kind. */
const KEYWORDS: readonly (readonly [string, BoundaryKind])[] = [
  ["non? ?slip", "wall"],
  ["(?:free)?slip|invi?s?cid", "slip wall"],
  ["[a-z]*wall", "wall"],
  ["sym|symm|symm?etr(?:y|ie)|symm?etric(?= ?plane|$)", "symmetry"],
  ["periodic(?:ity)?|cyclic", "periodic"],
  ["far(?:field)?|free ?stream|ambient", "far field"],
  ["inlet|inflow|intake", "inflow"],
  ["outlet|outflow|exit|exhaust", "pressure outflow"],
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

export function isInteriorCode(code: BoundaryCode | undefined): boolean {
  return code !== undefined && INTERIOR_CODES[code.vocabulary] === code.value;
}

export function codeOfKind(
  vocabulary: Vocabulary,
  kind: BoundaryKind,
): number | string | undefined {
  return CODES[vocabulary][kind]?.[0];
}

/** What stands in for a kind that a vocabulary lacks, so that no name can say otherwise. */
export function nearestCode(vocabulary: Vocabulary, kind: BoundaryKind): string | undefined {
  if (kind === "slip wall" && (vocabulary === "fluent" || vocabulary === "openfoam")) return "wall";
  return vocabulary === "openfoam" ? "patch" : undefined;
}

export function knownCodes(vocabulary: Vocabulary): (number | string)[] {
  return [...Object.values(CODES[vocabulary]).flat(), ...OTHER_CODES[vocabulary]];
}

/** The words of a name in lower case, with single spaces: `outletTop_2` gives "outlet top". */
export function wordsOf(name: string): string {
  return name.slice(0, 200).replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ")
    .toLowerCase().replace(/\P{L}+/gu, " ").trim();
}

/** The kind that a name states in a whole word, if it states one. */
export function kindOfName(name = ""): BoundaryKind | undefined {
  const words = wordsOf(name);
  // The whole pattern takes milliseconds to compile, so it is tried only where its keyword occurs.
  return KEYWORDS.find(([keyword]) =>
    new RegExp(keyword).test(words) &&
    new RegExp(`(?<!\\bnon )(?<![^ ])${QUALIFIER}{0,2}(?:${keyword})${QUALIFIER}{0,2}(?![^ ])`)
      .test(words)
  )?.[1];
}

export function isNamedAsWall(name = ""): boolean {
  const kind = kindOfName(name);
  return kind === "wall" || (kind === "slip wall" && /wall/i.test(name)) ||
    (kind === undefined && /\bbaffles?\b/.test(wordsOf(name)));
}

export function isNamedAsInterior(name = ""): boolean {
  return /\b(?:interior|internal)\b/.test(wordsOf(name));
}

/** Whether a vocabulary's codes are words and not numbers. */
export function usesWords(vocabulary: Vocabulary): boolean {
  return typeof codeOfKind(vocabulary, "wall") === "string";
}

/** Whether a code has the form of a vocabulary's words. Only Fluent's have hyphens. */
export function isCodeWord(vocabulary: Vocabulary, code: string): boolean {
  return (vocabulary === "fluent" ? /^[A-Za-z][\w-]*$/ : /^[A-Za-z]\w*$/).test(code);
}
