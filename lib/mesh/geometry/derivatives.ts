/** The derivatives of a curved cell's shape functions, at the points where its Jacobian is tried. */

import { type CellInfo, cellInfo, typeOfOrder } from "../cell_types.ts";
import type { FixedCellType, Shape } from "../model.ts";
import { cornerWeights, nodeAt, referenceNodes } from "../reference_cell.ts";

/**
 * Each corner with its three neighbours, right-handed. A pyramid's apex has four, and is left out.
 */
export const CORNERS: Partial<Record<Shape, string>> = {
  tetra: "0123 1203 2013 3021",
  pyramid: "0134 1204 2314 3024",
  wedge: "0123 1204 2015 3540 4351 5432",
  hexa: "0134 1205 2316 3027 4750 5461 6572 7643",
};

type Point = readonly number[];

/** Each shape is a product of simplices, which span these axes. */
const SIMPLICES: Partial<Record<Shape, number[][]>> = {
  triangle: [[0, 1]],
  quad: [[0], [1]],
  tetra: [[0, 1, 2]],
  wedge: [[0, 1], [2]],
  hexa: [[0], [1], [2]],
};

const STEP = 1e-6;

/** For each point and direction, a weight for each node. */
export function derivativesOf(type: FixedCellType): Float64Array {
  const info = cellInfo(type);
  const { shape, order, dimension } = info;
  const valuesAt = shapeFunctions(info);
  if (!valuesAt) return Float64Array.from(alongEdges(info));
  const points = referenceNodes(typeOfOrder(shape, Math.min(10, order + 2)));
  return Float64Array.from(
    points.flatMap((point) =>
      [0, 1, 2].slice(0, dimension).flatMap((axis) => {
        const [before, after] = [-STEP, STEP].map((step) =>
          valuesAt(point.with(axis, point[axis] + step))
        );
        return after.map((value, node) => (value - before[node]) / (2 * STEP));
      })
    ),
  );
}

/** The polynomial that is 1 at one lattice point of a simplex, and 0 at the others. */
function lagrange(order: number, node: Point, point: Point): number {
  const withRest = (some: Point): Point => [...some, some.reduce((rest, value) => rest - value, 1)];
  const [own, at] = [withRest(node), withRest(point)];
  let product = 1;
  own.forEach((level, i) => {
    for (let m = 0; m < Math.round(level * order); m++) product *= (order * at[i] - m) / (m + 1);
  });
  return product;
}

/** Undefined for pyramids and the rarer incomplete types, on whose insides programs differ. */
function shapeFunctions(info: CellInfo): ((point: Point) => number[]) | undefined {
  const { type, shape, order, complete, edges, corners, nodeCount } = info;
  const simplices = SIMPLICES[shape];
  if (!simplices) return undefined;
  const nodes = referenceNodes(type);
  const product = (node: Point, point: Point, orderOn: (axes: number[]) => number): number =>
    simplices.reduce((value, axes) => {
      const [own, at] = [node, point].map((one) => axes.map((axis) => one[axis]));
      return value * lagrange(orderOn(axes), own, at);
    }, 1);
  if (complete) return (point) => nodes.map((node) => product(node, point, () => order));
  if (nodeCount !== corners.length + edges.length) return undefined;
  // A serendipity cell is the straight one, and each mid node's offset times a bubble on its edge.
  return (point) => {
    const values = cornerWeights(shape, point);
    edges.forEach(([a, b], edge) => {
      const node = nodes[corners.length + edge];
      const bubble = product(
        node,
        point,
        (axes) => axes.some((axis) => node[axis] === 0.5) ? 2 : 1,
      );
      values[a] -= bubble / 2;
      values[b] -= bubble / 2;
      values.push(bubble);
    });
    return values;
  };
}

/** At a corner the Jacobian depends on the edges alone, whatever the type. */
function alongEdges({ type, shape, order, corners, nodeCount }: CellInfo): number[] {
  const { length } = corners;
  const stars = CORNERS[shape]?.split(" ").map((word) => Array.from(word, Number)) ??
    corners.map((_, k) => [k, (k + 1) % length, (k + length - 1) % length]);
  return stars.flatMap(([from, ...ends]) =>
    ends.flatMap((end) => {
      const weights = new Array<number>(nodeCount).fill(0);
      for (let step = 0; step <= order; step++) {
        const part = step / order;
        const at = corners[from].map((value, axis) => value + part * (corners[end][axis] - value));
        const [before, after] = [-STEP, STEP].map((t) => lagrange(order, [part], [t]));
        weights[nodeAt(type, at)] = (after - before) / (2 * STEP);
      }
      return weights;
    })
  );
}
