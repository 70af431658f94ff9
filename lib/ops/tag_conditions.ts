/** The conditions by which `tag` chooses faces. */

import { UsageError } from "../io/errors.ts";
import { counted } from "../io/wording.ts";
import { blockFinder, placedBlocks, topDimension } from "../mesh/blocks.ts";
import { gridsOf, indicesOf } from "../mesh/grids.ts";
import { areaVector, distance } from "../mesh/measure.ts";
import type { Mesh } from "../mesh/model.ts";
import { fillsSpace, invertedTest } from "../mesh/orientation.ts";
import { SideWalker } from "../mesh/sides.ts";
import {
  type Direction,
  dot,
  type Plane,
  planeOf,
  unitVector,
  type Vector,
} from "./geometry_options.ts";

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
  /** How far a corner may be off the plane or outside the box, as a share of an edge: 0.001. */
  readonly tolerance?: number;
  /** A test of one's own. */
  readonly where?: (face: Face) => boolean;
}

/** In place of a side's number, for a face that is a cell itself. */
export const WHOLE_CELL = -1;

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
  const { xyz } = mesh.nodes;
  const conditions = [
    side && onBlockSide(mesh, side, block),
    box && inBox(xyz, box, tolerance),
    plane && onPlane(xyz, plane, tolerance),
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

function edgeLengths(xyz: Float64Array, corners: Int32Array): number[] {
  return Array.from(corners, (node, k) => distance(xyz, node, corners[(k + 1) % corners.length]));
}

/** A corner with no z leaves the box open along z. */
function inBox(xyz: Float64Array, [a, b]: readonly Vector[], tolerance: number): Condition {
  const axes = [0, 1, 2].slice(0, Math.min(a.length, b.length));
  const [low, high] = [Math.min, Math.max].map((end) => axes.map((i) => end(a[i], b[i])));
  return ({ corners }) => {
    const shortest = edgeLengths(xyz, corners)
      .reduce((least, length) => Math.min(least, length || Infinity), Infinity);
    const slack = tolerance * shortest;
    return corners.every((node) =>
      axes.every((i) => xyz[3 * node + i] >= low[i] - slack && xyz[3 * node + i] <= high[i] + slack)
    );
  };
}

/** A wall layer's face may be near the plane and yet stand square to it, so the normal counts too. */
function onPlane(xyz: Float64Array, plane: Plane, tolerance: number): Condition {
  const { normal, offset } = planeOf(plane);
  return (face) => {
    if (!(Math.abs(dot(face.normal, normal)) > Math.SQRT1_2)) return false;
    const slack = tolerance * edgeLengths(xyz, face.corners).reduce((a, b) => Math.max(a, b));
    return face.corners.every((node) =>
      Math.abs(dot(xyz.subarray(3 * node, 3 * node + 3), normal) - offset) <= slack
    );
  };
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
