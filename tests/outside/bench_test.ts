// The race and the workloads at a small size, where only their verification counts.
import { assert } from "../support/assert.ts";
import { type Folder, folderTest, ROOT, runProgram } from "../support/run.ts";
import { peer } from "./peers.ts";

const pathOf = (name: string) => Deno.realPathSync(new URL(`bench/${name}`, ROOT));

async function bench(folder: Folder, jobs: string, cells = 1000) {
  const flags = [`--only=${jobs}`, `--cells=${cells}`, "--runs=1", `--data=${folder.root}`];
  const result = await runProgram(Deno.execPath(), ["run", "-A", pathOf("mod.ts"), ...flags]);
  const rows = [...result.stdout.matchAll(/^\| (\S+) \| \d/gm)].map(([, job]) => job);
  return { ...result, rows };
}

function script(name: string, ...args: string[]) {
  return peer("python", [pathOf(`python/${name}.py`), ...args]);
}

folderTest("the race runs beside each peer, and a wrong output fails it", async (folder) => {
  const jobs = ["meshb-mesh", "msh1-neu", "case-vtu"];
  const right = await bench(folder, jobs.join());
  assert.deepEqual([right.stderr, right.rows], ["", jobs]);
  assert.match(right.stdout, /transmesh/);

  const lines = folder.text("box-v1.msh").split("\n");
  folder.put(
    "box-v1.msh",
    lines.with(2, lines[2].replace(/\S+$/, (z) => `${+z + 1e-9}`)).join("\n"),
  );
  const wrong = await bench(folder, "msh1-neu,case-vtu");
  assert.equal(wrong.stderr, "error: msh1-neu: The output is wrong: coordinates have changed\n");
  assert.deepEqual([wrong.code, wrong.rows], [2, ["case-vtu"]]);

  assert.match((await bench(folder, "case-vtu", 9000)).stderr, /has inputs of 1,296 cells/);
});

folderTest("the workloads run beside OpenFOAM and VTK", async (folder) => {
  const jobs = ["hex-vtu", "poly-check", "series-part"];
  const { stderr, rows } = await bench(folder, jobs.join());
  assert.deepEqual([stderr, rows], ["", jobs]);
});

folderTest("the verifiers tell each kind of damage", async (folder) => {
  const [text, binary, small, large] = ["box.mesh", "box.meshb", "4/box.vtu", "5/box.vtu"]
    .map((name) => folder.put(name, ""));
  for (const path of [text, binary, small]) await script("make_box", path, "4");
  await script("make_box", large, "5");
  const mesh = folder.text("box.mesh");
  const damaged = {
    "1 of the cells are inverted": "$2 $1 $3 8",
    "tetra cells have moved": "$1 $1 $3 8",
    "the groups of tetra cells have changed": "$1 $2 $3 7",
  };
  for (const [reason, lastCell] of Object.entries(damaged)) {
    const target = folder.put("a.mesh", mesh.replace(/(\d+) (\d+) (\d+ \d+) 8(?=\nEnd)/, lastCell));
    const { code, stderr } = await script("verify_box", binary, text, target);
    assert.deepEqual([code, stderr.trim()], [1, reason]);
  }
  assert.match(
    (await script("verify_size", small, large, "1")).stderr,
    /750 cells in place of 384/,
  );
  await folder.cli(["convert", small, "wide.vtu", "--scale=1.01"]);
  const { code, stderr } = await script("verify_size", small, folder.path("wide.vtu"), "1");
  assert.deepEqual([code, stderr.trim()], [1, "cells of size 6.677 in place of 6.481"]);
});
