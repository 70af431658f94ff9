import {
  createMesh,
  describe,
  merge,
  type Mesh,
  nodeCount,
  rename,
  Report,
  steadyField,
  transform,
  weld,
} from "../../mod.ts";
import { cellCount, topDimension } from "../../lib/mesh/blocks.ts";
import { kindOf } from "../../lib/ops/core/join_groups.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { meshOf } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, mixedDuct, partSizes } from "../support/builder.ts";
import {
  codesOf,
  factsOf,
  measures,
  nodeField,
  propertyTest,
  totalMeasure,
} from "../support/edits.ts";

const twoBoxes = (
  type: "hexa8" | "tetra4" | "hexa27" = "hexa8",
) => [boxMesh(type, [2, 2, 2]), boxMesh(type, [2, 2, 2], [2, 0, 0])];
const unique = (items: unknown[]) => assert.equal(new Set(items).size, items.length);

propertyTest(
  "merge keeps all of both meshes, with no id or number twice",
  async (first, recipe) => {
    const other = meshOf({ ...recipe, seed: recipe.seed + 1 });
    const fields = other.fields.map((field) => ({ ...field, name: `${field.name} too` }));
    const second = transform({ ...other, fields }, { translate: [64, 0] });
    const merged = merge([first, second]);
    const [a, b, both] = await Promise.all([first, second, merged].map((mesh) => factsOf(mesh)));
    for (const key of ["nodes", "cells", "values", "links"] as const) {
      assert.deepEqual(both[key], [...a[key], ...b[key]].sort());
    }
    // Unnamed groups may get other numbers, and must stay apart.
    const unnumbered = (facts: string[]) =>
      facts.map((fact) => fact.replace(/^(\w+) \d+ /, "$1 ")).sort();
    assert.deepEqual(unnumbered(both.members), unnumbered([...a.members, ...b.members]));
    const unnamed = (mesh: Mesh) => mesh.groups.filter(({ name }) => name === undefined).length;
    assert.equal(unnamed(merged), unnamed(first) + unnamed(second));
    unique(
      merged.groups.filter(({ tag }) => tag !== undefined).map((group) =>
        `${kindOf(group)} ${group.tag}`
      ),
    );
    unique([...merged.nodes.ids ?? []]);
    unique(merged.blocks.flatMap(({ ids }) => [...ids ?? []]));
    assert.deepEqual(merged.nodes.ids?.slice(0, nodeCount(first)), first.nodes.ids);
  },
);

propertyTest("weld leaves a mesh whose nodes are apart as it is", (mesh) => {
  assert.equal(weld(mesh, { tolerance: 0.05 }), mesh);
});

propertyTest("welding a mesh to its image keeps each cell's measure", (mesh, { body }) => {
  if (body !== "flat") return;
  const whole = merge([mesh, transform(mesh, { mirror: "y" })], { weld: true });
  const onAxis = mesh.nodes.xyz.filter((value, i) => i % 3 === 1 && value === 0).length;
  assert.equal(nodeCount(whole), 2 * nodeCount(mesh) - onAxis);
  assertNear(totalMeasure(whole), 2 * totalMeasure(mesh));
  assert.equal(topDimension(whole), 2);
});

Deno.test("two boxes that share a face weld into one closed mesh", () => {
  for (const [type, nodes] of [["hexa8", 45], ["tetra4", 45], ["hexa27", 225]] as const) {
    const report = new Report();
    const whole = merge(twoBoxes(type), { weld: true }, report);
    assert.equal(nodeCount(whole), nodes);
    assert.equal(
      report.notes.find(({ code }) => code === "nodes.welded")?.count,
      nodes === 45 ? 9 : 25,
    );
    assertNear(totalMeasure(whole), 16);
    assertNear(totalMeasure(whole, 2), 40);
    assert.equal(findOuterSides(whole, 3, "unlisted").cells.length, 0);
    assert.deepEqual(report.losses, []);
  }
  assert.equal(nodeCount(merge(twoBoxes())), 54);
  assertNear(totalMeasure(weld(merge(twoBoxes()), { seam: "keep" }), 2), 48);
  assert.throws(() => merge(twoBoxes(), { seam: "keep" }), /need "weld"/);
});

Deno.test("a wall layer 1e-6 high survives a weld, at the greatest tolerance too", () => {
  const layered = twoBoxes().map((box, i) => {
    const xyz = box.nodes.xyz.map((value, k) =>
      k % 3 === 2 && value === 1 ? 1e-6 : value + i * 1e-11
    );
    return { ...box, nodes: { xyz } };
  });
  for (const tolerance of [undefined, 0.4]) {
    const whole = weld(merge(layered), { tolerance });
    assert.equal(nodeCount(whole), 45);
    assertNear(Math.min(...measures(whole)) / 1e-6, 1, 1e-4);
  }
  assert.throws(() => weld(layered[0], { tolerance: 0.5 }), /a number from 0 to 0.4, not 0.5/);
});

Deno.test("merge welds no two nodes of one input, so a baffle stays", () => {
  const baffled = merge(twoBoxes());
  const whole = merge([baffled, boxMesh("hexa8", [2, 2, 2], [4, 0, 0])], { weld: true });
  assert.equal(nodeCount(whole), 3 * 27 - 9);
});

