/** Makes links of periodic pairs of faces, and finds the shadows of two-sided walls. */

import type { ReadContext } from "../../codec/format.ts";
import { NodePairs } from "../../codec/kit/face_mesh/cyclic.ts";
import { outOfRange } from "../../io/number_reader.ts";
import { withRigidMotion } from "../../mesh/geometry/rigid_motion.ts";
import { lowerBound } from "../../mesh/members.ts";
import type { Link } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { isPeriodic } from "./layout.ts";
import type { Contents } from "./read_sections.ts";
import type { FaceZone, Zones } from "./read_zones.ts";

interface Face {
  readonly zone: FaceZone;
  readonly nodes: Int32Array;
}

type Pair = readonly [master: Face, shadow: Face];

/** The corner of a pair's shadow that matches corner `k` of its master. */
type Matching = (k: number, size: number, pair: number) => number;

/** Fluent's own comes first. The other keeps the first node in place. */
const MATCHINGS: readonly Matching[] = [
  (k, size) => size - 1 - k,
  (k, size) => (size - k) % size,
];

export async function readPairs(
  contents: Contents,
  zones: Zones,
  xyz: Float64Array,
  { unread, warn }: ReadContext,
): Promise<{ links: Link[]; shadows: Map<FaceZone, FaceZone> }> {
  const { file } = contents;
  const [links, shadows] = [[] as Link[], new Map<FaceZone, FaceZone>()];
  const faceOf = faceFinder(zones);
  for (const { faces, offset } of contents.pairs) {
    const bad = faces.find((face) => face < 1 || face > zones.faceCount);
    if (bad !== undefined) {
      throw await file.error(outOfRange("face number", bad, zones.faceCount), offset);
    }
    const pairs: Pair[] = [];
    for (let at = 0; at < faces.length; at += 2) {
      const [master, shadow] = [faceOf(faces[at] - 1), faceOf(faces[at + 1] - 1)];
      if (master && shadow) pairs.push([master, shadow]);
    }
    if (pairs.length === 0) continue;
    const [{ zone }, { zone: other }] = pairs[0];
    const where = `${file.window.source.name}: the faces of zones ${zone.id} and ${other.id}`;
    if (!isPeriodic(zone.type) && !isPeriodic(other.type)) shadows.set(zone, other);
    else if (pairs.some(([a, b]) => a.nodes.length !== b.nodes.length)) {
      unread(`${where} are paired but differ in shape, so their nodes were not linked`, "links");
    } else {
      const link = linkOf(pairs, xyz);
      if (!link.transform) warn(`${where} are periodic, but no shift or rotation matches them`);
      links.push(link);
    }
  }
  return { links, shadows };
}

/** A face that is no part of the mesh is not found. */
function faceFinder({ faces, isFaceGone }: Zones): (face: number) => Face | undefined {
  const runs = faces.flatMap((zone) => zone.runs.map((run) => ({ zone, run })))
    .sort((a, b) => a.run.first - b.run.first);
  const firsts = runs.map(({ run }) => run.first);
  return (face) => {
    if (isFaceGone?.[face]) return undefined;
    const { zone, run: { first, nodes, offsets } } = runs[lowerBound(firsts, face + 1) - 1];
    return { zone, nodes: nodes.subarray(offsets[face - first], offsets[face - first + 1]) };
  };
}

/** The file pairs only faces, so nodes are paired in the way that a rigid motion confirms. */
function linkOf(pairs: readonly Pair[], xyz: Float64Array): Link {
  for (const matching of MATCHINGS) {
    const link = linkBy(matching, pairs, xyz);
    if (link.transform) return link;
  }
  return linkBy(matchingByPlace(pairs, xyz) ?? MATCHINGS[0], pairs, xyz);
}

function linkBy(matching: Matching, pairs: readonly Pair[], xyz: Float64Array): Link {
  const [masters, nodes, known] = [new IntList(), new IntList(), new NodePairs()];
  pairs.forEach(([master, shadow], pair) =>
    master.nodes.forEach((node, k, { length }) => {
      const image = shadow.nodes[matching(k, length, pair)];
      if (!known.add(node, image)) return;
      masters.push(node);
      nodes.push(image);
    })
  );
  return withRigidMotion({ nodes: nodes.toArray(), masters: masters.toArray() }, xyz);
}

/** For shadows that start at any corner: the motion is that of the faces' centres. */
function matchingByPlace(pairs: readonly Pair[], xyz: Float64Array): Matching | undefined {
  const centres = new Float64Array(6 * pairs.length);
  pairs.flat().forEach(({ nodes }, face) => {
    for (const node of nodes) {
      for (const axis of [0, 1, 2]) centres[3 * face + axis] += xyz[3 * node + axis] / nodes.length;
    }
  });
  const masters = Int32Array.from(pairs, (_, pair) => 2 * pair);
  const { transform: m } = withRigidMotion({ masters, nodes: masters.map((i) => i + 1) }, centres);
  return m && ((k, _, pair) => {
    const [master, shadow] = pairs[pair];
    const [x, y, z] = xyz.subarray(3 * master.nodes[k], 3 * master.nodes[k] + 3);
    const place = [0, 4, 8].map((at) => m[at] * x + m[at + 1] * y + m[at + 2] * z + m[at + 3]);
    const gaps = Array.from(
      shadow.nodes,
      (node) => Math.hypot(...place.map((value, axis) => value - xyz[3 * node + axis])),
    );
    return Math.max(0, gaps.indexOf(Math.min(...gaps)));
  });
}
