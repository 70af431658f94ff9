/** What a PLOT3D grid means as a mesh: cells, a part for each block, and blanking. */

import { dimensionOf } from "../../mesh/cell_types.ts";
import {
  axesOf,
  gridsOf,
  isLeftHanded,
  type PlacedGrid,
  stridesOf,
  visitCellOrigins,
} from "../../mesh/grids.ts";
import { toMembers } from "../../mesh/members.ts";
import type { Dimension, Grid, Group, Mesh } from "../../mesh/model.ts";
import { structuredBlock } from "../../mesh/structured.ts";
import { cellParts } from "../../mesh/tags.ts";
import { IntList } from "../../mesh/util/int_list.ts";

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

function blankedMarks(placed: readonly PlacedGrid[]): Group[] {
  const cells = new Map<Dimension, IntList>();
  for (const one of placed.filter(({ grid }) => grid.iblank?.includes(0))) {
    const dimension = dimensionOf(one.block.type);
    cells.set(dimension, addBlankedCells(one, cells.get(dimension) ?? new IntList()));
  }
  return [...cells].map(([dimension, list]) => ({
    role: "mark",
    name: "blanked",
    on: "cell",
    dimension,
    members: toMembers(list.toArray()),
  }));
}

/** A cell is blanked if any of its corners is. */
function addBlankedCells({ grid, start }: PlacedGrid, list: IntList): IntList {
  const { size, iblank = [] } = grid;
  const corners = axesOf(size).reduce(
    (steps, axis) => [...steps, ...steps.map((step) => step + stridesOf(size)[axis])],
    [0],
  );
  let cell = start;
  visitCellOrigins({ size, firstNode: 0 }, [0, 0, 0], size.map((count) => count - 1), (node) => {
    let c = 0;
    while (c < corners.length && iblank[node + corners[c]] !== 0) c++;
    if (c < corners.length) list.push(cell);
    cell++;
  });
  return list;
}
