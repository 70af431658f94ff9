import {
  convert,
  describe,
  merge,
  type Mesh,
  read,
  rename,
  renumber,
  transform,
  write,
} from "../../mod.ts";
import { patchesIn } from "../formats/openfoam_cases.ts";
import { assert, assertNear } from "../support/assert.ts";
import { mixedDuct, partSizes, pointOf } from "../support/builder.ts";
import { canonical } from "../support/canonical.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { checkMesh, foamDictionary, putSystemFiles } from "./check_mesh.ts";
import { corpus, openfoam, peer } from "./peers.ts";

async function run(program: string, args: string[], cwd: string) {
  const { code, stdout, stderr } = await openfoam(program, args, cwd);
  assert.equal(code, 0, stdout + stderr);
}

async function meshByGmsh(folder: Folder, dimension: number, geo: string) {
  const { code, stdout } = await peer("gmsh", [`-${dimension}`, folder.put("a.geo", geo)]);
  assert.equal(code, 0, stdout);
  return folder.path("a.msh");
}

function boundarySizes(mesh: Mesh) {
  return partSizes({ ...mesh, groups: mesh.groups.filter(({ dimension }) => dimension === 2) });
}

folderTest("checkMesh accepts the mixed duct by way of .neu, .ugrid and .msh", async (folder) => {
  for (const [name, encoding] of [["a.neu", "ascii"], ["a.ugrid", "binary"], ["a.msh", "ascii"]]) {
    await write(mixedDuct(), folder.path(name));
    await convert(folder.path(name), folder.path("case/"), { set: { encoding } });
    const { cells, patches, cellZones, volume } = await checkMesh(folder.path("case"));
    assert.deepEqual(cells, { hexa8: 1, wedge6: 2, pyramid5: 5, tetra4: 2 });
    assert.deepEqual(patches, { inlet: 1, outlet: 2, wall: 14 });
    assert.deepEqual(cellZones, { layer: 3, core: 7 });
    assertNear(volume, 3);
  }
  // The case runs with the system files that we wrote.
  await run("checkMesh", [], folder.path("case"));
});

for (
  const name of [
    "gambit/gmsh-mixed.neu",
    "ugrid/funtofem-hexes.b8.ugrid",
    "su2/su2-sphere-slice-mixed.su2",
    "ensight/gold-starccm-polyhedra/EnsightGold.case",
    "openfoam/openfoam-tank-gzip/case.foam",
    "openfoam/fluidfoam-cyclic-binary/case.foam",
  ]
) {
  folderTest(`checkMesh finds the patches and the volume of ${name}`, async (folder) => {
    const mesh = await read(corpus(name));
    await write(mesh, folder.root);
    const { patches: { defaultFaces: _, ...patches }, volume } = await checkMesh(folder.root);
    assert.deepEqual(Object.values(patches), Object.values(boundarySizes(mesh)));
    assertNear(volume / (await describe(mesh)).measure[3]!, 1, 1e-4);
  });
}

folderTest("checkMesh accepts a mesh that was half inside out", async (folder) => {
  await convert(corpus("su2/su2-beam-mixed-inverted.su2"), folder.root);
  const { patches, faceZones, volume } = await checkMesh(folder.root);
  assert.deepEqual([patches.clamped, faceZones], [80, { load: 80 }]);
  assertNear(volume, 0.0125);
});

folderTest("OpenFOAM rewrites our binary polyhedra and zones as the same mesh", async (folder) => {
  const mesh = await read(corpus("openfoam/snappy-polyhedra-binary"));
  await write(mesh, folder.root, { set: { encoding: "binary" }, strict: true });
  const { cells, cellZones, faceZones } = await checkMesh(folder.root);
  assert.deepEqual(cells, { hexa8: 675, wedge6: 9, polyhedron: 234 });
  assert.deepEqual([cellZones, faceZones], [{ rotor: 128 }, { rotorFaces: 160 }]);
  const control = "deltaT 1; writeInterval 1; writePrecision 17; writeFormat ascii;";
  folder.put("system/controlDict", foamDictionary("controlDict", control));
  await run("renumberMesh", ["-overwrite"], folder.root);
  assert.match(folder.text("constant/polyMesh/faceZones"), /format +ascii/);
  assert.deepEqual(
    (await canonical(await read(folder.root))).groups,
    (await canonical(mesh)).groups,
  );
});

