import { convert, extrude, type Mesh, periodic, read, Report, tag } from "../../mod.ts";
import { filter, merge, transform, write } from "../../mod.ts";
import { movePoints } from "../../lib/mesh/geometry/affine.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh, MeshBuilder, type Point, pointOf, withBoundary } from "../support/builder.ts";
import { moved } from "../support/results.ts";
import { folderTest } from "../support/run.ts";
import { sector, sheet } from "../support/sections.ts";

const ENDS = { a: "back", b: "front" }, SIDES = { a: "left", b: "right" };

/** The note's words for the motion, after checking that the link's transform lands each master. */
function motionOf(mesh: Mesh, options: Parameters<typeof periodic>[1], within = 1e-12) {
  const report = new Report();
  const paired = periodic(mesh, options, report);
  const { masters, nodes, transform } = paired.links.at(-1)!;
  masters.forEach((master, i) =>
    movePoints(Float64Array.from(pointOf(paired, master)), transform!)
      .forEach((x, axis) => assertNear(x, pointOf(paired, nodes[i])[axis], within))
  );
  return report.notes.find(({ code }) => code === "links.paired")!.message.split(" takes ")[0];
}

const aboutX = (angle: number, y = 0) =>
  `a rotation by ${angle} degrees about the axis (1, 0, 0) through (0, ${y}, 0)`;

Deno.test("periodic finds the least motion between boundaries that are symmetric", () => {
  const slab = extrude(sheet("quad4", "triangle3", "polygon"), { along: [0, 0, 2], layers: 2 });
  assert.equal(motionOf(slab, SIDES), "a translation by (3, 0, 0)");
  assert.equal(motionOf(slab, { a: "front", b: "back" }), "a translation by (0, 0, -2)");
  for (const [angle, found] of [[1, 1], [-40, -40], [90, 90], [150, 150], [180, 180], [270, -90]]) {
    assert.equal(motionOf(sector(angle), ENDS), aboutX(found));
    assert.equal(motionOf(sector(angle, 2), ENDS), aboutX(found, -2));
  }
  const curved = extrude(sheet("quad8"), { about: { axis: "x", angle: 45 }, layers: 2 });
  assert.equal(motionOf(curved, ENDS), aboutX(45));
});

