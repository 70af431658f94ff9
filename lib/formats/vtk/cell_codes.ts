/** VTK's numbers for cell types, and the order of each type's nodes. */

import { element, VTK_ORDERS } from "../../codec/kit/elements.ts";
import { cellInfo, FIXED_CELL_TYPES } from "../../mesh/cell_types.ts";
import type { CellType, FixedCellType, Shape } from "../../mesh/model.ts";
import { lagrangeOrder } from "./lagrange.ts";

export const EMPTY_CELL = 0;
export const POLY_VERTEX = 2;
export const POLY_LINE = 4;
export const TRIANGLE_STRIP = 6;
export const POLYGON = 7;
export const POLYHEDRON = 42;
export const LAGRANGE_HEXA = 72;

export interface CodedType {
  readonly code: number;
  readonly type: FixedCellType;
  /** The number of nodes in the file. It is above the type's own where meshpipe lacks some. */
  readonly size: number;
  /** For each node of the type, its position in the file. */
  readonly order: readonly number[];
}

const { tetra10: TETRA10, pyramid13: PYRAMID13, wedge15: WEDGE15, hexa20: HEXA20 } = VTK_ORDERS;

/** Of the rows of one type, the first is the one written. */
const ROWS: readonly [code: number, type: FixedCellType, order?: string, size?: number][] = [
  [1, "point1"],
  [3, "line2"],
  [21, "line3"],
  [35, "line4"],
  [5, "triangle3"],
  [22, "triangle6"],
  [34, "triangle7"],
  [9, "quad4"],
  [8, "quad4", "0 1 3 2"],
  [30, "quad4", "0 1 2 3", 6],
  [23, "quad8"],
  [28, "quad9"],
  [10, "tetra4"],
  [24, "tetra10", TETRA10],
  [14, "pyramid5"],
  [27, "pyramid13", PYRAMID13],
  [37, "pyramid19", `${PYRAMID13} 13 14 15 16 17 18`],
  [13, "wedge6"],
  [31, "wedge6", "0 1 2 3 4 5", 12],
  [26, "wedge15", WEDGE15],
  [32, "wedge18", `${WEDGE15} 15 17 16`],
  [12, "hexa8"],
  [11, "hexa8", "0 1 3 2 4 5 7 6"],
  [25, "hexa20", HEXA20],
  [33, "hexa20", HEXA20, 24],
  [29, "hexa27", `${HEXA20} 24 22 20 21 23 25 26`],
];

/** The shapes of the Lagrange cells, whose codes count up from the first. */
const LAGRANGE_SHAPES: readonly Shape[] = ["line", "triangle", "quad", "tetra", "hexa", "wedge"];
const FIRST_LAGRANGE = 68;

function lagrangeCode(type: FixedCellType): number | undefined {
  const { shape, complete } = cellInfo(type);
  const index = complete ? LAGRANGE_SHAPES.indexOf(shape) : -1;
  return index < 0 ? undefined : FIRST_LAGRANGE + index;
}

export function isLagrange(code: number): boolean {
  return code >= FIRST_LAGRANGE && code < FIRST_LAGRANGE + LAGRANGE_SHAPES.length;
}

function fromRow([code, type, positions, size]: typeof ROWS[number]): CodedType {
  const { order } = element(code, type, positions);
  return { code, type, order, size: size ?? order.length };
}

function asLagrange(type: FixedCellType, oldHexa: boolean): CodedType {
  const order = lagrangeOrder(type, oldHexa);
  return { code: lagrangeCode(type) ?? EMPTY_CELL, type, order, size: order.length };
}

export function heldCellTypes(): CellType[] {
  const rows = ROWS.map(([, type]) => type);
  return [...rows, ...FIXED_CELL_TYPES.filter(lagrangeCode), "polygon", "polyhedron"];
}

/** How a held type is written. `oldHexa` is for legacy files below 5 and XML files below 2.1. */
export function codeOfType(type: FixedCellType, oldHexa: boolean): CodedType {
  const row = ROWS.find((one) => one[1] === type);
  return row ? fromRow(row) : asLagrange(type, oldHexa);
}

/** Exports of Ansys results give a linear code to cells that still list their mid nodes. */
function listsMidNodes([, type, positions]: typeof ROWS[number], size: number): boolean {
  const { shape, order } = cellInfo(type);
  return order === 1 && !positions &&
    FIXED_CELL_TYPES.map(cellInfo)
      .some((one) => one.shape === shape && one.order === 2 && one.nodeCount === size);
}

/** The type that a code stands for in a cell of `size` nodes. Its own size may be another. */
export function typeOfCode(code: number, size: number, oldHexa: boolean): CodedType | undefined {
  const row = ROWS.find((one) => one[0] === code);
  if (row) return listsMidNodes(row, size) ? { ...fromRow(row), size } : fromRow(row);
  const type = FIXED_CELL_TYPES.find((one) =>
    lagrangeCode(one) === code && cellInfo(one).nodeCount === size
  );
  return type && asLagrange(type, oldHexa);
}
