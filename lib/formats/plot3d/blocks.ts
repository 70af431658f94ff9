/** What a PLOT3D grid means as a mesh: cells, a part for each block, and blanking. */

import { dimensionOf } from "../../mesh/cell_types.ts";
import { gridsOf, isLeftHanded } from "../../mesh/grids.ts";
import type { Grid, Group, Mesh } from "../../mesh/model.ts";
import { structuredBlock } from "../../mesh/structured.ts";
import { cellParts } from "../../mesh/tags.ts";
import { blankedMarks } from "../_shared/iblank.ts";

/** The mesh with these blocks in place of its cells and groups. Left-handed blocks are flipped. */
export function withGrids(mesh: Mesh, grids: readonly Grid[]): Mesh {
  const blocks = grids.map((grid) =>
    structuredBlock(grid, { mirrored: isLeftHanded(mesh.nodes.xyz, grid, mesh.dimension) })
  );
  const placed = gridsOf({ ...mesh, blocks });
  const parts = placed.map(({ block, start, end }, i): Group => ({
    ...cellParts(dimensionOf(block.type)),
    tag: i + 1,
    members: { start, end },
  }));
  return { ...mesh, blocks, groups: [...parts, ...blankedMarks(placed)] };
}
