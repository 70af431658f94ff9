/** What the parts of a comparison share: the two meshes, matched, and the list of differences. */

import type { Finding } from "../../codec/report.ts";
import type { Mesh } from "../../mesh/model.ts";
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

export class DifferenceList {
  readonly differences: SpottedFinding[] = [];
  /** What differs without making the meshes different. */
  readonly notes: Finding[] = [];

  /** Nothing is added for a count of 0. */
  differ(code: string, count: number, message: string, examples: readonly Spot[] = []): void {
    if (count > 0) this.differences.push({ code, count, message, examples });
  }

  note(code: string, count: number, message: string): void {
    if (count > 0) this.notes.push({ code, count, message });
  }
}
