// A mesh that Gmsh made, of all four solids with named volumes and patches, goes everywhere and comes back.
import { convert } from "../../mod.ts";
import { assert, assertNear } from "../support/assert.ts";
import { folderTest } from "../support/run.ts";
import { python } from "./peers.ts";

const TARGETS: [string, string?][] = [
  ["a.neu"],
  ["a.mesh"],
  ["a.meshb"],
  ["a.lb8.ugrid"],
  ["a.case"],
  ["a.case", "ensight6"],
  ["a.geo", "ensight5"],
  ["a.vtk"],
  ["a.vtu"],
  ["a.vtm"],
  ["a.su2"],
  ["a.foam"],
  ["a.exo"],
];

for (const order of ["1", "2"]) {
  folderTest(
    `a mixed mesh of order ${order} comes back from each format with its names, and none inverted`,
    async (folder) => {
      const source = await python("mixed_mesh.py", ["make", order, folder.path("source.msh")]);
      assert.deepEqual([source.kinds, source.inverted, Object.keys(source.groups).length], [
        4,
        0,
        6,
      ]);
      const backs: string[] = [];
      for (const [i, [name, to]] of TARGETS.entries()) {
        const { losses } = await convert(folder.path("source.msh"), folder.path(`${i}/${name}`), {
          to,
        });
        if (name === "a.su2") {
          assert.match(
            losses.find(({ code }) => code === "groups.dropped")?.message ?? "",
            /bricks, prisms, core/,
          );
        }
        if (name === "a.vtu" && order === "2") assert.match(losses[0].message, /pyramid14/);
        for (const suffix of ["msh", "vtu"]) {
          backs.push(folder.path(`${i}/back.${suffix}`));
          await convert(folder.path(`${i}/${name}`), backs.at(-1)!);
        }
      }
      const judged = await python("mixed_mesh.py", ["judge", ...backs]);
      for (const [i, { volume, inverted, groups }] of judged.entries()) {
        const [name] = TARGETS[i >> 1];
        assertNear(volume, 3, 1e-5, backs[i]);
        assert.equal(inverted, 0, backs[i]);
        const { inlet, outlet, wall, bricks, prisms, core } = source.groups;
        if (groups) {
          assert.deepEqual(
            groups,
            name === "a.su2"
              ? { inlet, outlet, wall, domain: bricks + prisms + core }
              : source.groups,
            name,
          );
        }
      }
    },
  );
}
