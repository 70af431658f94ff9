import {
  addGroup,
  chooseSteps,
  createMesh,
  filter,
  type Mesh,
  MeshpipeError,
  nodeCount,
  Report,
  steadyField,
  transform,
  UsageError,
} from "../../mod.ts";
import { append } from "../../lib/ops/core/append.ts";
import { topDimension, usedNodes } from "../../lib/mesh/blocks.ts";
import { groupLabel, partsOf } from "../../lib/mesh/groups.ts";
import { listMembers, sizeOf } from "../../lib/mesh/members.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, mixedDuct, partSizes, QUADRATIC } from "../support/builder.ts";
import {
  assertAmong,
  factsOf,
  measures,
  nodeField,
  propertyTest,
  totalMeasure,
} from "../support/edits.ts";

propertyTest(
  "filter keeps a part's cells with all that is on them, and invents nothing",
  async (mesh) => {
    const top = topDimension(mesh);
    const part = partsOf(mesh).find((one) => one.dimension === top && sizeOf(one.members) > 0);
    if (!part) return;
    const kept = filter(mesh, { keep: groupLabel(part), exposed: false });
    const own = new Set(listMembers(part.members));
    assert.deepEqual(
      measures(kept),
      measures(mesh).filter((_, i) => own.has(cellsOf(mesh, top)[i].cell)),
    );
    assert.ok(!usedNodes(kept.blocks, nodeCount(kept)).includes(0));

    const [before, after] = [await factsOf(mesh), await factsOf(kept)];
    for (const key of ["nodes", "cells", "members", "values", "links", "nodeIds"] as const) {
      assertAmong(after[key], before[key]);
    }
    const places = new Set([...after.cells, ...after.nodes]);
    const isOnKept = (fact: string) =>
      places.has(fact.slice(fact.indexOf(": ") + 2).split(" = ")[0]);
    assertAmong(before.members.filter(isOnKept), after.members);
    assertAmong(before.values.filter(isOnKept), after.values);
  },
);

Deno.test("a volume keeps the faces that touch it, and the exposed ones close it", () => {
  for (const duct of [mixedDuct(), mixedDuct(QUADRATIC)]) {
    for (const options of [{ keep: "layer" }, { drop: ["c*e"] }, { keep: "3:1" }]) {
      const layer = filter(duct, options);
      assert.deepEqual(partSizes(layer), { layer: 3, inlet: 1, wall: 10, exposed: 1 });
      assertNear(totalMeasure(layer), 2);
      assertNear(totalMeasure(layer, 2), 10);
      assert.equal(findOuterSides(layer, 3, "unlisted").cells.length, 0);
    }
  }
});

Deno.test("a boundary alone is a surface, and dimension narrows what is left", () => {
  const duct = mixedDuct();
  assert.deepEqual(partSizes(filter(duct, { keep: ["wall"] })), { wall: 14 });
  assert.deepEqual(partSizes(filter(duct, { keep: ["core", "inlet"], exposed: false })), {
    core: 7,
    inlet: 1,
  });
  assert.deepEqual(partSizes(filter(duct, { dimension: 3 })), { layer: 3, core: 7 });
  assert.deepEqual(partSizes(filter(duct, { keep: "core", dimension: 2, exposed: "cut" })), {
    outlet: 2,
    wall: 4,
    cut: 1,
  });
  assert.deepEqual(partSizes(filter(duct, { drop: "wall" })), {
    layer: 3,
    core: 7,
    inlet: 1,
    outlet: 2,
  });
  assert.deepEqual(partSizes(filter(duct, { keep: 2 })), { core: 7, outlet: 2, exposed: 1 });
});

Deno.test("a face whose nodes all stay, but whose cell goes, goes too", () => {
  const row = boxMesh("hexa8", [3, 1, 1]);
  const ends = filter(addGroup(row, { name: "middle", members: [1] }), { drop: "middle" });
  assert.equal(nodeCount(ends), nodeCount(row));
  assert.deepEqual(partSizes(ends), {
    fluid: 2,
    xmin: 1,
    xmax: 1,
    ymin: 2,
    ymax: 2,
    zmin: 2,
    zmax: 2,
    exposed: 2,
  });
});

