/** The conditions by which `tag` chooses faces. */

import { UsageError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import { blockFinder, cellNodes, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { areaVector, distance } from "../../mesh/geometry/measure.ts";
import { fillsSpace, invertedTest } from "../../mesh/geometry/orientation.ts";
import { gridsOf, indicesOf } from "../../mesh/grids.ts";
import { extent } from "../../mesh/ids.ts";
import type { Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import {
  AXES,
  type Direction,
  dot,
  type Plane,
  planeOf,
  unitVector,
  type Vector,
} from "../core/geometry_options.ts";

export const BLOCK_SIDES = ["imin", "imax", "jmin", "jmax", "kmin", "kmax"] as const;

/** A face, as `where` sees it. */
export interface Face {
  /** The mean of its corners. */
  readonly centre: [x: number, y: number, z: number];
  /** Of unit length, pointing out of the mesh. */
  readonly normal: [x: number, y: number, z: number];
  readonly corners: Int32Array;
  /** The cell that it is a side of; on a surface in space, the face itself. */
  readonly cell: number;
}

/** How `tag` chooses faces. */
export interface FaceConditions {
  /** Two opposite corners of a box that holds the whole face. */
  readonly box?: readonly Vector[];
  /** A plane that the face lies in. */
  readonly plane?: Plane;
  /** The direction of the outward normal, to within `angle`. */
  readonly normal?: Direction;
  /** In degrees. The default is 10. */
  readonly angle?: number;
  /** A side of the structured blocks. */
  readonly side?: "imin" | "imax" | "jmin" | "jmax" | "kmin" | "kmax";
  /** With `side`, only this block, counted from 1. */
  readonly block?: number;
  /** How far a corner may be off the plane or outside the box, as a fraction of an edge: 0.001. */
  readonly tolerance?: number;
  /** A test of one's own. */
  readonly where?: (face: Face) => boolean;
}

/** In place of a side's number, for a face that is a cell itself. */
export const WHOLE_CELL = -1;

const MOST_OF_DEPTH = 0.25;

type Condition = (face: Face) => boolean;

export function hasGeometry({ box, plane, normal, side, where }: FaceConditions): boolean {
  return (box ?? plane ?? normal ?? side ?? where) !== undefined;
}

/** Refuses conditions that no mesh could make sense of. */
export function checkConditions({ plane, normal, angle, side, block }: FaceConditions): void {
  if (plane) planeOf(plane);
  if (normal) unitVector(normal);
  else if (angle !== undefined) throw new UsageError('"angle" needs a "normal"');
  if (block !== undefined && !side) throw new UsageError('"block" needs a "side"');
}

/** Returns a test of a cell's side. */
export function faceTest(
  mesh: Mesh,
  options: FaceConditions,
): (cell: number, side: number) => boolean {
  checkConditions(options);
  const { box, plane, normal, angle = 10, side, block, tolerance = 1e-3, where } = options;
  const isWithin = slabTest(mesh, tolerance);
  const conditions = [
    side && onBlockSide(mesh, side, block),
    box && inBox(isWithin, box),
    plane && onPlane(isWithin, plane),
    normal && facing(normal, angle),
    where,
  ].filter((condition): condition is Condition => condition !== undefined);
  if (conditions.length === 0) return () => true;
  const faceOf = faceReader(mesh);
  return (cell, which) => {
    const face = faceOf(cell, which);
    return conditions.every((condition) => condition(face));
  };
}

function faceReader(mesh: Mesh): (cell: number, side: number) => Face {
  const { xyz } = mesh.nodes;
  const blockOf = blockFinder(mesh);
  const walkers = new Map(
    placedBlocks(mesh, topDimension(mesh)).map(({ block }) => [block, new SideWalker(block)]),
  );
  const isInverted = fillsSpace(mesh) ? invertedTest(mesh) : () => false;
  const area = new Float64Array(3);
  return (cell, side) => {
    const { block, start } = blockOf(cell);
    const walker = walkers.get(block) as SideWalker;
    const size = side === WHOLE_CELL
      ? walker.loadCell(cell - start)
      : walker.load(cell - start, side);
    const corners = walker.corners.slice(0, size);
    const [a, b] = [3 * corners[0], 3 * corners[1]];
    if (size === 2) area.set([xyz[b + 1] - xyz[a + 1], xyz[a] - xyz[b], 0]);
    else areaVector(xyz, corners, 0, size, area);
    const length = Math.sqrt(dot(area, area)) * (isInverted(cell) ? -1 : 1);
    const mean = (axis: number) => corners.reduce((sum, k) => sum + xyz[3 * k + axis], 0) / size;
    return {
      cell,
      corners,
      centre: [mean(0), mean(1), mean(2)],
      normal: [area[0] / length, area[1] / length, area[2] / length],
    };
  };
}

/** Whether every corner of a face is between two planes with one unit normal. */
type SlabTest = (face: Face, normal: readonly number[], low: number, high: number) => boolean;

/**
 * A corner may be out by a fraction of the face's longest edge, but never by much of its cell's depth:
 * all of a wall layer's cell is near the wall. A surface has no depth, and goes by its shortest
 * edge.
 */
function slabTest(mesh: Mesh, tolerance: number): SlabTest {
  const { xyz } = mesh.nodes;
  const blockOf = blockFinder(mesh);
  const hasDepth = fillsSpace(mesh);
  return ({ cell, corners }, normal, low, high) => {
    const span = (nodes: Int32Array) =>
      extent(Float64Array.from(nodes, (node) => dot(xyz.subarray(3 * node, 3 * node + 3), normal)));
    const [least, greatest] = span(corners);
    const beyond = Math.max(low - least, greatest - high);
    if (beyond <= 0) return true;
    const [shortest, longest] = extent(
      Array.from(corners, (node, k) => distance(xyz, node, corners[k + 1] ?? corners[0]) || NaN),
    );
    if (!(beyond <= tolerance * (hasDepth ? longest : shortest))) return false;
    const { block, start } = blockOf(cell);
    const [bottom, top] = span(cellNodes(block, cell - start));
    return !hasDepth || beyond <= MOST_OF_DEPTH * (top - bottom);
  };
}

/** A corner with no z leaves the box open along z. */
function inBox(isWithin: SlabTest, [a, b]: readonly Vector[]): Condition {
  const normals = AXES.slice(0, Math.min(a.length, b.length)).map(unitVector);
  return (face) =>
    normals.every((normal, i) =>
      isWithin(face, normal, Math.min(a[i], b[i]), Math.max(a[i], b[i]))
    );
}

function onPlane(isWithin: SlabTest, plane: Plane): Condition {
  const { normal, offset } = planeOf(plane);
  return (face) => isWithin(face, normal, offset, offset);
}

function facing(direction: Direction, degrees: number): Condition {
  const wanted = unitVector(direction);
  const least = Math.cos(degrees * Math.PI / 180) - 1e-12;
  return ({ normal }) => dot(normal, wanted) >= least;
}

function onBlockSide(mesh: Mesh, side: string, only: number | undefined): Condition {
  const grids = gridsOf(mesh);
  if (grids.length === 0) {
    throw new UsageError(
      '"side" needs structured blocks, and the mesh has none; tag before any step that joins them',
    );
  }
  if (only !== undefined && !(only - 1 in grids)) {
    throw new UsageError(
      `there is no block ${only}: the mesh has ${counted(grids.length, "block")}`,
    );
  }
  const chosen = new Map(
    (only === undefined ? grids : [grids[only - 1]]).map(({ start, grid }) => [start, grid]),
  );
  const blockOf = blockFinder(mesh);
  const axis = "ijk".indexOf(side[0]);
  return ({ cell, corners }) => {
    const grid = chosen.get(blockOf(cell).start);
    if (!grid || grid.size[axis] === 1) return false;
    const wanted = side.endsWith("min") ? 0 : grid.size[axis] - 1;
    return corners.every((node) => indicesOf(grid, node)[axis] === wanted);
  };
}
