import { Ajv } from "ajv";
import { UsageError } from "../../mod.ts";
import { generatedFiles } from "../../docs/generate.ts";
import { parseJson } from "../../lib/io/text/json.ts";
import { jsonDocument, planPipeline } from "../../lib/pipeline/plan.ts";
import { loadSteps, VERBS } from "../../lib/pipeline/steps/mod.ts";
import { stemOfPath } from "../../lib/pipeline/variables.ts";
import { assert } from "../support/assert.ts";
import { ROOT } from "../support/run.ts";

const textOf = (path: string) => Deno.readTextFileSync(new URL(path, ROOT));
const fitsSchema = new Ajv({ strict: true, strictRequired: false, strictTypes: false })
  .compile(JSON.parse(textOf("docs/pipeline.schema.json")));

function plan(pipeline: unknown, vars = {}) {
  const text = typeof pipeline === "string" ? pipeline : JSON.stringify(pipeline);
  return planPipeline(jsonDocument(text, "p.json"), vars, { isFolder: () => false });
}

const afterReads = (...steps: unknown[]) => ({
  steps: [{ read: "a.neu", as: "fluid" }, { read: "b.neu", as: "solid" }, ...steps],
});

function assertInvalid(pipeline: unknown, message: RegExp, vars = {}) {
  return assert.rejects(async () => await plan(pipeline, vars), (error) => {
    assert.ok(error instanceof UsageError);
    assert.match(error.message, message);
    return true;
  });
}

Deno.test("the reference page and the schema are current; deno task generate makes them so", async () => {
  for (const [name, text] of Object.entries(await generatedFiles())) {
    assert.equal(textOf(`docs/${name}`), text, `docs/${name} is stale`);
  }
});

Deno.test("the steps' examples, the recipes and the guide's pipeline satisfy validator and schema", async () => {
  const recipes = [...Deno.readDirSync(new URL("pipelines", ROOT))]
    .filter(({ name }) => name.endsWith(".json")).map(({ name }) => textOf(`pipelines/${name}`));
  const guide = /```jsonc\n([^]*?)```/.exec(textOf("docs/pipelines.md"))![1];
  const examples = (await loadSteps()).flatMap(({ name, examples }) =>
    examples.map((one) => afterReads({ [name]: one }))
  );
  for (const pipeline of [...examples, ...[...recipes, guide].map((text) => parseJson(text, ""))]) {
    assert.ok((await plan(pipeline)).steps.length > 2);
    assert.ok(fitsSchema(pipeline), JSON.stringify([pipeline, fitsSchema.errors]));
  }
});

Deno.test("each step is listed under its own verb", async () => {
  assert.deepEqual((await loadSteps()).map(({ name }) => name), VERBS);
});

Deno.test("a malformed step is refused by both, with its place and the nearest word", async () => {
  const cases: [unknown, RegExp][] = [
    [{ filtr: "a" }, /^p\.json, line 1, step 3: there is no verb "filtr"; did you mean "filter"\?/],
    [
      { filter: { kep: "a" } },
      /step 3 \(filter\): there is no option "kep"; did you mean "keep"\?/,
    ],
    [{ renumber: "rmc" }, /did you mean "rcm"/],
    [{ transform: { scale: "big" } }, /"scale" takes a number, or \[x, y, z\], not "big"/],
    [{ transform: { rotate: { axis: "z" } } }, /"angle" is missing/],
    [{ transform: 2 }, /takes an object of options/],
    [{ weld: { tolerance: 1 } }, /from 0 to 0.4/],
    [{ merge: ["fluid"] }, /two or more/],
    [{ write: true }, /"path" is missing/],
    [{ write: "a.ugrid", strict: true }, /"strict" goes inside "write"/],
    [{ weld: true, form: "fluid" }, /did you mean "from"/],
    [{ weld: true, orient: true }, /one verb/],
    [{ scale: 2 }, /an option of "transform"/],
    [{ as: "x" }, /no verb/],
    ["weld", /a step is an object/],
  ];
  for (const [step, message] of cases) {
    await assertInvalid(afterReads(step), message);
    assert.ok(!fitsSchema(afterReads(step)), JSON.stringify(step));
  }
});

