// Cases that OpenFOAM decomposes and solves, held against VTK's reader and against reconstructPar.
import { convert, type Mesh, read } from "../../mod.ts";
import { cellsOfDimension } from "../../lib/mesh/blocks.ts";
import { allTimes, denseValues, meshAtTime, placeCount } from "../../lib/mesh/fields.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { cellsOf } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { checkMesh } from "./check_mesh.ts";
import { fieldFile, foam, putDictionaries, solverFiles } from "./openfoam_channel.ts";
import { python } from "./peers.ts";

type Block = { middles: number[][]; values: Record<string, number[][]> };
type Steps = { time: number; blocks: Record<string, Block> }[];

const MPI = ("--allow-run-as-root --oversubscribe -np 4 --mca pml ob1 --mca btl self,vader " +
  "--mca mpi_yield_when_idle 1").split(" ");

function inParallel(path: string, program: string, ...args: string[]) {
  return foam(path, "mpirun", ...MPI, program, "-parallel", ...args);
}

function results(path: string, which = "auto") {
  return read(path, { fields: ["*"], set: { case: which }, onWarning() {} });
}

function field(className: string, dimensions: string, internal: string, conditions: string) {
  return fieldFile(
    className,
    `dimensions [${dimensions} 0 0 0 0]; internalField uniform ${internal};
    boundaryField { ${conditions} ends { type cyclic; } }`,
  );
}

/** Two skewed zones between cyclic ends, which four processors cut along x and y. */
async function duct(folder: Folder, name: string, files: Record<string, string>) {
  const corners = [0, 1].flatMap((z) =>
    [0, 1].flatMap((y) => [0, 1, 2].map((x) => `(${x} ${y + +(x === 1) * z * y / 5} ${z})`))
  );
  const cyclic = (other: string, face: string) =>
    `{ type cyclic; inGroups (ends); neighbourPatch ${other}; faces ((${face})); }`;
  putDictionaries(folder, name, {
    "system/blockMeshDict": `scale 0.1; vertices (${corners.join(" ")});
      blocks (hex (0 1 4 3 6 7 10 9) cold (3 4 2) simpleGrading (2 1.5 1)
        hex (1 2 5 4 7 8 11 10) hot (3 4 2) simpleGrading (1 1.5 1));
      defaultPatch { name walls; type wall; }
      boundary (left ${cyclic("right", "0 6 9 3")} right ${cyclic("left", "2 5 11 8")}
        lid { type wall; faces ((0 1 7 6) (1 2 8 7)); });`,
    "system/decomposeParDict": "numberOfSubdomains 4; method simple; coeffs { n (2 2 1); }",
    ...files,
  });
  const lid = "lid { type fixedValue; value uniform (1 0 0.3); } walls { type noSlip; }";
  folder.put(`${name}/0/U`, field("volVectorField", "0 1 -1", "(0.1 0 0)", lid));
  folder.put(`${name}/0/p`, field("volScalarField", "0 2 -2", "0", "wall { type zeroGradient; }"));
  folder.put(`${name}/case.foam`, "");
  await foam(folder.path(name), "blockMesh");
  return folder.path(name);
}

/** Finds each of VTK's cells by its middle, and returns the names of the fields that it compared. */
async function compareBlock(mesh: Mesh, { middles, values }: Block, cells?: ArrayLike<number>) {
  const all = cellsOf(mesh);
  const parcels = cells ? [] : (await mesh.particles!.load(0)).xyz;
  const places = Array.from(cells ?? Array(parcels.length / 3).keys());
  const middleOf = (place: number, axis: number) =>
    cells
      ? all[place].points.reduce((sum, point) => sum + point[axis], 0) / all[place].points.length
      : parcels[3 * place + axis];
  const found = middles.map((middle) =>
    places.find((place) => middle.every((x, axis) => Math.abs(x - middleOf(place, axis)) < 1e-6))!
  );
  assert.deepEqual(found.toSorted((a, b) => a - b), places);
  const compared: string[] = [];
  for (const one of mesh.fields.filter(({ on }) => on === (cells ? "cell" : "particle"))) {
    const theirs = values[one.name.replace("lagrangian/", "")];
    if (!theirs) continue;
    const size = cells ? placeCount(mesh, one) : places.length;
    const ours = denseValues(await one.load(0), one.components, size);
    const scale = Math.max(...theirs.flat().map(Math.abs));
    theirs.forEach((row, i) =>
      row.forEach((value, c) => {
        const own = ours[found[i] * one.components + c];
        assert.ok(Math.abs(own - value) <= 1e-6 * scale, `${one.name}[${i}]: ${own}, ${value}`);
      })
    );
    compared.push(one.name);
  }
  return compared;
}

