/** Proves in one pass what is sound about a mesh, so that only the rest has to be searched. */

import { placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import { type BadShapes, findBadShapes, hasBadShapes } from "../../../mesh/geometry/cell_shapes.ts";
import { isFlat, largestMagnitude } from "../../../mesh/geometry/measure.ts";
import { findWindings } from "../../../mesh/geometry/windings.ts";
import { markedCells } from "../../../mesh/marked_cells.ts";
import { indicesWhere } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { directionIfClosed, solidsChecksum } from "../../../mesh/topology/closed_boundary.ts";
import type { FitContext } from "../../holds.ts";

interface Geometry {
  /** The largest magnitude of any coordinate. */
  readonly scale: number;
  /** The cells are solids, or faces in the plane z = 0, so they can be inverted. */
  readonly fillsSpace: boolean;
  readonly shapes: BadShapes;
  /** Each has a size, and each is positive or anticlockwise where that has a meaning. */
  readonly isPositive: boolean;
}

/** What is known of the cells of the highest dimension. */
export interface Survey extends Geometry {
  readonly mesh: Mesh;
  readonly top: number;
  readonly checksum: number;
  /** The first survey of the same cells, if this is a later one. */
  readonly first?: Survey;
  /** The way that all faces point, if they are exactly the boundary of the solids. */
  readonly direction?: "inward" | "outward";
}

/** Kept for one run of `fit` only, since a script may move its nodes in place between two. */
const surveys = new WeakMap<FitContext, Survey>();

/**
 * The runs of `fit` whose mesh may have had bad shapes even after mending: some were left, or it was
 * exempt. In any other run, a bad shape at the end is the conversion's doing.
 */
export const wasMisshapen: WeakSet<FitContext> = new WeakSet();

/** Ghosts are copies of cells, and repeat them rightly. */
export function passedOver(mesh: Mesh): Uint8Array {
  return markedCells(mesh, ["ghost", "blanked"]);
}

/** Stacked elements add stiffness, and a shell's normal directs its pressure and its offset. */
export function keepsStructure({ isStructure }: Mesh, { holds }: FitContext): boolean {
  return Boolean(isStructure && holds.sound?.structural);
}

function haveSameCells(a: Mesh, b: Mesh, dimension: number): boolean {
  const [mine, theirs] = [a, b].map((mesh) => placedBlocks(mesh, dimension));
  return mine.length === theirs.length &&
    mine.every(({ block }, i) => block.nodes === theirs[i].block.nodes);
}

/**
 * Works out only what may have changed since the last survey. With `anyDirection`, a boundary that
 * was closed is taken to be closed still, though a step may have flipped it.
 */
export function surveyOf(mesh: Mesh, context: FitContext, anyDirection = false): Survey {
  const top = topDimension(mesh);
  const last = surveys.get(context);
  if (last?.mesh === mesh) return last;
  const known = last?.top === top && haveSameCells(mesh, last.mesh, top) ? last : undefined;
  // Bad cells are known by their numbers, which any step may change.
  const geometry = known?.isPositive && known.mesh.nodes.xyz === mesh.nodes.xyz
    ? known
    : surveyGeometry(mesh, top, context);
  const checksum = known?.checksum ?? (top === 3 ? solidsChecksum(mesh) : 0);
  const isKnown = known && (anyDirection && known.direction || haveSameCells(mesh, known.mesh, 2));
  const direction = isKnown || top < 3 ? known?.direction : directionIfClosed(mesh, checksum);
  const survey = { ...geometry, mesh, top, checksum, direction, first: known?.first ?? known };
  surveys.set(context, survey);
  return survey;
}

/**
 * A flat surface in space may face either way. So may a 2D mesh with extras that flipping its cells
 * would make stale: clockwise cells are the lesser harm.
 */
export function mayRunClockwise(mesh: Mesh, { format, holds }: FitContext): boolean {
  return mesh.dimension === 3 || (!holds.sound?.extrasNameNodesOnly &&
    mesh.extras.some((extra) =>
      extra.format === format && extra.indexed && !extra.stale && !extra.incidental
    ));
}

function surveyGeometry(mesh: Mesh, top: number, context: FitContext): Geometry {
  const scale = largestMagnitude(mesh.nodes.xyz);
  const hasShells = mesh.dimension === 3 && keepsStructure(mesh, context);
  const inPlane = top === 2 && !hasShells && isFlat(mesh.nodes.xyz);
  let shapes = findBadShapes(mesh, top, { scale, inPlane });
  const isPositive = !hasBadShapes(shapes);
  if (inPlane && shapes.inverted.length > 0 && mayRunClockwise(mesh, context)) {
    const { against } = findWindings(mesh, passedOver(mesh));
    for (const cell of shapes.degenerate) against[cell] = 0;
    shapes = { ...shapes, inverted: indicesWhere(against, 1) };
  }
  return { scale, fillsSpace: top === 3 || inPlane, shapes, isPositive };
}
