import { convert, describe, read } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import {
  arraysOf,
  assertUnreadable,
  box,
  encode,
  FORTRAN,
  functionFile,
  gridFile,
  ints,
  LAYOUTS,
  qFile,
  TEXT,
  valueAt,
  valuesOf,
} from "../support/plot3d.ts";
import { type Folder, folderTest } from "../support/run.ts";

const BLOCKS = [box([3, 2, 2]), box([2, 2, 3], [5, 0, 0])];

function expected(arrays: number[], offset = 0, blocks = BLOCKS) {
  return blocks.flatMap(({ points }) =>
    points.flatMap((point) => arrays.map((a) => a && valueAt(point, a) + offset))
  );
}

folderTest("q and function files are told apart in every layout", async (folder) => {
  for (const layout of LAYOUTS.filter(({ iblank }) => !iblank)) {
    const { dimension } = layout;
    const blocks = (dimension === 3 ? BLOCKS : [box([3, 2, 1]), box([2, 2, 1], [5, 0, 0])])
      .slice(0, layout.blocks === "multi" ? 2 : 1);
    folder.put("wing.q", qFile(blocks, layout, { time: 1.5 }));
    const more = folder.put("more.dat", functionFile(blocks, 2, layout));
    const path = folder.put("wing.xyz", gridFile(blocks, layout));
    const mesh = await read(path, { with: [more], onWarning: assert.fail });
    const momentum = [2, 3, 4].slice(0, dimension);
    assert.deepEqual(await valuesOf(mesh, "density"), expected([1], 0, blocks));
    assert.deepEqual(await valuesOf(mesh, "momentum"), expected(momentum, 0, blocks));
    assert.deepEqual(await valuesOf(mesh, "energy"), expected([dimension + 2], 0, blocks));
    assert.deepEqual(await valuesOf(mesh, "function_2"), expected([2], 0, blocks));
    assert.deepEqual(await valuesOf(mesh, "alpha"), [2.5]);
    assert.deepEqual(mesh.fields[0].times, [1.5]);
  }
});

folderTest("fields that are loaded at the same time do not disturb one another", async (folder) => {
  folder.put("wing.q", qFile(BLOCKS, FORTRAN));
  const mesh = await read(folder.put("wing.xyz", gridFile(BLOCKS)));
  const loaded = await Promise.all(["density", "energy"].map((name) => valuesOf(mesh, name)));
  assert.deepEqual(loaded, [expected([1]), expected([5])]);
});

folderTest("OVERFLOW's q file is read, and written back byte for byte", async (folder) => {
  const conditions = [0.8, 3, 5e6, 0, 1.4, 0.5, 460, 2n, 7, 8, 9, 10, 11, 0.7, 13, 14];
  const bodies = BLOCKS.flatMap((one) => [conditions, arraysOf(one, 8)]);
  const bytes = encode([ints(2), ints(3, 2, 2, 2, 2, 3, 8, 1), ...bodies], FORTRAN);
  folder.put("wing.q", bytes);
  const path = folder.put("wing.xyz", gridFile(BLOCKS, FORTRAN));
  const mesh = await read(path);
  for (const [name, array] of Object.entries({ gamma: 6, species_1: 7, turbulence_1: 8 })) {
    assert.deepEqual(await valuesOf(mesh, name), expected([array]));
  }
  assert.deepEqual([await valuesOf(mesh, "igam"), await valuesOf(mesh, "dtvref")], [[2], [14]]);
  await convert(path, folder.path("out/copy.xyz"), { strict: true, set: { endian: "big" } });
  assert.deepEqual(folder.list("out"), ["copy.q", "copy.xyz"]);
  assert.deepEqual(folder.bytes("out/copy.q"), bytes);
});

const VARIABLES = `duct.flow** S 1 Rho
duct.flow** s 5 Total_Energy
duct.heat** F 1 Heat
duct.move** F 1 0 3 XZ_Shift
duct.flow** S 2 3 4 Flux
`;

function putStep(folder: Folder, number: string, offset: number) {
  folder.put(`duct.flow${number}`, qFile(BLOCKS, FORTRAN, { offset }));
  folder.put(`duct.heat${number}`, functionFile(BLOCKS, 1, FORTRAN, offset + 0.5));
  folder.put(`duct.move${number}`, functionFile(BLOCKS, 3, TEXT, offset + 0.25));
  const moved = [box([3, 2, 2], [0, offset, 0]), BLOCKS[1]];
  folder.put(`duct.grid${number}`, gridFile(moved, FORTRAN));
  return folder.put("duct.xyz", gridFile(BLOCKS, FORTRAN));
}

