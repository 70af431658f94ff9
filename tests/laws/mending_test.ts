// The right value for each fault that `fit` mends or reports. sound_test.ts has the law itself.
import {
  check,
  convert,
  describe,
  fit,
  type Group,
  type Mesh,
  read,
  steadyField,
  write,
} from "../../mod.ts";
import { cellCount, cellsOfDimension } from "../../lib/mesh/blocks.ts";
import { listMembers } from "../../lib/mesh/members.ts";
import { findOuterSides, sidesAsCells } from "../../lib/mesh/topology/outer_sides.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  pointOf,
  QUADRATIC,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { asBricks, blockOf, copiesOf, interiorFaces, sheet, withCells } from "../support/faults.ts";
import { folderTest } from "../support/run.ts";

const FOR_SOLIDS = ["a.neu", "a.msh", "a.meshb", "a.ugrid", "a.su2", "a.foam"];

function fitted(mesh: Mesh, fileName: string, set = {}) {
  const warnings: string[] = [];
  const { mesh: result, report } = fit(mesh, fileName, { set, onWarning: (w) => warnings.push(w) });
  const counts = (found: readonly { code: string; count: number }[]) =>
    Object.fromEntries(found.toReversed().map(({ code, count }) => [code, count]));
  return {
    mesh: result,
    warnings,
    notes: counts(report.notes),
    get losses() {
      return counts(report.losses);
    },
  };
}

const placed = (mesh: Mesh, place: (value: number, axis: number, node: number) => number) => ({
  ...mesh,
  nodes: { xyz: mesh.nodes.xyz.map((value, at) => place(value, at % 3, Math.floor(at / 3))) },
});

const cellsIn = async (mesh: Mesh) => (await canonical(mesh)).cells;
const membersOf = (
  mesh: Mesh,
  name: string,
) => [...listMembers(mesh.groups.find((group) => group.name === name)!.members)];

Deno.test("a sound mesh gets no word, and keeps its arrays", () => {
  for (const mesh of [mixedDuct(), mixedDuct(QUADRATIC), sheet()]) {
    const result = fitted(mesh, "a.msh");
    assert.deepEqual([result.notes, result.losses, result.warnings], [{}, {}, []]);
    assert.ok(result.mesh.blocks.every((block, i) => block === mesh.blocks[i]));
  }
});

Deno.test("a zone that is listed beside the whole becomes one cell in two groups", async () => {
  const box = boxMesh("hexa8", [3, 3, 3]);
  const twice = withCells(box, copiesOf(box, [13]), "porous");
  // With its skin listed too, the faces still enclose as much as the cells fill.
  const zone = remap(box, { cells: { from: Int32Array.of(13) } });
  const skinned = withCells(
    twice,
    sidesAsCells(zone, findOuterSides(zone, 3, "all")).blocks,
    "skin",
  );
  for (const mesh of [twice, skinned]) {
    for (const fileName of FOR_SOLIDS) {
      const result = fitted(mesh, fileName);
      assert.equal((await describe(result.mesh)).cells.hexa8, 27, fileName);
      assert.equal(result.notes["cells.repeated"], 1);
    }
    const { fluid, porous } = partSizes(fitted(mesh, "a.msh").mesh);
    assert.deepEqual([fluid, porous], [27, 1]);
  }
  assert.equal((await describe(fitted(twice, "a.ugrid").mesh)).cells.quad4, 54);
  assert.equal((await describe(fitted(twice, "a.stl").mesh)).cells.triangle3, 108);
  assert.equal((await describe(fitted(twice, "a.vtu").mesh)).cells.hexa8, 28);
});

Deno.test("copies that cancel in a checksum are found all the same", () => {
  const box = boxMesh("tetra4", [2, 2, 2]);
  const mesh = withCells(box, [...copiesOf(box, [7]), ...copiesOf(box, [7], true)]);
  assert.equal(cellCount(fitted(mesh, "a.meshb").mesh), cellCount(box));
});

Deno.test("a face with three cells is found though the listed faces close around them", () => {
  const builder = new MeshBuilder();
  const base = [[0, 0, 0], [1, 0, 0], [0, 1, 0]];
  builder.cell("tetra4", [...base, [0, 0, 1]]).cell("tetra4", [...base, [0, 0, 2]]);
  const cells = builder.cell("tetra4", [...base.toReversed(), [0, 0, -1]]).build();
  const outer = sidesAsCells(cells, findOuterSides(cells, 3, "all")).blocks;
  const mesh = withCells(cells, [...outer, blockOf("triangle3", [0, 2, 1])]);
  assert.match(String(fitted(mesh, "a.meshb").warnings), /1 face with more than two cells/);
});

