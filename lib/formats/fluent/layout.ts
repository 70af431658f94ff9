/** The numbers and words of the format, which reading and writing share. */

import { ownersOf } from "../../codec/fit/boundary.ts";
import { cellCount, topDimension } from "../../mesh/blocks.ts";
import { partsOf } from "../../mesh/groups.ts";
import { sizeOf } from "../../mesh/members.ts";
import type { BoundaryCode, Extra, Group, Mesh } from "../../mesh/model.ts";

export const FORMAT = "fluent";

/** The indices of sections. A binary one has 2000 added for 4-byte reals, or 3000 for 8-byte. */
export const SECTION = {
  comment: 0,
  program: 1,
  dimension: 2,
  machine: 4,
  nodes: 10,
  cells: 12,
  faces: 13,
  pairs: 18,
  caseZone: 39,
  meshZone: 45,
  cellTree: 58,
  faceTree: 59,
  interfaceFaces: 61,
  interfaceZone: 62,
} as const;

export const END_OF_BINARY = "End of Binary Section";

/** Starts a comment that ends with the zone, or 0, which holds the inner faces of no part. */
export const BULK_COMMENT = "meshpipe: the faces of no part are zone";

/** The condition in the header of a face zone of each type. The first type of each is its own. */
export const CONDITIONS: ReadonlyMap<string, number> = new Map([
  ["interior", 0x2],
  ["wall", 0x3],
  ["pressure-inlet", 0x4],
  ["inlet-vent", 0x4],
  ["intake-fan", 0x4],
  ["pressure-outlet", 0x5],
  ["outlet-vent", 0x5],
  ["exhaust-fan", 0x5],
  ["symmetry", 0x7],
  ["shadow", 0x8],
  ["pressure-far-field", 0x9],
  ["velocity-inlet", 0xa],
  ["periodic", 0xc],
  ["fan", 0xe],
  ["porous-jump", 0xe],
  ["radiator", 0xe],
  ["mass-flow-inlet", 0x14],
  ["mass-flow-outlet", 0x14],
  ["interface", 0x18],
  ["outflow", 0x24],
  ["axis", 0x25],
]);

export function codeOf(type: string): BoundaryCode {
  return { vocabulary: FORMAT, value: type };
}

export function typeOf({ code }: Group): string | undefined {
  return code?.vocabulary === FORMAT ? String(code.value) : undefined;
}

export function isPeriodic(type: string | undefined): boolean {
  return type === "periodic" || type === "shadow";
}

/** For a cell zone that is no fluid. */
export function cellTypeExtra(type: string): Extra {
  return { format: FORMAT, name: `the type ${type} of a cell zone`, value: type };
}

export function cellTypeOf({ extras }: Group): string {
  const type = extras?.find(({ format }) => format === FORMAT)?.value;
  return typeof type === "string" ? type : "fluid";
}

export function shadowExtra(shadow: string): Extra {
  return { format: FORMAT, name: "the coupling of a wall to its shadow", refersTo: shadow };
}

/** The name of the other side of a two-sided wall. */
export function shadowOf({ extras }: Group): string | undefined {
  return extras?.find(({ format }) => format === FORMAT)?.refersTo;
}

export function isHdf5Form(fileName: string): boolean {
  return /\.(?:msh|cas|dat)\.h5$/i.test(fileName);
}

/** One word that starts with a letter, of the characters that OpenFOAM's converters take too. */
export function cleanName(name: string): string {
  const word = name.replace(/[^\w.:-]/gu, "_");
  return /^[a-z]/i.test(word) ? word : `zone-${word}`;
}

/** A surface in space has only faces. */
export function hasCells(mesh: Mesh): boolean {
  return topDimension(mesh) === mesh.dimension;
}

/** The parts that the file has; those with no members are in the name table alone. */
export function zonesOf(mesh: Mesh, kind: "cell" | "face"): Group[] {
  const wanted = kind === "cell" ? mesh.dimension : mesh.dimension - 1;
  return partsOf(mesh).filter(({ dimension, members }) =>
    dimension === wanted && sizeOf(members) > 0
  );
}

/** Returns a function that gives the next of the ids which no part has. */
export function freeIds({ groups }: Mesh): () => number {
  const taken = new Set(groups.map(({ tag }) => tag));
  let id = 0;
  return () => {
    do id++; while (taken.has(id));
    return id;
  };
}

/** For each face cell, whether it is written with a cell on both sides, as a baffle's two are not. */
export function twoSidedFaces(mesh: Mesh): Uint8Array {
  const isTwoSided = new Uint8Array(cellCount(mesh));
  if (!hasCells(mesh)) return isTwoSided;
  const { faces, neighbour, first } = ownersOf(mesh);
  first.forEach((twin, entry) => {
    if (twin === entry) isTwoSided[faces[entry]] = +(neighbour[entry] >= 0);
    else isTwoSided[faces[twin]] = 0;
  });
  return isTwoSided;
}
