import {
  addField,
  addGroup,
  centroids,
  createMesh,
  filter,
  type Mesh,
  rename,
  steadyField,
  tag,
  transform,
} from "../../mod.ts";
import { cellCount, topDimension } from "../../lib/mesh/blocks.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, mixedDuct, partSizes } from "../support/builder.ts";
import { assertAmong, factsOf, measures, propertyTest } from "../support/edits.ts";

const bareBox = () => filter(boxMesh("hexa8", [2, 2, 2]), { dimension: 3 });

propertyTest(
  "tagging what has no part closes the boundary, and changes nothing else",
  async (mesh, { body }) => {
    if (body === "loose" || body === "surface") return;
    const tagged = tag(mesh, { name: "rest", untagged: true });
    assert.equal(findOuterSides(tagged, topDimension(mesh), "unlisted").cells.length, 0);
    const [before, after] = [await factsOf(mesh), await factsOf(tagged)];
    assertAmong(before.cells, after.cells);
    const members = after.members.filter((fact) => !fact.startsWith("part rest "));
    assert.deepEqual({ ...after, cells: [], members }, { ...before, cells: [] });
  },
);

Deno.test("tag chooses by box, plane, normal and function, all at once", () => {
  const count = (options: object, mesh = bareBox()) =>
    partSizes(tag(mesh, { name: "t", ...options })).t;
  assert.equal(count({}), 24);
  assert.equal(count({ box: [[1, 2, 2], [0, 0, 0]] }), 12);
  assert.equal(count({ plane: { y: 2 } }), 4);
  assert.equal(count({ plane: { normal: [0, 0, -3], origin: [9, 9, 2] } }), 4);
  assert.equal(count({ normal: [1, 1, 0], angle: 45 }), 8);
  assert.equal(count({ normal: "-x", box: [[0, 0], [2, 1]] }), 2);
  assert.equal(count({ where: ({ centre }: { centre: number[] }) => centre[2] > 1.6 }), 4);
  assert.equal(count({ normal: "-x", plane: "x" }, flipCells(bareBox(), { start: 0, end: 8 })), 4);
  assert.equal(count({ normal: "z" }, filter(boxMesh("tetra4", [1, 1, 1]), { dimension: 2 })), 2);
  assert.throws(() => count({ plane: { x: 1 } }), /no outer face meets/);
});

Deno.test("the side of a wall layer is near the wall's plane, and not in it", () => {
  const thin = transform(bareBox(), { scale: [1, 1, 1e-6] });
  assert.equal(partSizes(tag(thin, { name: "t", box: [[0, 0, 0], [2, 2, 1e-9]] })).t, 4);
  assert.equal(partSizes(tag(thin, { name: "t", plane: { z: 1e-9 } })).t, 4);
});

Deno.test("tagged faces leave their parts, unless they may overlap", () => {
  const options = { name: "floor", plane: "z" } as const;
  const { wall, floor } = partSizes(tag(mixedDuct(), options));
  assert.deepEqual([wall, floor], [10, 4]);
  assert.equal(partSizes(tag(mixedDuct(), { ...options, overlap: true })).wall, 14);
  assert.equal(partSizes(tag(mixedDuct(), { ...options, name: "inlet" })).inlet, 5);
  assert.throws(() => tag(mixedDuct(), { ...options, number: 1 }), /"inlet" has the number 1/);
});