Deno.test("values that differ on a repeated cell are a loss", async () => {
  const one = new MeshBuilder().cell("tetra4", [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
    .build();
  const twice = withCells(one, [blockOf("tetra4", [1, 2, 0, 3])]);
  for (
    const [on, values, lost] of [
      ["cell", [5, 5], undefined],
      ["cell", [5, 6], 1],
      ["cell-node", [0, 1, 2, 3, 1, 2, 0, 3], undefined],
      ["cell-node", [0, 1, 2, 3, 1, 2, 9, 3], 1],
    ] as const
  ) {
    const fields = [steadyField({ name: "p", on }, { data: Float64Array.from(values) })];
    const result = fitted({ ...twice, fields }, "a.msh");
    const { data } = await result.mesh.fields[0].load(0);
    assert.deepEqual([...data], values.slice(0, values.length / 2));
    assert.equal(result.losses["fields.joined"], lost);
  }
});

Deno.test("a face that is listed once for each side is in one patch", () => {
  const duct = mixedDuct();
  const mesh = withCells(duct, copiesOf(duct, [...listMembers(cellsOfDimension(duct, 2))], true));
  for (const fileName of FOR_SOLIDS) {
    const result = fitted(mesh, fileName);
    const { inlet, outlet, wall } = partSizes(result.mesh);
    assert.deepEqual([inlet, outlet, wall, cellCount(result.mesh)], [1, 2, 14, 27], fileName);
    assert.equal(result.notes["cells.repeated"], 17);
  }
});

Deno.test("faces between two cells join no boundary that is made up", () => {
  const box = boxMesh("hexa8", [3, 1, 1]);
  const mesh = withCells(box, interiorFaces(box));
  for (const fileName of ["a.neu", "a.ugrid", "a.su2", "a.foam", "a.stl", "a.byu"]) {
    const result = fitted(mesh, fileName);
    assert.equal(result.losses["cells.interior"], 2, fileName);
    assert.equal(partSizes(result.mesh).unassigned, undefined);
  }
  assert.equal(partSizes(fitted(mesh, "a.msh").mesh).interior, 2);
  assert.equal(cellCount(fitted(mesh, "a.meshb").mesh), cellCount(mesh));
  const plane = withCells(sheet(), interiorFaces(sheet()));
  assert.equal(fitted(plane, "a.su2").losses["cells.interior"], 9);
});

Deno.test("named faces between two cells stay, and a baffle never opens without a word", () => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const front = withCells(box, interiorFaces(box), "front");
  const baffle = withCells(front, interiorFaces(box, true), "back");
  for (const fileName of ["a.neu", "a.msh", "a.meshb", "a.su2", "a.foam"]) {
    const { mesh, warnings, losses } = fitted(baffle, fileName);
    assert.deepEqual([partSizes(mesh).front, partSizes(mesh).back], [1, 1], fileName);
    assert.deepEqual([warnings, losses["cells.baffles"]], [
      [],
      fileName === "a.su2" ? 2 : undefined,
    ]);
  }
  assert.equal(fitted(baffle, "a.ugrid").losses["cells.interior"], 2);
  const open = fitted(front, "a.su2");
  assert.deepEqual([open.warnings, open.notes["groups.interior"]], [[], 1]);
});

folderTest("a baffle that SU2 opens is a loss, unless it came from SU2", async (folder) => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const oneSided = (name: string) => withCells(box, interiorFaces(box), name);
  const twoSided = (name: string) =>
    withCells(oneSided(name), interiorFaces(box, true), `${name}2`);
  const lost = (mesh: Mesh) => fitted(mesh, "a.su2").losses["cells.baffles"];
  assert.deepEqual(
    [oneSided("baffle"), oneSided("thin_wall"), twoSided("interior")].map(lost),
    [1, 1, undefined],
  );
  const path = folder.path("a.su2");
  await write(twoSided("plate"), path);
  const again = fitted(await read(path), "b.su2");
  assert.deepEqual(again.losses, {});
  assert.match(String(again.warnings), /let the flow through.*: plate, plate2$/);
});

