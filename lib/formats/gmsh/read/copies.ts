/** Versions 1 and 2 list a cell once for each of its physical groups. This finds the copies. */

import { blockFinder, cellCount, nodeOffset, placedBlocks } from "../../../mesh/blocks.ts";
import type { Group, Mesh } from "../../../mesh/model.ts";
import { TagColumn } from "../../../mesh/tags.ts";
import { emptySlots, mix } from "../../../mesh/util/hash.ts";
import { joining, type Renumbering } from "../../../ops/core/index_map.ts";

function tagsOf(mesh: Mesh, role: Group["role"]): Int32Array {
  const tags = new Int32Array(cellCount(mesh));
  const groups = mesh.groups.filter((group) => group.role === role);
  new TagColumn(groups, tags.length).fill(0, tags.length, tags);
  return tags;
}

/** A copy has the type, entity and nodes of an earlier cell, and another physical tag. */
export function findCopies(mesh: Mesh): Required<Renumbering> | undefined {
  const [physical, entity] = [tagsOf(mesh, "part"), tagsOf(mesh, "entity")];
  const roots = new Int32Array(physical.length);
  const slots = emptySlots(roots.length);
  const blockOf = blockFinder(mesh);
  let found = false;
  for (const { block: { type, nodes }, block, start, end } of placedBlocks(mesh)) {
    const width = nodeOffset(block, 1);
    const isAlike = (cell: number, other: number): boolean => {
      const placed = blockOf(other);
      if (entity[other] !== entity[cell] || placed.block.type !== type) return false;
      const [mine, theirs] = [(cell - start) * width, (other - placed.start) * width];
      let k = 0;
      while (k < width && nodes[mine + k] === placed.block.nodes[theirs + k]) k++;
      return k === width;
    };
    for (let cell = start, at = 0; cell < end; cell++) {
      // Mixed first, since the entity of a point often follows the number of its node.
      let hash = mix(entity[cell]);
      for (let k = 0; k < width; k++) hash = mix(hash ^ nodes[at++]);
      let slot = hash & (slots.length - 1);
      while (slots[slot] >= 0 && !isAlike(cell, slots[slot])) {
        slot = (slot + 1) & (slots.length - 1);
      }
      const latest = slots[slot];
      // Where the physical tags start over, a second cell lies on the first.
      const isCopy = latest >= 0 && physical[cell] !== physical[latest] &&
        physical[cell] !== physical[roots[latest]];
      roots[cell] = isCopy ? roots[latest] : cell;
      slots[slot] = cell;
      found ||= isCopy;
    }
  }
  return found ? joining(roots) : undefined;
}
