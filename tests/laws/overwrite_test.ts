// The third law: a run damages nothing that it was not asked to replace.
import { convert, type Mesh, MeshpipeError, read, run, transform, write } from "../../mod.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert } from "../support/assert.ts";
import { withBoundary } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { TARGETS } from "../support/encodings.ts";
import { type Folder, folderTest, inFolder } from "../support/run.ts";

const QUIET = { onWarning() {} };

/** A block that every format takes, with names, counts and values that follow the seed. */
function gridOf(seed: number, times: number[]): Mesh {
  const dice = new Dice(seed);
  const size = [3, 2, 2] as const;
  const xyz = Float64Array.from(
    { length: 36 },
    (_, i) => Math.floor(Math.floor(i / 3) / [1, 3, 6][i % 3]) % size[i % 3],
  );
  const data = times.map(() => Float64Array.from({ length: 12 }, () => dice.below(1000)));
  const load = (step: number) => Promise.resolve({ data: data[step] });
  const mesh: Mesh = {
    dimension: 3,
    nodes: { xyz },
    blocks: [structuredBlock({ size, firstNode: 0 })],
    groups: [],
    links: [],
    extras: [],
    fields: [{ name: "p", kind: "scalar", components: 1, on: "node", times, load }],
  };
  return withBoundary(mesh, ([x]) => x === 0 ? `inlet${seed}` : `wall${seed}`);
}

const contentOf = async (path: string) => canonical(await read(path, QUIET));

function snapshot(folder: Folder, name = "."): unknown {
  return folder.list(name).map((file) => {
    const path = `${name}/${file}`;
    return [
      file,
      Deno.statSync(folder.path(path)).isFile ? folder.bytes(path) : snapshot(folder, path),
    ];
  });
}

/** One for each format and suffix. */
const NAMES = [
  ...new Map(TARGETS.map((one) => [`${one.options.to} ${one.fileName}`, one])).values(),
];

for (const first of NAMES) {
  Deno.test(`${first.label} is whole after another format is written under its stem`, async () => {
    let written = 0;
    for (const [seed, second] of NAMES.entries()) {
      if (second.fileName === first.fileName) continue;
      const times = seed % 2 === 0 ? [0] : [0, 0.5];
      await inFolder(async (folder) => {
        const [path, other] = [folder.path(first.fileName), folder.path(second.fileName)];
        await write(gridOf(1, times), path, { ...first.options, ...QUIET });
        const before = await contentOf(path);
        const warnings: string[] = [];
        const options = { ...second.options, onWarning: (text: string) => warnings.push(text) };
        for (
          const next of [
            () => convert(path, other, options),
            () => write(gridOf(seed + 2, times), other, options),
          ]
        ) {
          const files = snapshot(folder);
          await next().then(() => written++, (error) => {
            assert.ok(error instanceof MeshpipeError, error);
            assert.deepEqual(snapshot(folder), files);
          });
          const after = await contentOf(path);
          // It may take up a new file of results, where the run says so.
          if (warnings.some((text) => text.endsWith(`will be read with ${path} too`))) {
            after.fields = after.fields.filter(({ name }) => name !== "p_2");
          }
          assert.deepEqual(after, before, `after ${second.label}`);
        }
      });
    }
    assert.ok(written > NAMES.length, `only ${written} runs were let through`);
  });

  folderTest(`${first.label} can be written again, and converted onto itself`, async (folder) => {
    const [path, fresh] = [folder.path(first.fileName), folder.path(`new/${first.fileName}`)];
    const options = { ...first.options, onWarning: assert.fail };
    for (const seed of [1, 2]) await write(gridOf(seed, [0, 0.5]), path, options);
    await convert(path, fresh, { ...options, scale: 2 });
    await convert(path, path, { ...options, scale: 2 });
    assert.deepEqual(await contentOf(path), await contentOf(fresh));
  });
}

folderTest("no output takes the place of a file that the input names", async (folder) => {
  await write(gridOf(1, [0, 0.5]), folder.path("m.pvd"));
  await write(gridOf(1, [0]), folder.path("m.ugrid"));
  await write(gridOf(1, [0]), folder.path("m.case"));
  Deno.symlinkSync("m.ugrid", folder.path("link.vtu"));
  Deno.linkSync(folder.path("m.case"), folder.path("hard.vtu"));
  for (
    const args of [
      ["m.pvd", "m/step_1.vtu"],
      ["m.case", "m.case.geo"],
      ["m.ugrid", "link.vtu"],
      ["m.case", "hard.vtu"],
    ]
  ) await folder.assertRefused(["convert", ...args], /belongs to the input m\./);
  for (const report of ["m.mapbc", "./m.ugrid"]) {
    const args = ["convert", "m.ugrid", "b.vtu", "--report", report];
    await folder.assertRefused(args, /the run uses that file/);
  }
});

folderTest("a file of the user's that has a result's name is not replaced", async (folder) => {
  await write(gridOf(1, [0]), folder.path("in/a.xyz"));
  const { files } = await convert(folder.path("in/a.xyz"), folder.path("trial/m.xyz"));
  assert.ok(files.includes(folder.path("trial/m.f")));
  folder.put("m.f", "      PROGRAM M\n      END\n");
  await folder.assertRefused(
    ["convert", "in/a.xyz", "m.xyz"],
    /would replace m.f, which belongs to no earlier m.xyz/,
  );
});

folderTest("a new companion that another mesh will take up gets a warning", async (folder) => {
  await write({ ...gridOf(1, [0]), fields: [] }, folder.path("m.mesh"));
  const warnings: string[] = [];
  await write(gridOf(1, [0]), folder.path("m.meshb"), { onWarning: (text) => warnings.push(text) });
  assert.match(
    warnings.join(),
    /m.solb is written for .*m.meshb, but will be read with .*m.mesh too/,
  );
});

folderTest("one run may replace two meshes that share a companion", async (folder) => {
  for (const seed of [1, 2]) {
    const outputs = ["m.ugrid", "m.lb8.ugrid"].map((name) => ({ write: folder.path(name) }));
    await write(transform(gridOf(seed, [0]), { scale: seed }), folder.path("in.vtu"));
    await run({ steps: [{ read: folder.path("in.vtu") }, ...outputs] });
    assert.match(folder.text("m.mapbc"), new RegExp(`inlet${seed}`));
  }
});

folderTest("an output whose main file was removed can be written again", async (folder) => {
  for (const name of ["a.pvd", "b.xyz", "c.case"]) {
    await write(gridOf(1, [0, 0.5]), folder.path(name));
    Deno.removeSync(folder.path(name));
    for (const path of [name, `new/${name}`]) await write(gridOf(2, [0, 0.5]), folder.path(path));
    assert.deepEqual(
      await contentOf(folder.path(name)),
      await contentOf(folder.path(`new/${name}`)),
    );
  }
});
