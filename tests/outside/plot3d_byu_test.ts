import { connect, convert, describe, nodeCount, read, steadyField, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, partSizes } from "../support/builder.ts";
import {
  box,
  functionFile,
  gridFile,
  LAYOUTS,
  qFile,
  TEXT,
  valueAt,
  valuesOf,
} from "../support/plot3d.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

interface VtkBlock {
  xyz: number[];
  cells: number;
  measure: number;
  arrays: Record<string, number[]>;
}

function vtk(folder: Folder, jobs: object[]): Promise<VtkBlock[][]> {
  return python("plot3d_byu.py", [folder.put("jobs.json", JSON.stringify(jobs))]);
}

folderTest("VTK reads our grid, q and function files in all 72 layouts", async (folder) => {
  const cases = [];
  for (const [i, layout] of LAYOUTS.entries()) {
    const { dimension, ...set } = layout;
    const nk = dimension === 3 ? 3 : 1;
    const blocks = [box([5, 3, nk], [0.5, 1, 0]), box([2, 7, nk], [9, 1, 0])].slice(
      0,
      layout.blocks === "multi" ? 2 : 1,
    );
    const plain = { ...TEXT, dimension };
    const more = [qFile(blocks, plain), functionFile(blocks, 2, plain, 0.5)];
    const [grid, q, f] = ["xyz", "q", "f"].map((suffix) => folder.path(`${i}.${suffix}`));
    await convert(gridFile(blocks, plain), grid, { with: more, set, strict: true });
    cases.push({
      layout,
      blocks,
      job: { grid, q, f, text: layout.encoding === "ascii" ? layout : undefined },
    });
  }
  const results = await vtk(folder, cases.map(({ job }) => job));
  cases.forEach(({ layout, blocks }, i) => {
    const what = JSON.stringify(layout);
    assert.equal(results[i].length, blocks.length, what);
    blocks.forEach(({ points, size }, b) => {
      const { xyz, measure, arrays } = results[i][b];
      const values = (numbers: number[], offset = 0) =>
        points.flatMap((point) => numbers.map((a) => a && valueAt(point, a) + offset));
      assert.deepEqual(xyz, points.flat(), what);
      assertNear(measure, size.reduce((cells, n) => cells * Math.max(1, n - 1), 1), 1e-9, what);
      assert.deepEqual(arrays.Density, values([1]), what);
      assert.deepEqual(arrays.Momentum, values([2, 3, layout.dimension === 3 ? 4 : 0]), what);
      assert.deepEqual(arrays.StagnationEnergy, values([layout.dimension + 2]), what);
      assert.deepEqual(arrays.Function1, values([2], 0.5), what);
    });
  });
});

folderTest(
  "VTK reads the same from our copy of an OVERFLOW case as from the case",
  async (folder) => {
    const [grid, q] = ["xyz", "q"].map((suffix) =>
      corpus(`plot3d/vtkdata-multi-overflow.${suffix}`)
    );
    await convert(grid, folder.path("a.xyz"), { strict: true, set: { endian: "big" } });
    const [theirs, ours] = await vtk(folder, [{ grid, q }, {
      grid: folder.path("a.xyz"),
      q: folder.path("a.q"),
    }]);
    assert.equal(theirs[1].arrays.Density.length, 1152);
    assert.deepEqual(ours, theirs);
  },
);

Deno.test("real blocks and cuts join, with no inverted cell", async () => {
  const joined = {
    "chidg-cylinder-4blocks.x": 21600,
    "cfl3d-rae2822-cgrid.fmt": 49858 - 82,
    "vtkdata-post-iblank.bin": 109744 - 1444,
    "pyhyp-sphere-surface.fmt": 98,
    "idwarp-left-handed.fmt": 240,
  };
  for (const [name, nodes] of Object.entries(joined)) {
    const mesh = connect(await read(corpus(`plot3d/${name}`)));
    assert.deepEqual([nodeCount(mesh), (await describe(mesh)).inverted], [nodes, 0], name);
  }
});

folderTest("VTK reads our Movie.BYU geometry, parts and variables", async (folder) => {
  const solid = boxMesh("wedge6", [2, 1, 3]);
  const { xyz } = solid.nodes;
  const fields = [
    steadyField({ name: "heat", on: "node" }, { data: xyz.filter((_, at) => at % 3 === 2) }),
    steadyField({ name: "shift", on: "node", kind: "vector", components: 3 }, {
      data: xyz.map((x) => -x / 4),
    }),
  ];
  const [byu, motor] = [folder.path("a.byu"), folder.path("motor.byu")];
  await write({ ...solid, fields }, byu);
  await convert(corpus("byu/vtkdata-motor.g"), motor, { strict: true });
  const [[whole], [part], [copy], [original]] = await vtk(folder, [
    { byu, scalar: folder.path("a.scl1"), vector: folder.path("a.dis2") },
    { byu, part: 1 },
    { byu: motor, part: 3 },
    { byu: corpus("byu/vtkdata-motor.g"), part: 3 },
  ]);
  const mesh = await read(byu);
  assertNear(whole.measure, 22);
  const { 1: scalars, 3: vectors } = whole.arrays;
  assert.deepEqual(scalars, whole.xyz.filter((_, at) => at % 3 === 2));
  assert.deepEqual(vectors.map((x) => 0 - 4 * x), whole.xyz);
  assert.deepEqual(scalars, await valuesOf(mesh, "heat"));
  assert.deepEqual([part.cells, part.measure], [partSizes(mesh).xmax, 3]);
  assert.deepEqual([copy.cells, copy.xyz], [212, original.xyz]);
  assertNear(copy.measure, original.measure);
});
