import {
  connect,
  describe,
  LossError,
  type Mesh,
  type Pipeline,
  read,
  run,
  write,
} from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, mixedDuct, partSizes } from "../support/builder.ts";
import { codesOf, nodeField, totalMeasure } from "../support/edits.ts";
import { type Folder, folderTest, ROOT } from "../support/run.ts";

const DUCT = Deno.realPathSync(new URL("docs/examples/duct.neu", ROOT));

function runIn(folder: Folder, steps: Pipeline["steps"], options = {}) {
  return run({ vars: { dir: folder.root }, steps: [{ read: DUCT }, ...steps] }, options);
}

folderTest(
  "a pipeline saved with a BOM, CRLF and comments runs, and reports each step",
  async (folder) => {
    await write(boxMesh("hexa8", [1, 1, 1], [-1, 0, 0]), folder.path("box.meshb"));
    const text = `\ufeff{ // two meshes
    "vars": { "unit": 1 },
    "steps": [
      { "read": ${JSON.stringify(DUCT)} },
      { "filter": { "keep": ["lay*"] }, "as": "duct" },
      { "read": "box.meshb", "as": "box" },
      { "merge": { "inputs": ["duct", "box"], "weld": true } },
      { "transform": { "scale": "\${unit}" } },
      { "write": "out/deep/all.lb8.ugrid" },
      { "write": "out/duct.meshb", "from": "duct" },
    ],
  }`;
    folder.put("p.json", text.replaceAll("\n", "\r\n"));
    const dry = await folder.cli(["run", "p.json", "--dry-run", "--var", "unit=2"]);
    assert.match(dry.stdout, /5 {2}transform {2}\{ "scale": 2 \}\n/);
    assert.ok(!folder.list().includes("out"));

    const { code, stderr, stdout } = await folder.cli([
      "run",
      "p.json",
      "--var",
      "unit=2",
      "--report",
      "r.json",
    ]);
    assert.deepEqual([code, stdout], [0, ""], stderr);
    assert.match(stderr, /^4 {2}merge +\d+\.\d\d s {2}16 nodes, 4 cells, 16 faces/m);
    assert.equal(stderr.match(/welding joined 4 nodes/g)?.length, 1);
    assertNear(totalMeasure(await read(folder.path("out/deep/all.lb8.ugrid"))), 24);
    assertNear(totalMeasure(await read(folder.path("out/duct.meshb"))), 2);
    const { steps, notes } = JSON.parse(folder.text("r.json"));
    assert.deepEqual(steps.map(({ nodes }) => nodes), [17, 12, 8, 16, 16, 16, 12]);
    const outputsOf = (wanted: string) =>
      notes.filter(({ code }) => code === wanted).map(({ output }) => output);
    assert.deepEqual(outputsOf("nodes.welded"), ["out/deep/all.lb8.ugrid"]);
    assert.deepEqual(outputsOf("groups.exposed"), ["out/deep/all.lb8.ugrid", "out/duct.meshb"]);
  },
);

folderTest(
  "two outputs share a companion if they agree on it, and are refused if not",
  async (folder) => {
    const both = (bc: Record<string, number>) =>
      runIn(folder, [{ write: "${dir}/a.ugrid" }, { write: { path: "${dir}/a.lb8.ugrid", bc } }]);
    await assert.rejects(both({ wall: 3000 }), /needs another .*a\.mapbc than an earlier output/);
    assert.deepEqual(folder.list(), []);
    await both({});
    assert.deepEqual(folder.list().filter((name) => !name.endsWith(".json")), [
      "a.lb8.ugrid",
      "a.mapbc",
      "a.ugrid",
    ]);
  },
);

folderTest("an invalid pipeline exits with 2 before anything is read", async (folder) => {
  folder.put("p.json", '{"steps": [{"read": "missing.neu"}, {"wirte": "a.meshb"}]}');
  const { code, stderr } = await folder.cli(["run", "p.json"]);
  assert.match(stderr, /^error: p\.json, line 1, step 2: .*did you mean "write"/);
  assert.equal(code, 2);
});

folderTest("if a later step fails, no output appears and an old one stays", async (folder) => {
  folder.put("old.meshb", "old");
  await assert.rejects(
    runIn(folder, [
      { write: "${dir}/old.meshb" },
      { renumber: { map: "${dir}/new/ids.csv" } },
      { view: "${dir}/new/duct.html" },
      { filter: "nothing" },
    ]),
    /step 5 \(filter\): no group matches "nothing"/,
  );
  assert.deepEqual([folder.list(), folder.text("old.meshb")], [["old.meshb"], "old"]);
});

