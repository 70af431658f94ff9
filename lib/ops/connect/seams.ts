/** Finds the boundary nodes that lie together but for rounding, for `connect` and `weld`. */

import { counted } from "../../io/wording.ts";
import { nodeCount, topDimension, usedNodes } from "../../mesh/blocks.ts";
import { dimensionOf } from "../../mesh/cell_types.ts";
import { distance } from "../../mesh/geometry/measure.ts";
import { findCandidates } from "../../mesh/geometry/near_candidates.ts";
import { magnitudeOf, NearNodes, shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { indicesWhere } from "../../mesh/members.ts";
import type { CellBlock, Mesh } from "../../mesh/model.ts";
import { findOuterSides, sidesAsCells } from "../../mesh/topology/outer_sides.ts";
import { DisjointSets } from "../../mesh/util/disjoint_sets.ts";
import { closeCracks, type Gap, SAFE_FRACTION } from "./cracks.ts";
import { findOpenFaces } from "./open_faces.ts";
import { agreeWithin, MOST_ERRORS, precisionOf } from "./precision.ts";
import { DEFAULT_TOLERANCE } from "./reach.ts";

/** Cracks of this fraction of the coordinates are looked for, however precise the file seems. */
const NARROW_CRACK = 2e-6;

export interface SeamOptions {
  /** Where this is given it is the only limit, and the file's precision does not widen it. */
  readonly tolerance?: number;
  /** For `connect`, which also joins inner nodes: 1 for each node that may be in no solid. */
  readonly loose?: Uint8Array;
  /** The outer sides that no face lies on, where they are known already. */
  readonly outerSides?: readonly CellBlock[];
  /** Whether there may be a seam between two cells. By default there may. */
  readonly mayJoin?: (cell: number, other: number) => boolean;
}

export interface Seams {
  /** For each node, the first at its place. Absent if no node is near another. */
  readonly places?: Int32Array;
  /** Where a seam that is joined in part stays open. */
  readonly gaps: readonly Gap[];
}

export function findSeams(mesh: Mesh, options: SeamOptions): Seams {
  const { tolerance = DEFAULT_TOLERANCE, loose, mayJoin = () => true } = options;
  const { xyz } = mesh.nodes;
  const top = topDimension(mesh);
  if (top === 0 && loose) return { gaps: [] };
  const skin = top === 0 ? mesh.blocks : [
    ...mesh.blocks.filter(({ type }) => dimensionOf(type) < top),
    ...options.outerSides ?? sidesAsCells(mesh, findOuterSides(mesh, top, "unlisted")).blocks,
  ];
  const precision = options.tolerance === undefined ? precisionOf(mesh) : 0;
  const radius = {
    ofEdge: tolerance,
    ofMagnitude: Math.max(MOST_ERRORS * precision, NARROW_CRACK),
  };
  // The ends of lines have no edges, so the lines themselves are screened.
  const candidates = findCandidates(xyz, top === 1 ? mesh.blocks : skin, radius, loose);
  if (!candidates) return { gaps: [] };
  if (top === 1 && !loose) {
    usedNodes(skin, candidates.length).forEach((isEnd, node) => candidates[node] &= isEnd);
  }

  const places = new DisjointSets(nodeCount(mesh));
  const [nodes, shortest] = [indicesWhere(candidates, 1), shortestEdges(mesh, candidates)];
  const near = new NearNodes(xyz, nodes, shortest);
  near.join(places, (_, edge) => tolerance * edge);

  const agree = (a: number, b: number): boolean => agreeWithin(precision, xyz, a, b);
  const rounding = (node: number): number => MOST_ERRORS * precision * magnitudeOf(xyz, node);
  if (nodes.some((node) => rounding(node) > tolerance * shortest[node])) {
    // In a wall layer, rounding is more than the tolerance.
    near.join(
      places,
      (node, edge) => Math.min(rounding(node), SAFE_FRACTION * edge),
      (a, b) =>
        agree(a, b) && distance(xyz, a, b) <= SAFE_FRACTION * Math.min(shortest[a], shortest[b]),
    );
  }
  const open = top > 1 && findOpenFaces(mesh, skin, candidates, places.roots());
  const gaps = open
    ? closeCracks(mesh, open, places, { tolerance, candidates, agree, mayJoin })
    : [];
  return { places: places.roots(), gaps };
}

/** Undefined where there is no gap. */
export function describeOpenSeams(
  { nodes: { xyz } }: Mesh,
  gaps: readonly Gap[],
  advice: string,
): string | undefined {
  if (gaps.length === 0) return undefined;
  const [{ node, width }] = gaps;
  const place = Array.from(xyz.subarray(3 * node, 3 * node + 3), (value) => +value.toPrecision(6));
  return `a seam is joined only in part, and opens at ${counted(gaps.length, "face")}: ` +
    `at (${place.join(", ")}) its sides are ${width.toExponential(1)} apart, too far for the ` +
    `cells there, and stay boundaries; if the cells are thicker than that, ${advice}`;
}
