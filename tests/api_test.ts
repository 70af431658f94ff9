// What programs rely on. Add to these lists freely; taking a word out of one breaks a release.
import * as api from "../mod.ts";
import { loadAllCommands } from "../lib/cli/commands.ts";
import { FORMATS } from "../lib/formats/all.ts";
import { assert } from "./support/assert.ts";
import { ductText, folderTest } from "./support/run.ts";

const words = (text: string) => text.trim().split(/\s+/).sort();
const keys = (value: object) => Object.keys(value).sort();

Deno.test("the exports of mod.ts", () => {
  assert.deepEqual(
    keys(api),
    words(`
    InputError LossError MeshpipeError Report UsageError addField addGroup bandwidth cellCount
    centroids check chooseSteps connect convert createMesh describe diff filter fit flatten linearize
    listGmfKeywords listMembers merge nodeCount orient read readData readGmfKeyword rename renumber
    run sizeOf steadyField tag transform view weld write writeData`),
  );
});

Deno.test("the commands and their flags", async () => {
  const read = "from with read-set fields step quiet";
  const flags = {
    convert: `${read} keep drop scale renumber to set bc strict allow report`,
    info: `${read} json`,
    run: "var dry-run each jobs shard strict allow report quiet",
    check: `${read} for set bad json`,
    diff: `${read} tolerance field-tolerance ignore json from-b with-b read-set-b`,
    view: `${read} field range hide only clip camera zoom no-edges theme size title to`,
    formats: "json",
  };
  assert.deepEqual(
    (await loadAllCommands()).map((command) => [command.name, keys(command.flags)]),
    Object.entries(flags).map(([name, text]) => [name, words(text)]),
  );
});

Deno.test("the names of the formats", () => {
  assert.deepEqual(
    FORMATS.map(({ name }) => name).sort(),
    words(`
    gambit gmsh gmf ugrid ensight-gold ensight6 ensight5 ensight-sos ensight-emitter plot3d byu fast
    vtk su2 openfoam stl`),
  );
});

folderTest("the keys of the JSON output", async (folder) => {
  const duct = await api.read(folder.put("duct.neu", ductText()));
  await api.write({
    ...duct,
    fields: [api.steadyField({ name: "p", on: "node" }, { data: new Float64Array(17) })],
  }, folder.path("a.neu"));
  folder.put("p.json", '{ "steps": [{ "read": "a.neu" }, { "write": "c.ugrid" }] }');
  const json = async (line: string) => JSON.parse((await folder.cli(line.split(" "))).stdout);
  const assertKeys = (value: object, text: string) => assert.deepEqual(keys(value), words(text));

  const info = await json("info a.neu --json");
  assertKeys(info, "format dimension nodes cells bbox measure inverted groups times fields");
  assertKeys(info.groups[2], "name tag role on dimension size code");
  assertKeys(info.fields[0], "name on kind components min max");
  assertKeys(
    (await json("formats --json"))[0],
    "name title summary extensions companions holds readOptions writeOptions",
  );
  assertKeys(await json("check a.neu --json --for su2"), "ok faults warnings notes quality for");
  assertKeys(await json("diff a.neu duct.neu --json"), "equal differences notes tolerance");
  const report = await json("convert a.neu b.ugrid --report -");
  assertKeys(report, "losses notes");
  assertKeys(report.losses[0], "output code count message");
  assertKeys(await json("run p.json --report -"), "losses notes steps files");
});
