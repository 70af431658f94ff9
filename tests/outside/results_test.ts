// probe and integrate beside VTK's filters, and their charts in a browser.
import { filter, integrate, type Mesh, probe, read, run, write } from "../../mod.ts";
import { mix } from "../../lib/mesh/util/hash.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, type Point } from "../support/builder.ts";
import {
  asPolyhedra,
  assertAllNear,
  linear,
  moved,
  sheet,
  withValues,
} from "../support/results.ts";
import { folderTest, ROOT } from "../support/run.ts";
import { launch } from "./browser.ts";
import { peer, python } from "./peers.ts";

const BALL = `SetFactory("OpenCASCADE"); Sphere(1) = {1.5, 0.5, 0.5, 1}; Mesh.MeshSizeMax = 0.4;
Physical Volume("ball") = {1};\n`;

const wavy = ([x, y, z]: Point) => Math.sin(2 * x + y) * Math.exp(z);

/** The first half lie in the plane z = 0.3, and many are outside each mesh. */
const POINTS = Array.from({ length: 300 }, (_, i) => {
  const [x, y, z] = [1, 2, 3].map((axis) => (mix(3 * i + axis) >>> 0) / 2 ** 32);
  return [3.4 * x - 0.2, 1.4 * y - 0.2, i < 150 ? 0.3 : 1.4 * z - 0.2];
});

folderTest("probes and integrals agree with VTK's filters", async (folder) => {
  assert.equal((await peer("gmsh", ["-3", folder.put("ball.geo", BALL)])).code, 0);
  const taper = ([x, y, z]: Point) => [x, y * (1 + x / 10), z];
  const shear = ([x, y, z]: Point) => [x + y / 5, y + x / 20, z];
  const solids = (mesh: Mesh) => moved(filter(mesh, { dimension: 3 }), shear);
  const box = (type: Parameters<typeof boxMesh>[0]) => solids(boxMesh(type, [3, 1, 1]));
  const plane = (type: Parameters<typeof sheet>[0]) =>
    moved(sheet(type, 3, 1), ([x, y]) => [x, y, 0.3]);
  // VTK has other shape functions for these, so they agree on a linear field only.
  const others = { polyhedron: asPolyhedra(box("hexa8")), polygon: plane("polygon") };
  const meshes = Object.entries({
    ball: await read(folder.path("ball.msh")),
    tapered: moved(box("hexa8"), taper),
    ...Object.fromEntries(
      (["tetra10", "hexa20", "hexa27", "pyramid5", "wedge6", "wedge18"] as const).map((
        type,
      ) => [type, box(type)]),
    ),
    ...Object.fromEntries(
      (["triangle3", "triangle6", "quad4", "quad8", "quad9"] as const).map((
        type,
      ) => [type, plane(type)]),
    ),
    ...others,
  }).map(([name, bare]) => {
    const onNodes = withValues(bare, "node", name in others ? linear : wavy, "node");
    const placed = withValues(onNodes, "node", (point) => [...point], "place");
    const mesh = withValues(withValues(placed, "cell", wavy, "cell"), "node", linear, "flat");
    return { name, mesh, path: folder.path(`${name}.vtu`) };
  });
  for (const { mesh, path } of meshes) await write(mesh, path);
  const places = folder.put("points.json", JSON.stringify(POINTS));
  const byVtk = await python("results_by_vtk.py", [places, ...meshes.map(({ path }) => path)]);
  for (const [i, { name, mesh }] of meshes.entries()) {
    const { points, probes, measure, node, cell } = byVtk[i];
    for (const [field, value] of [["flat", node], ["cell", cell]]) {
      const { rows: [row] } = await integrate(mesh, { field });
      assertAllNear(row.slice(2), [measure, value], 1e-6, `${name} ${field}`);
    }
    // VTK 9.7 takes points beyond a wedge's slanted side to be in it.
    if (name.startsWith("wedge")) continue;
    const { rows } = await probe(mesh, { points, fields: ["node", "cell"], gradient: false });
    const expected = probes.map((value: number | null) => value ?? NaN);
    assert.ok(expected.filter(Number.isFinite).length > 100, name);
    assertAllNear(rows.flatMap((row) => row.slice(4)), expected, 1e-6, name);
  }
});

folderTest(
  "a browser draws each kind of chart, with its text apart and on the page",
  async (folder) => {
    const line = { from: [-0.5, 0, 0], to: [3, 1, 1], count: 50 };
    const path = (name: string) => folder.path(`${name}.svg`);
    await run({
      steps: [
        { read: Deno.realPathSync(new URL("docs/examples/duct_flow.msh", ROOT)) },
        { rename: { groups: { inlet: `<in> & "${"a long name ".repeat(9)}"` } } },
        {
          integrate: {
            field: "p",
            on: ["wall", "<*", "outlet"],
            kind: "force",
            path: path("time"),
          },
        },
        { probe: { line, path: path("line") } },
        { filter: { step: "last" } },
        { integrate: { field: "p", on: "*", kind: "mean", path: path("bars") } },
      ],
    });
    const browser = await launch();
    try {
      const page = await browser.newPage();
      for (const name of ["time", "line", "bars"]) {
        await page.goto(`file://${path(name)}`);
        const [root, ...texts]: Record<string, number>[] = await page.evaluate(
          `[...document.querySelectorAll(":root, text")].map((one) => one.getBoundingClientRect().toJSON())`,
        );
        assert.equal(await page.locator("parsererror").count(), 0);
        assert.ok(texts.length > 10);
        for (const [i, a] of texts.entries()) {
          assert.ok(
            a.left >= 0 && a.top >= 0 && a.right <= root.right && a.bottom <= root.bottom,
            name,
          );
          const isApart = (b: typeof a) =>
            a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
          assert.ok(texts.slice(i + 1).every(isApart), `${name}, text ${i}`);
        }
      }
    } finally {
      await browser.close();
    }
  },
);