Deno.test("the sides of blocks can be tagged one after another, except where blocks meet", () => {
  const points = [0, 2].flatMap((x) =>
    Array.from({ length: 27 }, (_, i) => [x + i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)])
  );
  const grid = createMesh({
    nodes: { xyz: Float64Array.from(points.flat()) },
    blocks: [0, 27].map((firstNode) => structuredBlock({ size: [3, 3, 3], firstNode })),
    pieces: [{ start: 0, end: 27 }, { start: 27, end: 54 }],
  });
  const steps = [{ name: "in", side: "imin" }, { name: "roof", side: "kmax", block: 2 }, {
    name: "rest",
    untagged: true,
  }] as const;
  const tagged = steps.reduce<Mesh>(
    (mesh, options) => tag(mesh, options),
    transform(grid, { mirror: "y" }),
  );
  assert.deepEqual(partSizes(tagged), { in: 4, roof: 4, rest: 32 });
  assert.ok(
    filter(tagged, { keep: "roof" }).nodes.xyz.every((value, i) =>
      [value >= 2, true, value === 2][i % 3]
    ),
  );
  assert.throws(() => tag(grid, { name: "t", side: "imin", block: 3 }), /no block 3/);
  assert.throws(() => tag(bareBox(), { name: "t", side: "imin" }), /needs structured blocks/);
});

Deno.test("rename swaps and joins names, and sets numbers and codes", () => {
  const code = { vocabulary: "fun3d", value: 3000 };
  const renamed = rename(mixedDuct(), {
    groups: {
      layer: "core",
      core: "layer",
      "*let": "ends",
      outlet: { number: 9 },
      "2:3": { code },
    },
  });
  assert.deepEqual(partSizes(renamed), { core: 3, layer: 7, ends: 3, wall: 14 });
  assert.deepEqual(renamed.groups.slice(2).map((group) => [group.tag, group.code]), [
    [9, undefined],
    [3, code],
  ]);
  assert.throws(
    () => rename(mixedDuct(), { groups: { wall: { number: 1 } } }),
    /both have the number 1/,
  );
  assert.throws(() => rename(mixedDuct(), { groups: { wal: "w" } }), /did you mean "wall"/);
});

Deno.test("values on groups follow new numbers, and go to the cells of joined groups", async () => {
  const values = { data: Float64Array.of(10, 20), at: { start: 1, end: 3 } };
  const duct = { ...mixedDuct(), fields: [steadyField({ name: "k", on: "group" }, values)] };
  const [moved] = rename(duct, { groups: { layer: { number: 7 } }, fields: { k: "K" } }).fields;
  assert.deepEqual([moved.name, await moved.load(0)], ["K", {
    data: Float64Array.of(20, 10),
    at: Int32Array.of(2, 7),
  }]);
  const [spread] = rename(duct, { groups: { layer: "core" } }).fields;
  assert.deepEqual([...(await spread.load(0)).data], [10, 10, 10, 20, 20, 20, 20, 20, 20, 20]);
});

Deno.test("a field or a group can be added from centroids", async () => {
  const box = boxMesh("hexa8", [2, 1, 1]);
  const centres = centroids(box);
  assert.deepEqual([...centres.slice(0, 6)], [0.5, 0.5, 0.5, 1.5, 0.5, 0.5]);
  const [field] = addField(box, { name: "c", on: "cell", values: (point) => point }).fields;
  assert.deepEqual([field.kind, (await field.load(0)).data], ["vector", centres]);
  const left = addGroup(box, { name: "left", members: (cell) => centres[3 * cell] < 1 });
  assert.equal(partSizes(left).left, 6);
  assert.deepEqual(measures(filter(left, { keep: "left" })), [1]);
  assert.throws(
    () => addField(box, { name: "c", values: [1, 2] }),
    /no whole row for each of 12 nodes/,
  );
  assert.throws(() => addGroup(box, { name: "g", members: [cellCount(box)] }), /from 0 to 11/);
});

Deno.test("a verb refuses a misspelt option, which no type check of a script would stop", () => {
  const misspelt = (options: object) => options as never;
  assert.throws(
    () => tag(mixedDuct(), misspelt({ name: "a", plain: "x" })),
    /did you mean "plane"/,
  );
  assert.throws(
    () => rename(mixedDuct(), misspelt({ groups: { wall: { nubmer: 3 } } })),
    /"number"/,
  );
});
