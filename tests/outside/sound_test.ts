// The solvers' own programs judge what is written from meshes with planted faults.
import { describe, type Mesh, write } from "../../mod.ts";
import { topDimension } from "../../lib/mesh/blocks.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import { BODIES, MENDABLE } from "../support/faults.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { checkMesh } from "./check_mesh.ts";
import { su2Solver } from "./peers.ts";

/** Only a mesh whose control volumes are all closed keeps a uniform flow uniform. */
async function solveUniformFlow(folder: Folder, fileName: string) {
  const markers = [...folder.text(fileName).matchAll(/^MARKER_TAG= (.*)$/gm)].map(([, name]) =>
    name
  );
  folder.put(
    "flow.cfg",
    `SOLVER= EULER\nMACH_NUMBER= 0.3\nAOA= 20\nMESH_FILENAME= ${fileName}\n` +
      `MARKER_FAR= ( ${markers.join(", ")} )\nCONV_NUM_METHOD_FLOW= ROE\nMUSCL_FLOW= NO\n` +
      "ITER= 1\nSCREEN_OUTPUT= ( INNER_ITER, RMS_DENSITY )\nOUTPUT_FILES= NONE\n",
  );
  const log = await su2Solver(folder.root);
  return {
    log,
    size: Number(/(?:Volume|Area) of the computational grid: (\S+)\.$/m.exec(log)?.[1]),
    /** Its logarithm. */
    residual: Number(/^\| +0\| *(\S+)\|$/m.exec(log)?.[1]),
  };
}

function withAllFaults(sound: Mesh, seed: number) {
  const dice = new Dice(seed);
  return Object.values(MENDABLE).reduce((mesh, plant) => plant(mesh, dice), sound);
}

for (const [seed, body] of (["duct", "tetrahedra", "polyhedra", "plane"] as const).entries()) {
  const sound = BODIES[body]();
  const size = async () => (await describe(sound)).measure[topDimension(sound)]!;

  folderTest(`SU2_CFD keeps a uniform flow on the mended ${body}`, async (folder) => {
    await write(withAllFaults(sound, seed), folder.path("a.su2"), { onWarning: assert.fail });
    const { log, size: found, residual } = await solveUniformFlow(folder, "a.su2");
    assert.match(log, /All volume elements are correctly oriented/);
    assert.match(log, /All surface elements are correctly oriented/);
    assertNear(found, await size());
    assert.ok(residual < -11, log);
  });

  folderTest(`checkMesh passes the mended ${body}`, async (folder) => {
    await write(withAllFaults(sound, seed), folder.path("a/a.foam"), {
      set: { thickness: 1 },
      onWarning: assert.fail,
    });
    assertNear((await checkMesh(folder.path("a"))).volume, await size());
  });
}

folderTest("SU2_CFD loads a mesh that lacks a marker, and solves it wrongly", async (folder) => {
  await write(BODIES.duct(), folder.path("a.su2"));
  const open = folder.text("a.su2").replace(/MARKER_TAG= wall[^]*/, "").replace(
    "NMARK= 3",
    "NMARK= 2",
  );
  folder.put("open.su2", open);
  assert.ok((await solveUniformFlow(folder, "open.su2")).residual > -1);
});