/** Returns what was compared at the last step, as `block: fields`. */
async function agreeWithVtk(mesh: Mesh, steps: Steps) {
  assert.deepEqual(allTimes(mesh), steps.map(({ time }) => time));
  let compared: string[] = [];
  for (const { time, blocks } of steps) {
    const now = await meshAtTime(mesh, time);
    compared = [];
    for (const [path, block] of Object.entries(blocks)) {
      const [first, ...rest] = path.split("/");
      const name = rest.at(-1) ?? first;
      const part = [`${first}/${name}`, name === "internalMesh" ? first : name]
        .map((wanted) => now.groups.find((group) => group.name === wanted)).find(Boolean);
      // VTK gives a cyclic the values of its cells, and lacks its faces between processors.
      if (part?.code?.value === "cyclic") continue;
      const cells = listMembers(part?.members ?? cellsOfDimension(now, 3));
      const fields = await compareBlock(now, block, first === "lagrangian" ? undefined : cells);
      compared.push(`${name}: ${fields.join(" ")}`);
    }
  }
  return compared;
}

function byVtk(...paths: string[]): Promise<Steps[]> {
  return python("openfoam_parallel_by_vtk.py", paths.map((path) => `${path}/case.foam`));
}

/** The same numbering, and the same values to the last digit. */
async function assertIdentical(ours: Mesh, theirs: Mesh) {
  for (const key of ["nodes", "blocks", "links"] as const) assert.deepEqual(ours[key], theirs[key]);
  const partsOf = ({ groups }: Mesh) =>
    groups.map(({ name, code, members }) => [name, code, members]);
  assert.deepEqual(partsOf(ours), partsOf(theirs));
  assert.deepEqual((await canonical(ours)).fields, (await canonical(theirs)).fields);
}

function removeFiles(folder: Folder, path: string, pattern: RegExp) {
  for (const { name, isDirectory } of Deno.readDirSync(folder.path(path))) {
    if (pattern.test(name)) Deno.removeSync(folder.path(`${path}/${name}`));
    else if (isDirectory) removeFiles(folder, `${path}/${name}`, pattern);
  }
}

folderTest("icoFoam's parallel results, in text, binary and collated files", async (folder) => {
  const solve = async (name: string, format: string, ...flags: string[]) => {
    const path = await duct(folder, name, {
      ...solverFiles(`writeFormat ${format};`),
      "system/topoSetDict": `actions (
        { name cut; type faceSet; action new; source boxToFace; box (0.099 -1 -1) (0.101 1 1); }
        { name hot; type cellSet; action new; source zoneToCell; zone hot; }
        { name cut; type faceZoneSet; action new; source setsToFaceZone; faceSet cut; cellSet hot; }
      );`,
    });
    await foam(path, "topoSet");
    Deno.removeSync(`${path}/constant/polyMesh/sets`, { recursive: true });
    await foam(path, "decomposePar", ...flags);
    await inParallel(path, "icoFoam", ...flags);
    return path;
  };
  const paths = [await solve("text", "ascii"), await solve("binary", "binary")];
  assert.match(folder.text("text/processor0/constant/polyMesh/boundary"), /processorCyclic/);
  const steps = await byVtk(...paths);
  // VTK cannot read collated files, but the same run has the same results.
  const collated = [
    await solve("collated-text", "ascii", "-fileHandler", "collated"),
    await solve("collated-binary", "binary", "-fileHandler", "collated"),
  ];
  assert.ok(folder.list("collated-text").includes("processors4"));
  for (const [i, path] of [...paths, ...collated].entries()) {
    assert.deepEqual(
      await agreeWithVtk(await results(path), steps[i % 2]),
      ["internalMesh: U p", "lid: U p", "walls: U p"],
    );
  }

  const joined = await results(paths[1]);
  await foam(paths[1], "reconstructPar");
  await assertIdentical(joined, await results(paths[1], "reconstructed"));

  const numbered = await canonical(joined);
  removeFiles(folder, "binary", /ProcAddressing$/);
  const patched = await canonical(await results(paths[1], "decomposed"));
  for (const key of ["nodes", "cells", "groups", "links"] as const) {
    assert.deepEqual(patched[key], numbered[key]);
  }
  // The values on a cyclic are worked out, and their last digit depends on the order of its faces.
  const rounded = ({ fields }: typeof patched) =>
    JSON.stringify(fields).replace(
      /-?\d\.\d+(?:e-\d+)?/g,
      (value) => String(Math.round(+value * 1e9)),
    );
  assert.equal(rounded(patched), rounded(numbered));
  await convert(paths[1], folder.path("joined/"), { readSet: { case: "decomposed" } });
  const { patches, faceZones } = await checkMesh(folder.path("joined"));
  assert.deepEqual([patches, faceZones], [{ left: 8, right: 8, lid: 12, walls: 60 }, { cut: 8 }]);
});

