// VTK and meshio read what we write, and we read what VTK writes.
import { describe, type Mesh, read, steadyField, write } from "../../mod.ts";
import { heldCellTypes } from "../../lib/formats/vtk/cell_codes.ts";
import { isFixed } from "../../lib/mesh/blocks.ts";
import { cellInfo } from "../../lib/mesh/cell_types.ts";
import { boundingBox, measurer } from "../../lib/mesh/geometry/measure.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  QUADRATIC,
  straightNodes,
} from "../support/builder.ts";
import { block, box, gridFile } from "../support/plot3d.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { corpus, peer, python } from "./peers.ts";

type Settings = Record<string, string>;

const STYLES: [string, Settings][] = [
  ["vtk", {}],
  ["vtk", { encoding: "binary" }],
  ["vtk", { version: "5.1" }],
  ["vtk", { version: "5.1", encoding: "binary" }],
  ["vtu", {}],
  ["vtu", { encoding: "ascii" }],
  ["vtu", { encoding: "base64" }],
  ["vtu", { data: "inline" }],
  ["vtu", { compression: "zlib" }],
  ["vtu", { compression: "zlib", encoding: "base64" }],
  ["vtu", { compression: "zlib", data: "inline" }],
];

async function writeInEachStyle(folder: Folder, mesh: Mesh, more: Settings = {}) {
  const paths = STYLES.map(([suffix], i) => folder.path(`mesh${i}.${suffix}`));
  for (const [i, [, set]] of STYLES.entries()) {
    await write(mesh, paths[i], { set: { ...set, ...more } });
  }
  return paths;
}

