/** Gives the nodes of two meshes one number for each place that they are at. */

import { DisjointSets } from "../../mesh/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/hash.ts";
import { IntList } from "../../mesh/int_list.ts";
import { PointTree } from "../../mesh/point_tree.ts";
import { reachOf, type Tolerance } from "./tolerance.ts";

export const IN_A = 1, IN_B = 2, IN_BOTH = 3;

export interface Places {
  /** The coordinates of the nodes of both meshes, one after the other. */
  readonly xyz: Float64Array;
  /** For each of those nodes, the first at its place. */
  readonly first: Int32Array;
  /** How many of them are of the first mesh. */
  readonly split: number;
}

/** Most nodes are equal once rounded as the coarser file was. Only the rest are searched for. */
export function findPlaces(a: Float64Array, b: Float64Array, tolerance: Tolerance): Places {
  const xyz = new Float64Array(a.length + b.length);
  xyz.set(a);
  xyz.set(b, a.length);
  const first = firstEqual(tolerance.round ? rounded(xyz, tolerance.round) : xyz, a.length);
  const places = { xyz, first, split: a.length / 3 };
  joinNearest(places, tolerance);
  return places;
}

/** Where the second half only repeats the first, as after most conversions, half is hashed. */
function firstEqual(xyz: Float64Array, half: number): Int32Array {
  let same = 0;
  while (same < half && xyz[same] === xyz[half + same]) same++;
  if (same < half || xyz.length !== 2 * half) return firstCoincident(xyz);
  const own = firstCoincident(xyz.subarray(0, half));
  const first = new Int32Array(2 * own.length);
  first.set(own);
  first.set(own, own.length);
  return first;
}

function rounded(xyz: Float64Array, round: (value: number) => number): Float64Array {
  const out = new Float64Array(xyz.length);
  for (let i = 0; i < xyz.length; i++) out[i] = round(xyz[i]);
  return out;
}

/** For each place, which meshes have a node there. */
export function presence({ first, split }: Places): Uint8Array {
  const present = new Uint8Array(first.length);
  for (let node = 0; node < first.length; node++) {
    present[first[node]] |= node < split ? IN_A : IN_B;
  }
  return present;
}

/** Joins each place of one mesh alone to the nearest node of the other that is within reach. */
function joinNearest(places: Places, { position }: Tolerance): void {
  const { xyz, first, split } = places;
  const present = presence(places);
  const lone = new IntList();
  for (let node = 0; node < first.length; node++) {
    if (present[node] === IN_A || present[node] === IN_B) lone.push(node);
  }
  if (lone.length === 0) return;

  // The tree holds the lone places, which are usually few, and every node looks into it.
  const tree = new PointTree(xyz, lone.toArray());
  const nearest = new Int32Array(first.length).fill(-1);
  const least = new Float64Array(first.length);
  let node = 0;
  const offer = (place: number, apart: number): void => {
    if (place < split === node < split || (nearest[place] >= 0 && apart >= least[place])) return;
    nearest[place] = node;
    least[place] = apart;
  };
  for (; node < first.length; node++) {
    const reach = reachOf(xyz, node, position);
    if (reach < Infinity) {
      tree.within(xyz[3 * node], xyz[3 * node + 1], xyz[3 * node + 2], reach, offer);
    }
  }
  const joined = new DisjointSets(first);
  for (const place of lone.toArray()) if (nearest[place] >= 0) joined.join(place, nearest[place]);
  joined.roots();
}
