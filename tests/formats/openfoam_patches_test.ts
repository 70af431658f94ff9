// The entries of patches, and the types that ask something of the mesh.
import {
  check,
  filter,
  merge,
  type Mesh,
  read,
  rename,
  renumber,
  Report,
  transform,
  write,
} from "../../mod.ts";
import { remap } from "../../lib/ops/core/remap.ts";
import { cellCount } from "../../lib/mesh/blocks.ts";
import { assert, assertNear } from "../support/assert.ts";
import { type Point, pointOf } from "../support/builder.ts";
import { codesOf } from "../support/edits.ts";
import { type Folder, folderTest } from "../support/run.ts";
import { caseOf, patchesIn, retyped, row, written } from "./openfoam_cases.ts";

function assertVector(text: string, expected: number[]) {
  const found = text.slice(1, -1).split(" ").map(Number);
  expected.forEach((value, axis) => assertNear(found[axis], value, 1e-12, text));
}

/** Links the nodes at the two ends of a row, however they were placed. */
function periodic(length: number, place?: (point: Point) => Point): Mesh {
  const plain = row(length);
  const at = (x: number) =>
    Int32Array.from({ length: 4 * length + 4 }, (_, node) => node)
      .filter((node) => pointOf(plain, node)[0] === x)
      .sort((a, b) => `${pointOf(plain, a)}`.localeCompare(`${pointOf(plain, b)}`));
  return { ...row(length, place), links: [{ masters: at(0), nodes: at(length) }] };
}

/** Half an annulus about the line x = 3, y = 0. */
const HALF_RING = periodic(4, ([x, y, z]) => {
  const angle = x * Math.PI / 4;
  return [3 + (2 - y) * Math.cos(angle), (2 - y) * Math.sin(angle), z];
});

const ROTATIONAL = "transform rotational; rotationAxis (0 0 1); rotationCentre (3 0 0);";

function amiCase(folder: Folder) {
  return caseOf(folder, row(2), {
    left:
      `type cyclicAMI; inGroups 2(cyclicAMI ends); neighbourPatch right; ${ROTATIONAL} method x;`,
    right: `type cyclicAMI; inGroups 2(cyclicAMI ends); neighbourPatch left; ${ROTATIONAL}`,
    near: "type mappedWall; sampleMode nearestPatchFace; samplePatch roof; offset (0 1.0 2);",
    far_side: "type mappedPatch; sampleMode nearestCell; offsetMode normal; distance 0.25;",
    floor: "type mappedWall; sampleMode nearestPatchFace; sampleRegion solid; samplePatch roof;",
    roof: "type wall; inGroups 1(wall); physicalType hot;",
  });
}

folderTest("every entry comes back, and those with a place in space move", async (folder) => {
  const mesh = await amiCase(folder);
  for (const same of [mesh, renumber(mesh)]) {
    const { patches, losses } = await written(folder, same);
    assert.deepEqual([patches, losses], [patchesIn(folder, "in"), []]);
  }
  const moved = transform(mesh, {
    scale: 2,
    rotate: { axis: "x", angle: 90 },
    translate: [1, 1, 1],
  });
  const { patches: { left, near, far_side }, losses } = await written(folder, moved);
  assert.deepEqual(
    [left.rotationAxis, left.rotationCentre, near.offset, far_side.distance, losses],
    ["(0 -1 0)", "(7 1 1)", "(0 -4 2)", "0.5", []],
  );
  const squeezed = await written(folder, transform(mesh, { scale: [1, 3, 1] }));
  assert.deepEqual(squeezed.losses, ["groups.codes", "extras.stale"]);
  assert.deepEqual(
    Object.values(squeezed.patches).map(({ type }) => type).sort(),
    ["mappedWall", "mappedWall", "patch", "patch", "patch", "wall"],
  );
  assert.equal(squeezed.patches.left.inGroups, "1(ends)");
});

folderTest("an unknown entry with a vector goes stale when the nodes move", async (folder) => {
  const mesh = await caseOf(folder, row(1), { left: "type patch; origin (1 2 3); tint red;" });
  const { patches: { left }, losses } = await written(folder, transform(mesh, { scale: 2 }));
  assert.deepEqual([left.origin, left.tint, losses], [undefined, "red", ["extras.stale"]]);
});

folderTest("references follow a rename, and a patch that loses one is plain", async (folder) => {
  const mesh = await amiCase(folder);
  const groups = { left: "right", right: "left", roof: "lid", floor: "base" };
  const { patches, losses, warnings } = await written(folder, rename(mesh, { groups }));
  assert.deepEqual([patches.right.method, patches.right.neighbourPatch, losses], ["x", "left", []]);
  assert.deepEqual([patches.near.samplePatch, patches.base.samplePatch], ["lid", "roof"]);
  assert.match(warnings.join(), /change its samplePatch: floor to base$/);

  const cut = await written(folder, filter(mesh, { drop: ["first", "roof"] }));
  assert.deepEqual(cut.losses, ["groups.codes"]);
  const { right, near, floor } = cut.patches;
  assert.deepEqual([right.type, near.type, floor.type], ["patch", "wall", "mappedWall"]);
  assert.deepEqual([right.neighbourPatch, near.samplePatch], [undefined, undefined]);
});

