/** What a structured block's `iblank` says: which cells are blanked, and sometimes more. */

import { dimensionOf } from "../../mesh/cell_types.ts";
import { axesOf, type PlacedGrid, stridesOf, visitCellOrigins } from "../../mesh/grids.ts";
import { toMembers } from "../../mesh/members.ts";
import type { Dimension, Extra, Grid, Group } from "../../mesh/model.ts";
import { IntList } from "../../mesh/util/int_list.ts";

/** PLOT3D, Gold and EnSight6 keep these on a block. Other formats know only what is blanked. */
export const IBLANK_CODES: Extra = {
  format: "plot3d",
  name: "the iblank values that mark walls and neighbouring blocks",
};

export function hasIblankCodes({ iblank }: Grid): boolean {
  return iblank?.some((value) => value !== 0 && value !== 1) ?? false;
}

export function blankedMarks(placed: readonly PlacedGrid[]): Group[] {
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
