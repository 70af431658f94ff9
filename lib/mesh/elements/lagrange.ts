/**
 * Shape functions as products of Lagrange polynomials in barycentric coordinates. They need no
 * system to be solved, and so keep their digits at any order.
 */

import { cellInfo } from "../cell_types.ts";
import type { FixedCellType, Shape } from "../model.ts";
import { referenceNodes } from "../reference_cell.ts";

/** Puts a number for each node into `out`: its derivative along an axis, or for -1 its weight. */
export type Deriver = (axis: number, u: number, v: number, w: number, out: Float64Array) => void;

/** Each shape is a product of simplices, which span these axes. */
const SIMPLICES: Partial<Record<Shape, number[][]>> = {
  line: [[0]],
  triangle: [[0, 1]],
  quad: [[0], [1]],
  tetra: [[0, 1, 2]],
  wedge: [[0, 1], [2]],
  hexa: [[0], [1], [2]],
};

/** Undefined for pyramids and the rarer incomplete types, on whose insides programs differ. */
export function lagrangeFunctions(type: FixedCellType): Deriver | undefined {
  const { shape, order, complete, corners, edges, nodeCount } = cellInfo(type);
  const simplices = SIMPLICES[shape];
  if (!simplices || !(complete || nodeCount === corners.length + edges.length)) return undefined;
  // Each barycentric coordinate is a constant, and then a slope along u, v and w.
  const coordinates = simplices.flatMap((axes) => [
    ...axes.map((own) => [0, ...[0, 1, 2].map((axis) => +(axis === own))]),
    [1, ...[0, 1, 2].map((axis) => -axes.includes(axis))],
  ]);
  // It has a factor for each level of the lattice, and last the straight cell's, which is itself.
  const width = order + 2;
  const factorsOf = (node: readonly number[]) =>
    simplices.flatMap((axes) => {
      const own = axes.map((axis) => Math.round(node[axis] * order));
      const levels = [...own, own.reduce((rest, level) => rest - level, order)];
      return levels.map((level) => !complete && level === order ? order + 1 : level);
    }).map((level, i) => i * width + level);
  const derive = products(
    coordinates,
    order,
    Int32Array.from(referenceNodes(type).flatMap(factorsOf)),
  );
  if (complete) return derive;
  // A serendipity cell is the straight one, and each mid node's offset times a bubble on its edge.
  return (axis, u, v, w, out) => {
    derive(axis, u, v, w, out);
    edges.forEach(([a, b], edge) => {
      const half = out[corners.length + edge] / 2;
      out[a] -= half, out[b] -= half;
    });
  };
}

/** For each node, `factors` has a place in the table of each coordinate. */
function products(coordinates: number[][], order: number, factors: Int32Array): Deriver {
  const count = coordinates.length, width = order + 2;
  const values = new Float64Array(count * width), slopes = new Float64Array(count * width);
  return (axis, u, v, w, out) => {
    for (let i = 0, at = 0; i < count; i++, at += width) {
      const row = coordinates[i], slope = axis < 0 ? 0 : row[axis + 1];
      const x = row[0] + row[1] * u + row[2] * v + row[3] * w;
      values[at] = 1;
      for (let m = 0; m < order; m++) {
        values[at + m + 1] = values[at + m] * (order * x - m) / (m + 1);
        slopes[at + m + 1] = (slopes[at + m] * (order * x - m) + values[at + m] * order * slope) /
          (m + 1);
      }
      values[at + order + 1] = x, slopes[at + order + 1] = slope;
    }
    for (let node = 0, at = 0; at < factors.length; node++) {
      let value = 1, slope = 0;
      for (const end = at + count; at < end; at++) {
        slope = slope * values[factors[at]] + value * slopes[factors[at]];
        value *= values[factors[at]];
      }
      out[node] = axis < 0 ? value : slope;
    }
  };
}
