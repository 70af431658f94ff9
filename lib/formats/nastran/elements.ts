/** The cards of elements that have a shape. */

import { type Element, element, VTK_ORDERS } from "../../codec/kit/elements.ts";

const ROD = element("CROD", "line2");
const TRIA3 = element("CTRIA3", "triangle3");
const TRIA6 = element("CTRIA6", "triangle6");
const QUAD4 = element("CQUAD4", "quad4");
const QUAD8 = element("CQUAD8", "quad8");
const QUAD9 = element("CQUAD", "quad9");
const TETRA = [element("CTETRA", "tetra4"), element("CTETRA", "tetra10", VTK_ORDERS.tetra10)];
const PYRAM = [element("CPYRAM", "pyramid5"), element("CPYRAM", "pyramid13", VTK_ORDERS.pyramid13)];
// Unlike VTK, Nastran has the upright edges before those of the top.
const PENTA = [
  element("CPENTA", "wedge6"),
  element("CPENTA", "wedge15", "0 1 2 3 4 5 6 8 9 7 10 11 12 14 13"),
];
const HEXA = [
  element("CHEXA", "hexa8"),
  element("CHEXA", "hexa20", "0 1 2 3 4 5 6 7 8 11 12 9 13 10 14 15 16 19 17 18"),
];

/** Those that every dialect has. */
export const WRITTEN: readonly Element<string>[] = [
  ...[ROD, TRIA3, TRIA6, QUAD4, QUAD8],
  ...[...TETRA, ...PYRAM, ...PENTA, ...HEXA],
];

export interface ElementCard {
  /** What it may be, by the number of its nodes, fewest first. */
  readonly forms: readonly Element<string>[];
  /** The field of its first node, where 0 is that of its id. */
  readonly firstNode: number;
  /** Field 1 is its property. */
  readonly hasProperty: boolean;
}

function cards(
  names: string,
  forms: readonly Element<string>[],
  unusual?: Partial<ElementCard>,
): [string, ElementCard][] {
  return names.split(" ").map((name) => [name, {
    forms,
    firstNode: 2,
    hasProperty: true,
    ...unusual,
  }]);
}

export const ELEMENT_CARDS: ReadonlyMap<string, ElementCard> = new Map([
  ...cards("CROD CBAR CBEAM CTUBE CBEND", [ROD]),
  ...cards("CONROD", [ROD], { firstNode: 1, hasProperty: false }),
  ...cards("CBEAM3", [ROD, element("CBEAM3", "line3")]),
  ...cards("CTRIA3 CTRIAR CTRIA3K CTRIA1 CTRIA2 CTRMEM CTRAX3 CPLSTN3 CPLSTS3", [TRIA3]),
  ...cards("CTRIA6 CTRIAX CTRAX6 CPLSTN6 CPLSTS6", [TRIA3, TRIA6]),
  // Its nodes run around it, and it has a material in place of a property.
  ...cards("CTRIAX6", [
    element("CTRIA3", "triangle3", "0 2 4"),
    element("CTRIA6", "triangle6", "0 2 4 1 3 5"),
  ], { hasProperty: false }),
  ...cards("CQUAD4 CQUADR CSHEAR CQUAD4K CQUAD1 CQUAD2 CQDMEM CQUADX4 CPLSTN4 CPLSTS4", [QUAD4]),
  ...cards("CQUAD8 CQUADX8 CPLSTN8 CPLSTS8", [QUAD4, QUAD8]),
  ...cards("CQUAD CQUAD9 CQUADX", [QUAD4, QUAD8, QUAD9]),
  ...cards("CTETRA", TETRA),
  ...cards("CPYRAM CPYRA", PYRAM),
  ...cards("CPENTA CPENTCZ", PENTA),
  ...cards("CHEXA CHEXCZ", HEXA),
]);
