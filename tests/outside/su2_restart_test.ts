import { convert, read } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { valuesOf } from "../support/ensight.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { corpus, su2Solver } from "./peers.ts";

/** Gives the density's residual at each iteration. */
async function solve(folder: Folder, ...settings: string[]) {
  folder.put(
    "flow.cfg",
    [
      "SOLVER= EULER\nMACH_NUMBER= 2\nMARKER_FAR= ( inlet, outlet, upper )\nMARKER_EULER= ( lower )",
      "CONV_NUM_METHOD_FLOW= ROE\nMUSCL_FLOW= NO\nSCREEN_OUTPUT= ( INNER_ITER, RMS_DENSITY )",
      ...settings,
    ].join("\n"),
  );
  const log = await su2Solver(folder.root);
  return [...log.matchAll(/^\| +\d+\| *(\S+)\|$/gm)].map(([, value]) => Number(value));
}

folderTest("SU2_CFD goes on from our restart files as it does from its own", async (folder) => {
  folder.put("a.su2", Deno.readFileSync(corpus("su2/su2-wedge-ffd.su2")));
  const outputs = "OUTPUT_FILES= RESTART, RESTART_ASCII, PARAVIEW\nVOLUME_FILENAME= flow";
  const [start] = await solve(folder, "MESH_FILENAME= a.su2\nITER= 30\nCFL_NUMBER= 20", outputs);

  const theirs = await read(folder.path("flow.vtu"));
  for (const file of ["restart.csv", "restart.dat"]) {
    const mesh = await read(folder.path("a.su2"), { with: [folder.path(file)] });
    const momentum = (await valuesOf(theirs, "Momentum")).filter((_, i) => i % 3 < 2);
    assert.deepEqual((await valuesOf(mesh, "Momentum")).map(Math.fround), momentum);
    assert.deepEqual(
      (await valuesOf(mesh, "Energy")).map(Math.fround),
      await valuesOf(theirs, "Energy"),
    );
  }

  const restartFrom = async (mesh: string, stem: string, isBinary: boolean) =>
    (await solve(
      folder,
      `MESH_FILENAME= ${mesh}\nRESTART_SOL= YES\nSOLUTION_FILENAME= ${stem}\nITER= 1`,
      `READ_BINARY_RESTART= ${isBinary ? "YES" : "NO"}\nOUTPUT_FILES= NONE`,
    ))[0];
  const expected = await restartFrom("a.su2", "restart", true);
  assert.ok(expected < start - 1, `${expected} after ${start}`);
  for (const restart of ["csv", "binary"]) {
    const options = {
      with: [folder.path("restart.dat")],
      renumber: "hilbert",
      set: { restart },
    } as const;
    await convert(folder.path("a.su2"), folder.path("b.su2"), options);
    const found = await restartFrom("b.su2", "b", restart === "binary");
    assert.ok(Math.abs(found - expected) < 1e-5, `${found} for ${expected}`);
  }
});
