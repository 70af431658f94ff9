import { centroids, convert, type Mesh, read, renumber, transform, write } from "../../mod.ts";
import { cellsOfDimension, gatherRows } from "../../lib/mesh/blocks.ts";
import { allTimes, denseValues, meshAtTime, placeCount } from "../../lib/mesh/fields.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { assert } from "../support/assert.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { channel, fieldFile, foam, putDictionaries, solverFiles } from "./openfoam_channel.ts";
import { python } from "./peers.ts";

type Arrays = Record<string, number[]>;
type Blocks = Record<string, { points: number[]; cell: Arrays; node: Arrays }>;
type Steps = { time: number; blocks: Blocks }[];

const QUIET = { onWarning() {} };
const ALL = { ...QUIET, fields: ["*"] };

/** VTK has floats. */
function assertClose(ours: ArrayLike<number>, theirs: ArrayLike<number>, what: string) {
  assert.equal(ours.length, theirs.length, what);
  const scale = Math.max(1e-9, ...Array.from(theirs, Math.abs));
  for (let i = 0; i < ours.length; i++) {
    assert.ok(
      Math.abs(ours[i] - theirs[i]) <= 1e-6 * scale,
      `${what}[${i}]: ${ours[i]}, ${theirs[i]}`,
    );
  }
}

/** Returns the `block/field` pairs that were compared. */
async function compare(mesh: Mesh, blocks: Blocks) {
  const compared: string[] = [];
  assertClose(mesh.nodes.xyz, blocks.internal.points, "points");
  for (const field of mesh.fields) {
    const { name, components, on, kind } = field;
    const data = denseValues(await field.load(0), components, placeCount(mesh, field));
    for (const [part, block] of Object.entries(blocks)) {
      const theirs = on === "cell" ? block.cell[name] : part === "internal" && block.node[name];
      const cells = part === "internal"
        ? cellsOfDimension(mesh, 3)
        : mesh.groups.find((group) => group.name === part)?.members;
      if (!theirs || !cells) continue;
      const ours = on === "cell" ? gatherRows(data, components, listMembers(cells)) : data;
      // VTK has yz before xz.
      const ordered = kind === "symmetric"
        ? theirs.map((_, at) => theirs[at + [0, 0, 0, 0, 1, -1][at % 6]])
        : theirs;
      assertClose(ours, ordered, `${part}/${name}`);
      compared.push(`${part}/${name}`);
    }
  }
  return compared;
}

async function agreeWithVtk(folder: Folder, names: string[]) {
  const paths = names.map((name) => folder.put(`${name}/case.foam`, ""));
  const cases: Steps[] = await python("openfoam_by_vtk.py", paths);
  const compared = [];
  for (const [i, steps] of cases.entries()) {
    const mesh = await read(paths[i], ALL);
    assert.deepEqual(allTimes(mesh), steps.map(({ time }) => time));
    const all = [];
    for (const { time, blocks } of steps) {
      all.push(await compare(await meshAtTime(mesh, time), blocks));
    }
    compared.push(all.at(-1) ?? []);
  }
  return compared;
}

folderTest(
  "icoFoam's results agree with VTK's reader, in text, binary and gzip",
  async (folder) => {
    const encodings = { text: "", binary: "writeFormat binary;", gzip: "writeCompression on;" };
    for (const [name, control] of Object.entries(encodings)) {
      const path = await channel(folder, name, 4, control);
      await foam(path, "icoFoam");
      await foam(path, "postProcess", "-func", "grad(U)");
    }
    assert.ok(folder.list("gzip/0.1").includes("U.gz"));
    for (const compared of await agreeWithVtk(folder, Object.keys(encodings))) {
      for (const part of ["internal", "inlet", "outlet", "floor", "roof"]) {
        for (const name of ["U", "p", "grad(U)"]) assert.ok(compared.includes(`${part}/${name}`));
      }
    }
    // What enters at 0.2 through 0.1 by 0.01 must leave.
    const mesh = await read(folder.path("binary"), { ...QUIET, fields: ["phi"], step: "last" });
    const flux = denseValues(await mesh.fields[0].load(0), 1, placeCount(mesh, mesh.fields[0]));
    const sums = mesh.groups.map(({ members }) =>
      [...listMembers(members)].reduce((sum, face) => sum + flux[face], 0)
    );
    assertClose(sums, [-2e-4, 2e-4, 0, 0, 0], "fluxes");
  },
);

