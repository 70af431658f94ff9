/** Exodus's element types: their spellings, node orders and side numbers. */

import { type Element, element, elementFinder, VTK_ORDERS } from "../../codec/kit/elements.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import type { CellType, FixedCellType, Shape } from "../../mesh/model.ts";

const SIDES: Readonly<Record<Shape, string | undefined>> = {
  point: undefined,
  line: "0 1",
  triangle: "01 12 20",
  quad: "01 12 23 30",
  tetra: "013 123 032 021",
  pyramid: "014 124 234 043 0321",
  wedge: "0143 1254 0352 021 345",
  hexa: "0154 1265 2376 0473 0321 4567",
};

function row(spelling: string, type: FixedCellType, order?: string): Element<string> {
  return element(spelling, type, order, SIDES[cellInfo(type).shape]);
}

const WEDGE15 = "0 1 2 3 4 5 6 8 9 7 10 11 12 14 13";
const HEXA20 = "0 1 2 3 4 5 6 7 8 11 12 9 13 10 14 15 16 19 17 18";

/** The linear type of each shape comes first. meshio knows no TETRA4, PYRAMID5 or WEDGE6. */
export const ELEMENTS: readonly Element<string>[] = [
  row("SPHERE", "point1"),
  row("BAR2", "line2"),
  row("BAR3", "line3"),
  row("BAR4", "line4"),
  row("TRI3", "triangle3"),
  row("TRI6", "triangle6"),
  row("TRI7", "triangle7"),
  row("QUAD4", "quad4"),
  row("QUAD8", "quad8"),
  row("QUAD9", "quad9"),
  row("TETRA", "tetra4"),
  row("TETRA10", "tetra10", VTK_ORDERS.tetra10),
  row("PYRAMID", "pyramid5"),
  row("PYRAMID13", "pyramid13", VTK_ORDERS.pyramid13),
  row("PYRAMID14", "pyramid14", `${VTK_ORDERS.pyramid13} 13`),
  row("PYRAMID18", "pyramid18", `${VTK_ORDERS.pyramid13} 13 14 15 16 17`),
  row("WEDGE", "wedge6"),
  row("WEDGE15", "wedge15", WEDGE15),
  row("WEDGE18", "wedge18", `${WEDGE15} 15 17 16`),
  row("HEX8", "hexa8"),
  row("HEX20", "hexa20", HEXA20),
  row("HEX27", "hexa27", `${HEXA20} 21 25 23 24 26 22 20`),
];

export const elementOf: (type: CellType) => Element<string> = elementFinder(ELEMENTS);

/** Types that the mesh lacks, and that have the nodes of a quadratic one among theirs. */
const RICHER: Readonly<Record<string, Pick<Element, "type" | "order">>> = {
  tetra11: elementOf("tetra10"),
  tetra14: elementOf("tetra10"),
  tetra15: elementOf("tetra10"),
  pyramid19: elementOf("pyramid13"),
  wedge16: elementOf("wedge15"),
  wedge20: row("", "wedge18", `${WEDGE15} 19 18 17`),
  wedge21: row("", "wedge18", `${WEDGE15} 20 19 18`),
};

/** By the first three letters of a spelling. */
const SHAPES: Readonly<Record<string, Shape>> = {
  SPH: "point",
  CIR: "point",
  BAR: "line",
  BEA: "line",
  TRU: "line",
  ROD: "line",
  EDG: "line",
  TRI: "triangle",
  QUA: "quad",
  SHE: "quad",
  TET: "tetra",
  PYR: "pyramid",
  WED: "wedge",
  PRI: "wedge",
  HEX: "hexa",
};

/** Masses, particles, springs and joints have many spellings, and only one shape each. */
const BY_WIDTH: Readonly<Record<number, Shape>> = { 1: "point", 2: "line" };

/** The type of a block, which has fewer nodes than `width` if the mesh lacks the block's own. */
export function elementSpelled(
  spelling: string,
  width: number,
  dimension: number,
): Pick<Element, "type" | "order"> | undefined {
  const letters = spelling.slice(0, 3).toUpperCase();
  const isSmallShell = letters === "SHE" && width < 4;
  const shape = !isSmallShell
    ? SHAPES[letters] ?? BY_WIDTH[width]
    : width === 3 && dimension === 3
    ? "triangle"
    : "line";
  const rows = ELEMENTS.filter(({ type }) => cellInfo(type).shape === shape);
  if (!rows[0] || rows[0].order.length > width) return undefined;
  return rows.find(({ order }) => order.length === width) ?? RICHER[shape + width] ?? rows[0];
}

/** Whether sides 1 and 2 are the element itself, from the front and the back, as a shell's are. */
export function isTwoSided(spelling: string, dimension: number): boolean {
  return /^(?:SHE|BEA|TRISH)/i.test(spelling) || (dimension === 3 && /^TRI/i.test(spelling));
}

export function usualSpelling(type: CellType, dimension: number): string {
  if (type === "polygon" || type === "polyhedron") return type === "polygon" ? "NSIDED" : "NFACED";
  const { code } = elementOf(type);
  return dimension === 3 ? code.replace("QUAD", "SHELL") : code.replace("SPHERE", "CIRCLE");
}