folderTest("patches of one name that differ in an entry are a loss to merge", async (folder) => {
  const mesh = await amiCase(folder);
  const report = new Report();
  merge([mesh, transform(mesh, { translate: [0, 5, 0] })], {}, report);
  assert.deepEqual(codesOf(report.losses), ["extras.joined"]);
  assert.match(
    report.losses[0].message,
    /rotationCentre of left, OpenFOAM's rotationCentre of right$/,
  );
  const aboutAxis = new Report();
  merge([mesh, transform(mesh, { rotate: { angle: 50, origin: [3, 0, 0] } })], {}, aboutAxis);
  assert.match(aboutAxis.losses[0].message, /apart: OpenFOAM's offset of near$/);
});

folderTest("the period of a cyclicAMI follows a weld of copies", async (folder) => {
  const pair = (left: string, right: string) => ({
    left: `type cyclicAMI; neighbourPatch right; ${left}`,
    right: `type cyclicAMI; neighbourPatch left; ${right}`,
  });
  const welded = (copies: Mesh[]) => written(folder, merge(copies, { weld: true }));
  const shifted = (x: number) => `transform translational; separationVector (${x} 0 0);`;
  const duct = await caseOf(folder, row(2), pair(shifted(2), shifted(-2)));
  for (const count of [1, 3]) {
    const { patches: { left, right }, losses } = await welded(
      Array.from({ length: count }, (_, i) => transform(duct, { translate: [2 * i, 0, 0] })),
    );
    assert.deepEqual(
      [left.separationVector, right.separationVector, losses],
      [`(${2 * count} 0 0)`, `(${-2 * count} 0 0)`, []],
    );
  }
  const bent = row(2, ([x, y, z]) => {
    const angle = x * 25 * Math.PI / 180;
    return [3 + (2 - y) * Math.cos(angle), (2 - y) * Math.sin(angle), z];
  });
  const rotated = (angle: number) => `${ROTATIONAL} rotationAngle ${angle};`;
  const sector = await caseOf(folder, bent, pair(rotated(50), rotated(-50)));
  for (const count of [1, 2, 5]) {
    const { patches: { left, right } } = await welded(Array.from(
      { length: count },
      (_, i) => transform(sector, { rotate: { angle: 50 * i, origin: [3, 0, 0] } }),
    ));
    assert.deepEqual([left.rotationAngle, right.rotationAngle], [
      `${50 * count}`,
      `${-50 * count}`,
    ]);
  }
});

folderTest("a coupleGroup pairs two patches, and no more", async (folder) => {
  const entries = "type cyclicAMI; inGroups 1(ends); coupleGroup ends;";
  const mesh = await caseOf(folder, row(1), { left: entries, right: entries });
  const copy = rename(transform(mesh, { translate: [0, 5, 0] }), {
    groups: { left: "a", right: "b" },
  });
  const alone = await written(folder, copy);
  assert.deepEqual([alone.patches.a.type, alone.losses], ["cyclicAMI", []]);
  const { patches, losses } = await written(folder, merge([mesh, copy]));
  assert.deepEqual([patches.a.type, patches.left.type, losses], ["patch", "patch", [
    "groups.codes",
  ]]);
});

folderTest("a cyclic states its rotation, which follows the nodes", async (folder) => {
  await write(HALF_RING, folder.path("in/"), { strict: true });
  const { left } = patchesIn(folder, "in");
  assert.equal(left.transform, "rotational");
  assert.match(left.rotationAxis, /^\(0 0 -?1\)$/);
  assertVector(left.rotationCentre, [3, 0, 0]);
  const mesh = await read(folder.path("in"));
  assert.deepEqual((await written(folder, mesh)).patches, patchesIn(folder, "in"));
  for (const scale of [[2, 2, 2], [2, 5, 1]]) {
    const { patches: { right }, losses } = await written(
      folder,
      transform(mesh, { scale, mirror: "x" }),
    );
    assert.deepEqual([right.type, right.transform, losses], ["cyclic", "rotational", []]);
    assertVector(right.rotationCentre, [-6, 0, 0]);
  }
});

folderTest("a cyclic that an uneven scale distorts becomes a patch", async (folder) => {
  const quarter = periodic(2, ([x, y, z]) => {
    const angle = x * Math.PI / 4;
    return [(2 - y) * Math.cos(angle), (2 - y) * Math.sin(angle), z];
  });
  const mesh = await caseOf(folder, quarter, {});
  assertVector(patchesIn(folder, "in").left.rotationCentre, [0, 0, 0]);
  const { patches, losses } = await written(folder, transform(mesh, { scale: [1, 2, 1] }));
  assert.deepEqual([patches.left.type, losses], ["patch", ["groups.codes", "links.dropped"]]);
});

folderTest("a separation follows the nodes, and is put right where it is not", async (folder) => {
  await write(periodic(2), folder.path("in/"));
  const stating = (x: number) =>
    `type cyclic; transform translational; separationVector (${x} 0 0);`;
  const mesh = await retyped(folder, "in", { left: stating(2), right: stating(-7) });
  const { patches: { left, right } } = await written(folder, transform(mesh, { scale: [3, 1, 1] }));
  assert.deepEqual([left.separationVector, right.separationVector], ["(6 0 0)", "(-6 0 0)"]);
});

folderTest(
  "faces stay in the order that a processor or a list of offsets goes by",
  async (folder) => {
    const mesh = await caseOf(folder, row(3), {
      near: "type processor; myProcNo 0; neighbProcNo 1;",
      roof: "type mappedWall; sampleMode nearestCell; offsetMode nonuniform; " +
        "offsets List<vector> 3((1 0 0) (2 0 0) (3 0 0));",
    });
    const ownersOf = (name: string, patch: string) => {
      const start = +patchesIn(folder, name)[patch].startFace;
      return folder.text(`${name}/constant/polyMesh/owner`).split("(")[1].match(/\d+/g)!
        .slice(start, start + 3);
    };
    const count = cellCount(mesh);
    const from = Int32Array.from(
      { length: count },
      (_, cell) => cell < 3 ? cell : count + 2 - cell,
    );
    const reversed = transform(remap(mesh, { cells: { from } }), { scale: 0.1 });
    const { patches, losses } = await written(folder, reversed);
    assert.deepEqual([losses, Object.keys(patches).at(-1)], [[], "near"]);
    assert.match(patches.roof.offsets, /^List<vector> 3\(\(0.1 0 0\) \(0.2 0 0\) /);
    for (const name of ["near", "roof"]) {
      assert.deepEqual(ownersOf("out", name), ownersOf("in", name));
    }
    assert.notDeepEqual(ownersOf("out", "floor"), ownersOf("in", "floor"));
    const cut = await written(folder, filter(mesh, { drop: "first" }));
    assert.deepEqual([cut.patches.near.type, cut.patches.roof.type], ["patch", "wall"]);
    assert.deepEqual(cut.losses, ["groups.codes"]);
  },
);

const WEDGE = row(2, ([x, y, z]) => [x, y + 1, (y + 1) * (z - 0.5) / 10]);

folderTest("a type that OpenFOAM could not use is changed, as a loss", async (folder) => {
  const sides = (type: string) => ({ floor: type, roof: type });
  const tilt = (mesh: Mesh) => transform(mesh, { rotate: { axis: "x", angle: 20 } });
  const joined = rename(row(2), { groups: { floor: "roof" } });
  for (
    const [mesh, bc, type] of [
      [row(2), { roof: "mappedWall" }, "wall"],
      [row(2), { roof: "mappedPatch" }, "patch"],
      [row(2), sides("cyclicAMI"), "patch"],
      [row(2), { roof: "processor" }, "patch"],
      [joined, { roof: "symmetryPlane" }, "symmetry"],
      [tilt(row(2)), { roof: "symmetryPlane" }, "symmetryPlane"],
      [row(2), sides("wedge"), "patch"],
      [tilt(WEDGE), sides("wedge"), "patch"],
      [WEDGE, { roof: "wedge" }, "patch"],
      [WEDGE, sides("wedge"), "wedge"],
      [row(2), { roof: "empty" }, "patch"],
      [tilt(row(2)), sides("empty"), "patch"],
      [row(2), { ...sides("empty"), near: "empty", far_side: "empty" }, "empty"],
    ] as const
  ) {
    const { patches, losses, warnings } = await written(folder, mesh, bc);
    const expected = type === bc.roof ? [] : ["groups.codes"];
    assert.deepEqual([patches.roof.type, losses, warnings], [type, expected, []], bc.roof);
  }
});

folderTest("check foresees a bent symmetryPlane; a doubtful empty is kept", async (folder) => {
  const mesh = await caseOf(folder, row(2), {
    near: "type symmetryPlane;",
    far_side: "type symmetryPlane;",
    left: "type empty;",
  });
  const { patches, losses, warnings } = await written(folder, mesh);
  assert.deepEqual([patches.left.type, losses], ["empty", []]);
  assert.match(warnings.join(), /the empty patch left does not bound a mesh one cell thick/);
  const result = await check(rename(mesh, { groups: { far_side: "near" } }), { for: "openfoam" });
  assert.match(result.for!.losses[0].message, /symmetryPlane patch near is not planar/);
});
