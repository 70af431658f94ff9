import { convert, describe, read, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { mixedDuct, partSizes } from "../support/builder.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { checkMesh, putSystemFiles } from "./check_mesh.ts";
import { corpus, openfoam } from "./peers.ts";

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
