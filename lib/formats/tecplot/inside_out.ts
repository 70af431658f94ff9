/** Tecplot does not mind which way a solid is wound, so files have them either way. */

import { blockFinder } from "../../mesh/blocks.ts";
import { invertedTest } from "../../mesh/geometry/orientation.ts";
import { filterMembers, memberAt, NO_MEMBERS, sizeOf } from "../../mesh/members.ts";
import type { Members, Mesh } from "../../mesh/model.ts";

/**
 * The solids of a zone that are to be flipped. Among elements, a few inverted ones are a fault of
 * the mesh, which stays; only a whole zone of them is a convention.
 */
export function insideOutFinder(mesh: Mesh): (solids: Members, listsFaces: boolean) => Members {
  const [isInverted, blockOf] = [invertedTest(mesh), blockFinder(mesh)];
  return (solids, listsFaces) => {
    if (sizeOf(solids) === 0) return NO_MEMBERS;
    const first = memberAt(solids, 0);
    if ("grid" in blockOf(first).block || !(listsFaces || isInverted(first))) return NO_MEMBERS;
    const inverted = filterMembers(solids, isInverted);
    return listsFaces || sizeOf(inverted) === sizeOf(solids) ? inverted : NO_MEMBERS;
  };
}
