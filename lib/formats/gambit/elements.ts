/** GAMBIT's 21 element variants: their codes, node orders and face numbers. */

import { type Element, element, elementFinder } from "../../codec/kit/elements.ts";
import { cellInfo, FIXED_CELL_TYPES, typeOfOrder } from "../../mesh/cell_types.ts";
import type { CellType, Shape } from "../../mesh/model.ts";

/**
 * For each shape: NTYPE, the corners of its faces in our numbering, and the order of each variant.
 */
const TABLE: readonly (readonly [Shape, number, string, ...string[]])[] = [
  ["line", 1, "0 1", "0 1", "0 2 1"],
  ["quad", 2, "01 12 23 30", "0 1 2 3", "0 2 4 6 1 3 5 7", "0 2 4 6 1 3 5 7 8"],
  ["triangle", 3, "01 12 20", "0 1 2", "0 2 4 1 3 5", "0 2 4 1 3 5 6"],
  [
    "hexa",
    4,
    "0154 1265 2376 3047 1032 4567",
    "0 1 3 2 4 5 7 6",
    "0 2 7 5 12 14 19 17 1 3 8 4 9 6 11 10 13 15 16 18",
    "0 2 8 6 18 20 26 24 1 3 9 5 11 7 17 15 19 21 23 25 4 10 12 14 16 22 13",
  ],
  [
    "wedge",
    5,
    "0143 1254 2035 021 345",
    "0 1 2 3 4 5",
    "0 2 5 9 11 14 1 3 6 4 7 8 10 12 13",
    "0 2 5 12 14 17 1 3 6 4 8 11 13 15 16 7 9 10",
  ],
  ["tetra", 6, "102 013 123 203", "0 1 2 3", "0 2 5 9 1 4 3 6 8 7"],
  [
    "pyramid",
    7,
    "0321 014 124 234 304",
    "0 1 3 2 4",
    "0 2 7 5 12 1 3 8 4 9 6 11 10",
    "0 2 8 6 13 1 3 9 5 10 7 12 11 4",
    "0 2 8 6 17 1 3 9 5 11 7 16 14 4 10 13 15 12",
    "0 2 8 6 18 1 3 9 5 11 7 17 15 4 10 14 16 12 13",
  ],
];

export const ELEMENTS: readonly Element[] = TABLE.flatMap(([shape, code, faces, ...orders]) =>
  orders.map((order) => element(code, `${shape}${order.split(" ").length}`, order, faces))
);

export const elementOfType: (type: CellType) => Element = elementFinder(ELEMENTS);

/** The variants of a shape share its code and its faces. */
export function linearElement(shape: Shape): Element {
  return elementOfType(typeOfOrder(shape, 1));
}

/** Gmsh also writes solids of orders above 2, with their nodes in its own order. */
export function gmshElement(code: number, size: number): Element | undefined {
  const type = FIXED_CELL_TYPES.find((type) => {
    const { shape, dimension, order, nodeCount } = cellInfo(type);
    return dimension === 3 && order > 2 && nodeCount === size && linearElement(shape).code === code;
  });
  return type && element(code, type);
}

/**
 * The text of an element's row, from that of its id's column and of a node's: seven nodes a line.
 */
export function rowText(
  { code, order: { length: size } }: Element,
  id: string,
  node: string,
): string {
  const lead = `${id}  ${code} ${String(size).padStart(2)} `;
  const lines = Array.from(
    { length: Math.ceil(size / 7) },
    (_, line) => node.repeat(Math.min(7, size - 7 * line)),
  );
  return `${lead}${lines.join("\n".padEnd(1 + lead.length))}\n`;
}
