import { integrate, probe, read } from "../../mod.ts";
import { allTimes } from "../../lib/mesh/fields.ts";
import { assert, assertNear } from "../support/assert.ts";
import { type Folder, folderTest, ROOT } from "../support/run.ts";
import { channel, foam, putDictionaries, solverFiles } from "./openfoam_channel.ts";

const POINTS = [[0.031, 0.022, 0.005], [0.16, 0.053, 0.005], [0.29, 0.091, 0.005]] as const;

function onPatch(name: string, patch: string, operation: string, fields: string) {
  return `${name} { type surfaceFieldValue; libs ("libfieldFunctionObjects.so"); regionType patch;
    name ${patch}; operation ${operation}; fields (${fields}); writeFields false; }`;
}

const FUNCTIONS = `functions {
  ${onPatch("wall", "floor", "areaIntegrate", "p")}
  ${onPatch("mean", "outlet", "areaAverage", "U")}
  ${onPatch("flux", "outlet", "areaNormalIntegrate", "U")}
  ${onPatch("sum", "outlet", "sum", "phi")}
  whole { type volFieldValue; libs ("libfieldFunctionObjects.so"); operation volIntegrate;
    fields (p); writeFields false; }
  points { type probes; libs ("libsampling.so"); fields (p U);
    probeLocations (${POINTS.map((point) => `(${point.join(" ")})`).join(" ")}); } }`;

folderTest("integrals and probes agree with OpenFOAM's own", async (folder) => {
  const path = await channel(folder, "a", 4);
  await foam(path, "icoFoam");
  putDictionaries(folder, "a", solverFiles(FUNCTIONS));
  await foam(path, "postProcess", "-latestTime", "-fields", "(p U phi)");
  const mesh = await read(path, { fields: ["p", "U", "phi"], step: "last", onWarning() {} });
  const agree = (ours: readonly unknown[], name: string, file: string) => {
    const last = folder.text(`a/postProcessing/${name}/0.1/${file}`).trim().split("\n").at(-1)!;
    const theirs = last.split(/[\s()]+/).filter(Boolean).slice(1, 1 + ours.length).map(Number);
    const scale = Math.max(...theirs.map(Math.abs));
    assert.ok(ours.length > 0);
    ours.forEach((value, i) => assertNear(Number(value) / scale, theirs[i] / scale, 1e-9, name));
  };
  const integral = async (options: Parameters<typeof integrate>[1]) =>
    (await integrate(mesh, options)).rows[0].slice(3);
  const surface = "surfaceFieldValue.dat";
  agree(await integral({ field: "p", on: ["floor"] }), "wall", surface);
  const [, down] = await integral({ field: "p", on: ["floor"], kind: "force" });
  agree([-down], "wall", surface);
  agree(await integral({ field: "U", on: ["outlet"], kind: "mean" }), "mean", surface);
  agree(await integral({ field: "U", on: ["outlet"], kind: "flux" }), "flux", surface);
  agree(await integral({ field: "phi", on: ["outlet"], kind: "flux" }), "sum", surface);
  agree(await integral({ field: "p" }), "whole", "volFieldValue.dat");
  for (const name of ["p", "U"]) {
    const { rows } = await probe(mesh, { points: POINTS, fields: [name], gradient: false });
    agree(rows.flatMap((row) => row.slice(4)), "points", name);
  }
});

async function restartOnFinerMesh(folder: Folder, set: string) {
  await foam(await channel(folder, "coarse", 6), "icoFoam");
  await foam(await channel(folder, "direct", 12, "endTime 0.15;"), "icoFoam");
  const fine = await channel(folder, "fine", 12, "endTime 0.15;");
  const initial = folder.text("fine/0/U");
  const recipe = new URL("pipelines/start_on_finer_mesh.json", ROOT).pathname;
  const vars = ["file=coarse/", "mesh=fine/", "to=fine/", `set=${set}`];
  const { code, stderr } = await folder.cli(["run", recipe, ...vars.map((one) => `--var=${one}`)]);
  assert.equal(code, 0, stderr);
  assert.deepEqual([folder.list("fine/0.1"), folder.text("fine/0/U")], [["U", "p"], initial]);
  const velocity = folder.text("fine/0.1/U").replace(/\s+/g, " ");
  assert.match(velocity, /inlet \{ type fixedValue; value uniform \(0.2 0 0\); \}/);
  assert.match(velocity, /outlet \{ type inletOutlet; .*floor \{ type noSlip; \}/);

  assert.match(await foam(fine, "icoFoam"), /Create mesh for time = 0.1\n/);
  const [carried, direct] = await Promise.all(["fine", "direct"].map(async (name) => {
    const mesh = await read(folder.path(name), { fields: ["U"], step: "last" });
    assert.deepEqual(allTimes(mesh), [0.15]);
    return (await mesh.fields[0].load(0)).data.subarray(0, 3 * 432);
  }));
  // Within 2% of the inflow's speed.
  carried.forEach((value, at) => assertNear(value, direct[at], 0.004));
}

folderTest(
  "icoFoam restarts from fields that were carried to a finer mesh",
  (folder) => restartOnFinerMesh(folder, '{"fields":true}'),
);

folderTest(
  "icoFoam restarts from fields that were written beside blockMesh's own files",
  (folder) => restartOnFinerMesh(folder, '{"fields":true,"mesh":"keep"}'),
);

folderTest("the .series of foamToVTK gives the numbers of its case", async (folder) => {
  const path = await channel(folder, "a", 2);
  await foam(path, "icoFoam");
  await foam(path, "foamToVTK", "-no-point-data");
  await foam(path, "foamToVTK", "-no-point-data", "-legacy");
  const agree = async (index: string, options: Parameters<typeof integrate>[1]) => {
    const [ours, theirs] = await Promise.all([path, `${path}/VTK/${index}`].map(async (input) => {
      const mesh = await read(input, { fields: ["p", "U"], step: "1:" });
      return (await integrate(mesh, options)).rows;
    }));
    assert.deepEqual(theirs.map(([time]) => time), [0.05, 0.1]);
    const scale = Math.max(...ours.flatMap((row) => row.slice(3).map((one) => Math.abs(+one))));
    ours.forEach((row, i) =>
      row.slice(3).forEach((value, c) =>
        assertNear(+theirs[i][3 + c] / scale, +value / scale, 1e-6, index)
      )
    );
  };
  await agree("a.vtm.series", { field: "p", on: "floor", kind: "force" });
  await agree("a.vtm.series", { field: "U", on: "inlet", kind: "flux" });
  await agree("a.vtm.series", { field: "U", kind: "mean" });
  await agree("a.vtk.series", { field: "U", kind: "mean" });
});