Deno.test("a name that matches nothing lists the names, and an empty result is refused", () => {
  assert.throws(
    () => filter(mixedDuct(), { keep: ["wall", "lyer"] }),
    (error) =>
      error instanceof UsageError && /"layer"\?.*core, inlet, outlet, wall/.test(error.message),
  );
  assert.throws(() => filter(mixedDuct(), { drop: ["layer", "core"] }), MeshpipeError);
});

Deno.test("a field on groups keeps only the values of the groups that stay", async () => {
  const values = { data: Float64Array.of(10, 20), at: { start: 1, end: 3 } };
  const duct = { ...mixedDuct(), fields: [steadyField({ name: "k", on: "group" }, values)] };
  const load = (keep: string) => filter(duct, { keep }).fields[0].load(0);
  assert.deepEqual(await load("core"), { data: Float64Array.of(20), at: { start: 2, end: 3 } });
  assert.equal((await load("inlet")).data.length, 0);
});

Deno.test("filter follows frames, and loads nothing by itself", async () => {
  let loads = 0;
  const frames = {
    times: [0, 1],
    load: (step: number) => (loads++, Promise.resolve(transform(mixedDuct(), { scale: step + 1 }))),
  };
  const report = new Report();
  const core = filter({ ...mixedDuct(), frames }, { keep: "core" }, report);
  assert.equal(loads, 0);
  assertNear(totalMeasure(await core.frames!.load(1)), 8);
  assert.equal(report.notes.length, 1);
});

Deno.test("chosen steps keep their times, values and coordinates", async () => {
  const duct = mixedDuct();
  const times = [0, 0.5, 1, 2];
  const mesh: Mesh = {
    ...duct,
    fields: [nodeField(duct, { name: "p", kind: "scalar", times }, (_, step) => [step])],
    motion: { times, load: (step) => Promise.resolve(duct.nodes.xyz.map((x) => x + step)) },
  };
  const { fields: [p], nodes, motion } = await chooseSteps(mesh, ["last", 1]);
  assert.deepEqual([p.times, (await p.load(1)).data[0]], [[0.5, 2], 3]);
  assert.deepEqual([nodes.xyz[0], (await motion!.load(1))[0]], [1, 3]);
  await assert.rejects(chooseSteps(mesh, [0, 4]), /there is no step 4/);
  assert.equal((await chooseSteps(duct, [0, "last"])).nodes, duct.nodes);
});

Deno.test("a number that serves two dimensions chooses both groups, and a note says so", () => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const firsts = [3, 2].map((wanted) => partsOf(box).find(({ dimension }) => dimension === wanted));
  const groups = box.groups.map((group) => firsts.includes(group) ? { ...group, tag: 90 } : group);
  const notesOf = (keep: string | number) => {
    const report = new Report();
    filter({ ...box, groups }, { keep, exposed: false }, report);
    return report.notes.map(({ code, count }) => `${code} ${count}`);
  };
  assert.deepEqual([notesOf(90), notesOf("3:90")], [["groups.chosen 2"], []]);
});

Deno.test("of appended meshes, a filter loads only the values that it keeps or compares", async () => {
  const loaded: string[] = [];
  const segment = (name: string, x: number, on: "node" | "cell", values: number[]) =>
    createMesh({
      nodes: { xyz: Float64Array.of(x, 0, 0, x + 1, 0, 0) },
      blocks: [{ type: "line2", count: 1, nodes: Int32Array.of(0, 1) }],
      groups: [{ name, role: "part", on: "cell", dimension: 1, members: { start: 0, end: 1 } }],
      fields: [{
        ...{ name: "p", kind: "scalar", components: 1, on, times: [] },
        load: () => (loaded.push(name), Promise.resolve({ data: Float64Array.from(values) })),
      }],
    });
  const keepB = async (on: "node" | "cell", ...values: number[][]) => {
    const starts = { a: 0, b: 1, c: 5 };
    const meshes = Object.entries(starts).map(([name, x], i) => segment(name, x, on, values[i]));
    const [field] = filter(append(meshes), { keep: "b" }, new Report()).fields;
    return [[...(await field.load(0)).data], loaded.splice(0)];
  };
  assert.deepEqual(await keepB("cell", [1], [2], [3]), [[2], ["b"]]);
  // The first piece gives its value to the node that it shares with the second.
  assert.deepEqual(await keepB("node", [1, 2], [3, 4], [5, 6]), [[2, 4], ["a", "b"]]);
});