Deno.test("a cell that the conversion itself flattens is a loss", () => {
  const sliver = new MeshBuilder()
    .cell("tetra4", [[0, 0, 1], [1, 0, 1], [0, 1, 1], [0.3, 0.3, 1 + 1e-9]], "fluid").build();
  assert.equal(fitted(sliver, "a.lb8.ugrid").losses["cells.degenerate"], undefined);
  const { losses, warnings } = fitted(sliver, "a.lb4.ugrid");
  assert.deepEqual([losses["cells.degenerate"], warnings], [1, []]);
});

Deno.test("SU2 gets a marker on each outer side", () => {
  const bare = (mesh: Mesh) =>
    remap(mesh, { cells: { from: Int32Array.from(membersOf(mesh, "fluid")) } });
  assert.equal(partSizes(fitted(bare(boxMesh("hexa8", [2, 1, 1])), "a.su2").mesh).unassigned, 10);
  assert.equal(partSizes(fitted(bare(sheet()), "a.su2").mesh).unassigned, 10);
});

Deno.test("collapsed bricks become the wedges, pyramids and tetrahedra that they are", async () => {
  const duct = mixedDuct();
  const result = fitted(asBricks(duct), "a.msh");
  assert.deepEqual(
    await canonical(result.mesh).then(({ groups }) => groups),
    (await canonical(duct)).groups,
  );
  assert.deepEqual([result.notes, result.losses], [{ "cells.collapsed": 15 }, {}]);
  const box = boxMesh("tetra4", [1, 1, 1]);
  const quads = { ...box, blocks: [box.blocks[0], asBricks(box).blocks[1]] };
  assert.deepEqual(
    await cellsIn(fitted(quads, "a.ugrid").mesh),
    await cellsIn(fitted(box, "a.ugrid").mesh),
  );
});

Deno.test("a curved brick keeps its mid nodes, and one with seven corners is a polyhedron", async () => {
  const [a, b, c, d, e, f] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]];
  const cell = (
    type: "hexa20" | "hexa27" | "hexa8" | "wedge15" | "wedge18",
    ...corners: number[][]
  ) => new MeshBuilder().cell(type, corners).build();
  for (const [brick, wedge] of [["hexa20", "wedge15"], ["hexa27", "wedge18"]] as const) {
    const result = fitted(cell(brick, a, b, c, c, d, e, f, f), "a.msh");
    assert.deepEqual(await cellsIn(result.mesh), await cellsIn(cell(wedge, a, b, c, d, e, f)));
    assert.deepEqual(result.losses, brick === "hexa27" ? { "cells.retyped": 1 } : {});
  }
  const seven = cell("hexa8", a, b, [1, 1, 0], c, d, e, f, f);
  const { cells, measure } = await describe(fitted(seven, "a.meshb").mesh);
  assert.deepEqual(cells, { polyhedron: 1 });
  assertNear(measure[3]!, (await describe(seven)).measure[3]!);
  assert.equal(fitted(seven, "a.ugrid").losses["cells.split"], 1);
});

folderTest("a structured grid that closes on its axis has wedges there", async (folder) => {
  const rows = [0, 1].flatMap((z) =>
    [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]].flatMap(([x, y]) =>
      [0, 1, 2].map((r) => [r * x, r * y, z])
    )
  );
  const text = [0, 1, 2].map((axis) => rows.map((row) => row[axis]).join(" ")).join("\n");
  await convert(folder.put("a.xyz", `1\n3 5 2\n${text}\n`), folder.path("a.ugrid"), {
    strict: true,
  });
  const back = await read(folder.path("a.ugrid"));
  assert.deepEqual((await describe(back)).cells, { hexa8: 4, wedge6: 4, triangle3: 8, quad4: 12 });
  assert.ok((await check(back)).ok);
});

Deno.test("a face with no area goes with a note, and a solid with no volume is a loss", () => {
  const duct = mixedDuct();
  const face = fitted(withCells(duct, [blockOf("quad4", [0, 1, 0, 2])]), "a.meshb");
  assert.deepEqual([face.notes["cells.degenerate"], face.losses], [1, {}]);
  const solid = fitted(withCells(duct, [blockOf("hexa8", [0, 1, 2, 3, 0, 1, 2, 3])]), "a.meshb");
  assert.deepEqual([solid.losses, cellCount(solid.mesh)], [{ "cells.dropped": 1 }, 27]);
});

