import { convert, describe, type Mesh, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  encode,
  ENCODINGS,
  header,
  inSteps,
  ints,
  part,
  putCase,
  reals,
  rewritten,
  tetraPart,
  valuesOf,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

const geometry = (height: number) => [...header(), ...tetraPart(1, "solid", height)];
const pressure = (value: number) => ["p", ...part(1, "tetra4", reals(value))];
const volumeOf = async (mesh: Mesh) => Math.round(6 * (await describe(mesh)).measure[3]);

const THREE_STEPS = `TIME
  time set: 1
  number of steps: 3
  filename start number: 8
  filename increment: 2
  time values: .5 1 # the list goes on
  4`;

function changingCase(folder: Folder, option = "") {
  const steps = ["08", "10", "12"].flatMap((
    number,
    step,
  ) => [[`a.geo${number}`, geometry(step + 1)], [`${number}/p`, pressure(step + 10)]]);
  return putCase(
    folder,
    `model: 1 a.geo** ${option}\nVARIABLE\nscalar per element: 1 p **/p\nconstant per case: 1 lift 7 8 9\n${THREE_STEPS}`,
    Object.fromEntries(steps),
  );
}

async function assertSteps(path: string) {
  assert.deepEqual((await describe(await read(path))).times, [0.5, 1, 4]);
  for (const step of [2, 0, 1]) {
    const mesh = await read(path, { step });
    assert.deepEqual([
      await volumeOf(mesh),
      await valuesOf(mesh, "p"),
      await valuesOf(mesh, "lift"),
    ], [step + 1, [step + 10], [step + 7]]);
  }
}

for (const option of ["", "change_coords_only"]) {
  folderTest(
    `changing geometry ${option} is read, and written in each arrangement`,
    async (folder) => {
      const path = changingCase(folder, option);
      await assertSteps(path);
      for (const encoding of ["ascii", "binary", "fortran"]) {
        for (const steps of ["files", "single", "indexed"]) {
          const again = await rewritten(folder, await read(path), { set: { encoding, steps } });
          assert.deepEqual([Boolean(again.motion), Boolean(again.frames)], [
            option !== "",
            option === "",
          ]);
          await assertSteps(folder.path("b.case"));
        }
      }
      await write(await read(path), folder.path("c.case"), { set: { change_coords_only: false } });
      assert.equal(folder.text("b.case").includes("change_coords_only"), option !== "");
      assert.equal(Boolean((await read(folder.path("c.case"))).motion), option !== "");
      assert.doesNotMatch(folder.text("c.case"), /change_coords_only/);
      await assertSteps(folder.path("c.case"));
    },
  );
}

folderTest("one step needs only its own files, and one field only its own", async (folder) => {
  const path = changingCase(folder);
  for (const name of ["a.geo08", "08/p", "a.geo10", "10/p"]) Deno.removeSync(folder.path(name));
  const { losses } = await convert(path, folder.path("b.case"), { step: "last" });
  assert.deepEqual([losses, await volumeOf(await read(folder.path("b.case")))], [[], 3]);
  Deno.removeSync(folder.path("12/p"));
  assert.deepEqual(await valuesOf(await read(path, { step: 2, fields: ["lift"] }), "lift"), [9]);
});

folderTest("a target with one step gets the first, and the rest is a loss", async (folder) => {
  const { losses } = await convert(changingCase(folder), folder.path("b.meshb"));
  assert.equal(losses.find(({ code }) => code === "times.dropped")?.count, 2);
  assert.equal(await volumeOf(await read(folder.path("b.meshb"))), 1);
});

folderTest("the cells may be in the file of one step alone", async (folder) => {
  const path = changingCase(folder, "change_coords_only 1");
  folder.put("a.geo08", encode(geometry(1).slice(0, -3)));
  folder.put("a.geo12", encode(geometry(3).slice(0, -3)));
  await assertSteps(path);
  folder.put(
    "a.geo12",
    encode([...header(), ...part(1, "solid", "coordinates", ints(1), reals(0, 0, 0))]),
  );
  await assert.rejects(
    read(path, { step: 2 }),
    /a\.geo12, line \d+: only the coordinates may change, but part 1 has 1 node here/,
  );
});

folderTest("a variable may have more steps than the geometry", async (folder) => {
  folder.put("times", "0 1\n2");
  folder.put("numbers", "0 1 2");
  const mesh = await read(putCase(
    folder,
    `model: 2 a.geo*
    VARIABLE
    scalar per element: 1 p p*
    TIME
    time set: 2
    number of steps: 2
    filename numbers:
    0 1
    time values: 0 2
    time set: 1
    number of steps: 3
    filename numbers file: numbers
    time values file: times`,
    {
      "a.geo0": geometry(1),
      "a.geo1": geometry(2),
      p0: pressure(5),
      p1: pressure(6),
      p2: pressure(7),
    },
  ));
  const { frames } = await rewritten(folder, mesh);
  const found = [];
  for (const step of frames!.times.keys()) {
    found.push([
      await volumeOf(await frames!.load(step)),
      ...await valuesOf(await frames!.load(step), "p"),
    ]);
  }
  assert.deepEqual(found, [[1, 5], [1, 6], [2, 7]]);
});

folderTest("a field that only a later frame has is written for every step", async (folder) => {
  const mesh = await read(changingCase(folder));
  const load = async (step: number) => ({
    ...await mesh.frames!.load(step),
    ...step === 0 && { fields: [] },
  });
  const { frames } = await rewritten(folder, {
    ...await load(0),
    frames: { ...mesh.frames!, load },
  });
  assert.deepEqual([
    await valuesOf(await frames!.load(0), "p"),
    await valuesOf(await frames!.load(2), "p"),
  ], [[NaN], [12]]);
});

for (const encoding of ENCODINGS) {
  folderTest(
    `Gold in ${encoding}: a file set, and one that goes on in a second file`,
    async (folder) => {
      await assertSteps(putCase(
        folder,
        `model: 1 1 a.geo
      VARIABLE
      scalar per element: 1 2 p p*
      constant per case: 1 lift 7 8 9
      ${THREE_STEPS}
      FILE
      file set: 1
      number of steps: 3
      file set: 2
      filename index: 1
      number of steps: 2
      filename index: 2
      number of steps: 1`,
        {
          "a.geo": inSteps(geometry(1), geometry(2), geometry(3)),
          p1: [...inSteps(pressure(10)), "a comment", ...inSteps(pressure(11))],
          p2: inSteps(pressure(12)),
        },
        encoding,
      ));
    },
  );
}

for (const encoding of ["ascii", "binary"]) {
  folderTest(`the index of a file set in ${encoding} leads straight to a step`, async (folder) => {
    await convert(changingCase(folder), folder.path("b.case"), {
      set: { encoding, steps: "indexed" },
    });
    const bytes = folder.bytes("b.case.p.scl");
    if (encoding === "binary") {
      const index = new DataView(bytes.buffer, bytes.length - 120);
      const step = 5 * 80 + 8;
      assert.deepEqual([
        index.getInt32(0, true),
        ...[4, 12, 20, 32].map((at) => Number(index.getBigInt64(at, true))),
      ], [3, 80, 80 + step, 80 + 2 * step, 3 * step]);
    }
    // A search would now miscount the steps.
    folder.put("b.case.p.scl", bytes.fill(32, 0, 15));
    assert.deepEqual(await valuesOf(await read(folder.path("b.case"), { step: 1 }), "p"), [11]);
  });
}

folderTest(
  "times that do not increase give way to step numbers, with a warning",
  async (folder) => {
    const path = changingCase(folder);
    folder.put("a.case", folder.text("a.case").replace(".5 1 #", "4 4 #"));
    const warnings: string[] = [];
    const mesh = await read(path, { onWarning: (message) => warnings.push(message) });
    assert.deepEqual(mesh.frames?.times, [0, 1, 2]);
    assert.match(warnings.join(), /line 13: the times do not increase/);
    assertNear(await volumeOf(mesh), 1);
  },
);