folderTest("points that moveDynamicMesh moves in parallel", async (folder) => {
  const path = await duct(folder, "case", {
    ...solverFiles("writeFormat binary; deltaT 0.05;"),
    "system/fvSolution": 'solvers { "cellMotion.*" { solver PCG; preconditioner DIC; } }',
    "constant/dynamicMeshDict": `dynamicFvMesh dynamicMotionSolverFvMesh; diffusivity uniform;
      motionSolverLibs (fvMotionSolvers); motionSolver velocityLaplacian;`,
  });
  const conditions =
    "lid { type fixedValue; value uniform (0 0.05 0); } walls { type zeroGradient; }";
  removeFiles(folder, "case/0", /^[Up]$/);
  folder.put("case/0/pointMotionU", field("pointVectorField", "0 1 -1", "(0 0 0)", conditions));
  await foam(path, "decomposePar");
  await inParallel(path, "moveDynamicMesh");
  const joined = await results(path);
  assert.deepEqual(joined.motion?.times, [0, 0.05, 0.1]);
  assert.equal((await agreeWithVtk(joined, (await byVtk(path))[0])).length, 3);
  await foam(path, "reconstructPar");
  const whole = await results(path, "reconstructed");
  await assertIdentical(joined, whole);
  const last = await joined.motion!.load(2);
  assert.deepEqual(last, await whole.motion!.load(2));
  assert.ok(Math.abs(last[1] - 0.005) < 1e-12);
});

folderTest("the regions of splitMeshRegions, decomposed", async (folder) => {
  const path = await duct(folder, "case", solverFiles());
  const values = Array.from({ length: 48 }, (_, cell) => cell).join(" ");
  folder.put(
    "case/0/p",
    folder.text("case/0/p").replace("uniform 0", `nonuniform List<scalar> 48(${values})`),
  );
  folder.put(
    "case/system/blockMeshDict",
    folder.text("case/system/blockMeshDict").replaceAll("cyclic", "wall"),
  );
  for (const name of ["U", "p"]) {
    folder.put(`case/0/${name}`, folder.text(`case/0/${name}`).replace("cyclic", "zeroGradient"));
  }
  await foam(path, "blockMesh");
  await foam(path, "splitMeshRegions", "-cellZones", "-overwrite");
  const whole = await results(path);
  for (const region of ["cold", "hot"]) {
    folder.put(
      `case/system/${region}/decomposeParDict`,
      folder.text("case/system/decomposeParDict"),
    );
    await foam(path, "decomposePar", "-region", region);
  }
  const joined = await results(path, "decomposed");
  await assertIdentical(joined, whole);
  const compared = await agreeWithVtk(joined, (await byVtk(path))[0]);
  assert.equal(compared.filter((line) => /^internalMesh: U.* p$/.test(line)).length, 2);
  assert.ok(compared.some((line) => line.startsWith("cold_to_hot: U")));
});

folderTest("a cloud that moves between processors", async (folder) => {
  const starts = Array.from(
    { length: 20 },
    (_, i) => `(${0.005 + i / 110} ${0.01 + i % 7 / 80} ${0.01 + i % 3 / 30})`,
  );
  const path = await duct(folder, "case", {
    ...solverFiles("writeFormat binary; deltaT 0.05;"),
    "constant/transportProperties": "transportModel Newtonian; nu 1e-5; rhoInf 1.2;",
    "constant/turbulenceProperties": "simulationType laminar;",
    "constant/kinematicCloudProperties": `
      solution { active true; coupled false; transient yes; cellValueSourceCorrection off;
        interpolationSchemes { rho cell; U cell; mu cell; } integrationSchemes { U Euler; } }
      constantProperties { rho0 900; youngsModulus 1e8; poissonsRatio 0.3; }
      subModels { particleForces { sphereDrag; gravity; } dispersionModel none;
        patchInteractionModel rebound; reboundCoeffs { UFactor 1; } surfaceFilmModel none;
        stochasticCollisionModel none; collisionModel none;
        injectionModels { one { type manualInjection; massTotal 0; parcelBasisType fixed;
          nParticle 1; SOI 0; positionsFile starts; U0 (0.4 0.1 0.05);
          sizeDistribution { type uniform; uniformDistribution { minValue 1e-4; maxValue 1e-3; } } } } }`,
  });
  folder.put("case/constant/starts", fieldFile("vectorField", `(${starts.join(" ")})`));
  folder.put(
    "case/constant/g",
    fieldFile("uniformDimensionedVectorField", "dimensions [0 1 -2 0 0 0 0]; value (0 -1 0);"),
  );
  await foam(path, "decomposePar");
  await inParallel(path, "icoUncoupledKinematicParcelFoam");
  const [steps] = await byVtk(path);
  const check = async (which: string) => {
    const mesh = await meshAtTime(await results(path, which), 0.1);
    const cloud = steps.at(-1)!.blocks["lagrangian/kinematicCloud"];
    assert.equal(cloud.middles.length, 20);
    const compared = await compareBlock(mesh, cloud);
    assert.ok(
      ["lagrangian/U", "d", "origId"].every((name) => compared.includes(name)),
      `${compared}`,
    );
  };
  await check("decomposed");
  // The case's own folders get text.
  putDictionaries(folder, "case", { "system/controlDict": solverFiles()["system/controlDict"] });
  await foam(path, "reconstructPar");
  await check("reconstructed");
  // Only barycentric coordinates are left, which is all that some versions write.
  removeFiles(folder, "case", /^positions$/);
  for (const which of ["decomposed", "reconstructed"]) await check(which);
});
