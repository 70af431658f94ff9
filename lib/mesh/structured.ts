/** Structured blocks, whose cells are computed only when something asks for them. */

import { cellInfo } from "./cell_types.ts";
import type { FixedBlock, Grid, Ids } from "./model.ts";

const TYPE_BY_AXES = ["point1", "line2", "quad4", "hexa8"] as const;

/** The number of cells of a block with these node counts along i, j and k. */
export function gridCellCount(size: Grid["size"]): number {
  return size.includes(0) ? 0 : size.reduce((count, n) => count * Math.max(1, n - 1), 1);
}

/**
 * A block of hexahedra, or of quads or lines where the grid is flat, with i running fastest.
 * `mirrored` flips each cell, which makes those of a left-handed grid positive.
 */
export function structuredBlock(
  grid: Grid,
  { ids, mirrored = false }: { ids?: Ids; mirrored?: boolean } = {},
): FixedBlock {
  const [ni, nj, nk] = grid.size;
  const strides = [1, ni, ni * nj].filter((_, axis) => grid.size[axis] > 1);
  const type = TYPE_BY_AXES[strides.length];
  const count = gridCellCount(grid.size);
  if (mirrored && strides.length > 1) [strides[0], strides[1]] = [strides[1], strides[0]];
  const steps = cellInfo(type).corners
    .map((corner) => strides.reduce((sum, stride, axis) => sum + stride * corner[axis], 0));

  const connectivity = (): Int32Array => {
    const nodes = new Int32Array(count * steps.length);
    const [ci, cj, ck] = [ni, nj, nk].map((n) => count && Math.max(1, n - 1));
    for (let k = 0, at = 0; k < ck; k++) {
      for (let j = 0; j < cj; j++) {
        const rowStart = grid.firstNode + ni * (j + nj * k);
        for (let i = 0; i < ci; i++) {
          for (let c = 0; c < steps.length; c++) nodes[at++] = rowStart + i + steps[c];
        }
      }
    }
    return nodes;
  };
  let computed: Int32Array | undefined;
  return {
    type,
    count,
    ids,
    grid,
    get nodes(): Int32Array {
      return computed ??= connectivity();
    },
  };
}
