/** Gmsh's numbers for cell types. The mesh has Gmsh's node order, so nothing is permuted. */

import { BadValue } from "../../io/errors.ts";
import { type CellInfo, cellInfo, typeOfOrder } from "../../mesh/cell_types.ts";
import type { CellType, Shape } from "../../mesh/model.ts";

type NumbersByOrder = Partial<Record<Shape, readonly number[]>>;

const COMPLETE: NumbersByOrder = {
  point: [15],
  line: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
  triangle: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
  quad: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
  tetra: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
  pyramid: [7, 14, 118, 119, 120, 121, 122, 123, 124],
  wedge: [6, 13, 90, 91, 106, 107, 108, 109, 110],
  hexa: [5, 12, 92, 93, 94, 95, 96, 97, 98],
};

/** With nodes on corners and edges only. */
const INCOMPLETE: NumbersByOrder = {
  triangle: [2, 9, 20, 22, 24, 52, 53, 54, 55, 56],
  quad: [3, 16, 39, 40, 41, 57, 58, 59, 60, 61],
  tetra: [4, 11, 137, 32, 33, 79, 80, 81, 82, 83],
  pyramid: [7, 19, 125, 126, 127, 128, 129, 130, 131],
  wedge: [6, 18, 111, 112, 113, 114, 115, 116, 117],
  hexa: [5, 17, 99, 100, 101, 102, 103, 104, 105],
};

const LAST_TYPE = 140;
const LAST_TYPE_OF_VERSION_1 = 19;

const byNumber = new Array<CellInfo | undefined>(LAST_TYPE + 1).fill(undefined);
const byType = new Map<CellType, number>();

for (const table of [COMPLETE, INCOMPLETE]) {
  for (const [shape, numbers] of Object.entries(table)) {
    numbers.forEach((number, i) => {
      const type = typeOfOrder(shape as Shape, i + 1, table === COMPLETE);
      byNumber[number] = cellInfo(type);
      byType.set(type, number);
    });
  }
}

export function cellTypesOf(version: number): CellType[] {
  const last = version === 1 ? LAST_TYPE_OF_VERSION_1 : LAST_TYPE;
  return [...byType.keys()].filter((type) => typeNumber(type) <= last);
}

export function typeNumber(type: CellType): number {
  const number = byType.get(type);
  if (number === undefined) throw new TypeError(`Gmsh has no ${type}`);
  return number;
}

/** The type whose number stands at a position of a batch. */
export function typeAt(values: ArrayLike<number>, at: number): CellInfo {
  const number = values[at];
  const info = byNumber[number];
  if (info !== undefined) return info;
  const hint = number > 0 && number <= LAST_TYPE ? ", which is internal to Gmsh" : "";
  throw new BadValue(at, `expected an element type, found ${number}${hint}`);
}
