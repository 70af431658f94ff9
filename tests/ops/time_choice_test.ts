import { chooseSteps, describe, type Field, read, write } from "../../mod.ts";
import { chosenTimes } from "../../lib/ops/time_choice.ts";
import { assert } from "../support/assert.ts";
import { mixedDuct } from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";

const TIMES = [0, 0.1, 0.2, 0.1 + 0.2, 0.4, 0.5];

/** Its value on each node is its time. */
function clock(name: string, times: number[]): Field {
  const count = mixedDuct().nodes.xyz.length / 3;
  const load = (step: number) =>
    Promise.resolve({ data: new Float64Array(count).fill(times[step]) });
  return { name, on: "node", kind: "scalar", components: 1, times, load };
}

const series = (folder: Folder, name: string) =>
  write({ ...mixedDuct(), fields: [clock("t", TIMES)] }, folder.path(name));

Deno.test("a range of steps includes its end, and may leave out either end", () => {
  const times = [0, 1, 2, 3, 4, 5];
  for (
    const [step, expected] of [
      ["1:3", [1, 2, 3]],
      ["1:5:2", [1, 3, 5]],
      ["1:4:2", [1, 3]],
      [":2", [0, 1, 2]],
      ["4:", [4, 5]],
      ["::4", [0, 4]],
      ["3:last:", [3, 4, 5]],
      ["2:2", [2]],
    ] as const
  ) assert.deepEqual(chosenTimes(times, { step }), expected, step);
  assert.throws(() => chosenTimes(times, { step: "0:6" }), /no step 6: the mesh has 6 steps/);
  assert.throws(() => chosenTimes(times, { step: "3:1" }), /end before they start/);
  assert.throws(() => chosenTimes(times, { step: "0:3:0" }), /expected a range/);
});

Deno.test("a time matches within round-off, and an absent one lists the nearest", () => {
  assert.deepEqual(chosenTimes(TIMES, { time: 0.3 }), [0.1 + 0.2]);
  assert.deepEqual(chosenTimes([0, Math.fround(0.7)], { time: 0.7 }), [Math.fround(0.7)]);
  assert.deepEqual(chosenTimes(TIMES, { time: ["last", 0] }), [0, 0.5]);
  assert.throws(() => chosenTimes([1, 2, 3, 4, 5], { time: 3.9 }), /3.9; the nearest are 3, 4, 5$/);
  assert.throws(() => chosenTimes([1e9, 1e9 + 1], { time: 1e9 + 2 }), /there is no time/);
  assert.throws(() => chosenTimes([], { time: 0 }), /the mesh has no times/);
});

Deno.test("a field with times of its own brings no other time into a choice", async () => {
  const fields = [clock("t", [0, 1, 2, 3]), clock("rare", [0, 3])];
  const chosen = await chooseSteps({ ...mixedDuct(), fields }, "1:3");
  assert.deepEqual(chosen.fields.map(({ times }) => times), [[1, 2, 3], [1, 3]]);
  assert.equal((await chosen.fields[1].load(0)).data[0], 0);
  assert.deepEqual((await describe(await chooseSteps({ ...mixedDuct(), fields }, 2))).times, [2]);
});

for (const name of ["a.pvd", "a.case", "a.msh"]) {
  folderTest(`steps and times are chosen from ${name}`, async (folder) => {
    await series(folder, name);
    const firstValues = async (choice: object) => {
      const [field] = (await read(folder.path(name), choice)).fields;
      const values = await Promise.all(field.times.map((_, step) => field.load(step)));
      return values.map(({ data }) => +data[0].toFixed(6));
    };
    assert.deepEqual(await firstValues({ step: "1::2" }), [0.1, 0.3, 0.5]);
    assert.deepEqual(await firstValues({ time: 0.3 }), [0.3]);
    assert.deepEqual(await firstValues({ step: "last" }), [0.5]);
  });
}

folderTest("commands and steps take a time or a range", async (folder) => {
  await series(folder, "a.pvd");
  const timesOf = async (name: string) => (await describe(await read(folder.path(name)))).times;
  assert.equal((await folder.cli(["convert", "a.pvd", "b.pvd", "--step", ":4:2"])).code, 0);
  assert.deepEqual(await timesOf("b.pvd"), [0, 0.2, 0.4]);
  assert.equal((await folder.cli(["diff", "a.pvd", "b.pvd", "--time", "0.4"])).code, 0);

  const absent = await folder.cli(["convert", "a.pvd", "c.vtu", "--time", "0.45"]);
  assert.match(absent.stderr, /there is no time 0.45; the nearest are .*0.4, 0.5/);
  assert.ok(absent.code > 0 && !folder.list().includes("c.vtu"));

  const steps = [{ read: { path: "a.pvd", step: "2:" } }, { filter: { time: [0.2, 0.5] } }];
  folder.put("p.json", JSON.stringify({ steps: [...steps, { write: "d.pvd" }] }));
  assert.equal((await folder.cli(["run", "p.json"])).code, 0);
  assert.deepEqual(await timesOf("d.pvd"), [0.2, 0.5]);
});

folderTest("a .series index is read, and only the chosen files are opened", async (folder) => {
  for (const time of [1, 2]) {
    await write({ ...mixedDuct(), fields: [clock("t", [time])] }, folder.path(`a_${time}.vtu`));
  }
  const index = (...times: number[]) =>
    folder.put(
      "a.vtu.series",
      `{\n"file-series-version" : "1.0",\n"files" : [\n${
        times.map((time) => `{ "name" : "a_${time}.vtu", "time" : ${time} }`).join(",\n")
      }\n]}`,
    );
  const [field] = (await read(index(2, 1))).fields;
  assert.deepEqual([field.times, (await field.load(1)).data[0]], [[1, 2], 2]);
  await assert.rejects(read(index(1, 2, 3)), /a.vtu.series, line 6: it names the file "a_3.vtu"/);
  assert.deepEqual((await describe(await read(index(1, 2, 3), { step: ":1" }))).times, [1, 2]);
  await assert.rejects(read(index()), /expected a list "files"/);
});