folderTest("Gmsh's periodic sector gets cyclic patches that checkMesh matches", async (folder) => {
  const msh = await meshByGmsh(
    folder,
    3,
    `SetFactory("OpenCASCADE");
    Cylinder(1) = {0, 0, 0, 0, 0, 1, 1, Pi / 3};
    MeshSize{:} = 0.3;
    Periodic Surface{5} = {4} Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 3};
    Physical Surface("rim") = {1}; Physical Surface("ends") = {2, 3};
    Physical Surface("lead") = {4}; Physical Surface("trail") = {5};
    Physical Volume("fluid") = {1};`,
  );
  await convert(msh, folder.path("case/"));
  assert.equal(folder.text("case/constant/polyMesh/boundary").match(/type +cyclic/g)?.length, 2);
  const { patches, log } = await checkMesh(folder.path("case"));
  assert.deepEqual(patches, boundarySizes(await read(msh)));
  assert.ok(Number(/Coupled point location match \(average (\S+)\)/.exec(log)?.[1]) < 1e-9);
  assertNear((await read(folder.path("case"))).links[0].transform![0], 0.5, 1e-9);
});

folderTest("checkMesh takes Gmsh's 2D mesh for one of two directions", async (folder) => {
  const msh = await meshByGmsh(
    folder,
    2,
    `SetFactory("OpenCASCADE");
    Rectangle(1) = {0, 0, 0, 2, 1};
    MeshSize{:} = 0.25;
    Periodic Curve{2} = {4} Translate{2, 0, 0};
    Physical Curve("walls") = {1, 3}; Physical Curve("in") = {4}; Physical Curve("out") = {2};
    Physical Surface("fluid") = {1};`,
  );
  await convert(msh, folder.path("case/"), { set: { thickness: 0.1 } });
  const { patches, cells, volume, log } = await checkMesh(folder.path("case"));
  assert.deepEqual(patches, { walls: 16, in: 4, out: 4, frontAndBack: 2 * cells.wedge6 });
  assert.match(folder.text("case/constant/polyMesh/boundary"), /neighbourPatch +out/);
  assert.match(log, /2 solution \(non-empty\) directions \(1 1 0\)/);
  assertNear(volume, 0.2);
});

const BLOCKS = `vertices ((0 0 0) (3 0 0) (3 2 0) (0 2 0) (0 0 1) (3 0 1) (3 2 1) (0 2 1));
  blocks (hex (0 1 2 3 4 5 6 7) water (4 3 2) simpleGrading (2 1 1));
  boundary (
    left { type cyclic; neighbourPatch right; faces ((0 4 7 3)); }
    right { type cyclic; neighbourPatch left; faces ((1 2 6 5)); }
    walls { type wall; faces ((0 1 5 4) (3 7 6 2)); }
  );`;

for (const format of ["ascii", "binary", "ascii; writeCompression on"]) {
  folderTest(`we read what blockMesh writes in ${format}`, async (folder) => {
    putSystemFiles(folder);
    const control = `deltaT 1; writeInterval 1; writeFormat ${format};`;
    folder.put("system/controlDict", foamDictionary("controlDict", control));
    folder.put("system/blockMeshDict", foamDictionary("blockMeshDict", BLOCKS));
    await run("blockMesh", [], folder.root);
    const mesh = await read(folder.root);
    const { cells, measure, inverted } = await describe(mesh);
    assert.deepEqual([cells, inverted], [{ hexa8: 24, quad4: 52 }, 0]);
    assertNear(measure[3]!, 6);
    assert.deepEqual(partSizes(mesh), {
      water: 24,
      left: 6,
      right: 6,
      walls: 16,
      defaultFaces: 24,
    });
    const [{ masters, nodes }] = mesh.links;
    assert.equal(nodes.length, 12);
    masters.forEach((master, i) =>
      pointOf(mesh, master).forEach((value, axis) =>
        assertNear(pointOf(mesh, nodes[i])[axis], value + [3, 0, 0][axis])
      )
    );
  });
}

