import { describe, fit, listMembers, type Mesh, read, write } from "../../mod.ts";
import { toMembers } from "../../lib/mesh/members.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { assert, assertNear } from "../support/assert.ts";
import {
  boxMesh,
  cellsOf,
  MeshBuilder,
  mixedDuct,
  partSizes,
  pointOf,
  withBoundary,
} from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { assertLaw } from "../support/law.ts";
import { type Folder, folderTest, gzip } from "../support/run.ts";

const codesOf = (findings: readonly { code: string }[]) => findings.map(({ code }) => code);

function typesOf({ groups }: Mesh) {
  return Object.fromEntries(
    groups.filter(({ code }) => code).map(({ name, code }) => [name, code!.value]),
  );
}

function labelsIn(folder: Folder, name: string) {
  return folder.text(`constant/polyMesh/${name}`).split("(")[1].match(/\d+/g)!.map(Number);
}

/** Links the nodes that `move` takes onto one another, of those on the patch `from`. */
function linked(mesh: Mesh, from: string, move: (point: number[]) => number[]): Mesh {
  const cells = cellsOf(mesh);
  const { members } = mesh.groups.find(({ name }) => name === from)!;
  const masters = Int32Array.from(
    new Set([...listMembers(members)].flatMap((cell) => cells[cell].nodes)),
  );
  const places = Array.from(
    { length: mesh.nodes.xyz.length / 3 },
    (_, n) => String(pointOf(mesh, n)),
  );
  const nodes = masters.map((master) => places.indexOf(String(move(pointOf(mesh, master)))));
  return { ...mesh, links: [...mesh.links, { nodes, masters }] };
}

folderTest("internal faces come first, in upper triangular order", async (folder) => {
  await write(boxMesh("tetra4", [3, 2, 2]), folder.root);
  const [owner, neighbour] = [labelsIn(folder, "owner"), labelsIn(folder, "neighbour")];
  assert.deepEqual([owner.length, neighbour.length], [176, 112]);
  neighbour.forEach((cell, face) => assert.ok(owner[face] < cell));
  const keys = neighbour.map((cell, face) => 1000 * owner[face] + cell);
  assert.deepEqual(keys, keys.toSorted((a, b) => a - b));
});

folderTest("patch types are chosen, or guessed from the names", async (folder) => {
  const { notes, losses } = await write(mixedDuct(), folder.root, {
    bc: { "out*": "symmetryPlane" },
  });
  assert.deepEqual(losses, []);
  assert.match(notes.at(-1)!.message, /inlet = patch, wall = wall$/);
  const mesh = await read(folder.root);
  assert.deepEqual(typesOf(mesh), { inlet: "patch", outlet: "symmetryPlane", wall: "wall" });
  assert.deepEqual(mesh.groups.map(({ tag }) => tag), mixedDuct().groups.map(({ tag }) => tag));
});

folderTest("nothing of an older mesh stays, and system files are left alone", async (folder) => {
  await write(mixedDuct(), folder.root);
  folder.put("constant/polyMesh/faceZones.gz", await gzip("old"));
  folder.put("constant/polyMesh/points.gz", await gzip("old"));
  folder.put("constant/polyMesh/cellLevel", "old");
  folder.put("system/controlDict", "mine");
  const { notes } = await write(
    { ...boxMesh("hexa8", [2, 1, 1]), groups: [] },
    folder.path("a.foam"),
  );
  assert.ok(codesOf(notes).includes("format.superseded"));
  assert.deepEqual(folder.list("constant/polyMesh"), [
    "boundary",
    "faces",
    "neighbour",
    "owner",
    "points",
  ]);
  assert.equal(folder.text("system/controlDict"), "mine");
  assert.deepEqual(folder.list(), ["a.foam", "case.foam", "constant", "system"]);
  assert.deepEqual(partSizes(await read(folder.path("a.foam"))), { defaultFaces: 10 });
});

