/** The part of `filter` for baffles, whose two faces lie on the same two cells. */

import { placedBlocks, topDimension } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { findOwners } from "../../mesh/topology/face_owners.ts";
import { FaceTable } from "../../mesh/topology/face_table.ts";
import { SideWalker } from "../../mesh/topology/sides.ts";

/** Of two kept faces back to back, drops the one that points out of a cell that goes. */
export function dropOrphanedSides(mesh: Mesh, kept: Uint8Array): void {
  const top = topDimension(mesh);
  const losesCells = placedBlocks(mesh, top).some(({ start, end }) =>
    kept.subarray(start, end).includes(0)
  );
  if (!losesCells || !hasTwins(mesh, top - 1, kept)) return;
  const { faces, owner, first } = findOwners(mesh, top);
  const isServed = new Uint8Array(faces.length);
  faces.forEach((face, entry) => {
    if (kept[face] && kept[owner[entry]]) isServed[first[entry]] = 1;
  });
  faces.forEach((face, entry) => {
    if (isServed[first[entry]] && !kept[owner[entry]]) kept[face] = 0;
  });
}

/** Looks at the faces alone, which is much quicker than finding their cells. */
function hasTwins(mesh: Mesh, dimension: number, kept: Uint8Array): boolean {
  const table = new FaceTable();
  for (const { block, start } of placedBlocks(mesh, dimension)) {
    const walker = new SideWalker(block);
    for (let i = 0; i < block.count; i++) {
      if (!kept[start + i]) continue;
      const known = table.size, size = walker.loadCell(i);
      if (table.add(walker.corners, size) < known) return true;
    }
  }
  return false;
}
