/** The element types of Abaqus and CalculiX, by their names. */

import { type Element, element, VTK_ORDERS } from "../../codec/kit/elements.ts";
import { cellInfo } from "../../mesh/cell_types.ts";
import { isFlat } from "../../mesh/geometry/measure.ts";
import type { FixedCellType, Shape } from "../../mesh/model.ts";

/** The faces of a `plane` element are its edges, and those of a `shell` its two sides. */
export type Family = "solid" | "plane" | "shell" | "line";

/** Its code is the `TYPE`. A file's row has `fileOrder.length` nodes. */
export interface ElementType extends Element<string> {
  readonly family: Family;
  /** It is for models in the plane z = 0, axisymmetric ones included. */
  readonly isPlanar: boolean;
}

const BY_NODE_COUNT: Readonly<Record<Family, Readonly<Record<number, FixedCellType>>>> = {
  solid: {
    4: "tetra4",
    5: "pyramid5",
    6: "wedge6",
    8: "hexa8",
    10: "tetra10",
    15: "wedge15",
    20: "hexa20",
    27: "hexa27",
  },
  plane: { 3: "triangle3", 4: "quad4", 6: "triangle6", 8: "quad8", 9: "quad9" },
  shell: { 3: "triangle3", 4: "quad4", 6: "triangle6", 8: "quad8", 9: "quad9" },
  line: { 2: "line2", 3: "line3" },
};

const ORDERS: Partial<Record<FixedCellType, string>> = {
  ...VTK_ORDERS,
  line3: "0 2 1",
  hexa27: `${VTK_ORDERS.hexa20} 21 23 26 24 25 22 20`,
};

/** The corners of S1, S2 and so on. */
const FACES: Partial<Record<Shape, string>> = {
  triangle: "01 12 20",
  quad: "01 12 23 30",
  tetra: "012 013 123 023",
  pyramid: "0123 014 124 234 034",
  wedge: "012 345 0134 1245 0235",
  hexa: "0123 4567 0145 1256 2367 0347",
};

/** The first group of a pattern is the count of nodes, or else the order of interpolation. */
const NAMES: readonly (readonly [RegExp, Family, "nodes" | "order", "planar"?])[] = [
  [/^(?:(?:D|DC|A|E|EM|F|Q)?C|Q|F|COH|COD|CIN)3D(\d+)/, "solid", "nodes"],
  [/^GK3D([68])N?$/, "solid", "nodes"],
  [/^(?:SC|CSS)([68])/, "solid", "nodes"],
  [/^(?:CP[SE]G?|CG?AX|(?:DCC?|AC|EMC|COH|COD|WARP)(?:2D|AX))(\d)/, "plane", "nodes", "planar"],
  [/^(?:GK|CIN)(?:P[SE]|AX)(4)/, "plane", "nodes", "planar"],
  [/^(?:[DU]?S|STRI|SHEAR|(?:M|R|SFM|F|ASI|ACIN)3D)(\d)/, "shell", "nodes"],
  [/^(?:B|PIPE|ELBOW)3([123])/, "line", "order"],
  [/^(?:(?:B|PIPE)2|D?SAX|(?:SF)?MG?AX)([123])/, "line", "order", "planar"],
  [/^(?:(?:T|RB|GK)3D|(?:DCC?|AC)1D)([23])/, "line", "nodes"],
  [/^(?:(?:T|RB?|F|GK|ASI|ACIN)2D|(?:R|F|DCC|GK|ASI|ACIN)AX)([23])/, "line", "nodes", "planar"],
  [/^FRAME3D()/, "line", "order"],
  [/^FRAME2D()/, "line", "order", "planar"],
];

/** Masses, springs, connectors, the links of a network, and what the user programs. */
const SHAPELESS =
  /^(?:MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN|D?GAP|DCOUP|JOINT|IT[ST]|ISL|DRAG|PSI|FLINK|FPC?[23]D|P[CD]3D|V?U\w*\d|Z\d|D$)/;

function typeNamed(
  code: string,
  type: FixedCellType,
  family: Family,
  isPlanar: boolean,
): ElementType {
  return { ...element(code, type, ORDERS[type], FACES[cellInfo(type).shape]), family, isPlanar };
}

/** `name` is in upper case. */
export function elementTypeNamed(name: string): ElementType | undefined {
  if (!/^[A-Z\d]{1,16}$/.test(name)) return undefined;
  for (const [pattern, family, number, space] of NAMES) {
    const digits = pattern.exec(name)?.[1];
    if (digits === undefined) continue;
    // A cubic beam has two nodes, as a linear one has.
    const type = BY_NODE_COUNT[family][number === "nodes" ? +digits : digits === "2" ? 3 : 2];
    if (type) return typeNamed(name, type, family, space === "planar");
  }
}

export function isShapeless(name: string): boolean {
  return SHAPELESS.test(name);
}

/** CalculiX has no pyramid, but takes a brick whose top face is one node. */
export function asPyramid(brick: ElementType): ElementType | undefined {
  if (brick.type !== "hexa8" && brick.type !== "hexa20") return undefined;
  const [type, order, fileOrder]: [FixedCellType, string, number[]] = brick.type === "hexa8"
    ? ["pyramid5", "0 1 2 3 4", [0, 1, 2, 3, 4, 4, 4, 4]]
    : [
      "pyramid13",
      "0 1 2 3 4 8 11 16 9 17 10 18 19",
      [0, 1, 2, 3, 4, 4, 4, 4, 5, 8, 10, 6, 4, 4, 4, 4, 7, 9, 11, 12],
    ];
  const pyramid = element(brick.code, type, order, "0123 4 014 124 234 034");
  return { ...brick, ...pyramid, fileOrder: Int32Array.from(fileOrder) };
}

export function isCollapsed({ order, fileOrder }: ElementType): boolean {
  return fileOrder.length > order.length;
}

/** The type of a name as it applies to cells of one kind, if it does. */
export function elementTypeFor(name: string, cells: FixedCellType): ElementType | undefined {
  const named = elementTypeNamed(name);
  return [named, named && asPyramid(named)].find((one) => one?.type === cells);
}

/** The `TYPE` of a cell that has none of its own. */
export function usualTypeName(type: FixedCellType, space: 2 | 3, hasPyramid = false): string {
  const { dimension, nodeCount, order } = cellInfo(type);
  if (type === "pyramid5") return hasPyramid ? "C3D5" : "C3D8";
  if (type === "pyramid13") return "C3D20";
  if (type === "quad9") return "S9R5";
  if (dimension === 1) return `B${space}${order}`;
  return `${dimension === 3 ? "C3D" : space === 2 ? "CPS" : "S"}${nodeCount}`;
}

/** Gmsh bounds plane elements with the trusses of space, so lines do not count against a plane. */
export function spaceOf(types: readonly ElementType[], xyz: Float64Array): 2 | 3 {
  const isPlane = types.some(({ isPlanar }) => isPlanar) &&
    types.every(({ family }) => family === "plane" || family === "line");
  return isPlane && isFlat(xyz) ? 2 : 3;
}
