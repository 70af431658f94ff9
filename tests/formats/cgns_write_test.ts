import { fit, type Mesh, read, steadyField, transform, write } from "../../mod.ts";
import { periodicityOf, transformOf } from "../../lib/formats/cgns/periodicity.ts";
import type { TreeNode } from "../../lib/formats/cgns/tree/node.ts";
import { openTree } from "../../lib/formats/cgns/tree/open.ts";
import { bytesSource } from "../../lib/io/source.ts";
import { composed, rotation, scaling, translation } from "../../lib/mesh/geometry/affine.ts";
import { assert } from "../support/assert.ts";
import { mixedDuct, partSizes, withBoundary } from "../support/builder.ts";
import { assertLaw } from "../support/law.ts";
import { type Block, block, box, gridFile, TEXT } from "../support/plot3d.ts";
import { inFolder } from "../support/run.ts";
import {
  base,
  folder,
  grid,
  groupsOf,
  readTree,
  reals,
  structured,
  unreadIn,
} from "./cgns_files.ts";

function written(mesh: Mesh, options = {}) {
  return inFolder(async (place) => {
    const report = await write(mesh, place.path("a.cgns"), options);
    const root = await openTree(bytesSource(place.bytes("a.cgns"), "a.cgns"), () => assert.fail());
    return { ...report, root, back: await read(place.path("a.cgns")) };
  });
}

function allOf(node: TreeNode, label: string): TreeNode[] {
  return node.children.flatMap((child) => child.label === label ? [child] : allOf(child, label));
}

/** Each as its zone, its donor, its transform and its two ranges. */
async function joinsOf(mesh: Mesh) {
  return allOf((await written(mesh)).root, "GridConnectivity1to1_t").map((join) =>
    [
      join.parent?.parent?.name,
      join.text(),
      ...join.children.slice(0, 3).map((one) => one.numbers()),
    ].join(" ")
  );
}

const blocksOf = (blocks: Block[], layout = {}) => read(gridFile(blocks, { ...TEXT, ...layout }));

Deno.test("blocks that meet get a join on each side, with the turn between them", async () => {
  const turned = block([2, 3, 2], (i, j, k) => [4 - j, i, k]);
  assert.deepEqual(await joinsOf(await blocksOf([box([3, 3, 2]), turned])), [
    "zone_1 zone_2 -2,1,3 3,1,1,3,2,2 1,3,1,2,3,2",
    "zone_2 zone_1 2,-1,3 1,3,1,2,3,2 3,1,1,3,2,2",
  ]);
});

Deno.test("the wake of a C-grid joins its own zone, and a wall does not", async () => {
  const wrapped = block(
    [7, 2, 1],
    (
      i,
      j,
    ) => [
      Math.abs(i - 3) - +(i === 3) * j,
      Math.sign(i - 3) * (j + +(Math.abs(i - 3) === 1) / 4),
      0,
    ],
  );
  const mesh = await blocksOf([wrapped], { dimension: 2 });
  assert.deepEqual(await joinsOf(mesh), [
    "zone_1 zone_1 -1,-2 1,1,2,1 7,1,6,1",
    "zone_1 zone_1 -1,-2 7,1,6,1 1,1,2,1",
  ]);
  assert.deepEqual(await joinsOf(withBoundary(mesh, () => "wall")), []);
});

Deno.test("periodic patches of a block are joins of ranges", async () => {
  const mesh = withBoundary(
    await blocksOf([box([3, 2, 2])]),
    ([x]) => ["in", "", "out"][x] || "wall",
  );
  const links = [{ masters: Int32Array.of(2, 5, 8, 11), nodes: Int32Array.of(0, 3, 6, 9) }];
  assert.deepEqual(await joinsOf({ ...mesh, links }), [
    "zone_1 zone_1 1,2,3 3,1,1,3,2,2 1,1,1,1,2,2",
    "zone_1 zone_1 1,2,3 1,1,1,1,2,2 3,1,1,3,2,2",
  ]);
  assert.ok(await assertLaw({ ...mesh, links }, "a.cgns"));
  assert.ok(await assertLaw({ ...await blocksOf([box([3, 2, 2])]), links }, "a.cgns"));
});

Deno.test("parts of blocks, of several blocks and of nodes come back", async () => {
  const mesh = await blocksOf([0, 2, 4].map((x) => box([3, 2, 2], [x, 0, 0])));
  const part = (name: string, start: number, end: number, on: "cell" | "node" = "cell") =>
    ({
      role: "part",
      on,
      dimension: on === "cell" ? 3 : 0,
      name,
      members: { start, end },
    }) as const;
  for (
    const groups of [
      [part("both", 0, 4), part("last", 4, 6), part("last", 10, 14, "node")],
      [part("all", 0, 6), part("middle", 1, 4)],
    ]
  ) {
    const { back, root } = await written({ ...mesh, groups });
    assert.deepEqual([groupsOf(back), allOf(root, "Zone_t").length], [
      groupsOf({ ...mesh, groups }),
      3,
    ]);
  }
  const { root, notes } = await written(mesh, { set: { structured: false } });
  assert.deepEqual(allOf(root, "Zone_t").map((zone) => zone.numbers()), [[28, 6, 0]]);
  assert.ok(notes.some(({ code }) => code === "nodes.joined"));
});

