/** Proves in one pass what is sound about a mesh, so that only the rest has to be searched. */

import { cellsOfDimension, placedBlocks, topDimension } from "../../../mesh/blocks.ts";
import { type BadShapes, findBadShapes, hasBadShapes } from "../../../mesh/geometry/cell_shapes.ts";
import { isFlat, largestMagnitude } from "../../../mesh/geometry/measure.ts";
import { findWindings } from "../../../mesh/geometry/windings.ts";
import { markedCells } from "../../../mesh/marked_cells.ts";
import { indicesWhere, sizeOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import {
  directionIfClosed,
  sidesChecksum,
  solidsChecksum,
} from "../../../mesh/topology/closed_boundary.ts";
import { findRepeats } from "../../../mesh/topology/repeated_cells.ts";
import { edgesRunOnce } from "../../../mesh/topology/shared_sides.ts";
import type { FitContext } from "../../holds.ts";
import { ownersOf, unlistedSidesOf } from "../known_sides.ts";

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
  /** None is repeated, no side has three, and neighbours are wound alike. False if unproven. */
  readonly conforms: boolean;
  /** The way that all faces point, if they are exactly the boundary of the solids. */
  readonly direction?: "inward" | "outward";
}

/** Kept for one run of `fit` only, since a script may move its nodes in place between two. */
const surveys = new WeakMap<FitContext, Survey>();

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
  const conforms = known?.conforms ??
    (top < 3
      ? lowerCellsConform(mesh, geometry)
      : haveOneSign(mesh, geometry) && (!!direction || sidesCancel(mesh, checksum)));
  const survey = { ...geometry, mesh, top, checksum, conforms, direction };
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

/** A cell and its mirrored copy cancel in a checksum, which so proves nothing where signs differ. */
function haveOneSign(mesh: Mesh, { shapes: { inverted, degenerate } }: Geometry): boolean {
  return degenerate.length === 0 &&
    [0, sizeOf(cellsOfDimension(mesh, 3))].includes(inverted.length);
}

function lowerCellsConform(mesh: Mesh, { fillsSpace, isPositive }: Geometry): boolean {
  // Two faces back to back run along each edge once too, but one of them is clockwise.
  return edgesRunOnce(mesh) &&
    ((fillsSpace && isPositive) || findRepeats(mesh, topDimension(mesh)).cells.length === 0);
}

/** Whether the sides that only one solid has, listed or not, enclose what the solids fill. */
function sidesCancel(mesh: Mesh, filled: number): boolean {
  const { owner, side, neighbour, first } = ownersOf(mesh);
  const isOuter = (_: number, entry: number): boolean =>
    owner[entry] >= 0 && neighbour[entry] < 0 && first[entry] === entry;
  const listed = sidesChecksum(mesh, { cells: owner.filter(isOuter), sides: side.filter(isOuter) });
  return listed === filled ||
    ((listed + sidesChecksum(mesh, unlistedSidesOf(mesh))) | 0) === filled;
}