folderTest(
  "a step's lazy loss counts against the writes of its mesh, and of no other",
  async (folder) => {
    const steps = (from: string, allow: string[] = []): Pipeline["steps"] => [
      { apply: (mesh, { addField }) => addField(mesh, { name: "p", values: () => 1 }), as: "one" },
      (mesh, { addField, transform }) =>
        addField(transform(mesh, { mirror: "x" }), { name: "p", values: () => 2 }),
      (mesh, { merge, named }) => merge([named("one"), mesh], { weld: true }),
      { orient: false, as: "both" },
      { write: { path: "${dir}/a.meshb", strict: true, allow }, from },
    ];
    await assert.rejects(
      runIn(folder, steps("both")),
      (error) => error instanceof LossError && error.losses[0].count === 4,
    );
    assert.deepEqual(folder.list(), []);
    assert.deepEqual((await runIn(folder, steps("one"))).losses, []);
    const result = await runIn(folder, steps("both", ["fields."]));
    assert.deepEqual(
      result.steps.map(({ losses }) => codesOf(losses)),
      [[], [], [], ["fields.joined"], []],
    );
  },
);

folderTest(
  "--strict refuses a loss that a function reports, with 3, and --allow accepts it",
  async (folder) => {
    folder.put(
      "my recipe #1.ts",
      `export default { steps: [
      { read: ${JSON.stringify(DUCT)} },
      { write: "a.meshb" },
      (mesh, tools) => (tools.lose("fields.clipped", 2, "clipped " + tools.vars.what), mesh),
    ] };`,
    );
    const args = ["run", "my recipe #1.ts", "--var", "what=k", "--strict", "--quiet"];
    const refused = await folder.cli([...args, "--report", "r.json"]);
    assert.deepEqual([refused.code, folder.list()], [3, ["my recipe #1.ts", "r.json"]]);
    assert.deepEqual(JSON.parse(folder.text("r.json")).losses, [{
      output: "step 3",
      code: "fields.clipped",
      count: 2,
      message: "clipped k",
    }]);
    const allowed = await folder.cli([...args, "--allow", "fields."]);
    assert.deepEqual([allowed.code, allowed.stderr], [
      0,
      "loss: step 3 (apply): clipped k [fields.clipped]\n",
    ]);
  },
);

