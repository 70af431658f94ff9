import { convert, describe, type Field, type Mesh, read, write } from "../../mod.ts";
import { cellsOfDimension, nodeCount } from "../../lib/mesh/blocks.ts";
import { sizeOf } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct, partSizes } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { folderTest } from "../support/run.ts";
import { caeCorpus, corpus, python } from "./peers.ts";

type Zone = {
  name: string;
  cells: number;
  measure: number;
  x: number[];
  arrays: Record<string, number[]>;
};

const peers = (...args: string[]) => python("tecplot_by_peers.py", args);

/** At time t, the nodes have 2x + t, and the solids t. */
function withFields(mesh: Mesh): Mesh {
  const [times, at] = [[1, 2], cellsOfDimension(mesh, 3)];
  const about = { kind: "scalar", components: 1, times } as const;
  const fields: Field[] = [{
    ...about,
    name: "on nodes",
    on: "node",
    load: (step) =>
      Promise.resolve({
        data: new Float64Array(nodeCount(mesh)).map((_, node) =>
          2 * mesh.nodes.xyz[3 * node] + times[step]
        ),
      }),
  }, {
    ...about,
    name: "solid",
    on: "cell",
    load: (step) => Promise.resolve({ data: new Float64Array(sizeOf(at)).fill(times[step]), at }),
  }];
  return { ...mesh, fields };
}

folderTest(
  "VTK reads our zones of elements, faces and grids, with their values",
  async (folder) => {
    const meshes = [
      mixedDuct(),
      await read(corpus("openfoam/snappy-polyhedra-binary"), { onWarning() {} }),
      await read(caeCorpus("tecplot/tecio-two-times.plt")),
    ].map(withFields);
    const paths = meshes.map((_, i) => folder.path(`${i}.dat`));
    for (const [i, mesh] of meshes.entries()) await write(mesh, paths[i]);
    assert.match(folder.text("1.dat"), /FEPOLYHEDRON[^]*FEPOLYGON/);
    const files: Zone[][] = await peers("vtk", ...paths);
    for (const [i, zones] of files.entries()) {
      const { measure } = await describe(meshes[i]);
      const sizes = partSizes(await read(paths[i]));
      for (const time of [1, 2]) {
        const own = zones.slice((time - 1) * zones.length / 2, time * zones.length / 2);
        assert.deepEqual(Object.fromEntries(own.map(({ name, cells }) => [name, cells])), sizes);
        const totals = { 2: 0, 3: 0 };
        for (const { x, arrays, measure } of own) {
          assert.ok(
            x.every((value, node) => Math.abs(2 * value + time - arrays["on nodes"][node]) < 1e-5),
          );
          assert.ok(arrays.solid.every((value) => value === arrays.solid[0]));
          totals[arrays.solid[0] === time ? 3 : 2] += measure;
        }
        // Warped faces have no one volume.
        for (const top of [2, 3] as const) {
          assert.ok(
            Math.abs(totals[top] - (measure[top] ?? 0)) <= 1e-3 * totals[top],
            `${i}: ${totals[top]}, ${measure[top]}`,
          );
        }
      }
    }
  },
);

folderTest(
  "meshio's collapsed bricks are true shapes, and meshio reads our zone",
  async (folder) => {
    const solids = (mesh: Mesh) => ({
      ...mesh,
      groups: [],
      blocks: mesh.blocks.filter(({ type }) => !/quad|tri/.test(type)),
    });
    const cells = async (mesh: Mesh) => (await canonical(mesh)).cells;
    await write(solids(mixedDuct()), folder.path("a.msh"), { set: { version: "2.2" } });
    await peers("meshio", folder.path("a.msh"), folder.path("theirs.dat"));
    const [theirs, ours] = [await read(folder.path("theirs.dat")), solids(mixedDuct())];
    assert.deepEqual((await describe(theirs)).cells, (await describe(ours)).cells);
    assert.deepEqual(await cells(theirs), await cells(ours));

    const box = solids(boxMesh("tetra4", [2, 2, 2]));
    await write(box, folder.path("ours.dat"), { set: { doubles: false } });
    await peers("meshio", folder.path("ours.dat"), folder.path("b.vtu"));
    assert.deepEqual(await cells(await read(folder.path("b.vtu"))), await cells(box));
  },
);

folderTest("the second time of TecIO's strand has the values that it was given", async (folder) => {
  await convert(caeCorpus("tecplot/tecio-two-times.plt"), folder.path("a.vtu"), { step: 1 });
  const { fields } = await describe(await read(folder.path("a.vtu")));
  assert.deepEqual(fields.map(({ name, min, max }) => [name, min, max]), [["T", 400, 435], [
    "P",
    21,
    32,
  ]]);
});
