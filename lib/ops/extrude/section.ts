/** Gets the surface or the lines ready to be swept, and refuses those that would make no cells. */

import { MeshpipeError } from "../../io/errors.ts";
import { counted, pointText } from "../../io/wording.ts";
import { isFixed, nodeCount, placedBlocks, topDimension } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { areaVector, largestMagnitude } from "../../mesh/geometry/measure.ts";
import { shortestEdges } from "../../mesh/geometry/near_nodes.ts";
import {
  cross,
  dot,
  meanOf,
  minus,
  norm,
  pointAt,
  type Triple,
} from "../../mesh/geometry/vectors.ts";
import { toMembers } from "../../mesh/members.ts";
import type { Mesh } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";
import { IntList } from "../../mesh/util/int_list.ts";
import { flipCells } from "../core/flip_cells.ts";
import type { Reporter } from "../core/reporter.ts";
import { linearize } from "../linearize.ts";
import type { Sweep } from "./sweep.ts";

/** A node is on the axis within both of these: of the edges around it, and of the coordinates. */
const OF_EDGE = 1e-3, OF_COORDINATES = 1e-5;

/** The sine of the least angle between a cell and its path. */
const GRAZING = 1e-6;

/** The order of the cells, and whether they have nodes inside their faces. */
export interface Order {
  readonly order: number;
  readonly complete: boolean;
}

/** Layers share their nodes, so cells of several orders are made straight. */
export function withOneOrder(mesh: Mesh, reporter: Reporter): Order & { mesh: Mesh } {
  const infos = placedBlocks(mesh)
    .map(({ block }) => cellInfo(isFixed(block) ? block.type : "quad4"))
    .filter(({ dimension }) => dimension > 0);
  const { order } = infos[0], complete = infos.every((info) => info.complete);
  // Beside cells with nodes on their edges only, a node inside a face would have no place.
  const suits = ({ shape, nodeCount, edges }: typeof infos[number]): boolean =>
    complete || shape === "line" || nodeCount === edges.length * order;
  if (infos.every((info) => info.order === order && suits(info))) return { mesh, order, complete };
  const linear = linearize(mesh), count = nodeCount(mesh) - nodeCount(linear);
  const message = "no solids of one order match these cells, so they were made straight, " +
    `and ${counted(count, "node")} went`;
  reporter.lose("cells.order", count, message);
  return { mesh: linear, order: 1, complete: true };
}

/** One byte a node: 1 on the axis. Throws if the mesh lies on both sides of it. */
export function nodesOnAxis(mesh: Mesh, { radial }: Sweep): Uint8Array {
  const onAxis = new Uint8Array(nodeCount(mesh));
  if (!radial) return onAxis;
  const { xyz } = mesh.nodes;
  const edges = shortestEdges(mesh, new Uint8Array(onAxis.length).fill(1));
  const reach = OF_COORDINATES * largestMagnitude(xyz);
  let farthest: Triple = [0, 0, 0];
  for (let node = 0; node < onAxis.length; node++) {
    const arm = radial(pointAt(xyz, node));
    onAxis[node] = +(norm(arm) <= Math.min(reach, OF_EDGE * edges[node]));
    if (edges[node] < Infinity && norm(arm) > norm(farthest)) farthest = arm;
  }
  const across = onAxis.findIndex((isOn, node) => {
    if (isOn || edges[node] === Infinity) return false;
    const arm = radial(pointAt(xyz, node));
    return dot(arm, farthest) < -(1 - GRAZING) * norm(arm) * norm(farthest);
  });
  if (across < 0) return onAxis;
  throw new MeshpipeError(
    `the mesh lies on both sides of the axis, as at ${pointText(pointAt(xyz, across))}; ` +
      "keep one half with filter, or move the axis",
  );
}

/** Points each face along the path and each outer edge around its face, as positive solids need. */
export function facingForward(mesh: Mesh, sweep: Sweep, onAxis: Uint8Array): Mesh {
  const { xyz } = mesh.nodes, top = topDimension(mesh);
  const [backward, area] = [new IntList(), new Float64Array(3)];
  for (const { block, start } of placedBlocks(mesh, top)) {
    const walker = new SideWalker(block);
    for (let index = 0; index < block.count; index++) {
      const size = walker.loadCell(index), { corners } = walker;
      if (top === 2) areaVector(xyz, corners, 0, size, area);
      const span = top === 2
        ? pointAt(area, 0)
        : minus(pointAt(xyz, corners[1]), pointAt(xyz, corners[0]));
      let ahead = 0, behind = 0, moving = 0;
      for (let k = 0; k < size; k++) {
        if (onAxis[corners[k]]) continue;
        const velocity = sweep.velocity(pointAt(xyz, corners[k]));
        const rate = top === 2 ? dot(span, velocity) : norm(cross(span, velocity));
        const least = GRAZING * norm(span) * norm(velocity);
        ahead += +(rate > least);
        behind += +(rate < -least);
        moving++;
      }
      if (behind > 0 && ahead === 0) backward.push(start + index);
      else if (behind > 0 || (ahead === 0 && (moving > 0 || top === 2))) {
        const place = pointText(meanOf(xyz, corners.subarray(0, size)));
        throw new MeshpipeError(
          `the cell at ${place} has no size, or would move within itself; ` +
            (sweep.radial ? "the axis must not cross the mesh" : '"along" must lead out of it'),
        );
      }
    }
  }
  if (top === 1) return mesh;
  const forward = flipCells(mesh, toMembers(backward.toArray()));
  const { faces, owner, outward } = findOwners(forward, 2);
  return flipCells(forward, toMembers(faces.filter((_, i) => owner[i] >= 0 && !outward[i])));
}
