/** The derivatives of a curved cell's shape functions, at the points where its Jacobian is tried. */

import { type CellInfo, cellInfo, typeOfOrder } from "../cell_types.ts";
import { type Deriver, lagrangeFunctions } from "../elements/lagrange.ts";
import type { FixedCellType, Shape } from "../model.ts";
import { nodeAt, referenceNodes } from "../reference_cell.ts";

/**
 * Each corner with its three neighbours, right-handed. A pyramid's apex has four, and is left out.
 */
export const CORNERS: Partial<Record<Shape, string>> = {
  tetra: "0123 1203 2013 3021",
  pyramid: "0134 1204 2314 3024",
  wedge: "0123 1204 2015 3540 4351 5432",
  hexa: "0134 1205 2316 3027 4750 5461 6572 7643",
};

/** For each point and direction, a weight for each node. */
export function derivativesOf(type: FixedCellType): Float64Array {
  const info = cellInfo(type);
  const { shape, order, dimension, nodeCount } = info;
  const derive = lagrangeFunctions(type);
  if (!derive) return Float64Array.from(alongEdges(info));
  const points = referenceNodes(typeOfOrder(shape, Math.min(10, order + 2)));
  const table = new Float64Array(points.length * dimension * nodeCount);
  for (const [point, [u, v, w]] of points.entries()) {
    for (let axis = 0; axis < dimension; axis++) {
      derive(axis, u, v, w, table.subarray((point * dimension + axis) * nodeCount));
    }
  }
  return table;
}

/** At a corner the Jacobian depends on the edges alone, whatever the type. */
function alongEdges({ type, shape, order, corners, nodeCount }: CellInfo): number[] {
  const { length } = corners;
  const stars = CORNERS[shape]?.split(" ").map((word) => Array.from(word, Number)) ??
    corners.map((_, k) => [k, (k + 1) % length, (k + length - 1) % length]);
  const line = typeOfOrder("line", order), slopes = new Float64Array(order + 1);
  (lagrangeFunctions(line) as Deriver)(0, 0, 0, 0, slopes);
  return stars.flatMap(([from, ...ends]) =>
    ends.flatMap((end) => {
      const weights = new Array<number>(nodeCount).fill(0);
      for (const [node, [part]] of referenceNodes(line).entries()) {
        const at = corners[from].map((value, axis) => value + part * (corners[end][axis] - value));
        weights[nodeAt(type, at)] = slopes[node];
      }
      return weights;
    })
  );
}
