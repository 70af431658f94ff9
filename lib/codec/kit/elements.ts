/** The rows of a format's table of element types. */

import { cellInfo, invertOrder } from "../../mesh/cell_types.ts";
import type { CellType, FixedCellType } from "../../mesh/model.ts";

export interface Element<Code = number> {
  /** The format's number or keyword for it. */
  readonly code: Code;
  readonly type: FixedCellType;
  /** Our node `k` is the file's node `order[k]`. */
  readonly order: readonly number[];
  /** The file's node `k` is our node `fileOrder[k]`. */
  readonly fileOrder: Int32Array;
  /** Which of our sides the file's side 1, side 2 and so on are. Empty if it numbers none. */
  readonly sides: readonly number[];
}

/** Where VTK's quadratic solids differ from Gmsh's. Other formats follow it. */
export const VTK_ORDERS = {
  tetra10: "0 1 2 3 4 5 6 7 9 8",
  pyramid13: "0 1 2 3 4 5 8 9 6 10 7 11 12",
  wedge15: "0 1 2 3 4 5 6 8 12 7 13 14 9 11 10",
  hexa20: "0 1 2 3 4 5 6 7 8 11 16 9 17 10 18 19 12 15 13 14",
} as const;

/**
 * `order` is like "0 2 1", and is left out where the file has Gmsh's. `sides` has the corners of
 * each side in our numbering, like "01 12 20".
 */
export function element<Code>(
  code: Code,
  type: FixedCellType,
  order?: string,
  sides?: string,
): Element<Code> {
  const info = cellInfo(type);
  const positions = order?.split(" ").map(Number) ?? [...Array(info.nodeCount).keys()];
  const key = (corners: Iterable<string | number>): string => [...corners].sort().join("");
  return {
    code,
    type,
    order: positions,
    fileOrder: Int32Array.from(invertOrder(positions)),
    sides: sides?.split(" ").map((side) => info.sides.map(key).indexOf(key(side))) ?? [],
  };
}

/** Returns a function to the first row of a type, for writers, which get no other types. */
export function elementFinder<Code>(
  elements: readonly Element<Code>[],
): (type: CellType) => Element<Code> {
  const byType = new Map(elements.toReversed().map((one) => [one.type as CellType, one]));
  return (type) => {
    const found = byType.get(type);
    if (!found) throw new TypeError(`The format has no ${type}`);
    return found;
  };
}
