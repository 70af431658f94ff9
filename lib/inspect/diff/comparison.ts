/** What the parts of a comparison share: the two meshes, matched, and the list of differences. */

import type { Finding } from "../../codec/report.ts";
import type { Field, Mesh } from "../../mesh/model.ts";
import type { Spot, SpottedFinding, Spotter } from "../spots.ts";
import type { Tolerance } from "./tolerance.ts";

export interface Labelled {
  /** What to call it in a message. */
  readonly label: string;
  readonly mesh: Mesh;
}

/** One of the two meshes. */
export interface Side extends Labelled {
  readonly spotter: Spotter;
  /** For each node a number that all nodes at its place have, in both meshes. */
  readonly places: Int32Array;
  /** The mesh with places where its cells had nodes. Only its blocks are meaningful. */
  readonly placed: Mesh;
  /** 1 for each ghost cell, which is only a copy of a cell in another piece. */
  readonly ghosts: Uint8Array;
}

export interface MatchedSide extends Side {
  /** For each cell, the same cell of the other mesh, or -1. */
  readonly partners: Int32Array;
}

export interface Comparison {
  readonly a: MatchedSide;
  readonly b: MatchedSide;
  readonly tolerance: Tolerance;
  readonly found: DifferenceList;
}

/** The number of places: each is numbered as a node of one mesh or the other. */
export function placeCount(a: Pick<Side, "places">, b: Pick<Side, "places">): number {
  return a.places.length + b.places.length;
}

/** How much a field of both meshes differs, at its worst step. It may still be within tolerance. */
export interface FieldDifference extends Pick<Field, "name" | "on"> {
  readonly differs: boolean;
  /** The largest difference of a component. */
  readonly largest: number;
  /** That over the largest value in the first mesh, which is what `fieldTolerance` bounds. */
  readonly relative: number;
  /** The root of the sum of squared differences, over that of the first mesh's values. */
  readonly l2: number;
}

export interface ComparedField extends FieldDifference {
  /** What differs in it cannot be rounding: whole numbers, or where it is defined. */
  readonly isExact: boolean;
}

export class DifferenceList {
  readonly fields: ComparedField[] = [];
  /** The greatest distance between two positions that were compared. */
  widestMatch = 0;
  readonly differences: SpottedFinding[] = [];
  /** What differs without making the meshes different. */
  readonly notes: Finding[] = [];

  /** Nothing is added for a count of 0. */
  differ(code: string, count: number, message: string, examples: readonly Spot[] = []): void {
    if (count > 0) this.differences.push({ code, count, message, examples });
  }

  /** One that is there already, from another time, keeps the worse of each figure. */
  addField(field: ComparedField): void {
    const at = this.fields.findIndex(({ name, on }) => name === field.name && on === field.on);
    if (at < 0) return void this.fields.push(field);
    const known = this.fields[at];
    this.fields[at] = {
      ...field,
      differs: field.differs || known.differs,
      isExact: field.isExact || known.isExact,
      largest: Math.max(field.largest, known.largest),
      relative: Math.max(field.relative, known.relative),
      l2: Math.max(field.l2, known.l2),
    };
  }

  note(code: string, count: number, message: string): void {
    if (count > 0) this.notes.push({ code, count, message });
  }
}
