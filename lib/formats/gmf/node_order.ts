/**
 * The order of the nodes in curved cells, which the format leaves to each file. An order lists, for
 * each node in Gmsh's order, its position in the file's record.
 */

import { cellInfo, invertOrder } from "../../mesh/cell_types.ts";
import type { FixedBlock, FixedCellType, Shape } from "../../mesh/model.ts";
import { cornerWeights, referenceNodes } from "../../mesh/reference_cell.ts";

export type NodeOrder = readonly number[];

/** The name of the extra that has the mesh file's orders by cell type, for its solution's sake. */
export const FILE_ORDERS = "the order of nodes";
export type FileOrders = Partial<Record<FixedCellType, NodeOrder>>;

const SAMPLED_CELLS = 32;

/** Where they are not Gmsh's own. */
const USUAL_ORDERS: Readonly<Partial<Record<FixedCellType, string>>> = {
  tetra10: "0 1 2 3 4 5 6 7 9 8",
  pyramid14: "0 1 2 3 4 5 8 9 6 10 7 11 12 13",
  wedge18: "0 1 2 3 4 5 6 8 9 7 10 11 12 14 13 15 17 16",
  hexa27: "0 1 2 3 4 5 6 7 8 11 16 9 17 10 18 19 12 15 13 14 20 22 25 23 24 21 26",
};

/** The order that most programs expect, and the one that is written. */
export function usualOrder(type: FixedCellType): NodeOrder {
  return USUAL_ORDERS[type]?.split(" ").map(Number) ?? referenceNodes(type).map((_, k) => k);
}

/** Whether programs that write no `Ordering` keyword disagree on this type, or may. */
export function isDisputed(type: FixedCellType): boolean {
  const { shape, order, dimension } = cellInfo(type);
  return dimension === 3 ? order > 1 : shape === "quad" && order > 2;
}

/** A point of the unit cell as the format gives it: by weights for a simplex, else by axes. */
function coordinates(shape: Shape, [x, y, z]: readonly number[]): number[] {
  if (shape === "line") return [1 - x, x];
  if (shape === "triangle") return [1 - x - y, x, y];
  if (shape === "tetra") return [1 - x - y - z, x, y, z];
  if (shape === "wedge") return [1 - x - y, x, y, z];
  return shape === "quad" ? [x, y] : [x, y, z];
}

/** The records of an `Ordering` keyword for the usual order: places on the integer lattice. */
export function latticeRecords(type: FixedCellType): Float64Array {
  const { shape, order } = cellInfo(type);
  const lattice = positionRecords(type).map((value) => Math.abs(Math.round(value * order)));
  return shape === "line" ? lattice.filter((_, at) => at % 2 === 1) : lattice;
}

/** The records of a `NodesPositions` keyword for the usual order. */
export function positionRecords(type: FixedCellType): Float64Array {
  const { shape, order } = cellInfo(type);
  const points = invertOrder(usualOrder(type)).map((k) => referenceNodes(type)[k]);
  return Float64Array.from(
    points.flatMap((point) => coordinates(shape, point)),
    (value) => Math.abs(Math.round(value * order)) / order,
  );
}

/** The order that `NodesPositions` records give, if they are the nodes of this type. */
export function orderOfPositions(
  type: FixedCellType,
  records: Float64Array,
): NodeOrder | undefined {
  const places = referenceNodes(type).map((point) => coordinates(cellInfo(type).shape, point));
  const width = places[0].length;
  if (records.length !== places.length * width) return undefined;
  const order = places.map((place) =>
    places.findIndex((_, row) =>
      place.every((value, axis) => Math.abs(value - records[row * width + axis]) < 1e-4)
    )
  );
  return order.includes(-1) ? undefined : order;
}

/** The order that `Ordering` records give, if they are the lattice of this type. */
export function orderOfLattice(type: FixedCellType, records: Float64Array): NodeOrder | undefined {
  const { shape, order } = cellInfo(type);
  if (shape !== "line") return orderOfPositions(type, records.map((value) => value / order));
  // An edge's nodes may be counted from either end.
  const along = Array.from(records, (value) => Math.abs(value - records[0]) / order);
  return orderOfPositions(type, Float64Array.from(along.flatMap((x) => [1 - x, x])));
}

/** The order that most cells of a sample show, by where their nodes lie; undefined if none does. */
export function orderOfGeometry(block: FixedBlock, xyz: Float64Array): NodeOrder | undefined {
  const { shape, nodeCount: width } = cellInfo(block.type);
  const weights = referenceNodes(block.type).map((point) => cornerWeights(shape, point));
  const votes = new Map<string, number>();
  const step = Math.max(1, Math.floor(block.count / SAMPLED_CELLS));
  for (let cell = 0; cell < block.count; cell += step) {
    const nodes = block.nodes.subarray(cell * width, (cell + 1) * width);
    const points = Array.from(nodes, (node) => xyz.subarray(3 * node, 3 * node + 3));
    const places = nearestPlaces(points, weights);
    if (new Set(places).size < width) continue;
    const key = invertOrder(places).join();
    votes.set(key, (votes.get(key) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0].split(",").map(Number);
}

/** For each node, the nearest of the places that a straight cell on the same corners has. */
function nearestPlaces(points: readonly Float64Array[], weights: readonly number[][]): number[] {
  const corners = weights[0].length;
  const places = weights.slice(corners).map((row) =>
    [0, 1, 2].map((axis) => row.reduce((sum, weight, k) => sum + weight * points[k][axis], 0))
  );
  return points.map(([x, y, z], k) => {
    if (k < corners) return k;
    const distances = places.map((at) => (at[0] - x) ** 2 + (at[1] - y) ** 2 + (at[2] - z) ** 2);
    return corners + Math.max(0, distances.indexOf(Math.min(...distances)));
  });
}
