/** EnSight's element types. Gold, 6 and 5 order their nodes alike. */

import { element, VTK_ORDERS } from "../../codec/kit/elements.ts";
import type { CellType, FixedCellType } from "../../mesh/model.ts";

export interface Element {
  readonly keyword: string;
  readonly type: CellType;
  /** Node `k` of the cell is node `order[k]` of the element. Empty for `nsided` and `nfaced`. */
  readonly order: readonly number[];
}

function fixed(keyword: string, type: FixedCellType, order?: string): Element {
  return { keyword, ...element(keyword, type, order) };
}

export const FIXED_ELEMENTS: readonly Element[] = [
  fixed("point", "point1"),
  fixed("bar2", "line2"),
  fixed("bar3", "line3", "0 2 1"),
  fixed("tria3", "triangle3"),
  fixed("tria6", "triangle6"),
  fixed("quad4", "quad4"),
  fixed("quad8", "quad8"),
  fixed("tetra4", "tetra4"),
  fixed("tetra10", "tetra10", VTK_ORDERS.tetra10),
  fixed("pyramid5", "pyramid5"),
  fixed("pyramid13", "pyramid13", VTK_ORDERS.pyramid13),
  fixed("penta6", "wedge6"),
  fixed("penta15", "wedge15", VTK_ORDERS.wedge15),
  fixed("hexa8", "hexa8"),
  fixed("hexa20", "hexa20", VTK_ORDERS.hexa20),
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
