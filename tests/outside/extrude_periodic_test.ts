// What `extrude` and `periodic` make, as OpenFOAM, Gmsh and the CGNS library see it.
import { extrude, type Mesh, periodic, write } from "../../mod.ts";
import { cross, norm, plus } from "../../lib/mesh/geometry/vectors.ts";
import { assert, assertNear } from "../support/assert.ts";
import { moved } from "../support/results.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { sector, sheet } from "../support/sections.ts";
import { checkMesh, putSystemFiles } from "./check_mesh.ts";
import { caeProgram, openfoam, python } from "./peers.ts";

const MIXED = sheet("quad4", "triangle3", "polygon"), ENDS = { a: "back", b: "front" };
const sine = (degrees: number) => Math.sin(degrees * Math.PI / 180);

/** Also the area of each patch as OpenFOAM sums it, and its type. */
async function assertAccepted(
  folder: Folder,
  mesh: Mesh,
  volume: number,
  patches: Record<string, [type: string, area: number]>,
) {
  // OpenFOAM cannot tell the prism on a polygon of four corners from a hexahedron.
  await write(mesh, folder.path("case/"), { strict: true, allow: ["cells.retyped"] });
  const found = await checkMesh(folder.path("case"));
  assertNear(found.volume, volume, 1e-10);
  assert.deepEqual(Object.keys(found.patches).sort(), Object.keys(patches).sort());
  putSystemFiles(folder, "case");
  const { stdout } = await openfoam("checkMesh", ["-allTopology"], folder.path("case"));
  assert.match(stdout, /^Mesh OK/m);
  for (const [name, [type, area]] of Object.entries(patches)) {
    const boundary = folder.text("case/constant/polyMesh/boundary");
    assert.match(boundary, new RegExp(`${name}\\s+\\{\\s+type\\s+${type};`));
    assertNear(await areaOf(folder, name), area, 1e-5, name);
  }
  return found;
}

/** Of the patch as OpenFOAM reads it and writes it out as a surface. */
async function areaOf(folder: Folder, patch: string) {
  const args = ["-patches", `(${patch})`, "-constant", `${patch}.obj`];
  const { code, stdout, stderr } = await openfoam("surfaceMeshExtract", args, folder.path("case"));
  assert.equal(code, 0, stdout + stderr);
  const rows = (key: string) =>
    folder.text(`case/${patch}.obj`).split("\n").filter((line) => line.startsWith(`${key} `))
      .map((line) => line.trim().split(/\s+/).slice(1).map(Number));
  const points = rows("v");
  return rows("f").reduce((total, face) => {
    const sides = face.map((node, k) => cross(points[node - 1], points[face.at(k - 1)! - 1]));
    return total + norm(sides.reduce(plus)) / 2;
  }, 0);
}

folderTest("checkMesh accepts an extruded slab with two cyclic pairs", async (folder) => {
  const slab = extrude(MIXED, { along: [0, 0, 1.5], layers: 3, growth: 1.3 });
  await assertAccepted(folder, periodic(periodic(slab, { a: "left", b: "right" }), ENDS), 9, {
    left: ["cyclic", 3],
    right: ["cyclic", 3],
    back: ["cyclic", 6],
    front: ["cyclic", 6],
    bottom: ["patch", 4.5],
    top: ["patch", 4.5],
  });
});

folderTest("checkMesh accepts one layer about an axis as a wedge case", async (folder) => {
  const wedge = extrude(MIXED, { about: { axis: "x", angle: 5 } });
  const { log } = await assertAccepted(folder, wedge, 6 * sine(5), {
    left: ["patch", 2 * sine(5)],
    right: ["patch", 2 * sine(5)],
    back: ["wedge", 6],
    front: ["wedge", 6],
    top: ["patch", 12 * sine(2.5)],
  });
  assert.match(log, /2 geometric \(non-empty\/wedge\) directions \(1 1 0\)/);
  assert.match(log, /Wedge front with angle 2\.(?:5|49999)/);
});

folderTest(
  "checkMesh accepts a full turn, and a rounded sector with cyclic ends",
  async (folder) => {
    await write(
      extrude(MIXED, { about: { axis: "x", angle: 360 }, layers: 12 }),
      folder.path("a/"),
    );
    assertNear((await checkMesh(folder.path("a"))).volume, 12 * 6 * sine(30));
    const rounded = moved(sector(45), (point) => point.map((x) => +x.toFixed(3)));
    await write(periodic(rounded, ENDS), folder.path("b/"), { strict: true });
    assertNear((await checkMesh(folder.path("b"))).volume, 3 * 6 * sine(15), 1e-3);
    assert.match(folder.text("b/constant/polyMesh/boundary"), /rotationAxis\s+\(-?1 0 0\)/);
  },
);

folderTest(
  "Gmsh finds the pair on its two surfaces, and cgnscheck passes the joins",
  async (folder) => {
    const mesh = periodic(sector(60, 1), ENDS);
    await write(mesh, folder.path("a.msh"));
    const found = await python("periodic_by_gmsh.py", [folder.path("a.msh")]);
    assert.deepEqual(found, [["back", "front", 12, true]]);
    await write(mesh, folder.path("a.cgns"));
    const { code, stdout } = await caeProgram("cgnscheck", ["-v", "a.cgns"], folder.root);
    assert.equal(code, 0, stdout);
    assert.doesNotMatch(stdout, /ERROR/);
    assert.match(stdout, /Periodic/);
  },
);
