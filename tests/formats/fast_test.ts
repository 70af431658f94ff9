import { convert, describe, read, write } from "../../mod.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { assert, assertNear } from "../support/assert.ts";
import { MeshBuilder, mixedDuct, partSizes } from "../support/builder.ts";
import {
  assertUnreadable,
  encode,
  functionFile,
  ints,
  LAYOUTS,
  qFile,
  TEXT,
  valueAt,
  valuesOf,
} from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

const POINTS = [[0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 4]];
const ROW = [{ size: [4, 1, 1], points: POINTS }];
const SINGLE = { ...TEXT, blocks: "single" };

function records(scale = 1) {
  const coordinates = [0, 1, 2].flatMap((axis) => POINTS.map((point) => scale * point[axis]));
  const cells = ints(1, 2, 3, 1, 4, 2, 2, 4, 3, 1, 3, 4, 7, 7, 9, 7, 1, 2, 3, 4);
  return [ints(4, 4, 1), [...coordinates, ...cells]];
}

folderTest("each encoding is detected, and written back", async (folder) => {
  const layouts = LAYOUTS.filter(({ blocks, dimension, iblank }) =>
    blocks === "single" && dimension === 3 && !iblank
  );
  assert.equal(layouts.length, 9);
  for (const { blocks: _, dimension: __, iblank: ___, ...set } of layouts) {
    const path = folder.put("grid.dat", encode(records(), set));
    const mesh = await read(path);
    assert.deepEqual([...mesh.nodes.xyz], POINTS.flat());
    assert.deepEqual(partSizes(mesh), { "2:7": 3, "2:9": 1 });
    await convert(path, folder.path("out.fgrid"), { set, strict: true });
    if (set.encoding !== "ascii") {
      assert.deepEqual(folder.bytes("out.fgrid"), folder.bytes("grid.dat"));
    }
  }
});

folderTest("the optional records become a group, fields and an extra", async (folder) => {
  const more = [ints(1), ints(5), ints(0, 0, 7, 0), ints(-1, -1, 1, -1)];
  const mesh = await read(folder.put("a.fgrid", encode([...records(), ...more], TEXT)));
  assert.equal(partSizes(mesh)["3:5"], 1);
  assert.deepEqual(await valuesOf(mesh, "boundary_flag"), [-1, -1, 1, -1]);
  assert.deepEqual(mesh.extras.map(({ value }) => value), [1]);
});

folderTest("a results file of one step, and a q file alone, give fields", async (folder) => {
  const path = folder.put("a.fgrid", encode(records(), TEXT));
  folder.put("a.sol", qFile(ROW, SINGLE));
  folder.put("a.var", functionFile(ROW, 3, SINGLE, 0.5));
  const index = folder.put(
    "index",
    "1 2 0\n1\n0.0\na.sol S 5 E\na.var F 1 2 3 Shift\na.sol S 2 3 4 Flux\n",
  );
  const energies = POINTS.map((point) => valueAt(point, 5));
  const named = await read(path, { with: [index] });
  assert.deepEqual(await valuesOf(named, "E"), energies);
  assert.deepEqual((await valuesOf(named, "Shift")).slice(0, 3), [100.5, 200.5, 300.5]);
  folder.put("a.q", qFile(ROW, SINGLE));
  assert.deepEqual(await valuesOf(await read(path), "energy"), energies);
});

folderTest("a negative count of steps takes the times from the solution files", async (folder) => {
  [0.5, 0.75, 8].forEach((time, step) => {
    folder.put(`a00${step}.grid`, encode(records(step + 1), TEXT));
    folder.put(`a00${step}.sol`, qFile(ROW, SINGLE, { time, offset: step }));
  });
  const index = folder.put("a.res", "1 0 2\n-3\n0 1\na***.grid\na***.sol S 1 Rho\n");
  await convert(folder.path("a000.grid"), folder.path("out/b.fgrid"), { with: [index] });
  for (const [name, more] of [["a000.grid", [index]], ["out/b.fgrid", []]] as const) {
    const mesh = await read(folder.path(name), { with: more });
    assert.deepEqual((await describe(mesh)).times, [0.5, 0.75, 8]);
    assert.deepEqual([...await mesh.motion!.load(2)], POINTS.flat().map((value) => 3 * value));
    assert.equal((await valuesOf(mesh, "Rho", 2))[0], 102);
  }
});

folderTest(
  "other solids become tetrahedra, in a closed boundary that points inward",
  async (folder) => {
    await write(mixedDuct(), folder.path("a.fgrid"));
    const mesh = await read(folder.path("a.fgrid"));
    const { measure, inverted } = await describe(mesh);
    assertNear(measure[3], 3);
    assertNear(measure[2], 14);
    assert.equal(inverted, 0);
    assert.ok(findOwners(mesh, 3).outward.every((isOutward) => isOutward === 0));
    assert.deepEqual(Object.keys(partSizes(mesh)).sort(), [
      "core",
      "inlet",
      "layer",
      "outlet",
      "wall",
    ]);
  },
);

folderTest("an inverted hexahedron is flipped before it is split", async (folder) => {
  const mirrored = new MeshBuilder().cube("hexa8", [0, 0, 0]).build(([x, y, z]) => [-x, y, z]);
  const { notes } = await write(mirrored, folder.path("a.fgrid"));
  assert.equal(notes[0].message, "flipped 1 inverted cell, as FAST needs");
  assert.equal((await describe(await read(folder.path("a.fgrid")))).inverted, 0);
});

folderTest("a faulty file gets its place and its cause", async (folder) => {
  const text = new TextDecoder().decode(encode(records(), TEXT));
  const faults: [string | Uint8Array, RegExp][] = [
    [text.replace(/4\n$/, "5\n"), /line 2: expected a node number from 1 to 4, found 5/],
    [text.slice(0, -5), /line 2: .*the nodes of the tetrahedra.*the end of the file/],
    [text.replace("4 4 1", "4 4 2000000000"), /line 1: the count of tetrahedra/],
    [encode(records(), { encoding: "binary" }).slice(0, -3), /byte 0: the counts fit none/],
  ];
  for (const [content, message] of faults) {
    await assertUnreadable(folder.put("bad.fgrid", content), message);
  }
});
