// The shape functions of the types that have a product formula, up to the highest order.
import { cellInfo, FIXED_CELL_TYPES } from "../../lib/mesh/cell_types.ts";
import { shapeFunctions } from "../../lib/mesh/elements/shape_functions.ts";
import { referenceNodes } from "../../lib/mesh/reference_cell.ts";
import { assertNear } from "../support/assert.ts";

const TYPES = FIXED_CELL_TYPES.map(cellInfo).filter(({ type, shape, complete }) =>
  (complete && shape !== "pyramid") || ["quad8", "wedge15", "hexa20"].includes(type)
);

Deno.test("each node's function is 1 there, and 0 at the other nodes", () => {
  for (const { type, nodeCount } of TYPES) {
    const weights = new Float64Array(nodeCount);
    referenceNodes(type).forEach(([u, v, w], node) => {
      shapeFunctions(type).weigh(u, v, w, weights);
      weights[node] -= 1;
      assertNear(Math.max(...weights.map(Math.abs)), 0, 1e-12, type);
    });
  }
});

Deno.test("a polynomial of the cell's order comes out exactly, with its derivatives", () => {
  const slopes = [0.5, -0.3, 0.2];
  const base = (at: readonly number[]) => at.reduce((sum, x, axis) => sum + slopes[axis] * x, 0.6);
  for (const { type, order, dimension, nodeCount } of TYPES) {
    const at = [0.23, 0.31, 0.17].fill(0, dimension), [u, v, w] = at;
    const values = referenceNodes(type).map((node) => base(node) ** order);
    const weights = new Float64Array(nodeCount);
    const sum = () => weights.reduce((total, weight, node) => total + weight * values[node], 0);
    shapeFunctions(type).weigh(u, v, w, weights);
    assertNear(sum(), base(at) ** order, 1e-12, type);
    for (let axis = 0; axis < dimension; axis++) {
      shapeFunctions(type).derive(axis, u, v, w, weights);
      assertNear(sum(), order * slopes[axis] * base(at) ** (order - 1), 1e-11, type);
    }
  }
});
