import { convert, describe, type Mesh, read, write } from "../../mod.ts";
import { areaVector } from "../../lib/mesh/geometry/measure.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, MeshBuilder, partSizes } from "../support/builder.ts";
import { assertLaw } from "../support/law.ts";
import { assertUnreadable, valuesOf } from "../support/plot3d.ts";
import { folderTest } from "../support/run.ts";

const CLASSIC = `    2    6    3   12
    1    2    3    3
 0.00000E+00 0.00000E+00-0.10000E+01 0.10000E+01 0.00000E+00-0.10000E+01
 0.10000E+01 0.10000E+01-0.10000E+01 0.00000E+00 0.10000E+01-0.10000E+01
 0.20000E+01 0.00000E+00-0.10000E+01 0.50000E+00 0.20000E+01-0.10000E+01
    1    2    3   -4    2    5   -3    1    2    3    6   -4
`;

const TRIANGLE = "1 3 1 3\n1 1\n0 0 0 1 0 0 0 1 0\n1 2 -3\n";
const SQUARE = "1 4 1 4\n1 1\n0 0 0 2 0 0 2 2 0 0 2 0\n1 2 3 -4\n";

folderTest("the classic columns are read, whatever the file's name", async (folder) => {
  for (const name of ["skin.g", "skin.dat"]) {
    const mesh = await read(folder.put(name, CLASSIC));
    const { cells, measure, bbox } = await describe(mesh);
    assert.deepEqual(cells, { quad4: 1, triangle3: 1, polygon: 1 });
    assert.deepEqual(bbox, [[0, 0, -1], [2, 2, -1]]);
    assertNear(measure[2], 3);
    assert.deepEqual(partSizes(mesh), { "2:1": 2, "2:2": 1 });
  }
});

folderTest("indices that fill their columns are split, and longer ones are not", async (folder) => {
  const nodes = (count: number) => "0 0 0\n".repeat(count);
  const touching = `    112345    2    6\n    1    2\n${
    nodes(12345)
  }1234512344   -11234310000-9999\n`;
  assert.deepEqual([...(await read(folder.put("a.g", touching))).blocks[0].nodes], [
    12344,
    12343,
    0,
    12342,
    9999,
    9998,
  ]);
  const long = `1 100001 1 3\n1 1\n${nodes(100001)}100001 100000-99999\n`;
  assert.deepEqual([...(await read(folder.put("b.g", long))).blocks[0].nodes], [
    100000,
    99999,
    99998,
  ]);
});

folderTest(
  "lines among the polygons, a fifth count and a tail are not lost silently",
  async (folder) => {
    const mesh = await read(
      folder.put("a.g", "1 3 2 5 7\n1 2\n0 0 0 1 0 0 0 1 0\n1 -2 1 2 -3\n4 5\n"),
    );
    assert.deepEqual(partSizes(mesh), { "2:1": 1, "1:1": 1 });
    assert.deepEqual((await describe(mesh)).extras, [
      "the fifth number of the header",
      "what follows the polygons",
    ]);
  },
);

folderTest("the count of values tells a scalar file from a displacement file", async (folder) => {
  const files = [folder.put("heat.s", "1 2\n3\n"), folder.put("shift.d", "1 2 3 4 5 6 7 8 9")];
  const mesh = await read(folder.put("a.byu", TRIANGLE), { with: files });
  assert.deepEqual(mesh.fields.map(({ name, kind }) => [name, kind]), [["heat", "scalar"], [
    "shift",
    "vector",
  ]]);
  assert.deepEqual(await valuesOf(mesh, "heat"), [1, 2, 3]);
  await assertUnreadable(
    folder.path("a.byu"),
    /line 1: expected 3 or 9 values for 3 nodes, found 4/,
    {
      with: [folder.put("bad", "1 2 3 4")],
    },
  );
});

folderTest("a results file of one step names the variables", async (folder) => {
  folder.put("a.res", "2 1 0\n1\n0.0\na.s0 load\na.s1 heat\na.d0 shift\n");
  for (const [name, text] of Object.entries({ s0: "1 2 3", s1: "4 5 6", d0: "9*0.5" })) {
    folder.put(`a.${name}`, text);
  }
  const mesh = await read(folder.put("a.byu", TRIANGLE));
  assert.deepEqual(await valuesOf(mesh, "heat"), [4, 5, 6]);
  assert.deepEqual(await valuesOf(mesh, "shift"), Array(9).fill(0.5));
  assert.deepEqual((await describe(mesh)).times, []);
});

