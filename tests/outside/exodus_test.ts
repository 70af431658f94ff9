import { describe, type Field, type Mesh, read, write } from "../../mod.ts";
import { openPath } from "../../lib/host/open_input.ts";
import { openNetcdf } from "../../lib/io/netcdf/read.ts";
import { cellCount, nodeCount } from "../../lib/mesh/blocks.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  cellsOf,
  centreOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  QUADRATIC,
  SERENDIPITY,
  withBoundary,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { folderTest } from "../support/run.ts";
import { caeCorpus, python } from "./peers.ts";

/** A netCDF file as our reader has it, in the form in which the script gives netCDF4's view. */
async function contents(path: string) {
  const file = await openNetcdf((await openPath(path))!);
  const variables: Record<string, unknown> = {};
  for (const [name, variable] of file.variables) {
    const values = variable.values();
    const Values = values.type.kind === "text" ? Uint8Array : Float64Array;
    variables[name] = [values.shape, [...await values.read(new Values(values.length))]];
  }
  const attributes = [...file.attributes].filter(([name]) => !name.startsWith("_"))
    .map(([name, value]) => [name, typeof value === "object" ? [...value] : value]);
  return { attributes: Object.fromEntries(attributes), variables };
}

folderTest("netCDF and Exodus files of netCDF4, meshio and VTK are read", async (folder) => {
  const source = caeCorpus("exodus/sierra-crush.ex2");
  const { containers, copies } = await python("exodus_by_peers.py", ["make", folder.root, source]);
  assert.equal(Object.keys(containers).length, 8);
  for (const path in containers) assert.deepEqual(await contents(path), containers[path], path);

  const mesh = await read(source);
  const lastValues = (of: Mesh) => Promise.all(of.fields.map((field) => field.load(10)));
  for (const path of copies) {
    const copy = await read(path);
    assert.deepEqual([copy.nodes, copy.blocks, copy.groups], [
      mesh.nodes,
      mesh.blocks,
      mesh.groups,
    ]);
    assert.deepEqual(await lastValues(copy), await lastValues(mesh), path);
  }

  const ofMeshio = await read(folder.path("meshio.exo"));
  assert.deepEqual(partSizes(ofMeshio), { "3:0": 1, base: 3 });
  assert.deepEqual(
    (await describe(ofMeshio)).fields.map(({ name, components, max }) => [name, components, max]),
    [["u", 3, 2], ["p", 1, 6]],
  );

  const ofVtk = await read(folder.path("vtk.exo"));
  const { cells, measure, times } = await describe(ofVtk);
  assert.deepEqual([cells, times.length], [{ hexa8: 131, point1: 1 }, 11]);
  assertNear(measure[3]!, 8, 1e-6);
  assert.equal(ofVtk.fields.find(({ name }) => name === "displ")?.kind, "vector");
});

function withResults(mesh: Mesh): Mesh {
  const times = [0.5, 1, 4];
  const field = (about: Partial<Field>, rows: number[][]) =>
    ({
      ...about,
      components: rows[0].length,
      times,
      load: (step) =>
        Promise.resolve({ data: Float64Array.from(rows.flat(), (v) => v * times[step]) }),
    }) as Field;
  const xyz = Array.from(
    { length: nodeCount(mesh) },
    (_, i) => [...mesh.nodes.xyz.subarray(3 * i, 3 * i + 3)],
  );
  return {
    ...mesh,
    groups: [...mesh.groups, {
      role: "part",
      on: "node",
      dimension: 0,
      name: "tip",
      members: { start: 0, end: 2 },
    }],
    fields: [
      field({ name: "vel", on: "node", kind: "vector" }, xyz),
      field(
        { name: "x", on: "cell", kind: "scalar" },
        cellsOf(mesh).map(({ points }) => [centreOf(points)[0]]),
      ),
      field(
        { name: "stress", on: "cell", kind: "symmetric" },
        Array(cellCount(mesh)).fill([1, 2, 3, 4, 5, 6]),
      ),
    ],
  };
}

type Grids = Record<
  string,
  { cells: number; measure: number; least: number; misplaced: number; normal: number[] }
>;
const total = (grids: Grids) => Object.values(grids).reduce((sum, { measure }) => sum + measure, 0);