function withPosition(mesh: Mesh): Mesh {
  const about = { name: "position <é>", on: "node", kind: "vector", components: 3 } as const;
  return { ...mesh, fields: [steadyField(about, { data: mesh.nodes.xyz })] };
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

folderTest(
  "VTK finds each node of each cell type in its place, in every encoding",
  async (folder) => {
    const builder = new MeshBuilder().cube("polyhedron", [-2, 0, 0]);
    builder.cell("polygon", [[-4, 0, 0], [-3, 0, 0], [-3, 1, 0], [-3.5, 2, 0], [-4, 1, 0]]);
    [...new Set(heldCellTypes())].forEach((type, i) => {
      if (type === "polygon" || type === "polyhedron" || cellInfo(type).order > 5) return;
      builder.cell(type, cellInfo(type).corners.map(([x, y, z]) => [x + 2 * i, y, z]));
    });
    const mesh = withPosition(builder.build());
    const cells = cellsOf(mesh);
    for (
      const found of await python("vtk_read.py", ["vtk", ...await writeInEachStyle(folder, mesh)])
    ) {
      assert.equal(found.types.length, cells.length);
      assert.deepEqual(found.pointData["position <é>"], found.points);
      for (const { cell, block, index, type } of cells) {
        assertNear(found.misplacements[cell], 0, 1e-9, type);
        if (found.dimensions[cell] < 3) continue;
        assertNear(found.volumes[cell], measurer(mesh.nodes.xyz, block)(index), 1e-6, type);
      }
    }
  },
);

folderTest("VTK finds each group by its name in the field data", async (folder) => {
  for (
    const found of await python("vtk_read.py", [
      "vtk",
      ...await writeInEachStyle(folder, mixedDuct()),
    ])
  ) {
    const sizeOf = (name: string) => {
      const [[number, dimension]] = found.fieldData[name];
      return found.cellData.group
        .filter((value: number, cell: number) =>
          value === number && found.dimensions[cell] === dimension
        ).length;
    };
    assert.deepEqual(["layer", "core", "inlet", "outlet", "wall"].map(sizeOf), [3, 7, 1, 2, 14]);
  }
});

folderTest("VTK finds a named block for each group, with no inverted cell", async (folder) => {
  await write(withPosition(mixedDuct(QUADRATIC)), folder.path("duct & co.vtm"));
  const [blocks] = await python("vtk_read.py", ["vtk", folder.path("duct & co.vtm")]);
  const sizes = Object.keys(blocks).map((name) => [name, blocks[name].types.length]);
  assert.deepEqual(Object.fromEntries(sizes), partSizes(mixedDuct()));
  assertNear(sum(blocks.layer.volumes), 2, 1e-6);
  assertNear(sum(blocks.core.volumes), 1, 1e-6);
  assert.deepEqual(blocks.wall.pointData["position <é>"], blocks.wall.points);
});

folderTest("VTK finds structured blocks in a .vtm, with their fields", async (folder) => {
  const leftHanded = block([2, 3, 2], (i, j, k) => [-1 - i, j, k]);
  const grid = gridFile([box([4, 3, 2]), leftHanded, box([3, 1, 2], [0, 9, 0])]);
  await write(withPosition(await read(grid, { set: { connect: false } })), folder.path("m.vtm"));
  const [found] = await python("vtk_read.py", ["vtk", folder.path("m.vtm")]);
  const blocks = Object.keys(found).map((name) => found[name]);
  assert.deepEqual(blocks.map(({ types }) => types), [Array(6).fill(12), [12, 12], [9, 9]]);
  [6, 2, 0].forEach((volume, i) => assertNear(sum(blocks[i].volumes), volume, 1e-6));
  for (const { pointData, points } of blocks) assert.deepEqual(pointData["position <é>"], points);
});

folderTest("VTK finds every block and array, however awkward their names", async (folder) => {
  const names = [
    ...["вход", "выход", "壁", "a#b", "a%b", "a b", "ab", "1", "_1", "dataset", "data set"],
    ...['<"&>', "a/b", "METADATA", "NULL_ARRAY", "Points", "group", "p", "P", "x".repeat(200)],
  ];
  const builder = new MeshBuilder();
  names.forEach((name, i) => builder.cube("hexa8", [i, 0, 0], name));
  const data = Float64Array.from(names.keys());
  const fields = names.map((name) => steadyField({ name, on: "cell" }, { data }));
  const mesh = { ...builder.build(), fields };
  await write(mesh, folder.path("m.vtm"));
  const paths = [folder.path("m.vtm"), ...await writeInEachStyle(folder, mesh)];
  const [blocks, ...files] = await python("vtk_read.py", ["vtk", ...paths]);
  assert.deepEqual(Object.keys(blocks).map((name) => blocks[name].types), names.map(() => [12]));
  for (const { cellData, fieldData } of files) {
    for (const [i, name] of names.entries()) {
      assert.deepEqual([cellData[name], fieldData[name]], [[...data], [[i + 1, 3]]], name);
    }
  }
});

folderTest("VTK finds tensors in its own order, and the time of a step", async (folder) => {
  const point = new MeshBuilder().cell("point1", [[0, 0, 0]]).build();
  const about = {
    name: "stress",
    on: "node",
    kind: "symmetric",
    components: 6,
    times: [1.5],
  } as const;
  const stress = steadyField(about, { data: Float64Array.of(11, 22, 33, 12, 13, 23) });
  await write({ ...point, fields: [stress] }, folder.path("run.pvd"));
  const [found] = await python("vtk_read.py", ["vtk", folder.path("run/step_0.vtu")]);
  assert.deepEqual(found.pointData.stress, [[11, 22, 33, 12, 23, 13]]);
  assert.deepEqual(found.fieldData.TimeValue, [1.5]);
});

folderTest(
  "meshio reads every encoding, with positive wedges when they are mirrored",
  async (folder) => {
    const mesh = withPosition(mixedDuct());
    const paths = await writeInEachStyle(folder, mesh, { wedge: "mirrored" });
    for (const found of await python("vtk_read.py", ["meshio", ...paths])) {
      const signs = { hexahedron: [1], wedge: [1, 1], pyramid: [1, 1, 1, 1, 1], tetra: [1, 1] };
      assert.deepEqual(found.signs, signs);
      assert.deepEqual(Object.values(found.pointData).flat(2), [...mesh.nodes.xyz]);
      assert.deepEqual(found.groups.slice(0, 10), [1, 1, 1, 2, 2, 2, 2, 2, 2, 2]);
    }
  },
);

folderTest("Gmsh finds the mesh in a legacy file, with no inverted cell", async (folder) => {
  await write(withPosition(mixedDuct()), folder.path("duct.vtk"));
  const { code, stderr } = await peer(
    "gmsh",
    ["duct.vtk", "-save", "-o", "duct.msh"],
    folder.root,
  );
  assert.equal(code, 0, stderr);
  const { cells, measure, inverted } = await describe(await read(folder.path("duct.msh")));
  assert.deepEqual([cells, inverted], [(await describe(mixedDuct())).cells, 0]);
  assertNear(measure[3], 3);
});

/** The fields that vtk_write.py gives every dataset must still lie on their nodes and cells. */
async function assertFieldsInPlace(mesh: Mesh, file: string) {
  const values = async (name: string) =>
    (await mesh.fields.find((one) => one.name === name)!.load(0)).data;
  const centres = cellsOf(mesh).flatMap(({ points }) => {
    const [low, high] = boundingBox(Float64Array.from(points.flat()))!;
    return low.map((value, axis) => (value + high[axis]) / 2);
  });
  for (const [name, wanted] of Object.entries({ position: mesh.nodes.xyz, centre: centres })) {
    const found = await values(name);
    assert.equal(found.length, wanted.length, file);
    found.forEach((value, i) => assertNear(value, wanted[i], 1e-9, `${file} ${name}`));
  }
}

async function assertCatalogue(mesh: Mesh, file: string) {
  const cells = cellsOf(mesh);
  assert.equal(cells.length, 35, file);
  for (const { block, index, points, type } of cells) {
    if (type !== "point1") {
      assert.ok(measurer(mesh.nodes.xyz, block)(index) > 0.16, `${file} ${type}`);
    }
    if (!isFixed(block)) continue;
    const straight = straightNodes(block.type, points).flat();
    points.flat().forEach((value, i) => assertNear(value, straight[i], 1e-9, `${file} ${type}`));
  }
  const { fields, times, extras } = await describe(mesh);
  const ranges = Object.fromEntries(
    fields.map(({ name, min, max }) => [name, [min! + 0, max! + 0]]),
  );
  for (const kind of ["i1", "i2", "i4", "i8", "f4"]) {
    assert.deepEqual(ranges[`${kind} é&%`], [-34, 0], file);
  }
  for (const kind of ["u1", "u2", "u4", "u8"]) {
    assert.deepEqual(ranges[`${kind} é&%`], [0, 34], file);
  }
  const { data: bits } = await mesh.fields.find(({ name }) => name === "bit")!.load(0);
  assert.deepEqual([...bits], cells.map(({ cell }) => cell % 2), file);
  assert.deepEqual([times, extras], [[2.5], ['the array of strings "words"']], file);
}

folderTest("we read what VTK writes, of every kind and in every encoding", async (folder) => {
  const made = await python("vtk_write.py", [folder.root]);
  const open = async (file: string) => {
    const mesh = await read(folder.path(file), { onWarning: assert.fail });
    await assertFieldsInPlace(mesh, file);
    return mesh;
  };
  assert.deepEqual([made.cells.length, made.polydata.length, made.grids.length], [21, 5, 18]);
  for (const file of made.cells) await assertCatalogue(await open(file), file);
  for (const file of made.polydata) {
    const { cells } = await describe(await open(file));
    assert.deepEqual(cells, { point1: 1, line2: 1, triangle3: 2, quad4: 1, polygon: 1 }, file);
  }
  for (const file of made.grids) {
    const { cells, measure, inverted } = await describe(await open(file));
    assert.deepEqual([cells, inverted], [{ hexa8: 24 }, 0], file);
    assertNear(measure[3], 24, 1e-9, file);
  }
  for (const file of made.bytes) {
    const { data } = await (await open(file)).fields.find(({ name }) => name === "byte")!.load(0);
    assert.deepEqual([...data], Array.from({ length: 256 }, (_, i) => i), file);
  }
  assert.deepEqual(partSizes(await open(made.blocks)), { box: 24, "skin & bone": 6 });
  await assert.rejects(read(folder.path(made.lz4)), /line \d+: the data is compressed by "vtkLZ4/);
});

Deno.test("the mirrored wedges of real files come out positive", async () => {
  for (const file of ["sfepy-wedges-51-ascii.vtk", "vtkdata-notch-inline-zlib.vtu"]) {
    const path = corpus(`vtk/${file}`);
    assert.equal((await describe(await read(path))).inverted, 0);
    assert.ok((await describe(await read(path, { set: { wedge: "current" } }))).inverted > 0);
  }
});
