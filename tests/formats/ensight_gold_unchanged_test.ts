import { describe, read } from "../../mod.ts";
import { readMesh } from "../../lib/convert/read_mesh.ts";
import { ensightGold } from "../../lib/formats/ensight/gold/mod.ts";
import { assert } from "../support/assert.ts";
import { canonical } from "../support/canonical.ts";
import {
  columns,
  ENCODINGS,
  header,
  ints,
  type Item,
  part,
  putCase,
  reals,
  tetraPart,
  valuesOf,
  watched,
} from "../support/ensight.ts";
import { folderTest } from "../support/run.ts";

const CASE = `model: 1 a.geo* changing_geometry_per_part
  VARIABLE\nscalar per element: 1 p p*
  TIME\ntime set: 1\nnumber of steps: 3\nfilename numbers: 0 1 2\ntime values: 0 1 2`;

const saying = (change: string, items: Item[]) => [`part ${change}`, ...items.slice(1)];

const CUBE = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [5 + i % 2, i >> 1 & 1, i >> 2]);
const block = part(
  3,
  "block",
  "block with_ghost",
  ints(2, 2, 2),
  ...columns(CUBE),
  "ghost_flags",
  ints(1),
);

/** The first part gains a node at the last step, which moves the nodes of the others. */
function first(step: number): Item[] {
  const points = [[0, 0, 0], [-1, 0, 0], [0, 0, -1], [0, -1, 0], [9, 9, 9]].slice(
    0,
    step < 2 ? 4 : 5,
  );
  const nodes = ["coordinates", ints(points.length), ...columns(points)];
  return part(1, "remeshed", ...nodes, "tetra4", ints(1), ints(1, 2, 3, 4));
}

/** `upTo` is how many records of a part are kept: 3 end with its name, 8 with its coordinates. */
function files(change: string, upTo: number) {
  return Object.fromEntries([0, 1, 2].flatMap((step) => {
    const solid = tetraPart(2, "solid", change === "coord_change" ? step + 1 : 1);
    const geometry = [
      ...header(),
      ...saying("conn_change", first(step)),
      ...saying(change, step > 0 ? solid.slice(0, upTo) : solid),
      ...saying("no_change", step > 0 && upTo < Infinity ? block.slice(0, 3) : block),
    ];
    return [[`a.geo${step}`, geometry], [`p${step}`, ["p", ...part(2, "tetra4", reals(step))]]];
  }));
}

for (const [change, upTo] of [["no_change", 3], ["coord_change", 8]] as const) {
  folderTest(`a part that says ${change} may repeat its data or leave it out`, async (folder) => {
    for (const encoding of ENCODINGS) {
      const whole = await read(putCase(folder, CASE, files(change, Infinity), encoding));
      const expected = [];
      for (const step of [0, 1, 2]) expected.push(await canonical(await whole.frames!.load(step)));
      const path = putCase(folder, CASE, files(change, upTo), encoding);
      const { frames } = await read(path);
      for (const step of [1, 2, 0, 2]) {
        assert.deepEqual(await canonical(await frames!.load(step)), expected[step]);
      }
      const last = await read(path, { time: 2, set: { parts: "solid" } });
      const volume = Math.round(6 * (await describe(last)).measure[3]!);
      assert.deepEqual([volume, await valuesOf(last, "p")], [change === "no_change" ? 1 : 3, [2]]);
    }
  });
}

folderTest("a part that says coord_change must have its nodes", async (folder) => {
  await assert.rejects(
    read(putCase(folder, CASE, files("coord_change", 3)), { step: 1 }),
    /a.geo1, line 19: part 2 says coord_change and has 0 nodes, but had 4 before/,
  );
});

folderTest(
  "moving nodes open each step once, though parts leave out their data",
  async (folder) => {
    const steps = [0, 1, 2, 3, 4, 5, 6, 7];
    const geometryAt = (step: number) => [
      ...header(),
      ...saying("coord_change", tetraPart(1, "moving", step + 1).slice(0, step > 0 ? 8 : Infinity)),
      ...saying("no_change", tetraPart(2, "still", -1).slice(0, step > 0 ? 3 : Infinity)),
      ...saying("no_change", block.slice(0, step > 0 ? 3 : Infinity)),
    ];
    const text = `model: 1 a.geo* change_coords_only\nTIME\ntime set: 1\nnumber of steps: 8
    filename numbers: ${steps.join(" ")}\ntime values: ${steps.join(" ")}`;
    putCase(folder, text, Object.fromEntries(steps.map((i) => [`a.geo${i}`, geometryAt(i)])));
    const { source, openings } = watched(folder, "a.case");
    const { mesh } = await readMesh({ format: ensightGold, source, named: [] }, {}, () => {});
    const assertStep = async (step: number) => {
      const xyz = await mesh.motion!.load(step);
      assert.deepEqual([xyz[11], xyz[23], [...xyz.subarray(24)]], [step + 1, -1, CUBE.flat()]);
    };
    openings.clear();
    for (const step of steps) await assertStep(step);
    assert.deepEqual(steps.map((step) => openings.get(`a.geo${step}`)), steps.map(() => 1));
    for (const step of [3, 6, 1]) await assertStep(step);
  },
);
