// Faces between two cells: baffles, face zones and their flip maps.
import { filter, type Mesh, read, renumber, transform, weld, write } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { MeshBuilder, partSizes } from "../support/builder.ts";
import { assertLaw } from "../support/law.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { caseOf, patchesIn, retyped, row, written } from "./openfoam_cases.ts";

/** Three cubes, with faces between the first two that point along x, and that point back. */
function withFaces(along: string[], back: string[] = []): Mesh {
  const builder = new MeshBuilder();
  for (const x of [0, 1, 2]) builder.cube("hexa8", [x, 0, 0], x === 0 ? "first" : "rest");
  const square = [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]];
  for (const name of along) builder.cell("quad4", square, name);
  for (const name of back) builder.cell("quad4", [0, 3, 2, 1].map((k) => square[k]), name);
  return builder.build();
}

const PLATE = withFaces(["up"], ["down"]);

function putZone(folder: Folder, labels: unknown[], flips: string) {
  folder.put(
    "in/constant/polyMesh/faceZones",
    `FoamFile {} 1(both { faceLabels (${labels.join(" ")}); flipMap (${flips}); })`,
  );
}

function zoneIn(folder: Folder) {
  const lists = folder.text("out/constant/polyMesh/faceZones").match(/\([\d\s]+\)/g)!;
  const [labels, flips] = lists.map((list) => list.match(/\d+/g)!);
  return Object.fromEntries(labels.map((label, i) => [label, flips[i]]));
}

folderTest("two faces back to back are a baffle, and stay one through edits", async (folder) => {
  const first = await written(folder, PLATE);
  assert.deepEqual([first.internal, first.losses], [1, []]);
  assert.ok(first.notes.includes("groups.baffles") && await assertLaw(PLATE, "a.foam"));
  const mesh = await read(folder.path("out"));
  for (
    const edited of [mesh, transform(mesh, { scale: 2, mirror: "x" }), renumber(mesh), weld(mesh)]
  ) {
    const { patches: { up, down }, internal, losses, notes } = await written(folder, edited);
    assert.deepEqual([up.type, up.nFaces, down.type, down.nFaces], ["wall", "1", "wall", "1"]);
    assert.deepEqual([internal, losses, notes], [1, [], []]);
  }
  const oneGroup = await written(folder, withFaces(["sail"], ["sail"]));
  assert.deepEqual([oneGroup.internal, oneGroup.patches.sail.nFaces], [1, "2"]);
  assert.equal((await written(folder, PLATE, { up: "faceZone", down: "faceZone" })).internal, 2);
  assert.equal((await written(folder, withFaces(["interior_a"], ["interior_b"]))).internal, 2);
});

folderTest("a wall with one side between two cells gets the other", async (folder) => {
  const coded = withFaces(["plate"]);
  const code = { vocabulary: "gambit", value: 51 };
  for (
    const [name, mesh, bc] of [
      ["thinWall", withFaces(["thinWall"]), {}],
      ["baffle1", withFaces([], ["baffle1"]), {}],
      ["plate", coded, { plate: "wall" }],
      ["plate", { ...coded, groups: coded.groups.map((group) => ({ ...group, code })) }, {}],
    ] as const
  ) {
    const { patches, internal, losses } = await written(folder, mesh, bc);
    assert.deepEqual([internal, losses], [1, []]);
    assert.deepEqual([patches[name].type, patches[`${name}_shadow`].type], ["wall", "wall"]);
  }
  const { internal, notes } = await written(folder, coded);
  assert.ok(internal === 2 && notes.includes("groups.zones"));
});

folderTest("a cyclic baffle keeps its pair, with or without links", async (folder) => {
  const mesh = await caseOf(folder, PLATE, {
    up: "type cyclic; inGroups 2(cyclic fan); coupleGroup fan;",
    down: "type cyclic; inGroups 2(cyclic fan); coupleGroup fan;",
  });
  assert.equal(mesh.links.length, 1);
  for (const edited of [mesh, { ...mesh, links: [] }, transform(mesh, { mirror: "y" })]) {
    const { patches: { up, down }, internal, losses } = await written(folder, edited);
    assert.deepEqual([internal, losses, up.type, up.coupleGroup], [1, [], "cyclic", "fan"]);
    assert.deepEqual([up.neighbourPatch, down.neighbourPatch], ["down", "up"]);
    const faces = folder.text("out/constant/polyMesh/faces").match(/(?<=^4\().*(?=\))/gm)!;
    const [a, b, c, d] = faces[+up.startFace].split(" ");
    assert.equal(faces[+down.startFace], [a, d, c, b].join(" "));
  }
});

