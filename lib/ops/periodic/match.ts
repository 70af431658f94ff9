/** Finds the motion that takes the nodes and faces of one boundary onto those of another. */

import { MeshpipeError } from "../../io/errors.ts";
import { counted, pointText, roughly, withThousands } from "../../io/wording.ts";
import { blockFinder, cellNodes, gatherRows } from "../../mesh/blocks.ts";
import { inverse, movePoints, turned } from "../../mesh/geometry/affine.ts";
import { distance, isFlat, largestMagnitude } from "../../mesh/geometry/measure.ts";
import { PointTree } from "../../mesh/geometry/point_tree.ts";
import { dot, meanOf, pointAt } from "../../mesh/geometry/vectors.ts";
import { listMembers, lowerBound } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { precisionOf } from "../connect/precision.ts";
import { guessMotions } from "./guesses.ts";
import { describeMotion, mapOf, type Motion, type Pairs, refined, rounded } from "./motion.ts";
import type { Patch } from "./patch.ts";

/** The nodes by which a guess is judged, and the guesses that are then tried on all nodes. */
const SAMPLE = 32, MOST_TRIES = 6;

/** For each of some points, the nearest node of a patch and the distance to it. */
interface Landing {
  readonly nearest: Int32Array;
  readonly misses: Float64Array;
}

export interface Match extends Landing {
  readonly motion: Motion;
}

/** Throws with the size and the place of the mismatch if there is no such motion. */
export function matchPatches(mesh: Mesh, a: Patch, b: Patch, tolerance: number): Match {
  const magnitude = Math.max(largestMagnitude(a.xyz), largestMagnitude(b.xyz));
  const noise = 1e-14 * magnitude;
  const rounding = 4 * precisionOf(mesh) * magnitude + noise;
  // Coordinates that only look rounded must not excuse a miss by much of a cell.
  const reachOf = (edge: number) => Math.max(tolerance * edge, Math.min(rounding, 0.1 * edge));
  const strays = (patch: Patch, { misses }: Landing): Int32Array =>
    listMembers({ start: 0, end: misses.length })
      .filter((node) => !(misses[node] <= reachOf(patch.shortestEdges[node])));

  const onB = lander(b.xyz);
  const tried = (motion: Motion): Match => ({ motion, ...onB(movePoints(a.xyz, mapOf(motion))) });
  const improved = (guess: Motion): Match => {
    let match = tried(guess);
    for (let round = 0; round < 3 && quantile(match.misses, 0.5) > noise; round++) {
      const next = tried(refined(match.motion, closePairs(a, b, match, noise)));
      const isBetter = quantile(next.misses, 0.5) < quantile(match.misses, 0.5) / 2;
      if (isBetter || strays(a, next).length === 0) match = next;
      if (!isBetter) break;
    }
    const isWhole = strays(a, match).length === 0;
    const round = tried(
      rounded(match.motion, closePairs(a, b, match, isWhole ? Infinity : noise), noise),
    );
    return strays(a, round).length <= strays(a, match).length ? round : match;
  };

  let best: Match | undefined;
  const guesses = guessMotions(a, b, isFlat(mesh.nodes.xyz));
  for (const guess of likeliest(guesses, a, onB, reachOf(quantile(a.shortestEdges, 0.5)))) {
    const match = improved(guess);
    if (!best || strays(a, match).length < strays(a, best).length) best = match;
    if (strays(a, best).length === 0) break;
  }
  const match = untangled(a, b, best ?? tried(guesses[0]));
  const refuse = (reason: string): never => {
    throw new MeshpipeError(
      `${a.label} and ${b.label} do not match: under the best fit, ` +
        `${describeMotion(match.motion)}, ${reason}`,
    );
  };
  const requireLanding = (from: Patch, to: Patch, landing: Landing): void => {
    const far = strays(from, landing);
    if (far.length > 0) refuse(describeMisses(from, to, landing, far));
  };
  requireLanding(a, b, match);
  if (new Set(match.nearest).size < b.nodes.length) {
    requireLanding(b, a, lander(a.xyz)(movePoints(b.xyz, inverse(mapOf(match.motion)))));
  }
  const fault = faultOfFaces(mesh, a, b, match);
  return fault ? refuse(fault) : match;
}

/** Where several nodes lie at one place, as along a baffle, their faces say which is whose. */
function untangled(a: Patch, b: Patch, match: Match): Match {
  const claims = new Int32Array(b.nodes.length);
  for (const node of match.nearest) claims[node]++;
  if (claims.every((count) => count < 2)) return match;
  const byFaces = lander(b.insides)(movePoints(a.insides, mapOf(match.motion))).nearest;
  const nearest = match.nearest.map((node, i) =>
    claims[node] > 1 && distance(b.xyz, node, byFaces[i]) <= 1e-3 * b.shortestEdges[node]
      ? byFaces[i]
      : node
  );
  return { ...match, nearest };
}

