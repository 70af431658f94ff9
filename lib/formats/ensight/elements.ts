/** EnSight's element types. Gold, 6 and 5 order their nodes alike. */

import { cellInfo } from "../../mesh/cell_types.ts";
import type { CellType, FixedCellType } from "../../mesh/model.ts";

export interface Element {
  readonly keyword: string;
  readonly type: CellType;
  /** Node `k` of the cell is node `order[k]` of the element. Empty for `nsided` and `nfaced`. */
  readonly order: readonly number[];
}

function fixed(keyword: string, type: FixedCellType, order?: readonly number[]): Element {
  return { keyword, type, order: order ?? [...Array(cellInfo(type).nodeCount).keys()] };
}

export const FIXED_ELEMENTS: readonly Element[] = [
  fixed("point", "point1"),
  fixed("bar2", "line2"),
  fixed("bar3", "line3", [0, 2, 1]),
  fixed("tria3", "triangle3"),
  fixed("tria6", "triangle6"),
  fixed("quad4", "quad4"),
  fixed("quad8", "quad8"),
  fixed("tetra4", "tetra4"),
  fixed("tetra10", "tetra10", [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]),
  fixed("pyramid5", "pyramid5"),
  fixed("pyramid13", "pyramid13", [0, 1, 2, 3, 4, 5, 8, 9, 6, 10, 7, 11, 12]),
  fixed("penta6", "wedge6"),
  fixed("penta15", "wedge15", [0, 1, 2, 3, 4, 5, 6, 8, 12, 7, 13, 14, 9, 11, 10]),
  fixed("hexa8", "hexa8"),
  fixed("hexa20", "hexa20", [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14]),
];

export const GOLD_ELEMENTS: readonly Element[] = [
  ...FIXED_ELEMENTS,
  { keyword: "nsided", type: "polygon", order: [] },
  { keyword: "nfaced", type: "polyhedron", order: [] },
];

/** Before a keyword, it makes the elements ghosts. */
export const GHOST_PREFIX = "g_";

/** The element that a keyword names, ghost or not. */
export function elementNamed(word: string): Element | undefined {
  return GOLD_ELEMENTS.find(({ keyword }) => word === keyword || word === GHOST_PREFIX + keyword);
}
