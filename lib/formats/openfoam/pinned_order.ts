/**
 * Keeps the order of a patch's faces where something outside the mesh goes by it: the patch of
 * another processor, or a list of offsets. A face is found again by its corners, which move with
 * the nodes and so stay equal to them in every digit.
 */

import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import { blockFinder, cellNodes, gatherRows } from "../../mesh/blocks.ts";
import { forEachMember, sizeOf } from "../../mesh/members.ts";
import type { Extra, Group, Mesh } from "../../mesh/model.ts";
import { addToList } from "../../mesh/util/list_map.ts";
import { FORMAT } from "./layout.ts";

const NAME = "the order of a patch's faces";

export function orderExtra({ offsets, nodes }: FaceList, xyz: Float64Array): Extra {
  const points = gatherRows(xyz, 3, nodes.subarray(offsets[0], offsets.at(-1)));
  const value = offsets.map((offset) => offset - offsets[0]);
  return { format: FORMAT, name: NAME, value, geometry: { points }, incidental: true };
}

export function hasPinnedOrder({ extras = [] }: Group): boolean {
  return extras.some(({ name }) => name === NAME);
}

/** The patch's cells in the order of its file; undefined if it has none, or other faces now. */
export function pinnedOrder(mesh: Mesh, { extras, members }: Group): Int32Array | undefined {
  const extra = extras?.find(({ name }) => name === NAME);
  const [offsets, points] = [extra?.value as Int32Array, extra?.geometry?.points];
  if (!points || offsets.length - 1 !== sizeOf(members)) return undefined;
  const blockOf = blockFinder(mesh);
  const cellsAt = new Map<string, number[]>();
  forEachMember(members, (cell) => {
    const { block, start } = blockOf(cell);
    const corners = gatherRows(mesh.nodes.xyz, 3, cellNodes(block, cell - start));
    addToList(cellsAt, keyOfCorners(corners), cell);
  });
  const order = offsets.subarray(1).map((end, face) =>
    cellsAt.get(keyOfCorners(points.subarray(3 * offsets[face], 3 * end)))?.shift() ?? -1
  );
  return order.includes(-1) ? undefined : order;
}

function keyOfCorners(xyz: Float64Array): string {
  return Array.from({ length: xyz.length / 3 }, (_, k) => xyz.subarray(3 * k, 3 * k + 3).join())
    .sort().join(" ");
}
