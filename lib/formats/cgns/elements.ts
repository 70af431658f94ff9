/** CGNS's element types. */

import { type Element, element } from "../../codec/kit/elements.ts";
import { cellInfo, SHAPES, typeOfOrder } from "../../mesh/cell_types.ts";
import type { FixedCellType, Shape } from "../../mesh/model.ts";

export const MIXED = 20, NGON = 22, NFACE = 23;

/** CGNS's edges, in the order and direction of the nodes on them. Those of faces are Gmsh's. */
const EDGES: Partial<Record<Shape, string>> = {
  tetra: "01 12 20 03 13 23",
  pyramid: "01 12 23 30 04 14 24 34",
  wedge: "01 12 20 03 14 25 34 45 53",
  hexa: "01 12 23 30 04 15 26 37 45 56 67 74",
};

/** `inner` has the file's position of each of our nodes that is on no edge. */
function row(code: number, type: FixedCellType, inner?: string): Element {
  const { shape, order, corners, edges, nodeCount } = cellInfo(type);
  const stored = EDGES[shape]?.split(" ") ?? edges.map((edge) => edge.join(""));
  const positions = [...corners.keys()];
  for (const [a, b] of edges) {
    const isAlong = stored.includes(`${a}${b}`);
    const first = corners.length + stored.indexOf(isAlong ? `${a}${b}` : `${b}${a}`) * (order - 1);
    for (let k = 0; k < order - 1; k++) positions.push(first + (isAlong ? k : order - 2 - k));
  }
  while (!inner && positions.length < nodeCount) positions.push(positions.length);
  return element(code, type, [...positions, ...inner ? [inner] : []].join(" "));
}

/** The type of a shape and order that has nodes only at its corners and on its edges. */
function edgesOnly(code: number, shape: Shape, order: number): Element {
  return row(code, typeOfOrder(shape, order, false));
}

export const ELEMENTS: readonly Element[] = [
  row(2, "point1"),
  row(3, "line2"),
  row(4, "line3"),
  row(5, "triangle3"),
  row(6, "triangle6"),
  row(7, "quad4"),
  row(8, "quad8"),
  row(9, "quad9"),
  row(10, "tetra4"),
  row(11, "tetra10"),
  row(12, "pyramid5"),
  row(13, "pyramid14"),
  row(14, "wedge6"),
  row(15, "wedge15"),
  row(16, "wedge18", "15 17 16"),
  row(17, "hexa8"),
  row(18, "hexa20"),
  row(19, "hexa27", "20 21 24 22 23 25 26"),
  row(21, "pyramid13"),
  row(24, "line4"),
  row(25, "triangle9"),
  row(26, "triangle10"),
  row(27, "quad12"),
  row(28, "quad16"),
  row(29, "tetra16"),
  row(30, "tetra20", "16 17 19 18"),
  edgesOnly(31, "pyramid", 3),
  row(33, "pyramid30", "25 28 26 27 21 24 23 22 29"),
  edgesOnly(34, "wedge", 3),
  row(36, "wedge40", "24 37 25 26 27 28 34 35 36 33 29 30 31 32 38 39"),
  row(37, "hexa32"),
  row(
    39,
    "hexa64",
    "32 35 34 33 36 37 38 39 49 50 51 48 40 41 42 43 44 45 46 47 52 53 54 55 56 57 58 59 60 61 62 63",
  ),
  row(40, "line5"),
  row(41, "triangle12"),
  row(42, "triangle15"),
  edgesOnly(43, "quad", 4),
  row(44, "quad25", "16 18 20 22 17 19 21 23 24"),
  row(45, "tetra22"),
  row(47, "tetra35", "22 24 23 25 26 27 32 33 31 30 28 29 34"),
  edgesOnly(48, "pyramid", 4),
  edgesOnly(51, "wedge", 4),
  edgesOnly(54, "hexa", 4),
  row(
    56,
    "hexa125",
    "44 50 48 46 51 49 47 45 52 53 55 57 59 54 56 58 60 61 82 84 86 80 83 85 87 81 88 62 " +
      "64 66 68 63 65 67 69 70 71 73 75 77 72 74 76 78 79 89 91 93 95 90 92 94 96 97 98 100 " +
      "102 104 116 118 120 122 99 105 107 101 109 103 111 113 117 123 119 121 106 108 114 " +
      "110 112 124 115",
  ),
];

/** An element as a file has it. Only the first of its `width` nodes may have a place in `type`. */
export interface StoredElement extends Element {
  readonly width: number;
  readonly dimension: number;
}

/** Code, shape, order and nodes of the types whose nodes on faces and inside are not placed. */
const PARTLY_READ: readonly (readonly [number, Shape, number, number])[] = [
  [32, "pyramid", 3, 29],
  [35, "wedge", 3, 38],
  [38, "hexa", 3, 56],
  [46, "tetra", 4, 34],
  [49, "pyramid", 4, 50],
  [50, "pyramid", 4, 55],
  [52, "wedge", 4, 66],
  [53, "wedge", 4, 75],
  [55, "hexa", 4, 98],
];

function stored(one: Element, width = one.order.length): StoredElement {
  return { ...one, width, dimension: SHAPES[cellInfo(one.type).shape].dimension };
}

/** By the standard's codes. */
export function storedElements(): (StoredElement | undefined)[] {
  const table: StoredElement[] = [];
  for (const one of ELEMENTS) table[one.code] = stored(one);
  for (const [code, shape, order, width] of PARTLY_READ) {
    table[code] = stored(edgesOnly(code, shape, order), width);
  }
  return table;
}

/** Version 3.0 alone has `pyramid13` before `pyramid14`, which moves the codes after it. */
export function standardCode(code: number, version: number): number {
  if (version < 2.999 || version > 3.099 || code < 13 || code > 21) return code;
  return code === 13 ? 21 : code - 1;
}
