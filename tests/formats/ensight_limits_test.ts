// What EnSight's writers do at the limits of the specification.
import { createMesh, type Field, type Mesh, read, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { header, ints, part, putCase, tetraPart, valuesOf } from "../support/ensight.ts";
import { folderTest } from "../support/run.ts";

const BOX = boxMesh("tetra4", [1, 1, 1]);

/** Every value is `base` plus the step. */
function field(name: string, times: number[], base: number, about: Partial<Field> = {}): Field {
  const { on = "node", components = 1 } = about;
  const cells = BOX.blocks.reduce((total, { count }) => total + count, 0);
  const rows = on === "node" ? 8 : on === "cell" ? cells : 1;
  const load = (step: number) =>
    Promise.resolve({ data: new Float64Array(rows * components).fill(base + step) });
  return { name, kind: "scalar", components, on, times, load, ...about };
}

function withParticle(mesh: Mesh, id = 1): Mesh {
  const points = { xyz: new Float64Array(3), ids: Float64Array.of(id) };
  return { ...mesh, particles: { times: [], load: () => Promise.resolve(points) } };
}

function assertShortLines(text: string) {
  const long = text.split("\n").filter((line) => new TextEncoder().encode(line).length > 79);
  assert.deepEqual(long, []);
}

const TARGETS = [
  [".case", "ensight-gold", {}],
  [".case", "ensight6", { steps: "single" }],
  [".sos", "ensight-sos", {}],
  [".geo", "ensight5", {}],
  [".fgrid", "fast", {}],
] as const;

folderTest(
  "no line passes 79 characters, and outputs that start alike share no file",
  async (folder) => {
    const meshOf = (base: number) =>
      withParticle({
        ...BOX,
        fields: [
          field("static_temperature1", [1, 2], base),
          field("static_temperature2", [1, 2], base + 10),
          field("static_temperature3", [], base, { on: "particle" }),
          field("wave", [1, 2], base, {
            on: "cell",
            kind: "complex",
            components: 6,
            frequency: 1 / 3,
          }),
        ],
      });
    for (const [suffix, to, set] of TARGETS) {
      for (const stem of ["wing_coarse", "w".repeat(26), "w".repeat(60), "é".repeat(100)]) {
        const paths = [1, 2].map((n) => folder.path(`${to}/${stem}${n}${suffix}`));
        const files: string[] = [];
        for (const [i, path] of paths.entries()) {
          files.push(...(await write(meshOf(100 * i), path, { to, set })).files);
        }
        assert.equal(new Set(files.map((name) => name.toLowerCase())).size, files.length);
        for (const name of files.filter((one) => /\.(?:case|sos|res|mea)$/.test(one))) {
          assertShortLines(Deno.readTextFileSync(name));
        }
        for (const [i, path] of paths.entries()) {
          assert.equal(
            (await valuesOf(await read(path), "static_temperature2", 1))[0],
            100 * i + 11,
          );
        }
      }
    }
  },
);

folderTest("a sibling starts with the output's whole name while that fits", async (folder) => {
  const mesh = { ...BOX, fields: [1, 2].map((n) => field(`static_temperature${n}`, [1, 2], 0)) };
  for (const name of ["wing_coarse.case", `${"w".repeat(29)}.case`]) {
    const { files } = await write(mesh, folder.path(name));
    assert.deepEqual(files.filter((path) => !path.startsWith(folder.path(name))), []);
    assertShortLines(folder.text(name));
  }
});

folderTest("a complex variable's name gives way to its files and frequency", async (folder) => {
  const about = { on: "cell", kind: "complex", components: 6, frequency: 100 * Math.PI } as const;
  const fields = [1, 2].map((n) => field(`acoustic_velocity_${n}`, [1, 2], n, about));
  const { losses } = await write({ ...BOX, fields }, folder.path("a.case"));
  assert.deepEqual(losses.map(({ code }) => code), ["fields.renamed"]);
  assertShortLines(folder.text("a.case"));
  const again = await read(folder.path("a.case"));
  assert.deepEqual(
    again.fields.map(({ name, frequency }) => [name, frequency]),
    [["acoustic_vel", about.frequency], ["acoustic_v_2", about.frequency]],
  );
});

folderTest("the lines and file names of materials keep to their limits", async (folder) => {
  const names = ["A", "B", "C", "D"].map((letter) => letter.repeat(19));
  const mesh = await read(putCase(
    folder,
    `model: a.geo
    MATERIAL
    material set number: 1 ${"layers ".repeat(12)}
    material id count: 4
    material id numbers: 1 2 3 4
    material id names: ${names.join(" ")}
    material id per element: a.m`,
    {
      "a.geo": [...header(), ...tetraPart()],
      "a.m": ["m", ...part(1, "tetra4", ints(4))],
    },
  ));
  const { losses } = await write(mesh, folder.path("run-2.case"));
  assert.deepEqual(losses.map(({ code }) => code), ["extras.materials"]);
  assertShortLines(folder.text("run-2.case"));
  assert.doesNotMatch(folder.text("run-2.case"), /^material.*-/m);
  assert.deepEqual(await valuesOf(await read(folder.path("run-2.case")), names[3]), [1]);
});

folderTest("fields share time sets where they would need more than 16", async (folder) => {
  for (
    const [count, steps] of [[16, "files"], [17, "files"], [16, "single"], [40, "single"]] as const
  ) {
    const fields = Array.from({ length: count }, (_, i) => field(`f${i}`, [i, i + 0.5], 10 * i));
    const path = folder.path(`${count}${steps}.case`);
    const { notes } = await write({ ...BOX, fields }, path, { strict: true, set: { steps } });
    assert.equal(Deno.readTextFileSync(path).match(/^time set:/gm)?.length, 16);
    assert.equal(
      notes.some(({ code }) => code === "fields.repeated"),
      count > 16 || steps === "single",
    );
    const again = await read(path);
    for (const [i, { name, times }] of again.fields.entries()) {
      const at = async (time: number) => (await valuesOf(again, name, times.indexOf(time)))[0];
      assert.deepEqual([await at(i), await at(i + 0.5)], [10 * i, 10 * i + 1]);
    }
  }
});

folderTest("particle ids that are too wide are a loss", async (folder) => {
  for (
    const [id, encoding, isLost] of [[1e8, "ascii", true], [1e8, "binary", false], [
      2 ** 31,
      "binary",
      true,
    ]] as const
  ) {
    const { losses } = await write(withParticle(BOX, id), folder.path("a.case"), {
      set: { encoding },
    });
    assert.deepEqual(losses.map(({ code }) => code), isLost ? ["ids.particles"] : []);
    const { particles } = await read(folder.path("a.case"));
    assert.equal((await particles!.load(0)).ids?.[0], isLost ? undefined : id);
  }
});

folderTest("more parts than there are part numbers are refused", async (folder) => {
  const count = 65_536;
  const mesh = createMesh({
    nodes: { xyz: new Float64Array(3 * count).map((_, i) => i) },
    blocks: [{ type: "point1", count, nodes: new Int32Array(count).map((_, i) => i) }],
    groups: Array.from({ length: count }, (_, i) => ({
      role: "part",
      on: "cell",
      dimension: 0,
      tag: i + 1,
      name: `p${i}`,
      members: { start: i, end: i + 1 },
    })),
  });
  await assert.rejects(write(mesh, folder.path("a.case")), /65,?535/);
});
