/** The order of the nodes in VTK's Lagrange cells, as points of the lattice of the cell's order. */

import { cellInfo, SHAPES } from "../../mesh/cell_types.ts";
import type { FixedCellType, Shape } from "../../mesh/model.ts";
import { referenceNodes } from "../../mesh/reference_cell.ts";

type Point = readonly number[];

/** Edges and faces by their corners. A face's nodes run toward its second corner, then its last. */
const OUTLINES: Readonly<Partial<Record<Shape, { edges: string; faces?: string }>>> = {
  line: { edges: "01" },
  triangle: { edges: "01 12 20" },
  quad: { edges: "01 12 32 03", faces: "0123" },
  tetra: { edges: "01 12 20 03 13 23", faces: "013 231 032 021" },
  wedge: { edges: "01 12 20 34 45 53 03 14 25", faces: "012 345 0143 1254 2035" },
  hexa: { edges: "01 12 32 03 45 56 76 47 04 15 26 37", faces: "0374 1265 0154 3267 0123 4567" },
};

/** Before VTK 9, a hexahedron's last two edges came the other way round. */
const OLD_HEXA_EDGES = "01 12 32 03 45 56 76 47 04 15 37 26";

function inner(order: number): number[] {
  return Array.from({ length: order - 1 }, (_, i) => i + 1);
}

/** The inside of a quad or a triangle, row by row. */
function rows(corners: number, order: number): Point[] {
  return inner(order).flatMap((v) => inner(corners === 4 ? order : order - v).map((u) => [u, v]));
}

/** The inside of a triangle or a tetrahedron, as a smaller cell of the same shape. */
function nested(shape: "triangle" | "tetra", order: number): Point[] {
  const { dimension, corners } = SHAPES[shape];
  return lattice(shape, order - corners.length)
    .map((point) => point.map((value, axis) => axis < dimension ? value + 1 : value));
}

function lattice(shape: Shape, order: number, oldHexa = false): Point[] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : [];
  const { corners } = SHAPES[shape];
  const { edges = "", faces = "" } = OUTLINES[shape] ?? {};
  const onEach = (sides: string, inside: (corners: number) => Point[]): Point[] =>
    sides.split(" ").filter(Boolean).flatMap((word) => {
      const side = Array.from(word, (corner) => corners[Number(corner)]);
      const [origin, second, last] = [side[0], side[1], side[side.length - 1]];
      return inside(side.length).map(([u, v]) =>
        origin.map((o, axis) => o * order + u * (second[axis] - o) + v * (last[axis] - o))
      );
    });
  const layers = (base: number): Point[] =>
    inner(order).flatMap((z) => rows(base, order).map(([x, y]) => [x, y, z]));
  return [
    ...corners.map((corner) => corner.map((value) => value * order)),
    ...onEach(
      shape === "hexa" && oldHexa ? OLD_HEXA_EDGES : edges,
      () => inner(order).map((u) => [u, 0]),
    ),
    ...onEach(faces, (size) => shape === "tetra" ? nested("triangle", order) : rows(size, order)),
    ...shape === "triangle" || shape === "tetra" ? nested(shape, order) : [],
    ...shape === "wedge" ? layers(3) : shape === "hexa" ? layers(4) : [],
  ];
}

/** For each node of a complete type, its position in VTK's Lagrange cell. */
export function lagrangeOrder(type: FixedCellType, oldHexa: boolean): number[] {
  const { shape, order } = cellInfo(type);
  const positions = new Map(lattice(shape, order, oldHexa).map((point, k) => [point.join(), k]));
  return referenceNodes(type).map((point) =>
    positions.get(point.map((value) => Math.round(value * order)).join()) ?? -1
  );
}
