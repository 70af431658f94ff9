/** Versions 1 and 2 list a cell once for each of its physical groups. This finds the copies. */

import { cellCount } from "../../../mesh/blocks.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { TagColumn } from "../../../mesh/tags.ts";
import { firstListings } from "../../../mesh/topology/repeated_cells.ts";
import { joining, type Renumbering } from "../../../ops/core/index_map.ts";

function tagsOf(mesh: Mesh, role: Group["role"]): Int32Array {
  const tags = new Int32Array(cellCount(mesh));
  const groups = mesh.groups.filter((group) => group.role === role);
  new TagColumn(groups, tags.length).fill(0, tags.length, tags);
  return tags;
}

/** A copy has the type, entity and nodes of an earlier cell, and another physical tag. */
export function findCopies(mesh: Mesh): Required<Renumbering> | undefined {
  const physical = tagsOf(mesh, "part");
  const roots = firstListings(mesh, tagsOf(mesh, "entity"));
  /** By first listing: the latest listing, or 0 while there is no other. */
  const latestOf = new Int32Array(roots.length);
  let found = false;
  for (let cell = 0; cell < roots.length; cell++) {
    const first = roots[cell];
    if (first === cell) continue;
    const latest = latestOf[first] || first;
    // Where the physical tags start over, a second cell lies on the first.
    const isCopy = physical[cell] !== physical[latest] &&
      physical[cell] !== physical[roots[latest]];
    roots[cell] = isCopy ? roots[latest] : cell;
    latestOf[first] = cell;
    found ||= isCopy;
  }
  return found ? joining(roots) : undefined;
}
