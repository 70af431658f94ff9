// CGNS's own library and tools, VTK, h5py and SU2 judge what is read and written.
import { convert, describe, type Field, type Mesh, read, write } from "../../mod.ts";
import { cellsOfDimension } from "../../lib/mesh/blocks.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { gridsOf } from "../../lib/mesh/grids.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import { MeshBuilder, mixedDuct, partSizes, withBoundary } from "../support/builder.ts";
import { BODIES, MENDABLE } from "../support/faults.ts";
import { block, box, gridFile, valuesOf } from "../support/plot3d.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { seedMeshes } from "../support/samples.ts";
import { caeCorpus, caeProgram, python, su2Solver } from "./peers.ts";

const peers = (...args: string[]) => python("cgns_by_peers.py", args);

/** It exits with 0 after most errors. */
async function assertChecked(path: string) {
  const { stdout, stderr } = await caeProgram("cgnscheck", [path]);
  assert.match(stdout, /checking complete/, stdout + stderr);
  assert.doesNotMatch(stdout + stderr, /ERROR/, path);
}

async function put(folder: Folder, name: string, mesh: Mesh, options = {}) {
  await write(mesh, folder.path(name), options);
  await assertChecked(folder.path(name));
  return folder.path(name);
}

folderTest(
  "what the library writes in either container is read, through links too",
  async (folder) => {
    await peers("library", folder.root);
    for (const container of ["adf", "hdf5"]) {
      for (const kind of ["grid", "results", "polyhedra"]) {
        const mesh = await read(folder.path(`${container}-${kind}.cgns`));
        const { cells, measure, inverted } = await describe(mesh);
        assert.deepEqual([cells, measure[3], inverted], [{ hexa8: 2, quad4: 1 }, 2, 0]);
        assert.deepEqual([partSizes(mesh), mesh.extras], [{ duct: 2, end: 1 }, []]);
        assert.equal(mesh.groups[1].code?.value, "BCWall");
        if (kind === "results") assert.deepEqual(await valuesOf(mesh, "Pressure"), [1.5, 2.5]);
      }
    }
  },
);

folderTest(
  "cgnscheck, VTK and h5py take the mixed mesh with its names and steps",
  async (folder) => {
    const duct = mixedDuct();
    const { xyz } = duct.nodes;
    const [times, at] = [[0.5, 2], cellsOfDimension(duct, 3)];
    const count = partSizes(duct).layer + partSizes(duct).core;
    const fields: Field[] = [
      {
        name: "U",
        kind: "vector",
        components: 3,
        on: "node",
        times,
        load: (step) => Promise.resolve({ data: xyz.map((x) => x + step) }),
      },
      {
        name: "p",
        kind: "scalar",
        components: 1,
        on: "cell",
        times,
        load: (step) => Promise.resolve({ data: new Float64Array(count).fill(step), at }),
      },
    ];
    const path = await put(folder, "a.cgns", { ...duct, fields }, { bc: { wall: "BCWall" } });
    await python("mixed_mesh.py", ["make", "1", folder.path("gmsh.msh")]);
    const gmsh = await read(folder.path("gmsh.msh"));
    const paths = [
      path,
      await put(folder, "gmsh.cgns", gmsh),
      await put(folder, "poly.cgns", BODIES.polyhedra()),
    ];
    const found = await peers("vtk", ...paths);
    for (const [i, mesh] of [duct, gmsh].entries()) {
      const { inlet, outlet, wall } = partSizes(mesh);
      assertNear(found[i].volume, 3);
      assert.deepEqual(found[i].patches, { inlet, outlet, wall });
    }
    assertNear(found[2].volume, (await describe(BODIES.polyhedra())).measure[3]!);
    assert.deepEqual(found[0].times, times);
    assert.deepEqual(found[0].fields, { U: [...xyz.map((x) => x + 1)], p: Array(count).fill(1) });

    const [nodes] = await peers("h5py", path);
    assert.deepEqual(nodes["Base/Zone"], ["Zone_t", [[xyz.length / 3], [count], [0]]]);
    assert.deepEqual(nodes["Base/Zone/GridCoordinates/CoordinateY"][1], [
      ...xyz.filter((_, i) => i % 3 === 1),
    ]);
    assert.deepEqual(nodes["Base/wall/FamilyBC"], ["FamilyBC_t", "BCWall"]);
  },
);

folderTest("VTK finds each node of a curved cell in its place", async (folder) => {
  const types = [
    "tetra10",
    "wedge15",
    "wedge18",
    "hexa20",
    "hexa27",
    "tetra20",
    "wedge40",
    "hexa64",

    "hexa125",
  ] as const;
  const paths: string[] = [];
  for (const type of types) {
    const mesh = new MeshBuilder().cell(type, cellInfo(type).corners).build();
    paths.push(await put(folder, `${type}.cgns`, mesh));
  }
  for (const [i, { volume, straying }] of (await peers("vtk-cells", ...paths)).entries()) {
    assertNear(volume, { t: 1 / 6, w: 1 / 2, h: 1 }[types[i][0]]!, 1e-9, types[i]);
    assert.ok(straying < 1e-6, types[i]);
  }
});