Deno.test("groups join by name, and never by an equal number", () => {
  const [a, b] = twoBoxes();
  const merged = merge([a, rename(b, { groups: { fluid: "solid", xmin: { number: 50 } } })]);
  assert.deepEqual(partSizes(merged), {
    fluid: 8,
    solid: 8,
    xmax: 8,
    xmin: 8,
    ymax: 8,
    ymin: 8,
    zmax: 8,
    zmin: 8,
  });
  const tagOf = (mesh: Mesh, name: string) => mesh.groups.find((one) => one.name === name)?.tag;
  assert.deepEqual([tagOf(merged, "fluid"), tagOf(merged, "solid"), tagOf(merged, "xmin")], [
    1,
    51,
    tagOf(a, "xmin"),
  ]);
});

Deno.test("boundary codes and values that cannot both stay are losses", async () => {
  const boxes = twoBoxes().map((box, i) => ({
    ...rename(box, { groups: { ymin: { code: { vocabulary: "fun3d", value: 3000 + 1000 * i } } } }),
    fields: [nodeField(box, { name: "p", kind: "scalar" }, () => [i])],
  }));
  const report = new Report();
  await merge(boxes, { weld: true }, report).fields[0].load(0);
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [["fields.joined", 9], [
    "groups.codes",
    1,
  ]]);
});

Deno.test("with no report, a verb warns of each loss on the console, once", async () => {
  const boxes = twoBoxes().map((box, i) => ({
    ...box,
    fields: [nodeField(box, { name: "p", kind: "scalar", times: [0, 1] }, () => [i])],
  }));
  const warnings: string[] = [];
  const { warn } = console;
  console.warn = (line) => warnings.push(line);
  try {
    const [field] = merge(boxes, { weld: true }).fields;
    for (const step of [0, 1]) await field.load(step);
  } finally {
    console.warn = warn;
  }
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^loss: .*"p".* \[fields\.joined\]$/);
});

Deno.test("fields join over all times, and those of another kind stay apart", async () => {
  const [a, b] = twoBoxes();
  const p = (mesh: Mesh, times: number[]) =>
    nodeField(mesh, { name: "p", kind: "scalar", times }, (_, step) => [times[step]]);
  const report = new Report();
  const { fields } = merge(
    [
      { ...a, fields: [p(a, [0, 2]), nodeField(a, { name: "u", kind: "scalar" }, () => [1])] },
      { ...b, fields: [p(b, [1, 2]), nodeField(b, { name: "u", kind: "vector" }, (at) => at)] },
    ],
    {},
    report,
  );
  assert.deepEqual(fields.map(({ name, times }) => [name, times]), [["p", [0, 1, 2]], ["u", []], [
    "u_2",
    [],
  ]]);
  const { data } = await fields[0].load(1);
  assert.deepEqual([data[0], data[27]], [0, 1]);
  assert.deepEqual((await fields[2].load(0)).at, { start: 27, end: 54 });
  assert.deepEqual(codesOf(report.notes), ["fields.apart", "times.held"]);
});

Deno.test("values on groups reach the right cells, though the groups' numbers collide", async () => {
  const boxes = twoBoxes().map((box, i) => ({
    ...box,
    fields: [
      steadyField({ name: "k", on: "group" }, {
        data: Float64Array.of(i),
        at: { start: 1, end: 2 },
      }),
    ],
  }));
  const [k] = merge(boxes).fields;
  assert.deepEqual([k.on, ...(await k.load(0)).data], [
    "cell",
    ...Array(8).fill(0),
    ...Array(8).fill(1),
  ]);
});

Deno.test("moving nodes, particles and frames are merged at each time", async () => {
  const [a, b] = twoBoxes();
  const times = [0, 1];
  const motion = {
    times,
    load: (step: number) => Promise.resolve(b.nodes.xyz.map((x) => x + step)),
  };
  const report = new Report();
  const moving = merge([a, { ...b, motion }], { weld: true }, report);
  assert.equal((await moving.motion!.load(1)).length, 3 * 45);
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [["nodes.parted", 9]]);

  const particles = {
    times,
    load: (step: number) => Promise.resolve({ xyz: new Float64Array(3 + 3 * step) }),
  };
  const size = steadyField({ name: "d", on: "particle" }, { data: Float64Array.of(7, 8) });
  const dusty = merge([{ ...a, particles }, {
    ...b,
    particles,
    fields: [{ ...size, times: [1] }],
  }]);
  assert.equal((await dusty.particles!.load(1)).xyz.length, 12);
  assert.deepEqual((await dusty.fields[0].load(0)).at, { start: 2, end: 4 });

  const frames = { times, load: (step: number) => Promise.resolve(step === 0 ? a : mixedDuct()) };
  const changing = merge([{ ...a, frames }, { ...b, motion }]);
  assert.equal(cellCount(changing), 2 * cellCount(a));
  assert.deepEqual((await describe(await changing.frames!.load(1))).bbox, [[0, 0, 0], [5, 3, 3]]);
});

Deno.test("a periodic pair that is welded into one node is no pair", () => {
  const line = createMesh({
    nodes: { xyz: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 0, 0, 2, 0, 0) },
    blocks: [{ type: "line2", count: 2, nodes: Int32Array.of(0, 1, 2, 3) }],
    links: [{ nodes: Int32Array.of(2, 3), masters: Int32Array.of(1, 0) }],
  });
  assert.deepEqual(weld(line).links, [{ nodes: Int32Array.of(2), masters: Int32Array.of(0) }]);
});