Deno.test("left-handed cells are flipped, and values stay at their nodes", async () => {
  const duct = mixedDuct(QUADRATIC);
  for (const cells of [cellsOfDimension(duct, 3), Int32Array.of(0, 4)]) {
    const left = flipCells(duct, cells);
    const data = Float64Array.from(cellsOf(left).flatMap(({ nodes }) => nodes));
    const fields = [steadyField({ name: "node", on: "cell-node" }, { data })];
    const { mesh, losses } = fitted({ ...left, fields }, "a.msh");
    assert.deepEqual([await cellsIn(mesh), losses], [await cellsIn(duct), {}]);
    const values = await mesh.fields[0].load(0);
    assert.deepEqual([...values.data], cellsOf(mesh).flatMap(({ nodes }) => nodes));
  }
});

Deno.test("in a mirrored mesh, each side of a baffle stays on its cell", async () => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const baffle = withCells(
    withCells(box, interiorFaces(box), "front"),
    interiorFaces(box, true),
    "back",
  );
  const mirrored = placed(baffle, (value, axis) => axis === 1 ? -value : value);
  const expected = flipCells(mirrored, { start: 0, end: cellCount(mirrored) });
  const members = async (mesh: Mesh) =>
    Object.fromEntries((await canonical(mesh)).groups.map(({ name, members }) => [name, members]));
  assert.deepEqual(await members(fitted(mirrored, "a.msh").mesh), await members(expected));
});

Deno.test("a 2D mesh runs anticlockwise, and a flat surface in space may face down", async () => {
  const down = flipCells(sheet(), { start: 0, end: cellCount(sheet()) });
  for (const fileName of ["a.neu", "a.meshb", "a.su2"]) {
    assert.deepEqual(await cellsIn(fitted(down, fileName).mesh), await cellsIn(sheet()), fileName);
  }
  assert.deepEqual(fitted(down, "a.msh").notes, {});
  const oneUp = fitted(flipCells(down, Int32Array.of(2)), "a.msh");
  assert.deepEqual(await cellsIn(oneUp.mesh), await cellsIn(down));
});

folderTest(
  "clockwise cells stay where flipping them would cost a file its extras",
  async (folder) => {
    const text = "MeshVersionFormatted 2\nDimension 2\nVertices 3\n0 0 0\n0 1 0\n1 0 0\n" +
      "Triangles 1\n1 2 3 1\nVerticesOnGeometricVertices 1\n1 1\nEnd\n";
    const mesh = await read(folder.put("a.mesh", text));
    const { losses, notes, warnings } = fitted(mesh, "b.mesh");
    assert.deepEqual([losses, notes, warnings], [{}, { "cells.clockwise": 1 }, []]);
    assert.equal(fitted(mesh, "b.neu").notes["cells.turned"], 1);
  },
);

Deno.test("a tangled cell stays as it is, with a warning", async () => {
  const folded = placed(boxMesh("hexa8", [3, 1, 1]), (x, axis) => axis === 0 && x === 2 ? 0.5 : x);
  const { mesh, warnings } = fitted(folded, "a.msh");
  assert.deepEqual(await cellsIn(mesh), await cellsIn(folded));
  assert.match(String(warnings), /^the MSH 4.1 output has 1 inverted cell .*\[cells.inverted\]$/);
  // Flipping it by hand makes it positive, and leaves it on top of its neighbours.
  assert.match(
    String(fitted(flipCells(folded, Int32Array.of(1)), "a.msh").warnings),
    /folds over itself, with 1 cell/,
  );
});

Deno.test("a fan of many cells on one edge is mended", () => {
  const count = 60_000;
  const rim = (
    i: number,
  ) => [Math.cos(2 * Math.PI * i / count), Math.sin(2 * Math.PI * i / count), 0];
  const xyz = Float64Array.from(
    [[0, 0, 0], [0, 0, 1], ...Array.from({ length: count }, (_, i) => rim(i))].flat(),
  );
  const fan = Array.from({ length: count }, (_, i) => [0, 2 + i, 2 + (i + 1) % count, 1]);
  const blocks = [blockOf("tetra4", [...fan, ...fan.map(([a, b, c, d]) => [b, a, c, d])].flat())];
  const faulty = flipCells({ ...sheet(), nodes: { xyz }, blocks, groups: [] }, Int32Array.of(5));
  const { notes, warnings } = fitted(faulty, "a.meshb");
  assert.deepEqual([notes, warnings], [{ "cells.repeated": count, "cells.turned": 1 }, []]);
});

