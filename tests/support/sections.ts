// Plane meshes to extrude, and the solids that they make.
import { extrude, type Mesh } from "../../mod.ts";
import type { FixedCellType } from "../../lib/mesh/model.ts";
import { MeshBuilder, type Point, withBoundary } from "./builder.ts";

/**
 * The rectangle from (0, 0) to (3, 2) in six squares, with the edges left, right, bottom and top.
 * Each column has one of the types, and some cells run clockwise.
 */
export function sheet(...types: (FixedCellType | "polygon")[]): Mesh {
  const builder = new MeshBuilder();
  for (let i = 0; i < 6; i++) {
    const [x, y, type] = [i % 3, Math.floor(i / 3), types[i % 3 % types.length]];
    const square = [[x, y, 0], [x + 1, y, 0], [x + 1, y + 1, 0], [x, y + 1, 0]];
    const [a, b, c, d] = square;
    const cells = type.startsWith("triangle")
      ? [[a, b, c], [a, d, c]]
      : [type === "polygon" && y === 1 ? [a, b, c, [x + 0.5, 2, 0], d] : square];
    for (const cell of cells) builder.cell(type, i === 4 ? cell.toReversed() : cell, "fluid");
  }
  const side = ([x, y]: Point) =>
    x < 1e-9 ? "left" : x > 2.999 ? "right" : y < 1e-9 ? "bottom" : "top";
  return { ...withBoundary(builder.build(), side), dimension: 2 };
}

/** A sector about x, whose ends meet on the axis unless `hole` moves that away. */
export function sector(angle: number, hole = 0): Mesh {
  const about = { axis: "x", angle, origin: [0, -hole, 0] } as const;
  return extrude(sheet("quad4"), { about, layers: Math.ceil(Math.abs(angle) / 15) });
}