Deno.test("what only the whole pipeline can tell is refused too", async () => {
  const cases: [unknown[], RegExp][] = [
    [[{ weld: true, from: "fliud" }], /did you mean "fluid"/],
    [[{ merge: ["fluid", "later"] }, { weld: true, as: "later" }], /named "later"/],
    [[{ write: "a.xyzzy" }], /cannot tell the format/],
    [[{ write: { path: "a.ugrid", set: { colour: 1 } } }], /no option "colour"/],
    [[{ read: { path: "a", set: { conect: false } } }], /did you mean "connect"/],
    [[{ read: "a", from: "fluid" }], /goes inside "read"/],
    [[{ write: "o/a.ugrid" }, { write: "./o//a.ugrid" }], /step 3 writes .* too/],
    [[{ write: "a.ugrid" }, { read: "a.ugrid" }], /appears only when the run ends/],
    [[{ transform: { scale: 0 } }], /no size/],
    [[{ tag: { name: "t", plane: { x: 1, y: 2 } } }], /a plane has one of/],
    [[{ rename: { a: { code: { vocabulary: "fun3d", value: "wall" } } } }], /a whole number/],
  ];
  for (const [steps, message] of cases) await assertInvalid(afterReads(...steps), message);
  await assertInvalid({ steps: [{ weld: true }] }, /no mesh yet/);
  await assertInvalid({ version: 2, steps: [] }, /version 1, not 2/);
  await assertInvalid({ step: [] }, /did you mean "steps"/);
  await assertInvalid('{"steps": [\n{"read": "a"},\n{"wled": true}]}', /line 3, step 2/);
  await assertInvalid('{"steps": [\n{read: "a"}]}', /line 2: expected a key/);
});

Deno.test("a string that is one variable takes its type, which a command line's text takes too", async () => {
  const pipeline = {
    vars: { case: "wing", unit: 1, parts: ["a"], out: "out/${case}", join: true },
    steps: [
      { read: "${case}" },
      { transform: { scale: "${unit}", translate: ["${dx}", 0] } },
      { filter: "${parts}" },
      { weld: "${join}" },
      { write: { path: "${out}_${unit}_$${x}.ugrid", bc: { "${case}*": 4000 } } },
    ],
  };
  const { steps } = await plan(pipeline, {
    case: "007",
    unit: "1e-3",
    dx: ".5",
    parts: "b, 2",
    join: "false",
  });
  assert.deepEqual(steps.map(({ options, isOff }) => isOff ? "off" : options), [
    { path: "007" },
    { scale: 0.001, translate: [0.5, 0] },
    { keep: ["b", 2] },
    "off",
    { path: "out/007_1e-3_${x}.ugrid", bc: { "007*": 4000 } },
  ]);
  await assertInvalid(pipeline, /step 2 \(transform\): the variable "dx" has no value/);
  await assertInvalid(pipeline, /no variable "uint"; did you mean "unit"/, { dx: "1", uint: "2" });
});

Deno.test("a variable that is missing, open or circular is refused", async () => {
  const reading = (path: string, vars: object) => ({ vars, steps: [{ read: path }] });
  await assertInvalid(reading("${csae}", { case: "a" }), /did you mean "case"/);
  await assertInvalid(reading("${case}", { case: null }), /give --var case=VALUE/);
  await assertInvalid(reading("${stem}", {}), /give --each/);
  await assertInvalid(reading("${case.neu", { case: "a" }), /not closed/);
  await assertInvalid(reading("${a}", { a: "x${b}", b: "${a}" }), /refers to itself/);
  await assertInvalid(reading("${constructor}", {}), /has no value/);
});

Deno.test("a stem is a name less its folder and its format's suffixes", () => {
  const paths = ["in/a.lb8.ugrid.gz", "A.NEU", "c:\\d\\v1.2.msh", "cases/pipe/", "x.unknown"];
  assert.deepEqual(paths.map(stemOfPath), ["a", "A", "v1.2", "pipe", "x"]);
});