Deno.test("a mesh that is flat up to round-off is 2D where the format can say so", () => {
  const withZ = (z: number) =>
    placed(sheet(), (value, axis, node) => axis === 2 ? z * (node % 3 - 1) : value);
  for (
    const [fileName, set] of [["a.su2"], ["a.mesh"], ["a.neu"], ["a.ugrid", {
      edges: true,
    }]] as const
  ) {
    const { mesh, notes } = fitted(withZ(1e-16), fileName, set);
    assert.deepEqual([mesh.dimension, notes["nodes.flattened"], pointOf(mesh, 0)], [2, 8, [
      0,
      0,
      0,
    ]]);
    assert.equal(fitted(sheet(), fileName, set).mesh.dimension, 2);
    assert.equal(fitted({ ...withZ(1e-7), precision: 2 ** -24 }, fileName, set).mesh.dimension, 2);
    if (fileName !== "a.su2") assert.equal(fitted(withZ(1e-7), fileName, set).mesh.dimension, 3);
  }
  assert.deepEqual(fitted(withZ(1e-16), "a.msh").mesh.nodes, withZ(1e-16).nodes);
  const raised = placed(sheet(), (value, axis) => axis === 2 ? 1 : value);
  assert.throws(() => fit(raised, "a.su2"), /the step flatten moves this one there/);
});

folderTest(
  "a flat mesh stays 3D on request, for its fields, or if its file said so",
  async (folder) => {
    const data = new Float64Array(sheet().nodes.xyz.length).fill(1);
    const fields = [
      steadyField({ name: "u", on: "node", kind: "vector", components: 3 }, { data }),
    ];
    for (const fileName of ["a.mesh", "a.neu"]) {
      await write(sheet(), folder.path(fileName), { set: { dimension: 3 } });
      const again = fitted(await read(folder.path(fileName)), fileName);
      assert.deepEqual([again.mesh.dimension, again.notes["nodes.dimension"]], [3, undefined]);
      const spatial = fitted({ ...sheet(), fields }, fileName);
      assert.deepEqual([spatial.mesh.dimension, spatial.notes["nodes.dimension"]], [3, 1]);
      assert.equal(fitted({ ...sheet(), fields }, fileName, { dimension: 2 }).mesh.dimension, 2);
    }
  },
);

Deno.test("in MSH all cells have a physical group, or none has", () => {
  const duct = mixedDuct();
  const markers = { ...duct, groups: duct.groups.filter(({ dimension }) => dimension === 2) };
  assert.equal(partSizes(fitted(markers, "a.msh").mesh).domain, 10);
  assert.deepEqual(fitted({ ...duct, groups: [] }, "a.msh").mesh.groups, []);
});

Deno.test("dropped entities are a loss only where nothing else tells their cells apart", () => {
  const duct = mixedDuct();
  const entities = duct.groups.map(({ tag, dimension, members }): Group => (
    { role: "entity", on: "cell", dimension, members, tag: tag! + 10 }
  ));
  const outcome = (parts: readonly Group[]) => {
    const { losses, notes } = fitted({ ...duct, groups: [...parts, ...entities] }, "a.ugrid");
    return [losses["groups.entities"], notes["groups.entities"]];
  };
  assert.deepEqual(outcome(duct.groups), [undefined, 5]);
  assert.deepEqual(outcome([]), [5, undefined]);
  assert.deepEqual(outcome(duct.groups.filter(({ dimension }) => dimension === 3)), [5, undefined]);
});

Deno.test("a value beyond the range of the target's floats is not called rounded", async () => {
  const lossesOf = async (fileName: string, values: number[], set = {}) => {
    const data = Float64Array.from({ length: 17 }, (_, i) => values[i] ?? 0);
    const fields = [steadyField({ name: "p", on: "node" }, { data })];
    const result = fitted({ ...mixedDuct(), fields }, fileName, set);
    await result.mesh.fields[0].load(0);
    return result.losses;
  };
  for (
    const [fileName, set] of [["a.case"], ["a.case", { encoding: "ascii" }], ["a.meshb", {
      version: 1,
    }]] as const
  ) {
    assert.deepEqual(await lossesOf(fileName, [1e300, -1e39, 2], set), { "fields.overflow": 2 });
    assert.deepEqual(await lossesOf(fileName, [1e-300, 2e-300], set), { "fields.underflow": 2 });
    assert.deepEqual(await lossesOf(fileName, [1e-300, 2], set), { "precision.rounded": 1 });
    assert.deepEqual(await lossesOf(fileName, [Infinity, NaN, 2], set), {});
  }
});
