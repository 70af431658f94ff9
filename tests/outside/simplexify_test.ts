import { simplexify, write } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { MeshBuilder, withBoundary } from "../support/builder.ts";
import { placesOf } from "../support/results.ts";
import { folderTest } from "../support/run.ts";
import { checkMesh } from "./check_mesh.ts";

folderTest("checkMesh accepts a simplexified mix of solids with a cyclic pair", async (folder) => {
  const builder = new MeshBuilder();
  for (const y of [0, 1]) {
    for (const [x, type] of (["polyhedron", "hexa8", "pyramid5", "wedge6"] as const).entries()) {
      builder.cube(type, [x, y, 0], type);
    }
  }
  const mesh = withBoundary(
    builder.build(),
    ([, y]) => y === 0 ? "near" : y === 2 ? "far" : "wall",
  );
  const places = placesOf(mesh, "node");
  const masters = Int32Array.from(places.keys()).filter((node) => places[node][1] === 0);
  const nodes = masters.map((node) =>
    places.findIndex((at) => `${at}` === `${places[node].with(1, 2)}`)
  );
  await write(simplexify({ ...mesh, links: [{ masters, nodes }] }), folder.path("case.foam"), {
    strict: true,
    allow: ["groups.numbers", "groups.tags"],
  });

  const { cells, patches, cellZones, volume } = await checkMesh(folder.root);
  assert.deepEqual(cellZones, { polyhedron: 40, hexa8: 12, pyramid5: 24, wedge6: 12 });
  assert.deepEqual([cells, patches], [{ tetra4: 88 }, { near: 11, far: 11, wall: 44 }]);
  assertNear(volume, 2 * 4.125, 1e-9);
  assert.equal(folder.text("constant/polyMesh/boundary").match(/type +cyclic;/g)?.length, 2);
});