Deno.test("blocks that overlap stay apart", async () => {
  const mesh = await blocksOf([box([4, 3, 3]), box([4, 3, 3], [1, 0, 0])]);
  assert.deepEqual([(await written(mesh)).back.pieces, await joinsOf(mesh)], [mesh.pieces, []]);
});

Deno.test("each boundary is a section, a BC_t and a family of one name", async () => {
  const { root, back } = await written(mixedDuct(), {
    bc: { wall: "BCWallViscous", inlet: "Porous" },
    onWarning() {},
  });
  const namesOf = (label: string) => allOf(root, label).map(({ name }) => name).sort();
  assert.deepEqual(namesOf("BC_t"), ["inlet", "outlet", "wall"]);
  for (const label of ["Elements_t", "Family_t"]) {
    assert.deepEqual(namesOf(label), Object.keys(partSizes(mixedDuct())).sort());
  }
  assert.deepEqual(allOf(root, "FamilyBC_t").map((one) => one.text()).sort(), [
    "BCWallViscous",
    "UserDefined",
    "UserDefined",
  ]);
  assert.equal(back.groups.find(({ name }) => name === "inlet")?.code?.value, "Porous");
});

Deno.test("fields whose names look like components come back as they were", async () => {
  const mesh = mixedDuct();
  const { xyz } = mesh.nodes;
  const field = (name: string, components = 1) =>
    steadyField({ name, on: "node", components, kind: components > 1 ? "vector" : "scalar" }, {
      data: xyz.subarray(0, xyz.length / 3 * components),
    });
  const fields = [field("AX"), field("AY"), field("BX", 3), field("BY", 3), field("C_", 3)];
  assert.ok(await assertLaw({ ...mesh, fields }, "a.cgns"));
  const clashing = [field("UX"), field("U", 3), field("v".repeat(32), 3), field("GridLocation")];
  assert.deepEqual(
    (await written({ ...mesh, fields: clashing })).back.fields.map(({ name }) => name),
    [
      "UX",
      "U_2",
      "v".repeat(31),
      "GridLocation_2",
    ],
  );
});

Deno.test("a base's reference state is written back, until the nodes move", async () => {
  const state = folder("ReferenceState", "ReferenceState", reals("Mach", [0.8]));
  const zone = structured("z", [2, 2], grid(box([2, 2, 1]).points), folder("M", "RigidGridMotion"));
  const mesh = await readTree(base([2, 3], zone, state));
  assert.deepEqual(unreadIn(mesh), ["RigidGridMotion in Zone"]);
  const [mach] = allOf((await written(mesh)).root, "ReferenceState_t")[0].children;
  assert.deepEqual((await mach.load()).numbers(), [0.8]);
  const codes = fit(transform(mesh, { scale: 2 }), "a.cgns").report.losses.map(({ code }) => code);
  assert.deepEqual(codes, ["extras.stale", "extras.unread"]);
});

Deno.test("a rigid motion becomes angles, one alone where it is about an axis", () => {
  const axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.6, 0, 0.8]];
  for (const [i, axis] of axes.entries()) {
    for (const degrees of [-170, -90, 8, 90, 120, 180]) {
      const map = composed([rotation(axis, degrees), translation([1, 2, 3])]);
      const found = periodicityOf(map)!;
      assert.ok(transformOf(found).every((entry, at) => Math.abs(entry - map[at]) < 1e-12));
      if (i < 3) assert.deepEqual(found.angles.map(Boolean), axis.map(Boolean));
    }
  }
  assert.equal(periodicityOf(scaling([-1, 1, 1])), undefined);
});

Deno.test("each step is loaded once, however many zones there are", async () => {
  const mesh = await blocksOf([0, 2, 4].map((x) => box([3, 2, 2], [x, 0, 0])));
  let loads = 0;
  const load = (step: number) => {
    loads++;
    return Promise.resolve({ data: mesh.nodes.xyz.map((x) => x + step) });
  };
  const field = {
    name: "U",
    kind: "vector",
    components: 3,
    on: "node",
    times: [0, 1],
    load,
  } as const;
  await written({ ...mesh, fields: [field] });
  assert.equal(loads, 2);
  assert.ok(await assertLaw({ ...mesh, fields: [field] }, "a.cgns"));
});
