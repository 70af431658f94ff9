import { bandwidth, createMesh, merge, nodeCount, renumber, Report } from "../../mod.ts";
import { shuffledBox } from "../../bench/shuffled_box.ts";
import { distance } from "../../lib/mesh/geometry/measure.ts";
import { nodeGraph } from "../../lib/mesh/topology/node_graph.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { factsOf, propertyTest } from "../support/edits.ts";

for (const order of ["compact", "rcm", "hilbert"] as const) {
  propertyTest(`renumbering by ${order} changes nothing but the numbers`, async (mesh) => {
    const renumbered = renumber(mesh, { order });
    assert.deepEqual(await factsOf(renumbered), { ...await factsOf(mesh), nodeIds: [] });
    assert.ok(renumbered.blocks.every(({ ids }) => !ids));
    if (order === "rcm") assert.ok(bandwidth(renumbered) <= bandwidth(mesh));
  });
}

Deno.test("the graph has the nodes that share a cell, each once", () => {
  const mesh = shuffledBox(8000);
  const expected = Array.from({ length: nodeCount(mesh) }, () => new Set<number>());
  for (const { nodes } of cellsOf(mesh)) {
    for (const a of nodes) for (const b of nodes) if (a !== b) expected[a].add(b);
  }
  const { offsets, neighbours } = nodeGraph(mesh);
  assert.deepEqual(
    expected.map((_, node) => neighbours.slice(offsets[node], offsets[node + 1]).sort().join()),
    expected.map((set) => Int32Array.from(set).sort().join()),
  );
});

Deno.test("rcm brings each of several shuffled cubes to the band of a layer, and says so", () => {
  const mesh = merge([shuffledBox(3000), shuffledBox(3000, 5)]);
  const report = new Report();
  const after = bandwidth(renumber(mesh, { order: "rcm" }, report));
  assert.ok(after <= 9 * 9 + 9 + 1, `${after}`);
  assert.equal(
    report.notes[0].message,
    `the bandwidth was ${bandwidth(mesh)} before renumbering, and is ${after} after`,
  );
});

Deno.test("rcm leaves the nodes of a grid that are in a narrower order", () => {
  const xyz = Float64Array.from(
    { length: 3 * 216 },
    (_, i) => Math.floor(i / 3 / 6 ** (i % 3)) % 6,
  );
  const mesh = createMesh({
    nodes: { xyz },
    blocks: [structuredBlock({ size: [6, 6, 6], firstNode: 0 })],
  });
  assert.deepEqual(renumber(mesh, { order: "rcm" }).nodes.xyz, xyz);
});

Deno.test("the Hilbert curve goes through a lattice by unit steps, in a plane too", () => {
  for (const axes of [2, 3]) {
    const points = Array.from({ length: 8 ** axes }, (_, i) => [i & 7, i >> 3 & 7, i >> 6]);
    const mesh = createMesh({
      nodes: { xyz: Float64Array.from(new Dice(1).shuffled(points).flat()) },
    });
    const { xyz } = renumber(mesh, { order: "hilbert" }).nodes;
    assert.deepEqual(points.slice(1).filter((_, i) => distance(xyz, i, i + 1) !== 1), []);
  }
});

Deno.test("cells follow their lowest nodes", () => {
  const lowest = cellsOf(renumber(shuffledBox(3000), { order: "hilbert" }), 3).map(({ nodes }) =>
    Math.min(...nodes)
  );
  assert.deepEqual(lowest, lowest.toSorted((a, b) => a - b));
});