folderTest("VTK finds the volume and names of a mixed mesh of the second order", async (folder) => {
  const builder = new MeshBuilder();
  (["hexa27", "wedge18", "tetra10"] as const).forEach((type, x) =>
    builder.cube(type, [2 * x, 0, 0], "fluid")
  );
  const mesh = withBoundary(builder.build(), ([x]) => x < 1e-9 ? "inlet" : "wall");
  const [{ volume, patches }] = await peers("vtk", await put(folder, "a.cgns", mesh));
  assertNear(volume, 3, 1e-9);
  assert.deepEqual(patches, { inlet: 1, wall: partSizes(mesh).wall });
});

folderTest(
  "cgnscheck passes meshes with regions, links, loose cells and blocks",
  async (folder) => {
    for (const mesh of seedMeshes()) await put(folder, "a.cgns", mesh, { onWarning() {} });
  },
);

for (const [seed, body] of (["duct", "plane"] as const).entries()) {
  folderTest(`SU2_CFD keeps a uniform flow on the mended ${body} as CGNS`, async (folder) => {
    const dice = new Dice(seed);
    const faulty = Object.values(MENDABLE).reduce(
      (mesh, plant) => plant(mesh, dice),
      BODIES[body](),
    );
    const back = await read(await put(folder, "a.cgns", faulty));
    const top = back.groups[0].dimension;
    const markers = back.groups.filter(({ dimension }) => dimension === top - 1).map(({ name }) =>
      name
    );
    folder.put(
      "flow.cfg",
      "SOLVER= EULER\nMACH_NUMBER= 0.3\nAOA= 20\nMESH_FORMAT= CGNS\nMESH_FILENAME= a.cgns\nITER= 1\n" +
        `MARKER_FAR= ( ${markers.filter((name) => name !== "interior").join(", ")} )\n` +
        `${
          markers.includes("interior") ? "MARKER_INTERNAL= ( interior )" : ""
        }\nCONV_NUM_METHOD_FLOW= ROE\nMUSCL_FLOW= NO\n` +
        "SCREEN_OUTPUT= ( INNER_ITER, RMS_DENSITY )\nOUTPUT_FILES= NONE\n",
    );
    const log = await su2Solver(folder.root);
    for (const name of markers) {
      assert.match(
        log,
        new RegExp(`${partSizes(back)[name!]} boundary elements .*Marker = ${name}\\)`),
      );
    }
    const size = Number(/(?:Volume|Area) of the computational grid: (\S+)\.$/m.exec(log)?.[1]);
    assertNear(size, (await describe(BODIES[body]())).measure[top]!);
    assert.ok(Number(/^\| +0\| *(\S+)\|$/m.exec(log)?.[1]) < -11, log);
  });
}

folderTest("PLOT3D keeps its blocks, patches and joins as CGNS", async (folder) => {
  const blocks = [box([3, 3, 2]), block([3, 3, 2], (i, j, k) => [4 - j, i, k])];
  const named = withBoundary(await read(gridFile(blocks)), ([x]) => x === 0 ? "inlet" : undefined);
  await write(named, folder.path("a.xyz"));
  const { losses } = await convert(folder.path("a.xyz"), folder.path("a.cgns"));
  assert.deepEqual(losses, []);
  await assertChecked(folder.path("a.cgns"));
  const [{ volume, patches }] = await peers("vtk", folder.path("a.cgns"));
  assert.deepEqual([Math.round(1e9 * volume) / 1e9, patches.inlet], [8, 2]);

  // CGNS's own converter gives the same blocks.
  await write(named, folder.path("b.xyz"), { set: { encoding: "ascii" } });
  await caeProgram("plot3d_to_cgns", ["-f", "-d", "b.xyz", "b.cgns"], folder.root);
  const [ours, theirs] = [await read(folder.path("a.cgns")), await read(folder.path("b.cgns"))];
  const sizesOf = (mesh: Mesh) => gridsOf(mesh).map(({ grid }) => grid.size);
  assert.deepEqual([sizesOf(ours), ours.nodes.xyz], [sizesOf(theirs), theirs.nodes.xyz]);
});

folderTest("the joins that are found are those that Maia and IOSS wrote", async (folder) => {
  type Nodes = Record<string, [string, number[][]]>;
  /** Each as its zone, its donor, its transform and the corners of its range. */
  const joinsIn = (nodes: Nodes) =>
    Object.keys(nodes).filter((path) => nodes[path][0] === "GridConnectivity1to1_t").map((path) => {
      const [first, second] = nodes[`${path}/PointRange`][1];
      const ends = first.map((index, axis) => [index, second[axis]].sort());
      return [path.split("/")[1], nodes[path][1], nodes[`${path}/Transform`][1], ends].join(" ");
    }).sort();
  for (const name of ["maia-blocks", "ioss-blottner"]) {
    const source = caeCorpus(`cgns/${name}.cgns`);
    const [theirs, ours] = await peers(
      "h5py",
      source,
      await put(folder, `${name}.cgns`, await read(source)),
    );
    assert.ok(joinsIn(theirs).length >= 2);
    assert.deepEqual(joinsIn(ours), joinsIn(theirs));
  }
  const periodic = await read(caeCorpus("cgns/maia-polyhedra.cgns"));
  const [nodes] = await peers("h5py", await put(folder, "periodic.cgns", periodic));
  const [, angles] = nodes[
    "Base/Zone/ZoneGridConnectivity/Periodic1/GridConnectivityProperty/Periodic/RotationAngle"
  ];
  assert.deepEqual(angles, [Math.fround(-8 * Math.PI / 180), 0, 0]);
});