for (
  const name of [
    "openfoam/snappy-polyhedra-binary",
    "ensight/gold-openfoam-polyhedra/poly.case",
    "ensight/gold-saturne-polyhedra/TEST.case",
    "ensight/gold-starccm-polyhedra/EnsightGold.case",
  ]
) {
  folderTest(`the polyhedra of ${name} split with no inverted cell`, async (folder) => {
    const mesh = await read(corpus(name));
    await write(mesh, folder.path("a.lb8.ugrid"));
    const { measure, inverted } = await describe(await read(folder.path("a.lb8.ugrid")));
    assert.equal(inverted, 0);
    assertNear(measure[3]! / (await describe(mesh)).measure[3]!, 1, 1e-9);
  });
}

/** Runs blockMesh in the folder `in`, and then each program that has a dictionary here. */
async function madeByOpenfoam(folder: Folder, dictionaries: Record<string, string>) {
  putSystemFiles(folder, "in");
  for (const [program, body] of Object.entries(dictionaries)) {
    folder.put(`in/system/${program}Dict`, foamDictionary(`${program}Dict`, body));
    await run(program, program === "createBaffles" ? ["-overwrite"] : [], folder.path("in"));
  }
  return read(folder.path("in"), { onWarning() {} });
}

function channel(boundary = "") {
  return `vertices ((0 0 0) (4 0 0) (4 2 0) (0 2 0) (0 0 2) (4 0 2) (4 2 2) (0 2 2));
    blocks (hex (0 1 2 3 4 5 6 7) (4 2 2) simpleGrading (1 1 1));
    boundary (${boundary}); defaultPatch { name outer; type wall; }`;
}

const BAFFLES = {
  blockMesh: channel(),
  topoSet: `actions (${
    [["plate", "(0.9 0 0) (1.1 1 2)"], ["fan", "(1.9 0 0) (2.1 2 2)"], [
      "skin",
      "(2.9 1 0) (3.1 2 2)",
    ]]
      .map(([name, box]) =>
        `{ name ${name}Set; type faceSet; action new; source boxToFace; box ${box}; }
        { name ${name}; type faceZoneSet; action new; source setToFaceZone; faceSet ${name}Set; }`
      ).join("\n")
  });`,
  createBaffles: `internalFacesOnly true; baffles {
    plate { type faceZone; zoneName plate; patchPairs { type wall; } }
    fan { type faceZone; zoneName fan; patchPairs { type cyclic; } }
    skin { type faceZone; zoneName skin; patchPairs { type mappedWall; sampleMode nearestPatchFace; } }
  }`,
};

function internalFaces(log: string) {
  return Number(/internal faces: +(\d+)/.exec(log)![1]);
}

folderTest("the baffles of createBaffles come back, through edits too", async (folder) => {
  const mesh = await madeByOpenfoam(folder, BAFFLES);
  const given = await checkMesh(folder.path("in"));
  const moved = transform(mesh, {
    scale: [1, 2, 3],
    mirror: "x",
    rotate: { axis: [1, 2, 3], angle: 20 },
  });
  for (const edited of [mesh, moved, renumber(mesh)]) {
    await write(edited, folder.path("out/"), { strict: true });
    assert.deepEqual(patchesIn(folder, "out"), patchesIn(folder, "in"));
    const { patches, faceZones, log } = await checkMesh(folder.path("out"));
    assert.deepEqual([patches, faceZones], [given.patches, given.faceZones]);
    assert.equal(internalFaces(log), internalFaces(given.log));
  }
  await convert(folder.path("in"), folder.path("out/"), { scale: 0.001, strict: true });
  await run("transformPoints", ["-scale", "0.001"], folder.path("in"));
  const [ours, theirs] = await Promise.all(
    ["out", "in"].map(async (name) => await canonical(await read(folder.path(name)))),
  );
  assert.deepEqual([ours.cells, ours.groups], [theirs.cells, theirs.groups]);
});

folderTest("a wall that Gmsh has between two volumes closes them off", async (folder) => {
  const msh = await meshByGmsh(
    folder,
    3,
    `SetFactory("OpenCASCADE");
    Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 1, 1, 1}; Coherence; MeshSize{:} = 0.5;
    Physical Surface("thin_wall") = Surface In BoundingBox{0.9, -1, -1, 1.1, 2, 2};
    Physical Volume("fluid") = {1, 2};`,
  );
  await convert(msh, folder.path("case/"));
  const { patches, log } = await checkMesh(folder.path("case"));
  assert.ok(patches.thin_wall > 0 && patches.thin_wall === patches.thin_wall_shadow);
  assert.match(log, /Number of regions: 2/);
});

