import { read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, partSizes } from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { changeValue, flipCell, moveNode, renumbered, withSeries } from "./edits.ts";
import { decodePng } from "./pictures.ts";

const box = withSeries(boxMesh("hexa8", [2, 2, 2]));

async function withFiles(folder: Folder) {
  await write(box, folder.path("good.msh"));
  await write(flipCell(box, 3), folder.path("bad.vtu"));
  return (line: string) => folder.cli(line.split(" "));
}

folderTest("check gives a verdict, an exit code, JSON and the bad cells", async (folder) => {
  const run = await withFiles(folder);
  const good = await run("check good.msh --for ugrid --bad none.msh");
  assert.match(
    good.stdout,
    /^good.msh: OK\n[^]*0.8 or more +8 +█[^]*As ugrid:\n[^]*\[fields.dropped\]/,
  );
  assert.equal(good.code, 0);

  const bad = await run("check bad.vtu --bad marked.msh");
  assert.match(
    bad.stdout,
    /^bad.vtu: FAILED, with 1 fault\n[^]*1 inverted cell.*\n +hexa8 4 at \(1.5, 1.5, 0.5\)/,
  );
  assert.equal(bad.code, 1);
  assert.equal(partSizes(await read(folder.path("marked.msh"))).bad_inverted, 1);
  assert.equal((await run("check marked.msh")).code, 1);
  assert.ok(!folder.list().includes("none.msh"));

  const json = JSON.parse((await run("check bad.vtu --json")).stdout);
  assert.deepEqual(Object.keys(json), ["ok", "faults", "warnings", "notes", "quality"]);
  assert.deepEqual(json.faults[0].examples, [{ what: "hexa8", id: 4, at: [1.5, 1.5, 0.5] }]);
  assert.equal((await run("check missing.msh --for nothing")).code, 2);
});

folderTest("diff is a gate, with tolerances and a choice of steps and fields", async (folder) => {
  const run = await withFiles(folder);
  await write(renumbered(changeValue(box, "heat", 2, 0, 7)), folder.path("late.case"));
  await write(moveNode(box, 0, [0, 0, 0.01]), folder.path("moved.neu"));
  const late = await run("diff good.msh late.case");
  assert.match(
    late.stdout,
    /DIFFERENT[^]*at step 2[^]*node 1 at \(0, 0, 0\): 0.34\d+ in good.msh, 7 in late.case/,
  );
  assert.equal(late.code, 1);
  assert.match((await run("diff good.msh late.case --step 1")).stdout, /: EQUAL/);
  const json = JSON.parse((await run("diff good.msh moved.neu --fields none --json")).stdout);
  assert.deepEqual(Object.keys(json), ["equal", "differences", "fields", "notes", "tolerance"]);
  assert.deepEqual(json.differences.map(({ message }: Error) => message), ["1 node moved by 0.01"]);
  assert.equal((await run("diff good.msh moved.neu --fields none --tolerance 0.02")).code, 0);
  assert.equal((await run("diff good.msh moved.neu --tolerance much")).code, 2);
});

folderTest("view writes either kind of picture, the same each time", async (folder) => {
  const run = await withFiles(folder);
  await run("view good.msh out/a.png --size 400x300 --field heat --step last");
  const piped = await run("view good.msh - --to png --size 400x300 --field heat --step last");
  assert.deepEqual(piped.bytes, folder.bytes("out/a.png"));
  assert.equal(decodePng(piped.bytes).width, 400);
  assert.equal((await run("view good.msh out/a.html")).code, 0);
  const refused = await run("view good.msh out/b.png --hide nothing");
  assert.deepEqual([refused.code, folder.list("out")], [2, ["a.html", "a.png"]]);
  assert.match((await run("view good.msh a.jpg")).stderr, /ends in .html or .png/);
});
folderTest("the three are steps, and a failed gate writes nothing", async (folder) => {
  const run = await withFiles(folder);
  const pipeline = (...steps: object[]) => {
    folder.put("p.json", JSON.stringify({ steps }));
    return run("run p.json");
  };
  for (const gate of [{ check: true }, { diff: "good.msh" }]) {
    const { code, stderr } = await pipeline({ read: "bad.vtu" }, { write: "no.msh" }, gate);
    assert.match(stderr, /hexa8 4 at/);
    assert.deepEqual([code, folder.list().includes("no.msh")], [1, false]);
  }
  const { code, stderr } = await pipeline(
    { read: "good.msh", as: "good" },
    { check: true },
    { read: "bad.vtu" },
    { diff: { mesh: "good", fail: false, report: "diff.json" } },
    { check: { fail: false, mark: true, report: "check.json" } },
    { view: { path: "bad.png", only: "bad_*", size: [300, 300] } },
  );
  assert.equal(code, 0, stderr);
  assert.equal(JSON.parse(folder.text("diff.json")).differences[0].code, "cells.inverted");
  assert.equal(JSON.parse(folder.text("check.json")).ok, false);
  assert.equal(decodePng(folder.bytes("bad.png")).height, 300);
});

folderTest("info says which step its ranges are of, where there are several", async (folder) => {
  const run = await withFiles(folder);
  assert.match(
    (await run("info good.msh")).stdout,
    /All steps\n +heat .* 1.1 +2.67596 +0.141076 to 2.67596/,
  );
  assert.doesNotMatch((await run("info good.msh --step 2")).stdout, /first/);
});
