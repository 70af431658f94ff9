/** VTK 9.7 mirrored its wedge, and no file tells which order it has, so signed volumes decide. */

import { isFixed } from "../../mesh/blocks.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { measurer } from "../../mesh/geometry/measure.ts";
import type { CellBlock, FixedCellType } from "../../mesh/model.ts";

/** `current` is the order of VTK 9.7 and of Gmsh; `mirrored` is that of VTK up to 9.6. */
export type WedgeOrder = "current" | "mirrored";

/** The types that older releases want mirrored. They measure the others wrongly either way. */
export const MIRRORED_WHEN_WRITTEN: readonly FixedCellType[] = ["wedge6", "wedge15"];

/** A block with more wedges is judged by this many, evenly spread. */
const MOST_MEASURED = 4096;

export interface Signs {
  positive: number;
  negative: number;
}

/** For each type of wedge, about how many have a volume of each sign. */
export function wedgeSigns(
  xyz: Float64Array,
  blocks: readonly CellBlock[],
): Map<FixedCellType, Signs> {
  const found = new Map<FixedCellType, Signs>();
  for (const block of blocks.filter(isFixed)) {
    if (cellInfo(block.type).shape !== "wedge") continue;
    const signs = found.get(block.type) ?? { positive: 0, negative: 0 };
    found.set(block.type, signs);
    const volumeOf = measurer(xyz, block);
    const stride = Math.ceil(block.count / MOST_MEASURED);
    for (let cell = 0; cell < block.count; cell += stride) {
      const volume = volumeOf(cell);
      if (volume > 0) signs.positive += stride;
      else if (volume < 0) signs.negative += stride;
    }
  }
  return found;
}