folderTest("cells that change with time are read, and written back", async (folder) => {
  folder.put("a.res", "1 1 1\n2\n0.5 4.0\n9 1\na.geom**\nload.s** load\nmove.d** move\n");
  const files = {
    "a.geom09": TRIANGLE,
    "load.s09": "3*1",
    "move.d09": "9*2",
    "a.geom10": SQUARE,
    "load.s10": "4*3",
    "move.d10": "12*4",
  };
  for (const [name, text] of Object.entries(files)) folder.put(name, text);
  await convert(folder.path("a.geom09"), folder.path("out/b.byu"), { strict: true });
  for (const name of ["a.geom09", "out/b.byu"]) {
    assert.deepEqual((await describe(await read(folder.path(name)))).times, [0.5, 4]);
    const last = await read(folder.path(name), { step: 1 });
    assert.deepEqual((await describe(last)).cells, { quad4: 1 });
    assert.deepEqual(await valuesOf(last, "load"), [3, 3, 3, 3]);
  }
});

folderTest(
  "a solid gives its surface, pointing outward, with its patches' names",
  async (folder) => {
    const { losses } = await write(
      boxMesh("tetra4", [1, 1, 1], [-0.5, -0.5, -0.5]),
      folder.path("a.byu"),
    );
    assert.deepEqual(losses.map(({ code }) => code), ["cells.dropped", "groups.dropped"]);
    const mesh = await read(folder.path("a.byu"));
    assert.deepEqual(partSizes(mesh), { xmax: 2, xmin: 2, ymax: 2, ymin: 2, zmax: 2, zmin: 2 });
    for (const { nodes, points: [corner] } of cellsOf(mesh)) {
      const normal = areaVector(mesh.nodes.xyz, Int32Array.from(nodes), 0, 3, new Float64Array(3));
      assert.ok(corner.reduce((sum, value, axis) => sum + value * normal[axis], 0) > 0);
    }
  },
);

Deno.test("a polygon of three nodes is fitted as the triangle that is read back", async () => {
  const mesh: Mesh = new MeshBuilder().cell("polygon", [[0, 0, 0], [1, 0, 0], [0, 1, 0]]).build();
  assert.ok(await assertLaw(mesh, "a.byu"));
});

folderTest("a faulty file gets its line and its cause", async (folder) => {
  const faults: [string, RegExp][] = [
    [TRIANGLE.replace("-3", "-4"), /line 4: expected a node number from 1 to 3, found 4/],
    [
      TRIANGLE.replace("-3", "3"),
      /line 4: expected 1 polygon in 3 indices.*found 0 and an open one/,
    ],
    [TRIANGLE.replace("1 1\n", "1 2\n"), /line 2: expected part 1 to lie within polygons 1 to 1/],
    [TRIANGLE.slice(0, 20), /line 3: expected a number \(node coordinates\), found the end/],
    [TRIANGLE.replace("1 3 1", "1 2000000000 1"), /line 2: the count of node coordinates/],
  ];
  for (const [text, message] of faults) {
    await assertUnreadable(folder.put("bad.byu", text), message);
  }
  await folder.assertRefused(["convert", "bad.byu", "out.fgrid"], /bad\.byu, line/);
});

folderTest("a part that the first step's name table would misname is a loss", async (folder) => {
  const frame = (...names: string[]) =>
    names.reduce(
      (builder, name, z) => builder.cell("triangle3", [[0, 0, z], [1, 0, z], [0, 1, z]], name),
      new MeshBuilder(),
    ).build();
  const lossesOf = async (...frames: ReturnType<typeof frame>[]) => {
    const load = (step: number) => Promise.resolve(frames[step]);
    const mesh = { ...frames[0], frames: { times: [1, 2], load } };
    assert.ok(await assertLaw(mesh, "a.byu"));
    return (await write(mesh, folder.path("a.byu"))).losses.map(({ code }) => code);
  };
  assert.deepEqual(await lossesOf(frame("flap", "wing"), frame("flap")), []);
  assert.deepEqual(await lossesOf(frame("flap", "wing"), frame("wing")), ["groups.names"]);
  assert.deepEqual(await lossesOf(frame("wing"), frame("wing", "store")), ["groups.names"]);
});
