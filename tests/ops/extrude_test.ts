import { check, describe, extrude, type ExtrudeOptions, type Field } from "../../mod.ts";
import { filter, type Mesh, nodeCount, periodic, Report, transform } from "../../mod.ts";
import { movePoints } from "../../lib/mesh/geometry/affine.ts";
import { findOwners } from "../../lib/mesh/topology/face_owners.ts";
import { findOuterSides } from "../../lib/mesh/topology/outer_sides.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, cellsOf, centreOf, partSizes, pointOf } from "../support/builder.ts";
import { sheet } from "../support/sections.ts";
import { assertValid } from "../support/valid.ts";

const MIXED = sheet("quad4", "triangle3", "polygon");
const sine = (degrees: number) => Math.sin(degrees * Math.PI / 180);
const codes = (findings: readonly { code: string }[]) => findings.map(({ code }) => code);

/** Positive cells of this volume, inside a whole boundary that points outward. */
async function assertSolid(mesh: Mesh, volume: number) {
  await assertValid(mesh);
  const { measure, inverted, cells } = await describe(mesh);
  assertNear(measure[3]!, volume);
  assert.equal(inverted, 0);
  assert.equal(findOuterSides(mesh, 3, "unlisted").cells.length, 0);
  const { outward, neighbour } = findOwners(mesh, 3);
  assert.ok(outward.every(Boolean) && neighbour.every((cell) => cell < 0));
  return cells;
}

Deno.test("extrude makes positive layers either way, with named sides and ends", async () => {
  for (const z of [7, -7]) {
    const slab = extrude(MIXED, { along: [1, 0, z], layers: 3, growth: 2 });
    const { hexa8, wedge6, polyhedron } = await assertSolid(slab, 42);
    assert.deepEqual([hexa8, wedge6, polyhedron], [6, 12, 6]);
    const sizes = { fluid: 24, left: 6, right: 6, bottom: 9, top: 12, front: 8, back: 8 };
    assert.deepEqual(partSizes(slab), sizes);
    const heights = new Set(slab.nodes.xyz.filter((_, at) => at % 3 === 2).map(Math.abs));
    [...heights].forEach((height, i) => assertNear(height, [0, 1, 3, 7][i]));
    assertNear(filter(slab, { keep: "front" }).nodes.xyz[2], z);
  }
});

Deno.test("cells on the axis get their true shapes, and a full turn closes", async () => {
  const report = new Report();
  const ring = extrude(MIXED, { about: { axis: "x", angle: 360 }, layers: 8 }, report);
  const cells = await assertSolid(ring, 8 * sine(45) / 2 * 4 * 3);
  assert.deepEqual([cells.tetra4, cells.pyramid5, cells.hexa8], [8, 8, 8]);
  assert.equal(nodeCount(ring), 4 + 8 * 9);
  assert.deepEqual(Object.keys(partSizes(ring)).sort(), ["fluid", "left", "right", "top"]);
  assert.deepEqual(codes(report.notes), ["groups.axis"]);
  // Only a corner touches this axis.
  const cone = extrude(sheet("quad4"), { about: { axis: [1, -1, 0], angle: -40 }, layers: 2 });
  assert.equal((await assertSolid(cone, 2 * sine(20) * 6 * 2.5 / Math.SQRT2)).polyhedron, 2);
});

Deno.test("one thin layer about an axis is a wedge to both sides of the plane", async () => {
  const about = { axis: "x", angle: 4 } as const;
  const wedge = extrude(MIXED, { about });
  await assertSolid(wedge, 6 * sine(4));
  const { bbox } = await describe(wedge);
  assertNear(bbox![0][2], -2 * sine(2));
  assertNear(bbox![1][2], 2 * sine(2));
  const typed = ({ groups }: Mesh) => groups.filter(({ code }) => code?.value === "wedge").length;
  assert.deepEqual([typed(wedge), typed(extrude(MIXED, { about, wedge: false }))], [2, 0]);
});

Deno.test("curved cells keep their order, with mid nodes on the arc", async () => {
  const about = { axis: "x", angle: 60, origin: [0, -1, 0] } as const;
  const solids = { quad9: ["hexa27", "wedge18"], quad8: ["hexa20", "wedge15"] } as const;
  for (const quad of ["quad9", "quad8"] as const) {
    const mesh = extrude(sheet(quad, "triangle6"), { about, layers: 2 });
    const cells = await assertSolid(mesh, 2 * sine(30) * 12);
    assert.deepEqual(solids[quad].map((type) => cells[type]), [8, 8]);
    const used = new Set(cellsOf(mesh, 3).flatMap(({ nodes }) => nodes));
    assert.equal(used.size, nodeCount(mesh));
    for (const node of used) {
      const [, y, z] = pointOf(mesh, node);
      assertNear(2 * Math.hypot(y + 1, z), Math.round(2 * Math.hypot(y + 1, z)));
    }
    assert.ok((await check(mesh)).ok);
  }
  const onAxis = { about: { axis: "x", angle: 60 }, layers: 2 } as const;
  const cells = await assertSolid(extrude(sheet("quad8", "triangle6"), onAxis), 6);
  assert.deepEqual([cells.tetra10, cells.pyramid13], [2, 2]);
  const report = new Report();
  const full = await assertSolid(extrude(sheet("quad9", "triangle6"), onAxis, report), 6);
  assert.deepEqual([full.tetra10, full.pyramid14, report.losses], [2, 2, []]);
  await assertSolid(extrude(sheet("triangle7"), { along: [0, 0, 1] }, report), 6);
  assert.deepEqual(codes(report.losses), ["cells.order"]);
});

