// What extras hold in space follows the nodes, or goes stale and is reported.
import {
  convert,
  type Extra,
  fit,
  flatten,
  type Mesh,
  read,
  Report,
  transform,
  type TransformOptions,
  write,
} from "../../mod.ts";
import { composed, movePoints, rotation, translation } from "../../lib/mesh/geometry/affine.ts";
import { assert, assertNear } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { codesOf, nodeField } from "../support/edits.ts";
import { ductText, folderTest } from "../support/run.ts";

const CUBE = boxMesh("hexa8", [1, 1, 1]);

function holding(geometry: Record<string, number[]>): Extra {
  const arrays = Object.entries(geometry).map(([key, list]) => [key, Float64Array.from(list)]);
  return { format: "x", name: "thing", geometry: Object.fromEntries(arrays) };
}

/** The extra's geometry after a transform, which must be the same on the mesh and on a group. */
function after(extra: Extra, options: TransformOptions) {
  const groups = [{ ...CUBE.groups[0], extras: [extra] }];
  const moved = transform({ ...CUBE, groups, extras: [extra] }, options);
  assert.deepEqual(moved.groups[0].extras, moved.extras);
  const [{ stale, geometry = {} }] = moved.extras;
  const lists = Object.entries(geometry).map(([key, list]) => [key, [...list].map((v) => v + 0)]);
  return stale ? "stale" : Object.fromEntries(lists);
}

Deno.test("points, offsets, axes and lengths each move in their own way", () => {
  const all = holding({ points: [1, 2, 3], offsets: [1, 2, 3], axes: [2, 0, 0], lengths: [5] });
  assert.deepEqual(after(all, { scale: 2, rotate: { angle: 90 }, translate: [10, 0, 0] }), {
    points: [6, 2, 6],
    offsets: [-4, 2, 6],
    axes: [0, 2, 0],
    lengths: [10],
  });
  assert.deepEqual(after(all, { mirror: "y" }), {
    points: [1, -2, 3],
    offsets: [1, -2, 3],
    axes: [-2, 0, 0],
    lengths: [5],
  });
});

Deno.test("an uneven scale makes stale only what it distorts", () => {
  const scale = [2, 2, 7];
  assert.deepEqual(after(holding({ offsets: [1, 1, 1] }), { scale }), { offsets: [2, 2, 7] });
  assert.deepEqual(after(holding({ axes: [0, 0, 1] }), { scale }), { axes: [0, 0, 1] });
  assert.equal(after(holding({ axes: [1, 0, 0] }), { scale }), "stale");
  assert.equal(after(holding({ axes: [0, 1, 1] }), { scale }), "stale");
  assert.equal(after(holding({ lengths: [1] }), { scale }), "stale");
  assert.equal(after({ name: "thing", immovable: true }, { translate: [1, 0, 0] }), "stale");
  assert.deepEqual(after({ name: "thing", immovable: true }, { scale: 1 }), {});
  assert.deepEqual(after({ name: "title" }, { scale }), {});
});

function sheetAt(z: number): Mesh {
  const xyz = Float64Array.of(0, 1, z, 1, 1, z, 1, -1, z, 0, -1, z);
  const blocks = [{ type: "quad4", count: 1, nodes: Int32Array.of(3, 2, 1, 0) } as const];
  return { ...CUBE, nodes: { xyz }, blocks, groups: [] };
}

Deno.test("flatten lowers extras and periodic transforms with the plane", () => {
  const flip = composed([
    translation([0, 0, -5]),
    rotation([1, 0, 0], 180),
    translation([0, 0, 5]),
  ]);
  const flat = flatten({
    ...sheetAt(5),
    links: [{ masters: Int32Array.of(0, 1), nodes: Int32Array.of(3, 2), transform: flip }],
    extras: [holding({ points: [1, 2, 5] }), { name: "other", immovable: true }],
  });
  assert.deepEqual([[...flat.extras[0].geometry!.points!], flat.extras[1].stale], [
    [1, 2, 0],
    true,
  ]);
  const image = movePoints(flat.nodes.xyz.subarray(0, 3), flat.links[0].transform!);
  [0, -1, 0].forEach((value, axis) => assertNear(image[axis], value));
  const level = flatten({ ...sheetAt(0), extras: [{ name: "other", immovable: true }] });
  assert.equal(level.extras[0].stale, undefined);
});

