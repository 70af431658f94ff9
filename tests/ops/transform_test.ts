import {
  describe,
  filter,
  flatten,
  linearize,
  type Mesh,
  nodeCount,
  orient,
  Report,
  tag,
  transform,
} from "../../mod.ts";
import { cellCount, cellsOfDimension, topDimension } from "../../lib/mesh/blocks.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { filterMembers } from "../../lib/mesh/members.ts";
import { invertedTest } from "../../lib/mesh/geometry/orientation.ts";
import { movePoints } from "../../lib/mesh/geometry/affine.ts";
import { flipCells } from "../../lib/ops/core/flip_cells.ts";
import { Dice } from "../support/arbitrary.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, mixedDuct, partSizes, pointOf, QUADRATIC } from "../support/builder.ts";
import {
  assertAmong,
  codesOf,
  factsOf,
  measures,
  nodeField,
  propertyTest,
  totalMeasure,
} from "../support/edits.ts";

const AWRY = { mirror: [1, 2, 3], rotate: { axis: [3, -1, 2], angle: 37 } };

function assertClose(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  assert.equal(actual.length, expected.length);
  Array.from(expected).forEach((value, i) => assertNear(actual[i], value, 1e-11));
}

function invertedCount(mesh: Mesh) {
  return cellsOf(mesh, topDimension(mesh)).map(({ cell }) => cell).filter(invertedTest(mesh))
    .length;
}

propertyTest("mirroring and rotating keep each signed volume, and each face's side", (mesh) => {
  const moved = transform(mesh, { ...AWRY, scale: 2, translate: [1, 2, 3] });
  const top = topDimension(mesh);
  assertClose(measures(moved), measures(mesh).map((one) => one * 2 ** top));
  if (top < 2) return;
  const [before, after] = [mesh, moved].map((one) => findOwners(one, top));
  assert.deepEqual([after.owner, after.outward], [before.owner, before.outward]);
});

propertyTest("mirroring twice gives the mesh back, values and all", async (mesh) => {
  const back = transform(transform(mesh, { mirror: "y" }), { scale: [1, -1, 1] });
  assert.deepEqual(await factsOf(back), await factsOf(mesh));
});

Deno.test("vectors and tensors made from the position are so still, at all times", async () => {
  const forms = {
    vector: (p: number[]) => p,
    complex: (p: number[]) => [...p, ...p.map((x) => 2 * x)],
    symmetric: ([x, y, z]: number[]) => [x * x, y * y, z * z, x * y, x * z, y * z],
    tensor: (p: number[]) => p.flatMap((a) => p.map((b) => a * b)),
  };
  const fieldsOn = (mesh: Mesh) =>
    Object.entries(forms).map(([kind, form]) =>
      nodeField(
        mesh,
        { name: kind, kind: kind as "vector", times: [0, 1] },
        (p, step) => form(p).map((x) => x * (step + 1)),
      )
    );
  const duct = mixedDuct();
  const moved = transform({ ...duct, fields: fieldsOn(duct) }, AWRY);
  for (const [i, expected] of fieldsOn(moved).entries()) {
    assertClose((await moved.fields[i].load(1)).data, (await expected.load(1)).data);
  }
});

Deno.test("a quarter turn is exact, right-handed, and leaves a vector's size under a scale", async () => {
  const box = boxMesh("hexa8", [1, 1, 1], [1, 0, 0]);
  const fields = [
    nodeField(box, { name: "u", kind: "vector" }, () => [1, 0, NaN]),
    nodeField(box, { name: "t", kind: "tensor" }, () => [0, 1, 0, 0, 0, 0, 0, 0, 0]),
    nodeField(box, { name: "rgb", kind: "plain" }, () => [1, 2, 3]),
  ];
  const moved = transform({ ...box, fields }, {
    units: { from: "ft", to: "in" },
    rotate: { angle: 90, origin: [0, 0, 5] },
  });
  assert.deepEqual(pointOf(moved, 0), [0, 12, 0]);
  const rows = await Promise.all(
    moved.fields.map(async (one) => [...(await one.load(0)).data.slice(0, one.components)]),
  );
  assert.deepEqual(rows, [[0, 1, NaN], [0, 0, 0, -1, 0, 0, 0, 0, 0], [1, 2, 3]]);
  assert.deepEqual(pointOf(transform(box, { mirror: { x: 4 } }), 0), [7, 0, 0]);
  assert.throws(() => transform(box, { scale: [1, 0, 1] }), /no size/);
});