folderTest("faces between two cells become a zone that keeps their direction", async (folder) => {
  const square = (x: number) => [[x, 0, 0], [x, 1, 0], [x, 1, 1], [x, 0, 1]];
  const builder = new MeshBuilder();
  for (const x of [0, 1, 2, 3]) builder.cube("hexa8", [x, 0, 0]);
  const mesh = builder.cell("quad4", square(1), "fan").cell("quad4", square(2).reverse(), "fan")
    .cell("quad4", square(3), "gate").cell("quad4", square(4), "gate").build();
  const { losses } = await write(mesh, folder.root);
  assert.deepEqual(codesOf(losses), ["groups.split"]);
  assert.match(
    folder.text("constant/polyMesh/faceZones"),
    /fan\s[^}]*\(\s0\s1\s\)[^}]*\(\s0\s1\s\)/,
  );
  const fan = async (one: Mesh) =>
    (await canonical(one)).groups.find(({ name }) => name === "fan")!;
  assert.deepEqual((await fan(await read(folder.root))).members, (await fan(mesh)).members);
  assert.match(folder.text("constant/polyMesh/boundary"), /gate\s+\{\s+type +patch;\s+nFaces +1;/);
});

folderTest("a 2D mesh becomes one layer between empty sides", async (folder) => {
  const sheet = new MeshBuilder()
    .cell("quad4", [[0, 0, 0], [0, 1, 0], [1, 1, 0], [1, 0, 0]], "air")
    .cell("triangle3", [[1, 0, 0], [2, 0, 0], [1, 1, 0]], "air")
    .cell("polygon", [[0, 1, 0], [1, 1, 0], [1, 2, 0], [0.5, 3, 0], [0, 2, 0]], "air");
  for (const place of [(p: readonly number[]) => p, ([x, y]: readonly number[]) => [x, 7, y]]) {
    const mesh = withBoundary(sheet.build(place), ([x]) => x === 0 ? "left" : "rest");
    const { losses } = await write(mesh, folder.root, { set: { thickness: 0.5 } });
    assert.deepEqual(codesOf(losses), ["cells.extruded"]);
    const layer = await read(folder.root);
    const { cells, measure, inverted } = await describe(layer);
    assert.deepEqual([cells.hexa8, cells.wedge6, cells.polyhedron, inverted], [1, 1, 1, 0]);
    assertNear(measure[3]!, 1.5);
    assert.deepEqual(partSizes(layer), { air: 3, left: 2, rest: 6, frontAndBack: 6 });
    assert.equal(typesOf(layer).frontAndBack, "empty");
  }
  assert.throws(
    () => fit(sheet.build(([x, y]) => [x, y, x * y]), "a.foam"),
    /needs solids, or a 2D mesh/,
  );
  assert.throws(() => fit(mixedDuct(), "a.foam", { set: { thickness: "-1" } }), /a number above 0/);
});

folderTest("links between whole patches become cyclic patches, and come back", async (folder) => {
  const box = linked(boxMesh("tetra4", [2, 3, 2]), "xmin", ([x, y, z]) => [x + 2, y, z]);
  const mesh = linked(box, "ymax", ([x, y, z]) => [x, y - 3, z]);
  assert.ok(await assertLaw(mesh, "a.foam"));
  assert.deepEqual((await write(mesh, folder.root)).losses, []);
  const back = await read(folder.root);
  assert.deepEqual(Object.values(typesOf(back)), [
    "cyclic",
    "cyclic",
    "cyclic",
    "cyclic",
    "patch",
    "patch",
  ]);
  const shifts = back.links.map(({ transform }) => [3, 7, 11].map((at) => transform![at]));
  assert.deepEqual(shifts, [[2, 0, 0], [0, -3, 0]]);

  const chosen = await write(box, folder.root, { bc: { xmin: "patch", zmin: "cyclic" } });
  assert.deepEqual(codesOf(chosen.losses), ["groups.codes", "links.dropped"]);
  assert.ok(!Object.values(typesOf(await read(folder.root))).includes("cyclic"));
});

