/** Gives the nodes of two meshes one number for each place that they are at. */

import { PointTree } from "../../mesh/geometry/point_tree.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { type Margin, reachOf, spanOf, type Tolerance } from "./tolerance.ts";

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

/** How much wider each round of the search is than the last. */
const WIDENING = 4;

/**
 * Joins each place of one mesh alone to the nearest node of the other that is within reach. The
 * search starts narrow, since under a generous tolerance every node would reach all the others.
 */
function joinNearest(places: Places, { position }: Tolerance): void {
  const { xyz, first } = places;
  const present = presence(places);
  const lone = new IntList();
  for (let node = 0; node < first.length; node++) {
    if (present[node] === IN_A || present[node] === IN_B) lone.push(node);
  }
  if (lone.length === 0) return;

  const joined = new DisjointSets(first);
  let left = lone.toArray();
  let limit = spanOf(xyz) / Math.sqrt(first.length) / WIDENING || Infinity;
  while (left.length > 0) {
    const { nearest, isComplete } = findNearest(places, left, position, limit);
    for (const place of left) if (nearest[place] >= 0) joined.join(place, nearest[place]);
    if (isComplete) break;
    left = left.filter((place) => nearest[place] < 0);
    limit *= WIDENING;
  }
  joined.roots();
}

/** Looks no farther than `limit`, and is complete if no node's reach was longer. */
function findNearest(
  { xyz, first, split }: Places,
  lone: Int32Array,
  margin: Margin,
  limit: number,
): { nearest: Int32Array; isComplete: boolean } {
  // The tree holds the lone places, which are usually few, and every node looks into it.
  const tree = new PointTree(xyz, lone);
  const nearest = new Int32Array(first.length).fill(-1);
  const least = new Float64Array(first.length);
  let node = 0;
  const offer = (place: number, apart: number): void => {
    const isOfSameMesh = (place < split) === (node < split);
    if (isOfSameMesh || (nearest[place] >= 0 && apart >= least[place])) return;
    nearest[place] = node;
    least[place] = apart;
  };
  let isComplete = true;
  for (; node < first.length; node++) {
    const reach = reachOf(xyz, node, margin);
    if (!Number.isFinite(reach)) continue;
    if (reach > limit) isComplete = false;
    tree.within(xyz[3 * node], xyz[3 * node + 1], xyz[3 * node + 2], Math.min(reach, limit), offer);
  }
  return { nearest, isComplete };
}
