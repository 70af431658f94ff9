import { nodeOffset, placedBlocks } from "../mesh/blocks.ts";
import type { Box } from "../mesh/geometry/measure.ts";
import { clipMembers, forEachMember, isRange, listMembers } from "../mesh/members.ts";
import type { Group, Mesh } from "../mesh/model.ts";

/** `sizes` has the length, area or volume of each cell. */
export function measureGroup(
  mesh: Mesh,
  { on, members }: Pick<Group, "on" | "members">,
  sizes: Float64Array,
): { measure: number; bbox: Box | null } {
  const { xyz } = mesh.nodes;
  const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
  let measure = 0;
  if (on === "node") enclose(box, xyz, listMembers(members), 0, Infinity);
  else {
    forEachMember(members, (cell) => void (measure += sizes[cell]));
    for (const placed of placedBlocks(mesh)) {
      const { block, start } = placed;
      const cells = clipMembers(members, placed);
      const take = (from: number, to: number): void =>
        enclose(
          box,
          xyz,
          block.nodes,
          nodeOffset(block, from - start),
          nodeOffset(block, to - start),
        );
      if (!isRange(cells)) forEachMember(cells, (cell) => take(cell, cell + 1));
      else if (cells.end > cells.start) take(cells.start, cells.end);
    }
  }
  const bbox: Box = [[box[0], box[1], box[2]], [box[3], box[4], box[5]]];
  return { measure, bbox: box[0] <= box[3] ? bbox : null };
}

function enclose(
  box: Float64Array,
  xyz: Float64Array,
  nodes: Int32Array,
  from: number,
  to: number,
): void {
  for (let i = from, end = Math.min(to, nodes.length); i < end; i++) {
    for (let axis = 0, at = 3 * nodes[i]; axis < 3; axis++) {
      const value = xyz[at + axis];
      if (value < box[axis]) box[axis] = value;
      if (value > box[3 + axis]) box[3 + axis] = value;
    }
  }
}