folderTest("a fault in a function, or in its module, is told as the user's", async (folder) => {
  const failing = (step: unknown, message: RegExp) =>
    assert.rejects(runIn(folder, [step as never]), message);
  await failing(
    () => {},
    /step 2 \(apply\): the function must return a mesh, but returned nothing/,
  );
  const fewerNodes = (mesh: Mesh) => ({ ...mesh, nodes: { xyz: mesh.nodes.xyz.slice(0, 9) } });
  await failing(fewerNodes, /returned, a \w+ cell has node \d+, where the mesh's are from 0 to 2/);
  await failing((mesh) => ({ ...mesh, blocks: [] }), /returned, the group ".*" has cell \d+/);
  const miscounted = (mesh: Mesh) => ({ ...mesh, blocks: [{ ...mesh.blocks[0], count: 99 }] });
  await failing(miscounted, /block has \d+ node numbers for 99 cells/);
  await failing((mesh) => mesh.no.such, /TypeError: .*, at file:.*run_test\.ts:\d+/);
  await failing((mesh, tools) => tools.filter(mesh, { kep: 1 }), /did you mean "keep"/);
  await failing((mesh, tools) => tools.renumber(mesh, { map: "a.csv" }), /no option "map"/);
  await failing((_, tools) => tools.lose("oops", 1, "x"), /starts with what it touches/);
  await assert.rejects(run(folder.put("a.ts", "export const steps = [];")), /no default export/);
  await assert.rejects(run(folder.put("b.ts", "export default {;")), /^UsageError: .*b\.ts:1/);
  await assert.rejects(run(folder.put("c.ts", 'import "./gone.ts";')), /^UsageError: .*gone\.ts/);
});

folderTest("the map of renumber leads from each old id to the same place", async (folder) => {
  const duct = mixedDuct();
  const ids = Float64Array.from({ length: 17 }, (_, i) => 2 ** 33 - 7 * i);
  await run({
    steps: [
      () => ({
        ...duct,
        nodes: { ...duct.nodes, ids },
        fields: [nodeField(duct, { name: "p", kind: "vector" }, (at) => at)],
      }),
      { renumber: { order: "hilbert", map: folder.path("ids.csv") } },
      { write: { path: folder.path("a.meshb"), strict: true } },
    ],
  });
  const { nodes, fields } = await read(folder.path("a.meshb"));
  assert.deepEqual((await fields[0].load(0)).data, nodes.xyz);
  const [heading, ...rows] = folder.text("ids.csv").trim().split("\n").map((row) => row.split(","));
  assert.deepEqual(heading, ["kind", "old", "new"]);
  const at = (xyz: Float64Array, node: number) => xyz.slice(3 * node, 3 * node + 3);
  for (const [kind, old, now] of rows.slice(0, 17)) {
    assert.deepEqual([kind, at(nodes.xyz, +now - 1)], [
      "node",
      at(duct.nodes.xyz, ids.indexOf(+old)),
    ]);
  }
  assert.equal(new Set(rows.slice(17).map(([kind, old]) => kind + old)).size, 27);
});

folderTest("convert keeps, drops, scales and renumbers", async (folder) => {
  const args = [
    "--keep",
    "layer,core",
    "--drop",
    "outlet",
    "--scale",
    "2,1,-1",
    "--renumber",
    "rcm",
  ];
  const { code, stderr } = await folder.cli(["convert", DUCT, "a.meshb", ...args, "--strict"]);
  assert.equal(code, 0, stderr);
  assert.match(stderr, /bandwidth was \d+ before/);
  const mesh = await read(folder.path("a.meshb"));
  assert.deepEqual(partSizes(mesh), { layer: 3, core: 7, inlet: 1, wall: 14 });
  assertNear(totalMeasure(mesh), 6);
  for (const wrong of [["--renumber", "rmc"], ["--scale", "0,001"], ["--scale", "0"]]) {
    assert.equal((await folder.cli(["convert", "missing.neu", "b.meshb", ...wrong])).code, 2);
  }
});

Deno.test("convert's start does not evaluate the runner, the steps or the verbs", () => {
  const reached = new Set<string>();
  const visit = (url: URL) => {
    if (reached.has(url.href)) return;
    reached.add(url.href);
    for (
      const [, path] of Deno.readTextFileSync(url).replace(/\/\*\*[^]*?\*\//g, "").matchAll(
        /^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)"/gm,
      )
    ) visit(new URL(path, url));
  };
  for (const path of ["cli.ts", "lib/cli/convert.ts"]) visit(new URL(path, ROOT));
  assert.ok([...reached].some((href) => href.endsWith("lib/convert/job.ts")));
  assert.deepEqual(
    [...reached].filter((href) =>
      /\/(?:steps\/\w+|runner|schema|workers?|filter|renumber|formats\/all)\.ts$/.test(href)
    ),
    [],
  );
});

/** Each recipe's output, with its nodes, its volume or area, and some of its parts. */
const RECIPES: Record<string, [string, number, number, Record<string, number>]> = {
  "inflow_profile.ts": ["duct_start.case", 17, 3, { jet: 1 }],
  "join_two_meshes.json": ["joined.msh", 26, 6, { solid: 10, interface: 4, solid_wall: 13 }],
  "mirror_half_model.json": ["duct_whole.case", 26, 6, { inlet: 2, wall: 22 }],
  "repeat_along_axis.ts": ["duct_x3.meshb", 35, 9, { core: 21, wall: 26 }],
  "solver_and_viewer.json": ["duct.lb8.ugrid", 17, 3e-9, { wall: 14 }],
  "surface_results.json": ["duct_surface.vtu", 16, 12, { wall: 14 }],
  "tetrahedra_only.json": ["duct_simplices.msh", 17, 3, { layer: 12, wall: 24 }],
};

/** These are run in results_test.ts. */
const RESULT_RECIPES = ["line_profile.json", "start_on_finer_mesh.json", "wall_forces.json"];

for (const { name } of Deno.readDirSync(new URL("pipelines", ROOT))) {
  if (RESULT_RECIPES.includes(name)) continue;
  folderTest(`the recipe ${name} makes what it says`, async (folder) => {
    const inputs = name.startsWith("join") ? { fluid: DUCT, solid: DUCT } : { file: DUCT };
    await run(new URL(`pipelines/${name}`, ROOT), { vars: { ...inputs, out: folder.root } });
    const [output, nodes, measure, parts] = RECIPES[name];
    const mesh = connect(await read(folder.path(output)));
    const { nodes: count, inverted, fields } = await describe(mesh);
    assert.deepEqual([count, inverted], [nodes, 0]);
    assertNear(totalMeasure(mesh) / measure, 1);
    assert.deepEqual({ ...partSizes(mesh), ...parts }, partSizes(mesh));
    assert.deepEqual(
      fields.map(({ name, max }) => [name, max]),
      name.startsWith("inflow") ? [["velocity", 10]] : [],
    );
  });
}
