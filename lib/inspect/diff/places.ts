/** Gives the nodes of two meshes one number for each place that they are at. */

import { distance } from "../../mesh/geometry/measure.ts";
import { ABSENT, PointTree } from "../../mesh/geometry/point_tree.ts";
import { listMembers } from "../../mesh/members.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { firstCoincident } from "../../mesh/util/hash.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { radiusAt, spanOf, type Tolerance } from "./tolerance.ts";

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

/** The greatest distance from a node to the first at its place. */
export function widestMatch({ xyz, first }: Places): number {
  let widest = 0;
  for (let node = 0; node < first.length; node++) {
    const gap = first[node] === node ? 0 : distance(xyz, node, first[node]);
    if (gap > widest) widest = gap;
  }
  return widest;
}

/** For each place, which meshes have a node there. */
export function presence({ first, split }: Places): Uint8Array {
  const present = new Uint8Array(first.length);
  for (let node = 0; node < first.length; node++) {
    present[first[node]] |= node < split ? IN_A : IN_B;
  }
  return present;
}

/** Nodes within this fraction of the mesh's size are one place, even in the same mesh. */
const ROUND_OFF = 1e-13;

/** Joins each place of one mesh alone to the nearest node of the other, within the tolerance. */
function joinNearest(places: Places, { position }: Tolerance): void {
  const { xyz, first, split } = places;
  const present = presence(places);
  const unmatched = new IntList();
  for (let node = 0; node < first.length; node++) {
    if (present[node] === IN_A || present[node] === IN_B) unmatched.push(node);
  }
  if (unmatched.length === 0) return;

  const radiusOf = (node: number): number => radiusAt(xyz, node, position);
  const roundOff = ROUND_OFF * spanOf(xyz);
  const clusterRadius = (node: number): number => Math.min(roundOff, radiusOf(node));
  const tree = treeAround(places, unmatched.toArray(), radiusOf);
  const joined = new DisjointSets(first);
  // At a pole the nearest node of the other mesh is any one of many, so all are joined.
  tree.reset(clusterRadius);
  tree.flood(unmatched.toArray(), clusterRadius, (node, seed) => joined.join(node, seed));
  joined.roots();

  const left = presence(places);
  for (const [where, isOfB] of [[IN_A, true], [IN_B, false]] as const) {
    if (!left.includes(where)) continue;
    tree.reset((node) => (node >= split) === isOfB ? radiusOf(node) : ABSENT);
    for (let place = 0; place < left.length; place++) {
      const nearest = left[place] === where ? tree.nearest(place, radiusOf(place)) : -1;
      if (nearest >= 0) joined.join(place, nearest);
    }
  }
  joined.roots();
}

/** A tree with at least the nodes that are near these places, which are usually few. */
function treeAround(
  { xyz, first }: Places,
  places: Int32Array,
  radiusOf: (node: number) => number,
): PointTree {
  const all = listMembers({ start: 0, end: first.length });
  if (4 * places.length > all.length) return new PointTree(xyz, all, radiusOf);
  const few = new PointTree(xyz, places, () => Infinity);
  const near = new IntList();
  for (let node = 0; node < all.length; node++) {
    if (few.nearest(node, radiusOf(node)) >= 0) near.push(node);
  }
  return new PointTree(xyz, near.toArray(), radiusOf);
}
