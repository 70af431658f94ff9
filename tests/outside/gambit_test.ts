import { convert, describe, read, steadyField, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf, mixedDuct, partSizes } from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { checkMesh, putSystemFiles } from "./check_mesh.ts";
import { corpus, openfoam, python } from "./peers.ts";

async function importIntoFoam(folder: Folder) {
  putSystemFiles(folder);
  const { code, stdout, stderr } = await openfoam("gambitToFoam", ["out.neu"], folder.root);
  assert.equal(code, 0, stdout + stderr);
  return await checkMesh(folder.root);
}

folderTest("gambitToFoam and checkMesh take a mixed mesh, with its boundaries", async (folder) => {
  await write(mixedDuct(), folder.path("out.neu"));
  const { cells, patches, volume } = await importIntoFoam(folder);
  assert.deepEqual(cells, { hexa8: 1, wedge6: 2, pyramid5: 5, tetra4: 2 });
  assert.deepEqual(patches, { inlet: 1, outlet: 2, wall: 14 });
  assertNear(volume, 3, 1e-9);
});

folderTest("gambitToFoam passes over the count of time steps in the header", async (folder) => {
  const duct = mixedDuct();
  const speed = steadyField({ name: "speed", on: "node", kind: "vector", components: 3 }, {
    data: duct.nodes.xyz,
  });
  await write({ ...duct, fields: [speed] }, folder.path("out.neu"));
  assert.match(folder.text("out.neu"), /MORE SECTIONS: 1/);
  assert.deepEqual((await importIntoFoam(folder)).patches, { inlet: 1, outlet: 2, wall: 14 });
});

for (const kind of ["tetra 2 0", "tetra 3 0", "wedge 2 0", "wedge 2 1"]) {
  folderTest(`Gmsh's curved cells read as from its MSH file: ${kind}`, async (folder) => {
    await python("gambit_by_gmsh.py", [folder.path("a"), ...kind.split(" ")]);
    const [neutral, msh] = [await read(folder.path("a.neu")), await read(folder.path("a.msh"))];
    assert.deepEqual((await describe(neutral)).cells, (await describe(msh)).cells);
    const [found, expected] = [neutral, msh].map((mesh) =>
      cellsOf(mesh, 3).flatMap(({ points }) => points.flat())
    );
    expected.forEach((value, i) => assert.ok(Math.abs(found[i] - value) < 1e-10));
  });
}

for (
  const name of [
    "gambit/gmsh-mixed.neu",
    "gambit/cubit-3to1.neu",
    "ugrid/meshio-mixed.b4.ugrid",
    "gmf/refine-cube-cylinder.meshb",
  ]
) {
  folderTest(`gambitToFoam takes what ${name} becomes`, async (folder) => {
    await convert(corpus(name), folder.path("out.neu"));
    const source = await describe(await read(corpus(name)));
    const { cells, patches, volume } = await importIntoFoam(folder);
    for (const [type, count] of Object.entries(cells)) assert.equal(count, source.cells[type]);
    const written = await read(folder.path("out.neu"));
    const sizes = Object.entries(
      partSizes({ ...written, groups: written.groups.filter(({ dimension }) => dimension === 2) }),
    );
    assert.deepEqual(patches, Object.fromEntries(sizes.filter(([, size]) => size > 0)));
    assertNear(volume, source.measure[3], 1e-9);
  });
}