folderTest(
  "moving points and a refined mesh agree with VTK's reader, also rewritten",
  async (folder) => {
    const moving = await channel(folder, "moving", 2);
    putDictionaries(folder, "moving", {
      "constant/dynamicMeshDict": `dynamicFvMesh dynamicMotionSolverFvMesh;
      motionSolverLibs ("libfvMotionSolvers.so"); solver velocityLaplacian; diffusivity uniform;`,
      "system/fvSolution": 'solvers { "cellMotionU.*" { solver PCG; preconditioner DIC; } }',
    });
    folder.put(
      "moving/0/pointMotionU",
      fieldFile(
        "pointVectorField",
        `dimensions [0 1 -1 0 0 0 0];
    internalField uniform (0 0 0); boundaryField { ".*" { type slip; } sides { type empty; }
      inlet { type fixedValue; value uniform (0.5 0 0); } outlet { type fixedValue; value uniform (0 0 0); } }`,
      ),
    );
    await foam(moving, "moveMesh");
    const refined = await channel(folder, "refined", 2, "writeFormat binary;");
    await foam(refined, "icoFoam");
    await foam(refined, "refineMesh");
    await foam(refined, "postProcess", "-func", "writeCellCentres", "-latestTime");

    for (const name of ["moving", "refined"]) {
      await convert(folder.path(name), folder.path(`${name}2/`), { ...ALL, set: { fields: true } });
    }
    const compared = await agreeWithVtk(folder, ["moving", "refined", "moving2", "refined2"]);
    assert.deepEqual(
      compared.map((all, i) => all.includes(`internal/${i % 2 ? "C" : "pointMotionU"}`)),
      [true, true, true, true],
    );
    const [first, second] = [
      await read(folder.path("moving2"), ALL),
      await read(folder.path("refined2"), ALL),
    ];
    assertClose([(await first.motion!.load(2))[0]], [0.05], "the inlet");
    assert.equal((await meshAtTime(second, 1)).blocks[0].count, 48);
  },
);

const TENSORS = { Scalar: 1, Vector: 3, SphericalTensor: 1, SymmTensor: 6, Tensor: 9 };

function list(type: string, width: number, count: number, seed = 0) {
  const rows = Array.from({ length: count }, (_, row) => {
    const numbers = Array.from({ length: width }, (_, c) => Math.sin(seed + 7 * row + 3 * c * c));
    return type === "Scalar" ? numbers[0] : `(${numbers.join(" ")})`;
  });
  return `nonuniform List<${type[0].toLowerCase()}${type.slice(1)}> ${count}(${rows.join(" ")})`;
}

/** A sector of 2 by 3 by 2 graded cells about z, with a field of each type and no stored values. */
async function sector(folder: Folder, name: string, degrees: number, ends: string[]) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of(degrees * Math.PI / 360));
  const ring = (z: number) =>
    [[1, -1], [2, -1], [2, 1], [1, 1]].map(([r, side]) => `(${r * cos} ${side * r * sin} ${z})`)
      .join(" ");
  const around = ends[0].includes("wedge") ? 1 : 3;
  putDictionaries(folder, name, {
    ...solverFiles(),
    "system/blockMeshDict": `vertices (${ring(0)} ${ring(1)});
      blocks (hex (0 1 2 3 4 5 6 7) (2 ${around} 2) simpleGrading (2 ${around} 3));
      boundary (a { ${ends[0]} faces ((0 1 5 4)); } b { ${ends[1]} faces ((3 7 6 2)); }
        hub { type wall; faces ((0 4 7 3)); } rim { type symmetry; faces ((1 2 6 5)); }
        low { type patch; faces ((0 3 2 1)); } high { type patch; faces ((4 5 6 7)); });`,
  });
  for (const [type, width] of Object.entries(TENSORS)) {
    const onFaces = (seed: number) => list(type, width, 2 * around, seed);
    folder.put(
      `${name}/0/${type}`,
      fieldFile(
        `vol${type}Field`,
        `dimensions [0 0 0 0 0 0 0];
      internalField ${list(type, width, 4 * around)};
      boundaryField { #includeEtc "caseDicts/setConstraintTypes"
        hub { type slip; } low { type fixedGradient; gradient ${onFaces(1)}; }
        high { type mixed; refValue ${onFaces(2)}; refGradient ${onFaces(3)};
          valueFraction uniform 0.3; } }`,
      ),
    );
  }
  await foam(folder.path(name), "blockMesh");
}

