/** The normals and distances at a patch, as the finite volume method defines them. */

import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import { blockFinder } from "../../mesh/blocks.ts";
import { areaVector } from "../../mesh/geometry/measure.ts";
import { cross, dot, meanOf, minus, norm, pointAt, unit } from "../../mesh/geometry/vectors.ts";
import type { Mesh } from "../../mesh/model.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";

export function faceNodes({ offsets, nodes }: FaceList, face: number): Int32Array {
  return nodes.subarray(offsets[face], offsets[face + 1]);
}

/** Three numbers a face, of length 1. */
export function faceNormals({ offsets, nodes }: FaceList, xyz: Float64Array): Float64Array {
  const normals = new Float64Array(3 * (offsets.length - 1));
  const area = new Float64Array(3);
  for (let face = 0; face + 1 < offsets.length; face++) {
    areaVector(xyz, nodes, offsets[face], offsets[face + 1] - offsets[face], area);
    const size = Math.hypot(area[0], area[1], area[2]) || 1;
    for (let axis = 0; axis < 3; axis++) normals[3 * face + axis] = area[axis] / size;
  }
  return normals;
}

function weightedMean(points: readonly number[][], weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total === 0) return weightedMean(points, weights.map(() => 1));
  return [0, 1, 2].map((axis) =>
    points.reduce((sum, point, i) => sum + point[axis] * weights[i], 0) / total
  );
}

/** Of the triangles about the mean of its corners. */
function faceCentroid(corners: Int32Array, xyz: Float64Array): number[] {
  const middle = meanOf(xyz, corners);
  const spokes = Array.from(corners, (node) => minus(pointAt(xyz, node), middle));
  const next = (k: number) => spokes[(k + 1) % spokes.length];
  return weightedMean(
    spokes.map((spoke, k) => middle.map((at, axis) => at + (spoke[axis] + next(k)[axis]) / 3)),
    spokes.map((spoke, k) => norm(cross(spoke, next(k)))),
  );
}

/** Of the pyramids about the mean of its faces' centroids. */
function cellCentroid(walker: SideWalker, index: number, xyz: Float64Array): number[] {
  const sides = Array.from({ length: walker.count(index) }, (_, side) => {
    const size = walker.load(index, side);
    const corners = walker.corners.subarray(0, size);
    const area = [...areaVector(xyz, corners, 0, size, new Float64Array(3))];
    return { centre: faceCentroid(corners, xyz), area };
  });
  const apex = weightedMean(sides.map(({ centre }) => centre), sides.map(() => 1));
  return weightedMean(
    sides.map(({ centre }) => centre.map((at, axis) => 0.75 * at + 0.25 * apex[axis])),
    sides.map(({ centre, area }) => dot(area, minus(centre, apex))),
  );
}

/** From the centroid of the solid behind each face to that face, along its normal. */
export function normalDistances(
  mesh: Mesh,
  faces: FaceList,
  solids: Int32Array,
  xyz: Float64Array,
): Float64Array {
  const blockOf = blockFinder(mesh);
  const walkers = new Map(mesh.blocks.map((block) => [block, new SideWalker(block)]));
  const normals = faceNormals(faces, xyz);
  return Float64Array.from(solids, (solid, face) => {
    const { block, start } = blockOf(solid);
    const centre = cellCentroid(walkers.get(block) as SideWalker, solid - start, xyz);
    return dot(pointAt(normals, face), minus(faceCentroid(faceNodes(faces, face), xyz), centre));
  });
}

/** The rotation from the coordinate plane in the middle of a wedge to one of its sides. */
export function wedgeRotation(normals: Float64Array): number[] {
  const sum = [0, 0, 0];
  normals.forEach((value, at) => sum[at % 3] += value);
  const side = unit(sum);
  const middle = unit(side.map((value) => Math.sign(value) * Math.max(Math.abs(value) - 0.5, 0)));
  const [cosine, axis] = [dot(middle, side), cross(middle, side)];
  return Array.from({ length: 9 }, (_, at) => {
    const [i, j] = [Math.floor(at / 3), at % 3];
    return cosine * +(i === j) + axis[i] * axis[j] / (1 + cosine) +
      side[i] * middle[j] - middle[i] * side[j];
  });
}
