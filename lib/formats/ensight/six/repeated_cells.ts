/** EnSight6 puts a cell in two parts by listing it twice. The mesh has it once, in two groups. */

import { counted } from "../../../io/wording.ts";
import { blockFinder, cellCount, isFixed, placedBlocks } from "../../../mesh/blocks.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { forEachMember, listMembers } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { emptySlots, mix } from "../../../mesh/util/hash.ts";
import { joining } from "../../../ops/core/index_map.ts";
import { remap } from "../../../ops/core/remap.ts";
import { type Reporter, SILENT } from "../../../ops/core/reporter.ts";
import type { Selection } from "../parts/stored.ts";

/** For each cell, the first cell of another part with the same type and nodes, or else itself. */
function firstListings(mesh: Mesh): Int32Array {
  const first = listMembers({ start: 0, end: cellCount(mesh) });
  const partOf = new Int32Array(first.length);
  partsOf(mesh).forEach(({ members }, part) =>
    forEachMember(members, (cell) => partOf[cell] = part)
  );
  const slots = emptySlots(first.length);
  const blockOf = blockFinder(mesh);
  for (const { block, start } of placedBlocks(mesh)) {
    if (!isFixed(block) || block.grid) continue;
    const { nodes, type } = block;
    const width = nodes.length / block.count;
    const isSame = (at: number, other: number): boolean => {
      const placed = blockOf(other);
      if (placed.block.type !== type) return false;
      const from = (other - placed.start) * width;
      for (let k = 0; k < width; k++) {
        if (nodes[at + k] !== placed.block.nodes[from + k]) return false;
      }
      return true;
    };
    for (let cell = start, at = 0; at < nodes.length; cell++, at += width) {
      let hash = 0;
      for (let k = 0; k < width; k++) hash = mix(hash ^ nodes[at + k]);
      let slot = hash & (slots.length - 1);
      while (slots[slot] >= 0 && !isSame(at, slots[slot])) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] < 0) slots[slot] = cell;
      else if (partOf[slots[slot]] !== partOf[cell]) first[cell] = slots[slot];
    }
  }
  return first;
}

export function joinRepeatedCells(mesh: Mesh, { report, warn }: Selection): Mesh {
  const dimensions = partsOf(mesh).map(({ dimension }) => dimension);
  if (new Set(dimensions).size === dimensions.length) return mesh;
  const cells = joining(firstListings(mesh));
  const count = cells.to.length - cells.from.length;
  if (count === 0) return mesh;
  report.note(
    "cells.joined",
    count,
    `parts list ${counted(count, "element")} a second time; each is one cell in several groups`,
  );
  const warned = new Set<string>();
  const reporter: Reporter = {
    ...SILENT,
    loseLazily(_, { name, count }, describe) {
      if (!warned.has(name)) warn(describe(count, [name]));
      warned.add(name);
    },
  };
  return remap(mesh, { cells }, reporter);
}