folderTest("the rotation between two cyclic patches is found from their nodes", async (folder) => {
  const quarter = linked(boxMesh("hexa8", [2, 2, 1], [0, 0, 0]), "ymin", ([x, y, z]) => [y, x, z]);
  await write(quarter, folder.root);
  const { links: [{ transform }] } = await read(folder.root);
  [0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0].forEach((value, at) => assertNear(transform![at], value));
});

folderTest("inside-out cells are flipped, and a tangled one is not", async (folder) => {
  const duct = mixedDuct();
  for (const cells of [[1, 4], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]]) {
    const { notes } = await write(flipCells(duct, toMembers(Int32Array.from(cells))), folder.root);
    assert.equal(notes[0].message, `flipped ${cells.length} inverted cells, as OpenFOAM needs`);
    assert.deepEqual(
      (await canonical(await read(folder.root))).cells,
      (await canonical(duct)).cells,
    );
  }
  const builder = new MeshBuilder();
  for (const x of [0, 1, 2]) builder.cube("hexa8", [x, 0, 0]);
  const folded = builder.build(([x, y, z]) => [x === 2 ? 0.5 : x, y, z]);
  const warnings: string[] = [];
  const { notes } = await write(folded, folder.root, { onWarning: (one) => warnings.push(one) });
  assert.match(String(warnings), /^the OpenFOAM output has 1 inverted cell .*\[cells.inverted\]$/);
  assert.ok(notes.every(({ code }) => code !== "cells.inverted"));
  assert.equal((await describe(await read(folder.root))).inverted, 1);
});

Deno.test("a collapsed cell becomes what its faces make, and a flat one is a loss", async () => {
  const [a, b, c, d, e, f] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]];
  const mesh = new MeshBuilder().cell("hexa8", [a, b, c, c, d, e, f, f], "fluid")
    .cell("tetra4", [a, b, b, d], "fluid").cell("quad4", [a, c, c, b], "floor").build();
  const { mesh: fitted, report: { losses } } = fit(mesh, "a.foam");
  assert.deepEqual(codesOf(losses), ["cells.dropped"]);
  assert.deepEqual((await describe(fitted)).cells, { wedge6: 1, triangle3: 2, quad4: 3 });
  assert.ok(await assertLaw(mesh, "a.foam"));
});

Deno.test("a node that thousands of faces share is matched", async () => {
  const builder = new MeshBuilder();
  const rim = (i: number) => [Math.cos(i * Math.PI / 1000), Math.sin(i * Math.PI / 1000), 0];
  for (let i = 0; i < 2000; i++) builder.cell("tetra4", [[0, 0, 0], rim(i), rim(i + 1), [0, 0, 1]]);
  assert.ok(await assertLaw(builder.build(), "a.foam"));
});

Deno.test("three cells on one face are refused, with the place", () => {
  const builder = new MeshBuilder();
  for (const z of [1, 2, -1]) builder.cell("tetra4", [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, z]]);
  assert.throws(
    () => fit(builder.build(), "a.foam"),
    /more than two cells share a face at the node \(0 0 0\)/,
  );
});

folderTest("a folder is read with the name table of its .foam file", async (folder) => {
  const box = boxMesh("hexa8", [1, 1, 1]);
  const groups = box.groups.map((group, i) => ({ ...group, tag: 40 + i }));
  await write({ ...box, groups }, folder.path("box.foam"));
  const numbers = (all: Mesh["groups"]) => all.map(({ name, tag }) => `${name} ${tag}`).sort();
  assert.deepEqual(numbers((await read(folder.root)).groups), numbers(groups));
});

folderTest("replacing the mesh of a case with fields gets a warning", async (folder) => {
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  for (const name of ["0/U", "1e-05/p", "0.orig/U"]) folder.put(name, "");
  await write(mixedDuct(), folder.path("a.foam"), { onWarning });
  assert.equal(warnings.length, 0);
  await write(mixedDuct(), folder.path("a.foam"), { onWarning });
  assert.match(warnings.join(), /fields of the mesh that this one replaces, in 0, 1e-05;/);
});
