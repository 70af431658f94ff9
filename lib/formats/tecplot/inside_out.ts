/** Tecplot does not mind which way a solid is wound, so files have them either way. */

import { blockFinder } from "../../mesh/blocks.ts";
import { runsOf } from "../../mesh/cell_runs.ts";
import { invertedTest } from "../../mesh/geometry/orientation.ts";
import { filterMembers, memberAt, sizeOf, unionOf } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";

/**
 * The solids of a zone that are to be flipped. Among elements, a few inverted ones are a fault of
 * the mesh, which stays. Only all of one shape are a convention, as meshio's wedges are.
 */
export function insideOutFinder(mesh: Mesh): (solids: Members, listsFaces: boolean) => Members {
  const [isInverted, blockOf] = [invertedTest(mesh), blockFinder(mesh)];
  return (solids, listsFaces) => {
    if (listsFaces) return filterMembers(solids, isInverted);
    const shapes = Map.groupBy(runsOf(solids, blockOf), ({ block }) => block.type);
    return unionOf(
      [...shapes.values()].filter((runs) => isInverted(memberAt(runs[0].cells, 0)))
        .map((runs) => unionOf(runs.map(({ cells }) => cells)))
        .filter((cells) => sizeOf(filterMembers(cells, isInverted)) === sizeOf(cells)),
    );
  };
}
