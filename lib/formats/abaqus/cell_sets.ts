/** The blocks and the nodes of a set of cells. */

import { blockFinder, nodeCount, type PlacedBlock } from "../../mesh/blocks.ts";
import { clipMembers, listMembers, memberAt, sizeOf, toMembers } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** Returns a function to the blocks that have some of the cells, each with those that it has. */
export function runFinder(mesh: Mesh): (cells: Members) => (PlacedBlock & { cells: Members })[] {
  const blockOf = blockFinder(mesh);
  return (all) => {
    const runs = [];
    for (let i = 0; i < sizeOf(all);) {
      const placed = blockOf(memberAt(all, i));
      const cells = clipMembers(all, placed);
      runs.push({ ...placed, cells });
      i += sizeOf(cells);
    }
    return runs;
  };
}

/** Returns a function to the nodes of cells of fixed types. */
export function nodeFinder(mesh: Mesh): (cells: Members) => Members {
  const runsOf = runFinder(mesh);
  const isTaken = new Uint8Array(nodeCount(mesh));
  return (all) => {
    const found = new IntList();
    for (const { block: { nodes, count }, start, cells } of runsOf(all)) {
      const [width, list] = [nodes.length / count, listMembers(cells)];
      for (let i = 0; i < list.length; i++) {
        for (let at = (list[i] - start) * width, end = at + width; at < end; at++) {
          if (!isTaken[nodes[at]]) found.push(nodes[at]);
          isTaken[nodes[at]] = 1;
        }
      }
    }
    for (let i = 0; i < found.length; i++) isTaken[found.data[i]] = 0;
    return toMembers(found.toArray());
  };
}
