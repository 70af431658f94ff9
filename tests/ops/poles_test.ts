// Many nodes at one place. The benchmark's case `poles` has the times.
import {
  check,
  connect,
  diff,
  filter,
  merge,
  nodeCount,
  renumber,
  Report,
  weld,
} from "../../mod.ts";
import { polarGrid, triangleFan } from "../../bench/poles.ts";
import { PointTree } from "../../lib/mesh/geometry/point_tree.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { assert } from "../support/assert.ts";
import { MeshBuilder, partSizes } from "../support/builder.ts";

const POLES = ["equal", "round-off"] as const;

Deno.test("the point tree reads each of many points at one place only a few times", () => {
  for (const pole of POLES) {
    const count = 3000;
    let reads = 0;
    const xyz = new Proxy(triangleFan(count, pole).nodes.xyz, {
      get: (target, key) => (reads++, Reflect.get(target, key)),
    });
    const points = new Int32Array(count).map((_, i) => 3 * i);
    const tree = new PointTree(xyz, points, () => 1e-6);
    reads = 0;
    for (const point of points) assert.ok(tree.nearest(point, 1e-6) >= 0);
    let joined = 0;
    tree.flood(points, () => 1e-6, () => joined++);
    assert.equal(joined, count - 1);
    assert.ok(reads < 100 * count, `${reads} reads`);
  }
});

Deno.test("a pole becomes one node, however it is stored", () => {
  for (const pole of POLES) {
    const report = new Report();
    assert.equal(nodeCount(weld(triangleFan(500, pole), {}, report)), 501);
    assert.equal(nodeCount(connect(triangleFan(500, pole, 500), report)), 501);
    assert.equal(nodeCount(connect(polarGrid(500, pole), report)), 501);
    // The two triangles of a piece stay apart, and each joins its neighbour in the next piece.
    assert.equal(nodeCount(connect(triangleFan(500, pole, 250), report)), 1000);
    assert.deepEqual(report.losses, []);
  }
});

Deno.test("check counts all but one of the nodes at a pole", async () => {
  for (const pole of POLES) {
    const { warnings } = await check(triangleFan(500, pole));
    assert.equal(warnings.find(({ code }) => code === "nodes.coincident")?.count, 500 + 499);
  }
});

Deno.test("diff takes a pole for one place, whatever its round-off", async () => {
  const other = renumber(triangleFan(500, "round-off", 1, 1), { order: "hilbert" });
  for (const pole of POLES) assert.ok((await diff(triangleFan(500, pole), other)).equal);
});

Deno.test("diff pairs many faces at one place by their parts and orientations", async () => {
  const face = (part: string) =>
    new MeshBuilder().cell("triangle3", [[0, 0, 0], [1, 0, 1], [0, 1, 0]], part).build();
  const solid = new MeshBuilder().cube("hexa8", [5, 0, 0]).build();
  const stack = (...parts: string[]) => merge([...parts.map(face), solid]);
  const names = Array.from({ length: 30 }, (_, i) => `part${i % 7}x`);
  const [a, b] = [stack(...names), stack(...names.toReversed())];
  const differences = async (other: typeof a) =>
    (await diff(a, other)).differences.map(({ code, count }) => `${code} ${count}`);
  assert.deepEqual(await differences(flipCells(b, Int32Array.of(3, 4))), ["cells.flipped 2"]);
  assert.deepEqual(await differences(stack(...names.slice(1).toReversed())), ["cells.missing 1"]);
});

Deno.test("filter finds the faces around a pole", () => {
  const builder = new MeshBuilder();
  const rim = (i: number) => [Math.cos(i * Math.PI / 30), Math.sin(i * Math.PI / 30), 0];
  for (let i = 0; i < 60; i++) {
    const base = [[0, 0, 0], rim(i + 1), rim(i)];
    builder.cell("tetra4", [base[0], base[2], base[1], [0, 0, 1]], i < 45 ? "kept" : "other");
    builder.cell("triangle3", base, "base");
  }
  const kept = filter(builder.build(), { keep: "kept", exposed: false });
  assert.deepEqual(partSizes(kept), { kept: 45, base: 45 });
});