Deno.test("round-off out of the plane is a note, and a small true value a loss", async () => {
  for (const [w, isLoss] of [[3e-17, false], [2e-8, false], [1e-4, true]] as const) {
    const sheet = sheetAt(0);
    const fields = [
      nodeField(sheet, { name: "u", kind: "vector" }, ([x]) => [x, 0, x * w + 1e-19]),
    ];
    const report = new Report();
    await flatten({ ...sheet, fields }, {}, report).fields[0].load(0);
    assert.deepEqual(codesOf(isLoss ? report.losses : report.notes), ["fields.flattened"]);
    assert.deepEqual(isLoss ? report.notes : report.losses, []);
  }
});

folderTest("SU2's FFD boxes move with the nodes", async (folder) => {
  const mesh = "NDIME= 2\nNELEM= 1\n5 0 1 2 0\nNPOIN= 3\n0 0 0\n4 0 1\n0 4 2\n" +
    "NMARK= 1\nMARKER_TAG= skin\nMARKER_ELEMS= 3\n3 0 1\n3 1 2\n3 2 0\n";
  const box = (corner: string, control: string) =>
    `FFD_NBOX= 1\nFFD_TAG= 7\nFFD_DEGREE_I= 1\nFFD_CORNER_POINTS= 1\n${corner}\n` +
    `FFD_CONTROL_POINTS= 1\n1 0 1 ${control} 0.5\nFFD_SURFACE_POINTS= 1\nskin 1 0.25 0.5 0.5\n`;
  const given = await read(folder.put("a.su2", mesh + box("-2.0\t6", "8e0 2")));
  const moved = transform(given, { scale: [0.5, 2], rotate: { angle: 90 }, translate: [1, 0] });
  await write(moved, folder.path("b.su2"), { strict: true });
  assert.ok(folder.text("b.su2").endsWith(box("-11\t-1", "-3 4")), folder.text("b.su2"));
  await convert(folder.path("a.su2"), folder.path("c.su2"), { strict: true });
  assert.ok(folder.text("c.su2").endsWith(box("-2.0\t6", "8e0 2")));
});

const GMF_TRIANGLE = "MeshVersionFormatted 2\nDimension 2\nVertices 3\n0 0 0\n4 0 0\n0 4 0\n" +
  "Triangles 1\n1 2 3 1\n";

folderTest("GMF's bounding box moves with the nodes", async (folder) => {
  const path = folder.put("a.mesh", `${GMF_TRIANGLE}BoundingBox -2 6 -4 8\nEnd\n`);
  await convert(path, folder.path("b.mesh"), { scale: 0.5, strict: true });
  assert.match(folder.text("b.mesh"), /BoundingBox\s+-1 3 -2 4\s/);
});

folderTest("what may have a place in space and is not understood goes stale", async (folder) => {
  await convert(folder.put("duct.neu", ductText()), folder.path("duct.msh"));
  const gmf = (keyword: string) => `${GMF_TRIANGLE}${keyword}\nEnd\n`;
  const msh = (name: string) => `${folder.text("duct.msh")}$${name}\n1 2 3\n$End${name}\n`;
  for (
    const [name, text, isStale] of [
      ["a.msh", msh("Probes"), true],
      ["b.msh", msh("Comments"), false],
      ["c.neu", `${ductText()}  PROBES 2.4.6\n1 2 3\nENDOFSECTION\n`, true],
      ["d.mesh", gmf("Probes 1\n1.5 2.5"), true],
      ["e.mesh", gmf("VerticesOnGeometricEdges 1\n1 1 0.5 0"), true],
      ["f.mesh", gmf("AngleOfCornerBound 30"), false],
    ] as const
  ) {
    const mesh = await read(folder.put(name, text));
    assert.deepEqual(fit(mesh, name).report.losses, [], name);
    const { losses } = fit(transform(mesh, { scale: 2 }), name).report;
    assert.deepEqual(codesOf(losses), isStale ? ["extras.stale"] : [], name);
  }
});
