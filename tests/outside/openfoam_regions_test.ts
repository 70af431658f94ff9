import { read, write } from "../../mod.ts";
import { positionOf } from "../../lib/mesh/members.ts";
import { settingsOf } from "../../lib/formats/openfoam/settings.ts";
import { assert, assertNear } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { heatedPlate } from "../support/heated_plate.ts";
import { withValues } from "../support/results.ts";
import { folderTest } from "../support/run.ts";
import { openfoam } from "./peers.ts";

/** Each patch with its type, its entries and where its faces are. */
async function patchesIn(path: string, region: string) {
  const mesh = await read(path, { set: { region }, onWarning() {} });
  const patches = mesh.groups.filter(({ dimension }) => dimension === 2).map((
    patch,
  ) => [patch.name, {
    type: patch.code?.value,
    sampling: settingsOf(patch).filter(({ key }) => /^sample/.test(key)),
    faces: cellsOf(mesh, 2).filter(({ cell }) => positionOf(patch.members, cell) >= 0)
      .map(({ points }) => points.map(String).sort().join(" ")).sort(),
  }]);
  return Object.fromEntries(patches);
}

folderTest(
  "checkMesh accepts each region, which has the patches that splitMeshRegions gives it",
  async (folder) => {
    const mesh = withValues(heatedPlate(), "cell", () => 300, "T");
    const [ours, theirs] = ["ours", "theirs"].map((name) => folder.path(name));
    await write(mesh, `${ours}/`, { set: { regions: "true", fields: "true" } });
    await write(mesh, `${theirs}/`);
    const split = await openfoam("splitMeshRegions", ["-cellZones", "-overwrite"], theirs);
    assert.equal(split.code, 0, split.stdout + split.stderr);
    for (const [region, volume] of Object.entries({ air: 3, heater: 2, fin: 1 })) {
      const { stdout, stderr } = await openfoam("checkMesh", ["-region", region], ours);
      assert.match(stdout, /^Mesh OK/m, stdout + stderr);
      assertNear(Number(/Total volume = (\S+)\. /.exec(stdout)?.[1]), volume, 1e-6);
      assert.deepEqual(await patchesIn(ours, region), await patchesIn(theirs, region));
    }
  },
);
