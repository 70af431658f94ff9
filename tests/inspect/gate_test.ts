import { describe, diff, type Mesh, read, steadyField } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, mixedDuct } from "../support/builder.ts";
import { box, gridFile } from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";
import { renumbered, withSeries } from "./edits.ts";

const CUBE = boxMesh("hexa8", [1, 1, 1]);

/** Each field is 10 at the eight nodes, plus the changes. */
function cubeWith(changes: Record<string, number[]>): Mesh {
  const fields = Object.entries(changes).map(([name, added]) =>
    steadyField({ name, on: "node" }, {
      data: new Float64Array(8).map((_, i) => 10 + (added[i] ?? 0)),
    })
  );
  return { ...CUBE, fields };
}

const PLAIN = cubeWith({ p: [], T: [], same: [] });

Deno.test("the worst field and its worst places come first, with their norms", async () => {
  const changed = cubeWith({ p: [0.5], T: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 3, 4], same: [] });
  const { differences, fields, wouldPass } = await diff(PLAIN, changed);
  assert.deepEqual(differences.map(({ message }) => message.split('"')[1]), ["T", "p"]);
  assert.deepEqual(differences[0].examples.slice(0, 2).map(({ id }) => id), [8, 7]);
  assert.deepEqual(fields.map(({ name, largest }) => [name, largest]), [["T", 4], ["p", 0.5], [
    "same",
    0,
  ]]);
  assertNear(fields[1].l2, 0.5 / Math.sqrt(800));
  assertNear(fields[1].relative, 0.05);
  assert.equal(wouldPass, undefined);
});

Deno.test("a field may have a tolerance of its own", async () => {
  const changed = cubeWith({ p: [0.5], T: [0.01], same: [] });
  const failing = async (fieldTolerance: Record<string, number>) =>
    (await diff(PLAIN, changed, { fieldTolerance })).fields.filter(({ differs }) => differs).map((
      { name },
    ) => name);
  assert.deepEqual(await failing({ p: 0.1 }), ["T"]);
  assert.deepEqual(await failing({ "p": 0.01, "*": 0.1 }), ["p"]);
  assert.deepEqual(await failing({ "*": 0.002, "p": 0.1 }), []);
  await assert.rejects(failing({ q: 1 }), /no field is named "q"/);
});

Deno.test("meshes that differ by rounding are told the tolerances that pass", async () => {
  const plain = withSeries(mixedDuct());
  const shrink = (values: Float64Array) => values.map((value) => +(value / 3).toPrecision(5) * 3);
  const rounded = renumbered({
    ...plain,
    nodes: { xyz: shrink(plain.nodes.xyz) },
    fields: plain.fields.map((field) => ({
      ...field,
      load: async (step: number) => ({ data: shrink((await field.load(step)).data) }),
    })),
  });
  const { equal, wouldPass, notes } = await diff(plain, rounded);
  assert.ok(!equal && wouldPass);
  assert.match(notes.at(-1)!.message, /--tolerance \S+ --field-tolerance \S+ would pass/);
  assert.ok((await diff(plain, rounded, wouldPass)).equal);
  const tighter = { ...wouldPass, tolerance: wouldPass.tolerance! / 3 };
  assert.ok(!(await diff(plain, rounded, tighter)).equal);
});

folderTest("a description measures each group and block", async (folder) => {
  const { groups } = await describe(mixedDuct());
  const inlet = groups.find(({ name }) => name === "inlet")!;
  assert.deepEqual([inlet.measure, inlet.bbox], [1, [[0, 0, 0], [0, 1, 1]]]);
  assertNear(groups.find(({ name }) => name === "wall")!.measure, 12);
  const path = folder.put("a.xyz", gridFile([box([3, 4, 2]), box([2, 4, 2], [2, 0, 0])]));
  assert.deepEqual((await describe(await read(path))).blocks, [
    { size: [3, 4, 2], bbox: [[0, 0, 0], [2, 3, 1]] },
    { size: [2, 4, 2], bbox: [[2, 0, 0], [3, 3, 1]] },
  ]);
});
