// Fluent itself does not run here, so OpenFOAM's converters and VTK judge what is written.
import { convert, describe, read } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { checkMesh, putSystemFiles } from "./check_mesh.ts";
import { caeCorpus, openfoam, python } from "./peers.ts";

type Zones = Record<string, { cells: number; size: number; least: number }>;

async function byOpenfoam(folder: Folder, input: string, program = "fluent3DMeshToFoam") {
  await convert(input, folder.path("a.msh"), { to: "fluent" });
  putSystemFiles(folder, "case");
  const { code, stdout, stderr } = await openfoam(
    program,
    [folder.path("a.msh")],
    folder.path("case"),
  );
  assert.equal(code, 0, stdout + stderr);
  return checkMesh(folder.path("case"));
}

/** Of the text file, and of the binary one. */
async function byVtk(folder: Folder, input: string): Promise<Zones[]> {
  const paths = ["ascii", "binary"].map((encoding) => folder.path(`${encoding}.cas`));
  await convert(input, paths[0]);
  await convert(input, paths[1], { set: { encoding: "binary" } });
  return python("fluent_by_vtk.py", paths);
}

folderTest("OpenFOAM and VTK find a mixed mesh with its names in a Fluent file", async (folder) => {
  const input = folder.path("source.msh");
  const { groups: { bricks, prisms, core, ...patches } } = await python("mixed_mesh.py", [
    "make",
    "1",
    input,
  ]);
  const found = await byOpenfoam(folder, input);
  const { triangle3: _, quad4: __, ...solids } = (await describe(await read(input))).cells;
  assert.deepEqual([found.patches, found.cellZones, found.cells], [patches, {
    bricks,
    prisms,
    core,
  }, solids]);
  assertNear(found.volume, 3);
  assert.match(folder.text("case/constant/polyMesh/boundary"), /wall\s+\{\s+type\s+wall;/);
  for (const zones of await byVtk(folder, input)) {
    for (const [name, cells] of Object.entries({ bricks, prisms, core })) {
      assert.deepEqual([zones[name].cells, zones[name].least > 0], [cells, true]);
      assertNear(zones[name].size, 1, 1e-5);
    }
  }
});

folderTest("OpenFOAM finds the polyhedra of a Fluent file", async (folder) => {
  const found = await byOpenfoam(folder, caeCorpus("fluent/openfoam-polyhedra.msh"));
  assert.deepEqual([found.cells, found.patches], [{ polyhedron: 349 }, { patch0: 650 }]);
  assertNear(found.volume, 2, 1e-6);
});

folderTest("OpenFOAM and VTK find a 2D mesh in a Fluent file", async (folder) => {
  const input = caeCorpus("fluent/tgrid-elbow-2d.msh");
  const { cells, patches } = await byOpenfoam(folder, input, "fluentMeshToFoam");
  assert.deepEqual([cells, patches["wall-4"], patches["pressure-outlet-7"]], [
    { wedge6: 918 },
    100,
    8,
  ]);
  for (const { "fluid-9": fluid } of await byVtk(folder, input)) {
    assert.equal(fluid.cells, 918);
    assertNear(fluid.size / 1682.93013, 1, 1e-5);
  }
});

folderTest("a binary Fluent case becomes an OpenFOAM case with its patch types", async (folder) => {
  await convert(caeCorpus("fluent/fluent19-plate.cas.gz"), folder.path("case/a.foam"), {
    onWarning() {},
  });
  const { cells, patches, volume } = await checkMesh(folder.path("case"));
  assert.deepEqual([cells, patches.wall_deforming], [{ hexa8: 3025 }, 11]);
  assertNear(volume, 48.12, 1e-6);
  assert.match(folder.text("case/constant/polyMesh/boundary"), /symmetry1\s+\{\s+type\s+symmetry;/);
});