Deno.test("periodic pairs twisted boundaries about any axis, and closes the gaps of rounding", () => {
  const twisted = moved(sector(360 / 7, 1), ([x, y, z]) => {
    const [radius, angle] = [Math.hypot(y + 1, z), Math.atan2(z, y + 1) + 0.1 * x * x];
    return [x, radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const digits = (mesh: Mesh) => moved(mesh, (point) => point.map((x) => +x.toPrecision(5)));
  assert.equal(motionOf(digits(twisted), ENDS), aboutX(51.4286));
  const tilted = transform(sector(45), { rotate: { axis: [1, 2, 3], angle: 50 } });
  assert.match(motionOf(digits(tilted), ENDS), /rotation by -?45 .* through \(0, 0, 0\)/);
  const askew = transform(twisted, {
    rotate: { axis: [1, 2, 3], angle: 50 },
    translate: [9, 5, 1],
  });
  assert.match(motionOf(askew, ENDS), /rotation by -?51.4286 /);
  assert.match(motionOf(digits(askew), ENDS), /rotation by -?51.4286 /);
});

Deno.test("periodic pairs the edges of a 2D mesh, in two directions or about z", () => {
  const flat = sheet("quad4", "triangle3");
  const once = periodic(flat, SIDES), twice = periodic(once, { a: "bottom", b: "top" });
  assert.deepEqual(twice.links.map(({ nodes }) => nodes.length), [3, 4]);
  assert.equal(periodic(twice, { a: "right", b: "left" }).links.length, 2);
  for (const angle of [30, 120, 180]) {
    const fan = moved(flat, ([x, y]) => {
      const turn = x / 3 * angle * Math.PI / 180;
      return [(y + 1) * Math.cos(turn) + 4, (y + 1) * Math.sin(turn), 0];
    });
    const expected = `a rotation by ${angle} degrees about the axis (0, 0, 1) through (4, 0, 0)`;
    assert.equal(motionOf(fan, SIDES), expected);
  }
});

Deno.test("a pair that does not match is refused with the size and the place of the miss", () => {
  const side = ([x]: Point) => x < 1e-9 ? "left" : x > 1.999 ? "right" : "wall";
  const box = withBoundary(filter(boxMesh("hexa8", [2, 3, 3]), { dimension: 3 }), side);
  const dented = moved(box, (p) => p.join() === "2,1,2" ? [2.03, 1.04, 2] : p);
  assert.throws(
    () => periodic(dented, SIDES),
    /translation by \(2, 0, 0\).* 1 of the 16 nodes.*\(0, 1, 2\), lands 0.05 .*\(2.03, 1.04, 2\).*0.055/,
  );
  assert.equal(motionOf(dented, { ...SIDES, tolerance: 0.055 }).slice(0, 13), "a translation");
  const bent = moved(sector(90, 1), (p) => p.join() === "3,2,0" ? [3, 2.1, 0] : p);
  assert.throws(() => periodic(bent, ENDS), /by 90 degrees.*\(3, 2.1, 0\), lands 0.1 /);
  const holed = tag(box, { name: "hole", box: [[1.9, -0.1, -0.1], [2.1, 1.1, 1.1]] });
  assert.throws(() => periodic(holed, SIDES), /at \(0, 0, 0\), lands 1 .*has 15 nodes/);
  const crossed = new MeshBuilder().cube("tetra4", [0, 0, 0]).cube("hexa8", [1, 0, 0]).build();
  assert.throws(() => periodic(withBoundary(crossed, side), SIDES), /has 2 faces on 4 nodes/);
  assert.throws(() => periodic(box, { a: "left", b: "rigt" }), /"right"/);
  assert.throws(() => periodic(box, { a: "left", b: "left" }), /both "left"/);
  assert.throws(() => periodic(box, { a: "left", b: "*t" }), /9 faces in common/);
  assert.throws(() => periodic(sector(90), { a: "fluid", b: "front" }), /no boundary/);
});

folderTest("each writer gives the pair its own form, whatever its type was", async (folder) => {
  const wall = { vocabulary: "openfoam", value: "wall" }, plain = sector(60, 1);
  const walled = { ...plain, groups: plain.groups.map((one) => ({ ...one, code: wall })) };
  await write(periodic(walled, ENDS), folder.path("walled/"));
  assert.match(folder.text("walled/constant/polyMesh/boundary"), /back\s+\{\s+type\s+cyclic/);
  const mesh = periodic(plain, ENDS);
  const targets = { "case/": "openfoam", "g.msh": "gmsh", "f.msh": "fluent", "c.cgns": "cgns" };
  for (const [name, to] of Object.entries(targets)) {
    await write(mesh, folder.path(name), { to, strict: true });
    const [link, ...others] = (await read(folder.path(name))).links;
    assert.deepEqual([link.nodes.length, others.length], [12, 0], name);
    assertNear(link.transform![5], 0.5, 1e-6, name);
    await convert(folder.path(name), folder.path(`${to}_case/`));
    assert.match(folder.text(`${to}_case/constant/polyMesh/boundary`), /neighbourPatch\s+back/);
  }
  assert.match(
    folder.text("f.msh"),
    /periodic back\)[^]*shadow front|shadow front[^]*periodic back/,
  );
  await write(mesh, folder.path("u.ugrid"), { allow: ["links."] });
  assert.match(folder.text("u.mapbc"), /6100 +front\n.*6100 +back/);
});

Deno.test("the two sides of a baffle that meets the pair keep their own partners", () => {
  const halves = merge([sheet("quad4"), transform(sheet("quad4"), { translate: [0, 2] })]);
  const [{ masters, nodes }] = periodic(halves, SIDES).links;
  assert.deepEqual([masters.length, new Set(nodes).size], [6, 6]);
  masters.forEach((master, i) => assert.equal(master < 12, nodes[i] < 12));
});

folderTest("structured blocks stay structured, with each copy of a node paired", async (folder) => {
  const block = (x: number) => `${`${x} ${x + 1} `.repeat(4)}\n0 0 1 1 0 0 1 1\n0 0 0 0 1 1 1 1\n`;
  const grid = await read(folder.put("two.xyz", `2\n2 2 2\n2 2 2\n${block(0)}${block(1)}`));
  const sided = tag(tag(grid, { name: "back", side: "kmin" }), { name: "front", side: "kmax" });
  const { blocks, links } = periodic(sided, ENDS);
  assert.equal(blocks.filter((one) => "grid" in one && one.grid).length, 2);
  assert.deepEqual([...links[0].nodes], [...links[0].masters].map((master) => master + 4));
  assert.equal(links[0].nodes.length, 8);
});
