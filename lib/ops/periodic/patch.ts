/** One of the two boundaries of a periodic pair, with the geometry that finding the motion needs. */

import { MeshpipeError } from "../../io/errors.ts";
import { counted } from "../../io/wording.ts";
import {
  blockFinder,
  cellNodes,
  gatherCells,
  gatherRows,
  nodeCount,
  placedBlocks,
  topDimension,
  usedNodes,
} from "../../mesh/blocks.ts";
import { areaVector, firstNotFinite } from "../../mesh/geometry/measure.ts";
import { shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import { invertedTest } from "../../mesh/geometry/orientation.ts";
import {
  cross,
  meanOf,
  minus,
  norm,
  plus,
  pointAt,
  times,
  type Triple,
} from "../../mesh/geometry/vectors.ts";
import { clipMembers, indicesWhere, listMembers, lowerBound } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import type { FaceOwners } from "../../mesh/topology/face_owners.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";

export interface Patch {
  readonly label: string;
  readonly cells: Int32Array;
  /** Ascending, with those between the corners of curved faces. */
  readonly nodes: Int32Array;
  /** Of `nodes`, in their order. */
  readonly xyz: Float64Array;
  readonly shortestEdges: Float64Array;
  /** The sum of the outward normals of the faces around each of `nodes`. */
  readonly nodeNormals: Float64Array;
  /** For each of `nodes` a point within its faces, which tells apart the two sides of a baffle. */
  readonly insides: Float64Array;
  /** Three numbers a face: outward, and as long as the face is large. */
  readonly faceNormals: Float64Array;
  readonly centre: Triple;
  /** The mean outward normal, which is shorter than 1 where the boundary is not plane. */
  readonly normal: Triple;
}

export function patchOf(mesh: Mesh, label: string, members: Members, owners: FaceOwners): Patch {
  const { xyz: all } = mesh.nodes;
  const cells = listMembers(members);
  const blocks = placedBlocks(mesh).map((placed) => {
    const own = listMembers(clipMembers(members, placed));
    return gatherCells(placed.block, own.map((cell) => cell - placed.start));
  }).filter(({ count }) => count > 0);
  const used = usedNodes(blocks, nodeCount(mesh)), nodes = indicesWhere(used, 1);
  const xyz = gatherRows(all, 3, nodes);
  if (firstNotFinite(xyz) >= 0) throw new MeshpipeError(`${label} has a node that is not finite`);

  const entries = cells.map((cell) => lowerBound(owners.faces, cell));
  const inner = entries.filter((at) => owners.owner[at] < 0 || owners.neighbour[at] >= 0).length;
  if (inner > 0) {
    throw new MeshpipeError(`${label} has ${counted(inner, "face")} off the outside of the mesh`);
  }
  const normalOf = normalFinder(mesh, owners);
  const nodeNormals = new Float64Array(xyz.length);
  const [insides, faceCounts] = [new Float64Array(xyz.length), new Int32Array(nodes.length)];
  const faceNormals = new Float64Array(3 * cells.length);
  let [moment, sum, area, face] = [[0, 0, 0], [0, 0, 0], 0, 0];
  for (const block of blocks) {
    const walker = new SideWalker(block);
    for (let index = 0; index < block.count; index++, face++) {
      const size = walker.loadCell(index), corners = walker.corners.subarray(0, size);
      const normal = normalOf(corners, entries[face]);
      faceNormals.set(normal, 3 * face);
      const centre = meanOf(all, corners);
      for (const node of cellNodes(block, index)) {
        const at = lowerBound(nodes, node);
        faceCounts[at]++;
        for (let axis = 0; axis < 3; axis++) {
          nodeNormals[3 * at + axis] += normal[axis];
          insides[3 * at + axis] += centre[axis];
        }
      }
      moment = plus(moment, times(centre, norm(normal)));
      sum = plus(sum, normal);
      area += norm(normal);
    }
  }
  if (!(area > 0)) throw new MeshpipeError(`${label} has no faces of any size`);
  return {
    ...{ label, cells, nodes, xyz, nodeNormals, faceNormals },
    shortestEdges: gatherRows(shortestEdges({ ...mesh, blocks }, used), 1, nodes),
    insides: insides.map((sum, at) => (sum / faceCounts[at / 3 | 0] + xyz[at]) / 2),
    centre: times(moment, 1 / area),
    normal: times(sum, 1 / area),
  };
}

/** Files point their faces either way, so the cell behind each says where the outside is. */
function normalFinder(
  mesh: Mesh,
  { owner, outward }: FaceOwners,
): (corners: Int32Array, entry: number) => Triple {
  const { xyz } = mesh.nodes;
  if (topDimension(mesh) === 3) {
    const [isInverted, normal] = [invertedTest(mesh), new Float64Array(3)];
    return (corners, entry) => {
      areaVector(xyz, corners, 0, corners.length, normal);
      return times(pointAt(normal, 0), outward[entry] === +isInverted(owner[entry]) ? -1 : 1);
    };
  }
  const blockOf = blockFinder(mesh);
  return ([from, to], entry) => {
    const { block, start } = blockOf(owner[entry]);
    const edge = minus(pointAt(xyz, to), pointAt(xyz, from));
    const out = minus(pointAt(xyz, from), meanOf(xyz, cellNodes(block, owner[entry] - start)));
    const across = cross(cross(edge, out), edge);
    return times(across, norm(edge) / (norm(across) || 1));
  };
}