/** Returns a function that finds the nearest of these points to each of some others. */
function lander(own: Float64Array): (points: Float64Array) => Landing {
  // The tree is asked about a point of its own array, so the array has one to spare.
  const spare = own.length / 3, xyz = new Float64Array(own.length + 3);
  xyz.set(own);
  const tree = new PointTree(xyz, listMembers({ start: 0, end: spare }), () => Infinity);
  return (points) => {
    const nearest = new Int32Array(points.length / 3), misses = new Float64Array(nearest.length);
    for (let i = 0; i < nearest.length; i++) {
      for (let axis = 0; axis < 3; axis++) xyz[3 * spare + axis] = points[3 * i + axis];
      nearest[i] = Math.max(0, tree.nearest(spare, Infinity));
      misses[i] = distance(xyz, spare, nearest[i]);
    }
    return { nearest, misses };
  };
}

function quantile(values: Float64Array, share: number): number {
  return values.toSorted()[Math.floor(share * (values.length - 1))];
}

/** The guesses that fit most of a sample about as well as the best does, in their order. */
function likeliest(
  guesses: readonly Motion[],
  { xyz, nodes: { length } }: Patch,
  land: (points: Float64Array) => Landing,
  reach: number,
): Motion[] {
  const picks = Int32Array.from(
    { length: Math.min(SAMPLE, length) },
    (_, i) => length <= SAMPLE ? i : i * 0.6180339887 % 1 * length,
  );
  const sample = gatherRows(xyz, 3, picks);
  const scores = guesses.map((one) => quantile(land(movePoints(sample, mapOf(one))).misses, 0.75));
  const limit = 2 * Math.min(...scores) + reach;
  return guesses.filter((_, i) => scores[i] <= limit).slice(0, MOST_TRIES);
}

/** Leaves out the pairs that miss by far more than most, so that a stray node bends no fit. */
function closePairs(a: Patch, b: Patch, { nearest, misses }: Landing, slack: number): Pairs {
  const limit = 3 * quantile(misses, 0.5) + slack;
  const close = listMembers({ start: 0, end: misses.length }).filter((i) => misses[i] <= limit);
  return {
    from: gatherRows(a.xyz, 3, close),
    to: gatherRows(b.xyz, 3, gatherRows(nearest, 1, close)),
  };
}

function describeMisses(from: Patch, to: Patch, landing: Landing, strays: Int32Array): string {
  const { nearest, misses } = landing;
  const worst = strays.reduce((one, other) => misses[other] > misses[one] ? other : one);
  const share = strays.reduce((most, i) => Math.max(most, misses[i] / from.shortestEdges[i]), 0);
  const advice = from.nodes.length !== to.nodes.length
    ? `; ${to.label} has ${counted(to.nodes.length, "node")}, so mesh the two alike`
    : share < 0.2
    ? `; a "tolerance" of ${roughly(1.1 * share, 2)} would move the nodes into place`
    : "";
  return `${to.label} has no partner for ${withThousands(strays.length)} of the ` +
    `${counted(from.nodes.length, "node")} of ${from.label}. The worst, at ` +
    `${pointText(pointAt(from.xyz, worst))}, lands ${roughly(misses[worst], 3)} from the ` +
    `nearest, at ${pointText(pointAt(to.xyz, nearest[worst]))}${advice}`;
}

/** Nodes may match where faces do not, as when the diagonals of two grids cross. */
function faultOfFaces(mesh: Mesh, a: Patch, b: Patch, match: Match): string | undefined {
  if (a.nodes.length !== b.nodes.length || a.cells.length !== b.cells.length) {
    const [first, second] = [a, b].map(({ label, nodes, cells }) =>
      `${label} has ${counted(cells.length, "face")} on ${counted(nodes.length, "node")}`
    );
    return `the nodes meet, but ${first}, and ${second}`;
  }
  const blockOf = blockFinder(mesh), map = mapOf(match.motion);
  const nodesOf = (cell: number) => cellNodes(blockOf(cell).block, cell - blockOf(cell).start);
  const [table, faceOf] = [new FaceTable(), new Int32Array(b.cells.length)];
  b.cells.forEach((cell, face) => faceOf[table.add(nodesOf(cell), nodesOf(cell).length)] = face);
  const [unmatched, sameWay]: number[][] = [[], []];
  a.cells.forEach((cell, face) => {
    const image = nodesOf(cell).map((node) => b.nodes[match.nearest[lowerBound(a.nodes, node)]]);
    const found = table.find(image, image.length);
    const normal = turned(map, pointAt(a.faceNormals, face));
    if (found < 0) unmatched.push(cell);
    else if (dot(normal, pointAt(b.faceNormals, faceOf[found])) > 0) sameWay.push(cell);
  });
  const [faulty, what] = unmatched.length > 0
    ? [unmatched, "has no face for"]
    : [sameWay, "has the mesh on the same side as"];
  if (faulty.length === 0) return undefined;
  return `the nodes meet, but ${b.label} ${what} ${counted(faulty.length, "face")} of ` +
    `${a.label}, the first at ${pointText(meanOf(mesh.nodes.xyz, nodesOf(faulty[0])))}`;
}
