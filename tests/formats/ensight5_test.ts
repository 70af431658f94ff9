import { describe, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { mixedDuct, partSizes } from "../support/builder.ts";
import {
  encode,
  type Encoding,
  ENCODINGS,
  header,
  ints,
  numberedNodes,
  reals,
  rewritten,
  TETRA,
  valuesOf,
} from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";

function geometry(encoding: Encoding, height = 1) {
  const nodes = numberedNodes(
    encoding,
    [5, 100, 40, 22],
    TETRA.map(([x, y, z]) => [x, y, z * height]),
  );
  return encode(
    [
      ...header("given", "off"),
      "coordinates",
      ...nodes,
      "part 1",
      "body, in one piece",
      "tetra4",
      ints(1),
      ints(5, 100, 40, 22),
    ],
    encoding,
    true,
  );
}

function putSeries(folder: Folder, encoding: Encoding, flag: number) {
  folder.put(
    "a.res",
    `1 1 ${flag}\n2\n1.0\n2.5\n0 5\n${flag ? "a.geo**\n" : ""}p** pressure\nu** velocity\n`,
  );
  folder.put("a.mea", "1 0 1\n2\n1.5 2.5\n1 1\nm.geo*\nd* size\n");
  for (const [step, number] of ["00", "05"].entries()) {
    folder.put(`a.geo${number}`, geometry(encoding, step + 1));
    folder.put(`p${number}`, encode(["p", reals(1, 2, 3, 4 + step)], encoding));
    folder.put(
      `u${number}`,
      encode(["u", reals(1, 2, 3, 4, 5, 6), reals(7, 8, 9, 10, 11, -step)], encoding),
    );
    folder.put(
      `m.geo${step + 1}`,
      encode(
        ["drops", "particle coordinates", ...numberedNodes(encoding, [7], [[-1, step, 0]])],
        encoding,
        true,
      ),
    );
    folder.put(`d${step + 1}`, encode(["d", reals(step + 0.5)], encoding));
  }
  return folder.put("a.geo", geometry(encoding));
}

for (const encoding of ENCODINGS) {
  folderTest(
    `EnSight5 in ${encoding}: results and particles, with each kind of geometry`,
    async (folder) => {
      for (const flag of [0, 1, 2]) {
        const path = putSeries(folder, encoding, flag);
        const set = {
          ids: true,
          encoding: { ascii: "ascii", c: "binary", fortran: "fortran" }[encoding.split("-")[0]]!,
        };
        await rewritten(folder, await read(path), { to: "ensight5", set }, "b.geo");
        for (const file of [path, folder.path("b.geo")]) {
          assert.deepEqual((await describe(await read(file))).times, [1, 1.5, 2.5]);
          const last = await read(file, { step: "last" });
          assert.deepEqual(partSizes(last), { "body, in one piece": 1 });
          assertNear((await describe(last)).measure[3], (flag ? 2 : 1) / 6);
          assert.deepEqual([
            await valuesOf(last, "pressure"),
            (await valuesOf(last, "velocity")).slice(9),
          ], [[1, 2, 3, 5], [10, 11, -1]]);
          assert.deepEqual(
            [[...(await last.particles!.load(0)).xyz], await valuesOf(last, "size")],
            [[-1, 1, 0], [1.5]],
          );
        }
      }
    },
  );
}

folderTest("measured results of one step are told by their content", async (folder) => {
  putSeries(folder, "ascii", 0);
  const results = folder.put("drops.res", "1 0 0\n1\n0.0\nm.geo2\nd2 size\n");
  const mesh = await read(folder.put("lone.geo", geometry("ascii")), { with: [results] });
  assert.deepEqual([(await describe(mesh)).particles, await valuesOf(mesh, "size")], [1, [1.5]]);
});

folderTest("EnSight5 refuses a short variable, and reports one on cells", async (folder) => {
  putSeries(folder, "ascii", 0);
  folder.put("p05", encode(["p", reals(1, 2, 3)]));
  await folder.assertRefused(
    ["convert", "a.geo", "b.case"],
    /p05, line 2: expected a number \(the nodes' values\)/,
  );
  const load = () => Promise.resolve({ data: Float64Array.of(1), at: { start: 0, end: 1 } });
  const fields = [{
    name: "T",
    on: "cell",
    kind: "scalar",
    components: 1,
    times: [],
    load,
  }] as const;
  const { losses } = await write({ ...mixedDuct(), fields }, folder.path("b.geo"), {
    to: "ensight5",
  });
  assert.deepEqual(losses.map(({ code }) => code), ["fields.dropped"]);
});