folderTest("patches with no stored values get those that OpenFOAM gives them", async (folder) => {
  const cyclic = (other: string) =>
    `type cyclic; neighbourPatch ${other}; transform rotational; rotationAxis (0 0 1); rotationCentre (0 0 0);`;
  await sector(folder, "cyclic", 50, [cyclic("b"), cyclic("a")]);
  await sector(folder, "wedge", 5, ["type wedge;", "type wedge;"]);
  // The lists of the conditions must follow their faces, and turn with them.
  const turn = { rotate: { axis: "x", angle: 40 }, translate: [1, 2, 3] } as const;
  const moved = transform(await read(folder.path("cyclic"), ALL), turn);
  await write(renumber(moved, { order: "hilbert" }), folder.path("moved/"), {
    set: { fields: true, encoding: "binary" },
  });

  const names = ["cyclic", "wedge", "moved"];
  for (const name of names) await foam(folder.path(name), "foamToVTK", "-no-point-data");
  const cases: Steps[] = await python(
    "openfoam_by_vtk.py",
    names.map((name) => folder.path(`${name}/VTK/${name}_0`)),
  );
  for (const [i, [{ blocks }]] of cases.entries()) {
    const mesh = i < 2
      ? await read(folder.path(names[i]), ALL)
      : renumber(moved, { order: "hilbert" });
    // The faces of a cyclic's second half are written in the order of the first's.
    if (i === 2) delete blocks.b;
    assert.equal((await compare(mesh, blocks)).length, i < 2 ? 35 : 30);
  }
});

folderTest(
  "icoFoam goes on from our fields as from its own, and starts from VTK's",
  async (folder) => {
    const own = await channel(folder, "own", 4);
    await foam(own, "icoFoam");
    const solved = renumber(await read(own, { ...ALL, step: "last" }), { order: "hilbert" });
    await write(solved, folder.path("ours/"), { set: { fields: true, encoding: "binary" } });
    await convert(own, folder.path("a.vtu"), { ...QUIET, fields: ["U", "p"], step: "last" });
    await convert(folder.path("a.vtu"), folder.path("plain/"), { set: { fields: true } });
    Deno.removeSync(`${own}/0.1/phi`);
    for (const name of ["own", "ours", "plain"]) {
      putDictionaries(folder, name, solverFiles("endTime 0.15;"));
      await foam(folder.path(name), "icoFoam");
    }
    const speeds = async (name: string) => {
      const mesh = await read(folder.path(name), { fields: ["U"], step: "last" });
      assert.deepEqual(allTimes(mesh), [0.15]);
      return (await mesh.fields[0].load(0)).data.toSorted();
    };
    const [expected, found, plain] = [
      await speeds("own"),
      await speeds("ours"),
      await speeds("plain"),
    ];
    assertClose(found, expected, "U");
    assert.ok(plain.every((value, i) => Math.abs(value - expected[i]) < 0.01));
  },
);

folderTest(
  "values find their cells where polyhedra and hexahedra are put in order",
  async (folder) => {
    const path = await channel(folder, "a", 24);
    // The neighbours of each cell that is split become polyhedra.
    const chosen = Array.from({ length: 190 }, (_, i) => 9 * i + 4);
    folder.put("a/constant/polyMesh/sets/some", fieldFile("cellSet", `(${chosen.join(" ")})`));
    putDictionaries(folder, "a", {
      "system/refineMeshDict": `set some; coordinateSystem global; directions (tan1 tan2);
      globalCoeffs { tan1 (1 0 0); tan2 (0 1 0); } useHexTopology true; geometricCut false;
      writeMesh false;`,
    });
    await foam(path, "refineMesh", "-overwrite");
    await foam(path, "postProcess", "-func", "writeCellCentres");
    const options = { ...QUIET, fields: ["C"] };
    await convert(path, folder.path("b/"), { ...options, set: { fields: true } });
    for (const name of ["a", "b"]) {
      const mesh = await read(folder.path(name), options);
      const solids = mesh.blocks.map(({ type }) => type).filter((type) => /hexa|hedron/.test(type));
      assert.deepEqual(solids.sort(), ["hexa8", "polyhedron"]);
      const [{ data }, middles] = [await mesh.fields[0].load(0), centroids(mesh)];
      // Well under the distance between two cells. An empty patch repeats its cell's z.
      assert.ok(middles.every((value, at) => at % 3 === 2 || Math.abs(value - data[at]) < 0.0012));
    }
  },
);
