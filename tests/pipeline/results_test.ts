// The steps on results in pipelines: their options, their files and the recipes.
import { describe, type PipelineStep, read, rename, run, type Table } from "../../mod.ts";
import { axisOver } from "../../lib/inspect/chart/axis.ts";
import { assert } from "../support/assert.ts";
import { assertAllNear } from "../support/results.ts";
import { type Folder, folderTest, ROOT } from "../support/run.ts";

/** On the duct, p is s (14 - 4x - 2y) and U is (s y, 0, 0), with s from `SPEEDS`. */
const [FLOW, DUCT] = ["duct_flow.msh", "duct.neu"]
  .map((name) => Deno.realPathSync(new URL(`docs/examples/${name}`, ROOT)));
const SPEEDS = [1, 1.5, 1.75, 2];

const onFlow = (...steps: PipelineStep[]) => run({ steps: [{ read: FLOW }, ...steps] });

function cellsIn(folder: Folder, name: string) {
  return folder.text(name).trim().split(/[,\n]/)
    .map((cell) => cell === "" || Number.isNaN(+cell) ? cell : +cell);
}

function recipe(folder: Folder, name: string, vars = {}) {
  const all = { file: FLOW, out: folder.root, ...vars };
  return run(new URL(`pipelines/${name}.json`, ROOT), { vars: all });
}

folderTest("the recipe for forces gives each wall's at each time", async (folder) => {
  await recipe(folder, "wall_forces", { walls: ["wall", "in*"] });
  assertAllNear(cellsIn(folder, "duct_flow_forces.csv"), [
    ..."time,group,measure,value_x,value_y,value_z".split(","),
    ...SPEEDS.flatMap((
      s,
      time,
    ) => [time, "wall", 12, 0, -6 * s, 0, time, "inlet", 1, -13 * s, 0, 0]),
  ]);
  assert.match(folder.text("duct_flow_forces.svg"), /Force of p[^]*>inlet<[^]*>force_z<[^]*>time</);
});

folderTest("the recipe for a profile is empty outside the mesh", async (folder) => {
  await recipe(folder, "line_profile", { to: [1.5, 1.5, 0.5], count: 3 });
  assertAllNear(cellsIn(folder, "duct_flow_profile.csv"), [
    ...["time", "x", "y", "z", "p", "U_x", "U_y", "U_z"],
    ...[3, 1.5, 0, 0.5, 16, 0, 0, 0],
    ...[3, 1.5, 0.75, 0.5, 13, 1.5, 0, 0],
    ...[3, 1.5, 1.5, 0.5, "", "", "", ""],
  ]);
  assert.doesNotMatch(folder.text("duct_flow_profile.svg"), /NaN/);
});

folderTest("the recipe for a start carries the last time", async (folder) => {
  await recipe(folder, "start_on_finer_mesh", { mesh: DUCT });
  const { fields } = await describe(await read(folder.path("start.case")));
  assert.deepEqual(fields.map(({ name, max }) => [name, max]), [["p", 28], ["U", 2]]);
});

folderTest("names stay text in a table and in its chart", async (folder) => {
  const [path, chart] = ["t.csv", "t.svg"].map((name) => folder.path(name));
  await onFlow(
    (mesh) => rename(mesh, { groups: { inlet: '=1,"é"<b>' }, fields: { p: "@<p>" } }),
    { integrate: { field: "@<p>", on: "=*", path, chart } },
    { probe: { points: [[0, 0]], fields: "@*", path: folder.path("p.csv") } },
  );
  assert.match(folder.text("t.csv"), /^0,"'=1,""é""<b>",/m);
  assert.match(folder.text("p.csv"), /^time,x,y,z,'@<p>\n0,0,0,0,14\n/);
  assert.doesNotMatch(folder.text("t.svg"), /<[bp]>/);
});

folderTest("a function step gets tables, and can write them with the run", async (folder) => {
  const tables: Table[] = [];
  await run({
    steps: [{ read: FLOW, as: "flow" }, { read: DUCT }, async (bare, tools) => {
      const mesh = tools.average(tools.interpolate(bare, { source: "flow" }), { to: "cell" });
      tables.push(await tools.integrate(mesh, { field: "U", on: "outlet", kind: "flux" }));
      const line = { from: [0, 0, 0], to: [3, 1, 1], count: 5 };
      tables.push(await tools.probe(mesh, { line, path: folder.path("line.svg") }));
      return mesh;
    }],
  });
  assertAllNear(tables[0].rows.map((row) => row[3]), SPEEDS.map((s) => s / 2));
  assert.equal(tables[1].rows.length, 20);
  assert.match(folder.text("line.svg"), /time 0[^]*time 3[^]*distance along the line/);
});

folderTest(
  "a table appears only if the run succeeds, and never replaces an input",
  async (folder) => {
    const probe = { points: [[1, 1, 1]], path: folder.path("a.csv"), chart: folder.path("a.svg") };
    await assert.rejects(onFlow({ probe }, { filter: "nothing" }), /no group matches/);
    assert.deepEqual(folder.list(), []);
    const path = folder.put("flow.msh", Deno.readFileSync(FLOW));
    await assert.rejects(
      run({ steps: [{ read: path }, { integrate: { field: "p", path } }] }),
      /belongs to the input/,
    );
  },
);

Deno.test("wrong options for results are refused before anything is read", async () => {
  const line = { from: [0, 0], to: [1, 0], count: 2 };
  const refusals = [
    [{ integrate: { path: "a.csv" } }, /"field" is missing/],
    [{ integrate: { field: "p" } }, /"path" is missing/],
    [{ integrate: { field: "p", path: "a.csv", kind: "forces" } }, /did you mean "force"/],
    [{ integrate: { field: "p", chart: "a.png" } }, /ends in .svg/],
    [{ probe: { path: "a.csv" } }, /either "points" or a "line"/],
    [{ probe: { path: "a.csv", line, points: [[0, 0]] } }, /either "points" or a "line"/],
    [{ probe: { path: "a.csv", points: [0, 0, 0] } }, /a list of points/],
    [{ probe: { path: "a.csv", line: { ...line, count: 0 } } }, /whole number from 2/],
    [{ probe: { path: "a.csv", line: { ...line, count: 1e9 } } }, /at most 10,000,000/],
    [{ probe: { path: "a.svg", chart: "a.svg", line } }, /are both/],
    [{ interpolate: { source: "coarse" } }, /no earlier step's mesh is named "coarse"/],
    [{ average: { to: "nodes" } }, /did you mean "node"/],
  ] as const;
  for (const [step, message] of refusals) {
    await assert.rejects(run({ steps: [{ read: "absent.msh" }, step as PipelineStep] }), message);
  }
});

Deno.test("an axis has round ticks around its values, however they are spread", () => {
  const labels = (...values: number[]) => axisOver([values], true).ticks.map(({ label }) => label);
  assert.deepEqual(labels(0.12, NaN, 0.58), ["0.1", "0.2", "0.3", "0.4", "0.5", "0.6"]);
  assert.deepEqual(labels(-1e-7, 2e-8), ["-1e-7", "-8e-8", "-6e-8", "-4e-8", "-2e-8", "0", "2e-8"]);
  assert.deepEqual(labels(10, 10 + 1e-14), ["9", "9.5", "10", "10.5", "11"]);
  assert.deepEqual(labels(), ["-1", "-0.5", "0", "0.5", "1"]);
});