Deno.test("a periodic link still takes its masters to their images, and motion moves", async () => {
  const box = boxMesh("hexa8", [1, 1, 1]);
  const link = {
    nodes: Int32Array.of(1),
    masters: Int32Array.of(0),
    transform: [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
  };
  const motion = { times: [0], load: () => Promise.resolve(box.nodes.xyz) };
  const moved = transform({ ...box, links: [link], motion }, {
    ...AWRY,
    scale: [2, 3, 4],
    translate: [5, 6],
  });
  assertClose(
    movePoints(Float64Array.from(pointOf(moved, 0)), moved.links[0].transform!),
    pointOf(moved, 1),
  );
  assert.deepEqual(await moved.motion!.load(0), moved.nodes.xyz);
});

propertyTest(
  "a 2D mesh stays counter-clockwise, and is 3D only once it leaves its plane",
  (mesh) => {
    if (mesh.dimension === 3) return;
    for (
      const options of [{ mirror: "x" }, { mirror: "z" }, { scale: -1 }, {
        rotate: { axis: "x", angle: 180 },
      }] as const
    ) {
      const moved = transform(mesh, options);
      assert.deepEqual([moved.dimension, invertedCount(moved)], [2, 0]);
    }
    assert.equal(transform(mesh, { rotate: { axis: "x", angle: 90 } }).dimension, 3);
  },
);

propertyTest(
  "orient undoes any flipping of cells, and moves no value",
  async (mesh, { seed, body }) => {
    if (body === "surface" || body === "loose") return;
    const dice = new Dice(seed);
    const scrambled = flipCells(
      mesh,
      filterMembers(cellsOfDimension(mesh, topDimension(mesh)), () => dice.chance(0.5)),
    );
    assert.deepEqual(await factsOf(orient(scrambled, { faces: "keep" })), await factsOf(mesh));
    for (const faces of ["outward", "inward"] as const) {
      const { owner, neighbour, outward } = findOwners(
        orient(scrambled, { faces }),
        topDimension(mesh),
      );
      assert.ok(
        outward.every((way, i) =>
          owner[i] < 0 || neighbour[i] >= 0 || way === +(faces === "outward")
        ),
      );
    }
  },
);

Deno.test("orient points a closed surface outward, and an open one as most of it points", async () => {
  for (const [keep, flipped] of [[["wall", "*let"], 12], ["wall", 3]] as const) {
    const surface = filter(mixedDuct(), { keep });
    assert.deepEqual(
      await factsOf(orient(flipCells(surface, { start: 0, end: flipped }))),
      await factsOf(surface),
    );
  }
});

propertyTest("linearize keeps the corners, with their values and ids", async (mesh) => {
  const linear = linearize(mesh);
  assert.deepEqual(measures(linear), measures(mesh));
  assert.ok(
    Object.keys((await describe(linear)).cells).every((type) =>
      /^(?:poly|point1|line2|triangle3|quad4|tetra4|pyramid5|wedge6|hexa8)/.test(type)
    ),
  );
  const [before, after] = [await factsOf(mesh), await factsOf(linear)];
  assertAmong(after.values.filter((fact) => /^[^:]*: \(/.test(fact)), before.values);
  assertAmong(after.nodeIds, before.nodeIds);
  assert.equal(cellCount(linear), cellCount(mesh));
});

Deno.test("linearize gives the linear duct of the quadratic one", async () => {
  assert.deepEqual(await factsOf(linearize(mixedDuct(QUADRATIC))), await factsOf(mixedDuct()));
});

Deno.test("flatten makes 2D of a layer one cell thick, with its patches as edges", async () => {
  const layer = boxMesh("hexa8", [3, 1, 2], [0, 5, 0]);
  const fields = [
    nodeField(layer, { name: "u", kind: "vector" }, ([x, , z]) => [x, x === 3 ? 1 : 0, z]),
  ];
  const report = new Report();
  const flat = flatten({ ...layer, fields }, {}, report);
  assert.deepEqual(partSizes(flat), { fluid: 6, xmin: 2, xmax: 2, zmin: 3, zmax: 3 });
  assert.deepEqual([flat.dimension, nodeCount(flat), totalMeasure(flat), invertedCount(flat)], [
    2,
    12,
    6,
    0,
  ]);
  assert.ok(findOwners(flat, 2).outward.every((way) => way === 1));
  assert.deepEqual((await flat.fields[0].load(0)).data, flat.nodes.xyz.filter((_, i) => i % 3 < 2));
  assert.deepEqual(report.losses.map(({ code, count }) => [code, count]), [[
    "fields.flattened",
    3,
  ]]);
});

Deno.test("flatten takes a plane surface, and projects another only when told to", () => {
  const duct = tag(mixedDuct(), { name: "roof", plane: { z: 1 } });
  const flat = flatten(filter(duct, { keep: "roof" }));
  assert.deepEqual([flat.dimension, totalMeasure(flat), invertedCount(flat), pointOf(flat, 0)[2]], [
    2,
    3,
    0,
    0,
  ]);
  assert.throws(() => flatten(duct), /not one cell thick/);
  const bent = filter(duct, { keep: ["roof", "inlet"] });
  assert.throws(() => flatten(bent), /not flat/);
  const report = new Report();
  flatten(bent, { axis: "z" }, report);
  assert.deepEqual(codesOf(report.losses), ["nodes.flattened"]);
});