for (const type of ["cyclic", "cyclicAMI"]) {
  folderTest(
    `half an annulus between ${type} patches passes checkMesh when moved`,
    async (folder) => {
      const side = (name: string, other: string, face: string) =>
        `${name} { type ${type}; neighbourPatch ${other}; transform rotational;
        rotationAxis (0 0 1); rotationCentre (0 0 0); faces ((${face})); }`;
      const mesh = await madeByOpenfoam(folder, {
        blockMesh: `vertices ((1 0 0) (2 0 0) (0 2 0) (0 1 0) (1 0 1) (2 0 1) (0 2 1) (0 1 1)
          (-2 0 0) (-1 0 0) (-2 0 1) (-1 0 1));
        blocks (hex (0 1 2 3 4 5 6 7) (2 2 2) simpleGrading (1 1 1)
          hex (3 2 8 9 7 6 10 11) (2 2 2) simpleGrading (1 1 1));
        boundary (${side("a", "b", "0 1 5 4")} ${side("b", "a", "9 11 10 8")});
        defaultPatch { name outer; type wall; }`,
      });
      const rotate = { axis: [1, 2, 3], angle: 40 };
      const moved = transform(mesh, { scale: 3, mirror: "y", rotate, translate: [5, 6, 7] });
      const edits = [mesh, rename(moved, { groups: { a: "lead" } })];
      // With only its link to go by, the cyclic must state the rotation too.
      const groups = moved.groups.map((group) => ({ ...group, extras: [] }));
      for (const edited of type === "cyclic" ? [...edits, { ...moved, groups }] : edits) {
        await write(edited, folder.path("out/"), { strict: true });
        assert.equal(patchesIn(folder, "out").b.type, type);
        await checkMesh(folder.path("out"));
        const { stdout: log } = await openfoam("checkMesh", ["-allGeometry"], folder.path("out"));
        const weights = [...log.matchAll(/sum\(weights\) min[:=]\s*(\S+)/g)];
        assert.equal(weights.length > 0, type === "cyclicAMI", log);
        for (const [, least] of weights) assertNear(parseFloat(least), 1, 1e-4);
      }
    },
  );
}

folderTest("what --bc or a mirror would make unloadable is loaded", async (folder) => {
  const half = await madeByOpenfoam(folder, {
    blockMesh: channel("side { type symmetryPlane; faces ((3 7 6 2)); }"),
  });
  const whole = merge([half, transform(half, { mirror: "y" })], { weld: true });
  for (const type of ["mappedWall", "cyclicAMI", "cyclicACMI", "processor", "wedge", "empty"]) {
    const { losses } = await write(whole, folder.path("out/"), { bc: { outer: type } });
    const told = losses.map(({ message }) => message).join();
    assert.ok(told.includes(` ${type} `) && told.includes("side is not planar"), told);
    assert.equal((await checkMesh(folder.path("out"))).patches.side, 16);
  }
});

folderTest("a region of splitMeshRegions is scaled in its place", async (folder) => {
  const zone = (name: string, box: string) =>
    `{ name ${name}Set; type cellSet; action new; source boxToCell; box ${box}; }
    { name ${name}; type cellZoneSet; action new; source setToCellZone; set ${name}Set; }`;
  await madeByOpenfoam(folder, {
    blockMesh: channel(),
    topoSet: `actions (${zone("air", "(0 0 0) (1 2 2)")} ${zone("metal", "(1 0 0) (4 2 2)")});`,
  });
  await run("splitMeshRegions", ["-cellZones", "-overwrite"], folder.path("in"));
  const region = folder.path("in/constant/air");
  await convert(region, region, { scale: 0.5, strict: true, onWarning() {} });
  const { stdout } = await openfoam("checkMesh", ["-region", "air"], folder.path("in"));
  assert.match(stdout, /Total volume = 0.5\.[^]*Mesh OK/);
  assert.match(folder.text("in/constant/air/polyMesh/boundary"), /samplePatch +metal_to_air;/);
});