folderTest(
  "VTK reads our Exodus with its side sets and steps, and netCDF4 its arrays",
  async (folder) => {
    const ends = ([x]: readonly number[]) => x < 1e-9 ? "inlet" : x > 3 - 1e-9 ? "outlet" : "wall";
    const polyhedra = new MeshBuilder();
    for (const x of [0, 1, 2]) polyhedra.cube("polyhedron", [x, 0, 0], "cells");
    const sheet = (z: number) =>
      withBoundary(
        new MeshBuilder()
          .cell("quad4", [[0, 0, z], [2, 0, z], [2, 1, z], [0, 1, z]], "sheet")
          .cell("triangle3", [[2, 0, z], [3, 0, z], [3, 1, z]], "sheet")
          .cell("triangle3", [[2, 0, z], [3, 1, z], [2, 1, z]], "sheet").build(),
        ends,
      );
    const meshes = {
      linear: withResults(mixedDuct()),
      wide: withResults(mixedDuct()),
      // VTK takes a PYRAMID14 for a pyramid of five nodes.
      quadratic: mixedDuct({ ...QUADRATIC, pyramid: "pyramid13" }),
      serendipity: mixedDuct(SERENDIPITY),
      plane: sheet(0),
      shell: sheet(1),
      polyhedra: polyhedra.build(),
    };
    const paths = Object.keys(meshes).map((name) => folder.path(`${name}.exo`));
    for (const [name, mesh] of Object.entries(meshes)) {
      const set = name === "wide" ? { netcdf: 5 } : undefined;
      assert.deepEqual((await write(mesh, folder.path(`${name}.exo`), { set })).losses, []);
    }
    const judged = await python("exodus_by_peers.py", ["judge", ...paths]);
    for (const [i, name] of Object.keys(meshes).entries()) {
      const { blocks, sideSets, attributes, variables } = judged[i];
      assert.deepEqual(await contents(paths[i]), { attributes, variables }, name);
      // Each polyhedron is a cube with a roof.
      assertNear(total(blocks), name === "polyhedra" ? 3 * 1.125 : 3, 1e-6, name);
      for (const [block, { least, misplaced }] of Object.entries(blocks as Grids)) {
        assert.ok(least > 0 && misplaced < 1e-6, `${name} ${block}: ${least} ${misplaced}`);
      }
      if (name === "polyhedra") continue;
      const isSheet = name === "plane" || name === "shell";
      for (
        const [set, measure] of Object.entries({ inlet: 1, outlet: 1, wall: isSheet ? 6 : 12 })
      ) {
        assertNear(sideSets[set].measure, measure, 1e-6, `${name} ${set}`);
      }
      if (isSheet) continue;
      assertNear(sideSets.inlet.normal[0], -1, 1e-6);
      assertNear(sideSets.outlet.normal[0], 1, 1e-6);
      for (const sum of sideSets.wall.normal) assertNear(sum, 0, 1e-6);
    }
    for (const { times, blocks, sideSets, nodeSets } of judged.slice(0, 2)) {
      assert.deepEqual([times, nodeSets.tip.cells], [[0.5, 1, 4], 2]);
      const { vel_, x, stress_zz, stress_yz, stress_zx } = blocks.layer_hexa8.greatest;
      assert.deepEqual([vel_, x], [[4, 4, 4], 2]);
      assert.deepEqual([stress_zz, stress_yz, stress_zx], [12, 24, 20]);
      assert.equal(sideSets.outlet.greatest.x, 12);
    }
  },
);

folderTest("real Exodus files come back as they were, with nothing lost", async (folder) => {
  for (
    const name of ["cubit-biplane.exo", "cubit-shells.exo", "libmesh-pyramid13.e", "moose-disc.e"]
  ) {
    const source = caeCorpus(`exodus/${name}`);
    const mesh = await read(source);
    const { losses } = await write(mesh, folder.path(name), { onWarning() {} });
    assert.deepEqual(losses, [], name);
    assert.deepEqual(await canonical(await read(folder.path(name))), await canonical(mesh), name);
    const [before, after] = [await contents(source), await contents(folder.path(name))];
    const kept = Object.keys(before.variables).filter((one) =>
      /^(connect|attrib\d|.._prop1|vals_)/.test(one)
    );
    for (const one of kept) assert.deepEqual(after.variables[one], before.variables[one], one);
  }
});
