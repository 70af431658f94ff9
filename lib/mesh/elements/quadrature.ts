/** Gauss rules on the unit cells, with the shape functions at their points. */

import { cellInfo } from "../cell_types.ts";
import type { FixedCellType } from "../model.ts";
import { shapeFunctions } from "./shape_functions.ts";

/** For each point and then each node: the weighted shape function, and its three derivatives. */
export type Quadrature = Float64Array;

/** Points from 0 to 1 with their weights: the roots of a Legendre polynomial, by Newton's method. */
function gaussRule(count: number): [number, number][] {
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos(Math.PI * (i + 0.75) / (count + 0.5)), slope = 1;
    for (let round = 0; round < 8; round++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++) {
        [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      }
      slope = count * (x * value - before) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

/** Each point as u, v, w and its weight. A simplex is a cube with sides drawn together. */
function pointsOf(type: FixedCellType): number[][] {
  const { shape, dimension, order } = cellInfo(type);
  if (type === "triangle3") return [[1 / 3, 1 / 3, 0, 1 / 2]];
  if (type === "tetra4") return [[1 / 4, 1 / 4, 1 / 4, 1 / 6]];
  const rule = gaussRule(Math.min(2 * order, order + 3));
  const along = (axis: number) => axis < dimension ? rule : [[0, 1]];
  const hasTriangle = shape === "triangle" || shape === "tetra" || shape === "wedge";
  return along(0).flatMap(([u, a]) =>
    along(1).flatMap(([v, b]) =>
      along(2).map(([w, c]) => {
        const depth = shape === "tetra" ? 1 - w : 1;
        const width = hasTriangle ? (1 - v) * depth : 1;
        return [u * width, v * depth, w, a * b * c * width * depth];
      })
    )
  );
}

const known = new Map<FixedCellType, Quadrature>();

export function quadrature(type: FixedCellType): Quadrature {
  let table = known.get(type);
  if (table) return table;
  const { nodeCount: size, dimension } = cellInfo(type);
  const [points, functions, row] = [pointsOf(type), shapeFunctions(type), new Float64Array(size)];
  known.set(type, table = new Float64Array(4 * size * points.length));
  for (const [point, [u, v, w, weight]] of points.entries()) {
    for (let axis = -1; axis < dimension; axis++) {
      if (axis < 0) functions.weigh(u, v, w, row);
      else functions.derive(axis, u, v, w, row);
      for (let k = 0; k < size; k++) {
        table[4 * (point * size + k) + axis + 1] = axis < 0 ? weight * row[k] : row[k];
      }
    }
  }
  return table;
}