Deno.test("fields and motion follow at all times, and vectors turn with their layer", async () => {
  const flat = sheet("quad4", "triangle3");
  const places = (mesh: Mesh, on: Field["on"], dimension: number) =>
    on === "node"
      ? Array.from({ length: nodeCount(mesh) }, (_, node) => pointOf(mesh, node))
      : cellsOf(mesh, dimension).flatMap(({ nodes }) => {
        const points = nodes.map((node) => pointOf(mesh, node));
        return on === "cell" ? [centreOf(points)] : points;
      });
  const fields = (["node", "cell", "cell-node"] as const).map((on): Field => ({
    ...{ name: on, on, kind: "vector", components: 2, times: [0, 1] },
    load: (step) =>
      Promise.resolve({
        data: Float64Array.from(places(flat, on, 2).flatMap(([x, y]) => [x, (step + 1) * y])),
        at: on === "node" ? undefined : { start: 0, end: 8 },
      }),
  }));
  const load = (step: number) => Promise.resolve(flat.nodes.xyz.map((x) => x * (step + 1)));
  const moving = { ...flat, fields, motion: { times: [0, 1], load } };
  const mesh = extrude(moving, { about: { axis: "x", angle: 120 }, layers: 3, growth: 1.5 });
  for (const field of mesh.fields) {
    const { data } = await field.load(1), points = places(mesh, field.on, 3);
    assert.equal(data.length, 3 * points.length);
    points.forEach(([x, y, z], row) => {
      assertNear(Math.atan2(data[3 * row + 2], data[3 * row + 1]), Math.atan2(z, y));
      if (field.on === "cell") return;
      [x, 2 * y, 2 * z].forEach((value, axis) => assertNear(data[3 * row + axis], value));
    });
  }
  (await mesh.motion!.load(1)).forEach((x, at) => assertNear(x, 2 * mesh.nodes.xyz[at]));
});

Deno.test("a link follows where it stays periodic, and is a loss where not", () => {
  const linked = periodic(sheet("quad4"), { a: "left", b: "right" });
  const mesh = extrude(linked, { about: { axis: "x", angle: 90 }, layers: 3 });
  const [{ masters, nodes, transform }] = mesh.links;
  assert.equal(masters.length, 1 + 2 * 4);
  masters.forEach((master, i) =>
    movePoints(Float64Array.from(pointOf(mesh, master)), transform!)
      .forEach((x, axis) => assertNear(x, pointOf(mesh, nodes[i])[axis]))
  );
  const report = new Report();
  assert.deepEqual(extrude(linked, { about: { axis: "y", angle: 5 } }, report).links, []);
  assert.deepEqual(codes(report.losses), ["links.dropped"]);
});

Deno.test("lines become a surface", async () => {
  const strip = extrude(filter(MIXED, { keep: "left" }), { along: [4, 0], layers: 2 });
  const { dimension, measure } = await describe(strip);
  assert.deepEqual([dimension, measure[2]], [2, 8]);
  assert.deepEqual(partSizes(strip), { left: 4, front: 2, back: 2 });
});

Deno.test("extrude refuses what would make no sound cells", () => {
  const about = { axis: "x", angle: 90 } as const, along = [0, 0, 1];
  const refusals: [Mesh, ExtrudeOptions, RegExp][] = [
    [MIXED, {}, /give "along"/],
    [MIXED, { along, about }, /not both/],
    [MIXED, { along: [0, 0, 0] }, /no direction/],
    [MIXED, { along, growth: 0 }, /above 0/],
    [MIXED, { along, growth: 2, layers: 2000 }, /no thickness/],
    [MIXED, { along, wedge: true }, /one layer "about"/],
    [MIXED, { about: { ...about, angle: 360 }, layers: 2 }, /less than 180/],
    [MIXED, { about: { ...about, angle: 400 }, layers: 9 }, /up to 360/],
    [MIXED, { along: [1, 0, 0] }, /cell at \(0.5, 0.5, 0\)/],
    [MIXED, { about: { ...about, axis: "z" } }, /within itself/],
    [transform(MIXED, { translate: [0, -1] }), { about }, /both sides of the axis/],
    [boxMesh("hexa8", [1, 1, 1]), { along }, /has solids/],
  ];
  for (const [mesh, options, reason] of refusals) {
    assert.throws(() => extrude(mesh, options), reason);
  }
});
