// `check` against VTK and Gmsh, and `diff`, on files that other programs wrote.
import { connect, type Mesh, read, write } from "../../mod.ts";
import { planWrite } from "../../lib/convert/write_plan.ts";
import { runJob } from "../../lib/host/api/meshes.ts";
import { diff } from "../../lib/inspect/diff/mod.ts";
import { cellsOfDimension } from "../../lib/mesh/blocks.ts";
import { filterMembers, memberAt } from "../../lib/mesh/members.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { check, type CheckResult } from "../../lib/convert/check.ts";
import { changeValue, flipCell, moveNode, regroup, renumbered } from "../inspect/edits.ts";
import { assert, assertNear } from "../support/assert.ts";
import { pointOf } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { corpus, python } from "./peers.ts";

const QUIET = { onWarning() {} };

/** As `check --bad` writes, since Gmsh is to find the faults. */
function writeUnmended(mesh: Mesh, path: string) {
  return runJob(QUIET, async (job) => {
    const plan = await planWrite(job.files, path, {});
    await job.write(mesh, { ...plan, holds: { ...plan.holds, sound: undefined } });
  });
}

const countOf = ({ faults, warnings }: CheckResult, code: string) =>
  [...faults, ...warnings].find((found) => found.code === code)?.count ?? 0;

const SOLIDS = [
  "su2/su2-beam-mixed-inverted.su2",
  "su2/gdtk-ramp-tets.su2",
  "ensight/gold-ensight-cube/cubeE.case",
  "ensight/gold-saturne-stresses/RESULTS_FLUID_DOMAIN.case",
  "gambit/seissol-sample.neu",
  "msh/v1-dealii-3d-neg.msh",
  "msh/v1-sofa-liver.msh",
  "msh/v1-sofa-nine-hexa.msh",
  "msh/v20-gmsh-tet10-nodedata.msh",
  "msh/v22-meshmode-hybrid.msh",
  "vtk/mmg-cube-42-binary.vtk",
  "vtk/dealii-cube-appended-base64-zlib.vtu",
];

Deno.test("the counts of inverted solids are those of VTK and Gmsh", async () => {
  const theirs = await python("inspect_peers.py", SOLIDS.map(corpus));
  assert.equal(theirs[0].inverted, 6304);
  assert.ok(theirs.filter(({ worst }: { worst?: number }) => worst).length >= 5);
  for (const [i, name] of SOLIDS.entries()) {
    const result = await check(await read(corpus(name), QUIET));
    assert.equal(countOf(result, "cells.inverted"), theirs[i].inverted, name);
    if (theirs[i].worst) {
      assertNear(result.quality.scaledJacobian!.min, theirs[i].worst, 1e-4, name);
    }
  }
});

Deno.test("a cell that two parts list is inverted once, where VTK has it in each", async () => {
  const path = corpus("ensight/six-gtmx-overlapping/MMPTestCase_v2_transient.case");
  const [{ inverted }] = await python("inspect_peers.py", [path]);
  assert.deepEqual([countOf(await check(await read(path, QUIET)), "cells.inverted"), inverted], [
    500,
    1000,
  ]);
});

folderTest("Gmsh finds the cells that were flipped in meshes of all solids", async (folder) => {
  const names = [
    "gambit/gmsh-mixed.neu",
    "gambit/femus-mixed-p2.neu",
    "gmf/paradigm-mixed.mesh",
    "ugrid/ucgo-13-node.lb8.ugrid",
  ];
  const paths = names.map((_, i) => folder.path(`${i}.msh`));
  for (const [i, name] of names.entries()) {
    const mesh = await read(corpus(name));
    await writeUnmended(
      flipCells(mesh, filterMembers(cellsOfDimension(mesh, 3), (cell) => cell % 3 === 1)),
      paths[i],
    );
  }
  for (const [i, { inverted }] of (await python("inspect_peers.py", paths)).entries()) {
    assert.ok(inverted > 0);
    assert.equal(countOf(await check(await read(paths[i])), "cells.inverted"), inverted, names[i]);
  }
});

folderTest(
  "in the plane, the fewer of Gmsh's two kinds in a surface are inverted",
  async (folder) => {
    const names = [
      "v1-getfem-square-p2",
      "v21-getfem-gear",
      "v41-skfem-stokes-binary",
      "v41-skfem-tagged",
    ];
    const paths = names.map((name) => corpus(`msh/${name}.msh`));
    const square = await read(paths[0]);
    paths.push(folder.path("flipped.msh"));
    await writeUnmended(flipCell(square, memberAt(cellsOfDimension(square, 2), 5)), paths[4]);
    const theirs = await python("inspect_peers.py", paths);
    assert.deepEqual([theirs[0], theirs[4].inverted], [{ inverted: 0, clockwise: 26 }, 1]);
    for (const [i, path] of paths.entries()) {
      const result = await check(await read(path));
      const [inverted, clockwise] = ["cells.inverted", "cells.clockwise"].map((code) =>
        countOf(result, code)
      );
      assert.deepEqual({ inverted, clockwise }, theirs[i], path);
    }
  },
);

const COPIES = {
  "gambit/gmsh-mixed.neu": ["b4.ugrid", "meshb", "case", "foam"],
  "gambit/femus-mixed-p2.neu": ["msh"],
  "gambit/feelpp-two-sided.neu": ["msh", "vtu"],
  "gmf/pragmatic-cube-linear.meshb": ["vtu", "case"],
  "ugrid/funtofem-tets.b8.ugrid": ["neu", "msh", "su2"],
  "ensight/gold-openfoam-polyhedra/poly.case": ["pvd"],
  "ensight/gold-openfoam-moving/cone.case": ["pvd"],
  "ensight/gold-edelweiss-filesets/LShape.case": ["case"],
  "plot3d/vtkdata-multi-ascii.xyz": ["case"],
  "msh/v1-sofa-cube27.msh": ["case"],
};

folderTest("a mesh equals its renumbered copy in another format", async (folder) => {
  for (const [i, [name, suffixes]] of Object.entries(COPIES).entries()) {
    const mesh = await read(corpus(name), QUIET);
    for (const suffix of suffixes) {
      const path = folder.path(`${i}-${suffix}/copy.${suffix}`);
      await write(renumbered(connect(mesh)), path);
      assert.deepEqual(
        (await diff(mesh, await read(path))).differences,
        [],
        `${name} as ${suffix}`,
      );
    }
  }
});

folderTest("one change in a renumbered copy in another format is found, alone", async (folder) => {
  const stored = await read(corpus("ensight/gold-openfoam-polyhedra/poly.case"));
  const mesh = connect(stored);
  const [x, y, z] = pointOf(mesh, 300);
  const changes: [Mesh, RegExp[]][] = [
    [moveNode(mesh, 300, [x + 1e-5, y, z]), [/^1 node moved by 1e-5$/]],
    [flipCell(mesh, 2), [/^B has 1 cell inside out$/]],
    [regroup(mesh, memberAt(mesh.groups[1].members, 7), 2), [
      /"fixedWalls" has 1 cell in A/,
      /"movingWall" has 1 cell in B/,
    ]],
    [changeValue(mesh, "p", 1, 5, 123), [/"p" differs at 1 place at step 1/]],
  ];
  for (const [i, [changed, expected]] of changes.entries()) {
    const path = folder.path(`${i}/copy.pvd`);
    await write(renumbered(changed), path);
    const { differences } = await diff(stored, await read(path));
    assert.equal(differences.length, expected.length, JSON.stringify(differences));
    expected.forEach((message, k) => assert.match(differences[k].message, message));
  }
});