folderTest(
  "a results file of one step names variables, and the rest is reported",
  async (folder) => {
    const path = putStep(folder, "", 0);
    folder.put("duct.res", `3 2 0\n1\n0.0\n${VARIABLES.replaceAll("**", "")}`);
    const mesh = await read(path);
    assert.deepEqual(await valuesOf(mesh, "Total_Energy"), expected([5]));
    assert.deepEqual(await valuesOf(mesh, "Heat"), expected([1], 0.5));
    assert.deepEqual(await valuesOf(mesh, "XZ_Shift"), expected([1, 0, 3], 0.25));
    assert.deepEqual(await valuesOf(mesh, "Flux"), expected([2, 3, 4]));
    assert.deepEqual((await describe(mesh)).extras, ["the variables numbered 2 in duct.move"]);
  },
);

folderTest(
  "a results file gives time series, and a moving grid that is written back",
  async (folder) => {
    const [path] = ["02", "07", "12"].map((number, step) => putStep(folder, number, step));
    folder.put("duct.res", `3 2 0\n3\n0.0 0.25\n3.0\n2 5\n${VARIABLES}`);
    const still = await read(path);
    assert.deepEqual((await describe(still)).times, [0, 0.25, 3]);
    assert.deepEqual(await valuesOf(still, "Rho", 2), expected([1], 2));
    assert.equal(still.motion, undefined);

    folder.put("duct.res", `3 2 1\n3\n0.0 0.25 3.0\n2 5\nduct.grid**\n${VARIABLES}`);
    await convert(path, folder.path("out/my duct.x"));
    for (const file of [path, folder.path("out/my duct.x")]) {
      const last = await read(file, { step: "last" });
      assert.deepEqual([...last.nodes.xyz.subarray(0, 3)], [0, 2, 0]);
      assert.deepEqual(await valuesOf(last, "Flux"), expected([2, 3, 4], 2));
    }
  },
);

folderTest("a q file that the results file also names is read once", async (folder) => {
  const path = folder.put("wing.xyz", gridFile(BLOCKS));
  folder.put("wing.q", qFile(BLOCKS));
  const index = "1 0 0\n1\n0\nwing.q S 1 Rho\n";
  const onNodes = async (options = {}) =>
    (await read(path, options)).fields.filter(({ on }) => on === "node").map(({ name }) => name);
  assert.deepEqual(await onNodes({ with: [folder.put("other.res", index)] }), ["Rho"]);
  folder.put("wing.res", index);
  assert.deepEqual(await onNodes(), ["Rho"]);
});

folderTest("a companion that does not fit is an error, or unasked a warning", async (folder) => {
  const path = folder.put("wing.xyz", gridFile(BLOCKS));
  folder.put("flow.q", qFile(BLOCKS));
  const faults: [string | Uint8Array, RegExp][] = [
    [qFile([BLOCKS[0]], FORTRAN), /byte \d+: expected the header of a solution .* 2 blocks/],
    [qFile(BLOCKS).slice(0, -30), /line 6: 5 variables on this grid need 135 numbers/],
    ["1 0 0\n1\n0\nflow.q S 6 Rho\n", /"Rho" takes variable 6 of "flow.q", which has 5/],
    ["1 0 0\n1\n0\ngone.q S 1 Rho\n", /"gone.q", and there is no such file/],
    ["0 1 0\n1\n0\nflow.q S 2 Flux\n", /line 4: expected a vector variable/],
    ["2 0 0\n1\n0\nflow.q S 1 Rho\n", /line \d: expected the file name .* the end of the file/],
    ["1 0 0\n2\n1\n1\n0 1\nflow.q S 1 Rho\n", /line 4: expected finite times that ascend/],
    ["1 0 1\n1\n0\nflow.q S 1 Rho\n", /line 4: expected the name of the geometry/],
  ];
  for (const [content, message] of faults) {
    await assertUnreadable(path, message, { with: [folder.put("bad", content)] });
  }
  await assertUnreadable(folder.path("flow.q"), /a solution file has no nodes; read its grid/);
  folder.put("wing.q", faults[0][0]);
  const warnings: string[] = [];
  assert.deepEqual((await read(path, { onWarning: (text) => warnings.push(text) })).fields, []);
  assert.match(warnings.join(), /does not fit the mesh/);
});
