import { type CellType, type Mesh, nodeCount, Report, steadyField } from "../../mod.ts";
import { cellInfo, LINEAR_SOLIDS } from "../../lib/mesh/cell_types.ts";
import { areaVector, measurer } from "../../lib/mesh/geometry/measure.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { recognizeSolid } from "../../lib/mesh/topology/solids.ts";
import { splitCells } from "../../lib/ops/split/mod.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  type Point,
  pointOf,
  withBoundary,
} from "../support/builder.ts";

const STANDARD = new Set<CellType>(["triangle3", "quad4", ...LINEAR_SOLIDS]);
const SIMPLICES = new Set<CellType>(["triangle3", "tetra4"]);

/** The mean of its corners lies outside it. */
const THIN_L = [[0, 0], [9, 0], [9, 1], [1, 1], [1, 9], [0, 9]];

/** No point in it sees all its edges. */
const U = [[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]];

function prisms(outline: readonly Point[], layers: number) {
  const builder = new MeshBuilder();
  for (let z = 0; z < layers; z++) {
    const [low, high] = [z, z + 1].map((height) => outline.map(([x, y]) => [x, y, height]));
    const walls = low.map((
      _,
      k,
    ) => [low[k], low[(k + 1) % low.length], high[(k + 1) % low.length], high[k]]);
    builder.polyhedron([low.toReversed(), high, ...walls], `layer${z}`);
  }
  return withBoundary(builder.build(), () => "skin");
}

function assertSound(mesh: Mesh, allowed: ReadonlySet<CellType>, volume: number) {
  assert.ok(mesh.blocks.every(({ type }) => allowed.has(type)));
  const volumes = cellsOf(mesh, 3).map(({ block, index }) =>
    measurer(mesh.nodes.xyz, block)(index)
  );
  assert.ok(Math.min(...volumes) > 1e-6, `the least volume is ${Math.min(...volumes)}`);
  assertNear(volumes.reduce((a, b) => a + b), volume);
  assert.equal(findOuterSides(mesh, 3, "unlisted").cells.length, 0);
}

Deno.test("each standard solid is recognised, however its faces are listed", () => {
  const dice = new Dice(6);
  for (const type of LINEAR_SOLIDS) {
    const { sides } = cellInfo(type);
    const cycles = (faces: readonly (readonly number[])[]) =>
      faces.map((face) =>
        face.map((node, k) => `${node}>${face[(k + 1) % face.length]}`).sort().join()
      ).sort();
    for (let run = 0; run < 50; run++) {
      const names = dice.shuffled([3, 14, 15, 92, 65, 35, 89, 0]);
      const faces = dice.shuffled(sides).map((side) => {
        const first = dice.below(side.length);
        return side.map((_, k) => names[side[(first + k) % side.length]]);
      });
      const found = recognizeSolid(faces)!;
      assert.equal(found.type, type);
      assert.deepEqual(cycles(sides.map((side) => side.map((k) => found.nodes[k]))), cycles(faces));
      assert.equal(recognizeSolid([faces[0].toReversed(), ...faces.slice(1)]), undefined);
      assert.equal(recognizeSolid([faces[1], ...faces.slice(1)]), undefined);
    }
  }
});

Deno.test("a cell with a wedge's numbers of faces and nodes need not be one", () => {
  // A pyramid with a node in one edge of its base, and so in one side.
  const faces = [[0, 3, 2, 1], [1, 2, 4], [2, 3, 4], [0, 1, 4, 5], [3, 0, 5, 4]];
  assert.equal(recognizeSolid(faces), undefined);
});

Deno.test("standard solids split into tetrahedra that meet face to face", () => {
  const split = splitCells(mixedDuct(), SIMPLICES);
  assertSound(split, SIMPLICES, 3);
  assert.deepEqual(partSizes(split), { layer: 52, core: 42, inlet: 4, outlet: 2, wall: 44 });
});

Deno.test("inside-out cells split into sound pieces, with a note", () => {
  const report = new Report();
  assertSound(
    splitCells(flipCells(prisms(THIN_L, 2), { start: 0, end: 1 }), STANDARD, report),
    STANDARD,
    34,
  );
  assert.deepEqual(report.notes.map(({ code, count }) => [code, count]), [["cells.turned", 1]]);
});

Deno.test("concave polyhedra split with no inverted piece, and a linear field stays exact", async () => {
  const mesh = prisms(THIN_L, 2);
  const height = ([x, y, z]: Point) => x + 2 * y + 3 * z;
  const data = Float64Array.from(
    { length: nodeCount(mesh) },
    (_, node) => height(pointOf(mesh, node)),
  );
  const fields = [steadyField({ name: "h", on: "node" }, { data })];
  for (const allowed of [STANDARD, SIMPLICES]) {
    const split = splitCells({ ...mesh, fields }, allowed);
    assertSound(split, allowed, 34);
    const values = await split.fields[0].load(0);
    assert.equal(values.data.length, nodeCount(split));
    values.data.forEach((value, node) => assertNear(value, height(pointOf(split, node))));
  }
});

Deno.test("concave faces are cut into triangles that all point their way", () => {
  const dart = [[0, 0], [2, 1], [4, 0], [2, 3]];
  for (const [outline, area] of [[THIN_L, 17], [U, 7], [dart, 4]] as const) {
    for (const sign of [1, -1]) {
      const corners = outline.map(([x, y]) => [x, y, 0]);
      const face = new MeshBuilder().cell("polygon", sign > 0 ? corners : corners.reverse())
        .build();
      const split = splitCells(face, SIMPLICES);
      const areas = cellsOf(split).map(({ nodes }) =>
        sign * areaVector(split.nodes.xyz, Int32Array.from(nodes), 0, 3, new Float64Array(3))[2]
      );
      assert.ok(areas.every((one) => one > 0));
      assertNear(areas.reduce((a, b) => a + b), area);
    }
  }
});

Deno.test("a polyhedron that no point sees whole is reported, and still meets its neighbours", () => {
  const report = new Report();
  const split = splitCells(prisms(U, 2), STANDARD, report);
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [["cells.inverted", 2]]);
  assert.equal(findOuterSides(split, 3, "unlisted").cells.length, 0);
});

Deno.test("a polyhedron of a standard shape becomes that cell, with no new node", () => {
  const split = splitCells(prisms([[0, 0], [1, 0], [0, 1]], 2), STANDARD);
  assertSound(split, STANDARD, 1);
  assert.deepEqual([nodeCount(split), split.blocks[0].type], [9, "wedge6"]);
});