folderTest("a zone keeps its flips on the boundary", async (folder) => {
  await write(PLATE, folder.path("in/"));
  const { up, down } = patchesIn(folder, "in");
  putZone(folder, [0, up.startFace, down.startFace], "1 0 1");
  const mesh = await read(folder.path("in"));
  assert.deepEqual((await written(folder, mesh)).losses, []);
  assert.deepEqual(zoneIn(folder), { 0: "1", [up.startFace]: "0", [down.startFace]: "1" });

  // The zone's face points into the cell that is kept.
  await write(withFaces(["fan"]), folder.path("in/"));
  await written(folder, filter(await read(folder.path("in")), { drop: "first" }));
  assert.deepEqual(Object.values(zoneIn(folder)), ["1"]);
});

folderTest("the side of a baffle goes with its cell", async (folder) => {
  const mesh = await caseOf(folder, PLATE, {});
  for (const [drop, kept, gone] of [["first", "down", "up"], ["rest", "up", "down"]]) {
    const { patches, losses } = await written(folder, filter(mesh, { drop }));
    assert.deepEqual([patches[kept].nFaces, patches[gone], losses], ["1", undefined, []]);
  }
});

folderTest("another format keeps a baffle, or reports a loss", async (folder) => {
  const given = await caseOf(folder, PLATE, {});
  const mesh = { ...given, groups: given.groups.filter(({ dimension }) => dimension === 2) };
  for (const suffix of ["msh", "neu", "vtu", "vtk", "vtm", "mesh", "case", "su2", "ugrid"]) {
    const path = folder.path(`${suffix}/a.${suffix}`);
    const { losses } = await write(mesh, path, { onWarning() {} });
    if (losses.some(({ code }) => code.startsWith("cells."))) continue;
    const { internal, patches } = await written(folder, await read(path));
    assert.deepEqual([internal, patches.up?.nFaces, patches.down?.nFaces], [1, "1", "1"], suffix);
  }
});

folderTest("an ACMI patch shares its faces with its nonOverlapPatch", async (folder) => {
  await write(row(1), folder.path("in/"));
  const { left, right } = patchesIn(folder, "in");
  const edit = (name: string, change: (text: string) => string) => {
    const path = `in/constant/polyMesh/${name}`;
    folder.put(path, change(folder.text(path)));
  };
  const grown = (text: string, rows: string[]) =>
    text.replace(/^6$/m, "8").replace(/\)\n$/, `${rows.join("\n")}\n)\n`);
  edit(
    "faces",
    (text) => grown(text, [left, right].map((p) => text.match(/^4\(.*/gm)![+p.startFace])),
  );
  edit("owner", (text) => grown(text, ["0", "0"]));
  edit(
    "boundary",
    (text) =>
      grown(
        text,
        [6, 7].map((start) => `  b${start} { type wall; nFaces 1; startFace ${start}; }`),
      ),
  );
  putZone(folder, [left.startFace, 6], "0 0");
  const mesh = await retyped(folder, "in", {
    left: "type cyclicACMI; neighbourPatch right; nonOverlapPatch b6;",
    right: "type cyclicACMI; neighbourPatch left; nonOverlapPatch b7;",
  });
  assert.deepEqual([mesh.blocks[0].type, partSizes(mesh).b6], ["hexa8", 1]);
  const { patches, losses } = await written(folder, mesh);
  assert.deepEqual([patches, losses], [patchesIn(folder, "in"), []]);
  assert.deepEqual(zoneIn(folder), { [left.startFace]: "0", 6: "0" });

  const broken = await written(folder, mesh, { left: "wall" });
  assert.ok(broken.losses.includes("groups.codes"));
  assert.equal(Object.values(broken.patches).reduce((sum, { nFaces }) => sum + +nFaces, 0), 6);
});
