import { sameNumbers } from "../../lib/mesh/util/number_lists.ts";
import { createMesh } from "../../mod.ts";
import { findBadShapes } from "../../lib/mesh/geometry/cell_shapes.ts";
import { largestMagnitude } from "../../lib/mesh/geometry/measure.ts";
import { areScattered, visitDoubtful } from "../../lib/mesh/geometry/scattered_tetrahedra.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";

const CELLS = 180_000, COPIES = 4;

/** Tetrahedra on nodes of their own: small and large, near and far, and flat to either side. */
function slivers(unit: number) {
  const dice = new Dice(19), xyz = new Float64Array(12 * CELLS);
  const signed = () => 2 * dice.next() - 1;
  for (let at = 0; at < xyz.length; at += 12) {
    const reach = 10 ** -dice.below(4), size = 10 ** -dice.below(5), height = 10 ** -dice.below(12);
    const [u, v] = [signed(), signed()];
    for (let axis = at; axis < at + 3; axis++) {
      const [origin, a, b] = [reach * signed(), size * signed(), size * signed()];
      const edges = [0, a, b, u * a + v * b + height * size * signed()];
      edges.forEach((edge, k) => xyz[axis + 3 * k] = unit * (origin + edge));
    }
  }
  return xyz;
}

const nodes = new Int32Array(4 * CELLS * COPIES).map((_, at) => at % (4 * CELLS));

Deno.test("single precision hides no bad tetrahedron, in whatever unit", () => {
  for (const unit of [1, 1e-41, 1e40]) {
    const xyz = slivers(unit), scale = largestMagnitude(xyz);
    const shapesOf = (lists: Int32Array[]) => {
      const blocks = lists.map((nodes) => ({
        type: "tetra4" as const,
        count: nodes.length / 4,
        nodes,
      }));
      return findBadShapes(createMesh({ nodes: { xyz }, blocks }), 3, { scale });
    };
    const once = nodes.subarray(0, 4 * CELLS);
    assert.deepEqual([areScattered(xyz, nodes), areScattered(xyz, once)], [true, false]);
    const exact = shapesOf(Array(COPIES).fill(once));
    assert.ok(exact.inverted.length > CELLS && exact.degenerate.length > 1000);
    const screened = shapesOf([nodes]);
    for (const kind of ["inverted", "degenerate", "collapsed"] as const) {
      assert.ok(sameNumbers(screened[kind], exact[kind]), `${kind} cells in the unit ${unit}`);
    }
  }
});

Deno.test("single precision settles the cells of a wall layer, and leaves the rest in doubt", () => {
  const layer = (
    height: number,
  ) => [0.5, 0.5, 0.5, 0.51, 0.5, 0.5, 0.5, 0.51, 0.5, 0.5, 0.5, 0.5 + height];
  const xyz = Float64Array.from([1e-2, 1e-5, 1e-8, 0, -1e-2, NaN].flatMap(layer)),
    doubtful: number[] = [];
  visitDoubtful(xyz, nodes.subarray(0, xyz.length / 3), 0, (cell) => doubtful.push(cell));
  assert.deepEqual(doubtful, [2, 3, 4, 5]);
});

Deno.test("cells in order are not worth the copy", () => {
  const chain = nodes.map((_, at) => (at >> 2) % (4 * CELLS - 3) + (at & 3));
  assert.equal(areScattered(new Float64Array(12 * CELLS), chain), false);
});
