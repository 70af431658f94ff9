import { type Mesh, nodeCount, steadyField, write } from "../../mod.ts";
import { view } from "../../lib/host/api/view.ts";
import { aimedPoints } from "../../lib/inspect/view/draw/aim.ts";
import { fitCamera } from "../../lib/inspect/view/draw/camera.ts";
import { barColour, rampColour, valueRange } from "../../lib/inspect/view/draw/colours.ts";
import { shownFaces } from "../../lib/inspect/view/draw/faces.ts";
import { timeLabel } from "../../lib/inspect/view/draw/labels.ts";
import { paint } from "../../lib/inspect/view/draw/paint.ts";
import { Raster } from "../../lib/inspect/view/draw/raster.ts";
import { readout } from "../../lib/inspect/view/draw/readout.ts";
import { planView, type ViewOptions } from "../../lib/inspect/view/options.ts";
import { stage } from "../../lib/inspect/view/stage.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, type Point, pointOf } from "../support/builder.ts";
import { folderTest } from "../support/run.ts";
import { withSeries } from "./edits.ts";
import { colourAt, decodePng } from "./pictures.ts";

const linear = ([x, y, z]: Point) => 1 + 2 * x - 3 * y + 5 * z;
const staged = (mesh: Mesh, options: ViewOptions, name = "a.png") =>
  stage(mesh, planView(name, options));
const box = boxMesh("hexa8", [2, 2, 2]);

function withLinear(mesh: Mesh): Mesh {
  const data = new Float64Array(nodeCount(mesh)).map((_, node) => linear(pointOf(mesh, node)));
  return { ...mesh, fields: [steadyField({ name: "f", on: "node" }, { data })] };
}

/** Paints a slice, and returns what is at a point of it: the colour, and the pointer's value. */
async function slice(mesh: Mesh, plane: string) {
  const { scenes: [scene], look } = await staged(withLinear(mesh), {
    slice: plane,
    field: "f",
    edges: false,
  });
  const [shown, range, raster] = [
    shownFaces(scene, look),
    valueRange(scene, look),
    new Raster(200, 200, 1),
  ];
  const { target, span } = look.camera = fitCamera(look.camera, aimedPoints(scene, look, shown), 1);
  paint(raster, scene, look, shown, range);
  const picture = { width: 200, height: 200, bytes: new Uint8Array(raster.pixels.buffer) };
  const [right, up] = { x: [1, 2], y: [0, 2], z: [0, 1] }[plane[0]]!;
  return (point: Point) => {
    const along = (axis: number) =>
      200 / span * ((point[axis] - scene.centre[axis]) / scene.radius - target[axis]);
    const [x, y] = [100 + along(right), 100 - along(up)];
    const value = Number(readout(raster, scene, look, shown, [x, y]).at(-1)?.slice(3));
    const expected = rampColour((linear(point) - range[0]) / (range[1] - range[0]));
    return {
      value,
      miss: Math.max(...colourAt(picture, x, y).map((c, i) => Math.abs(c - expected[i]))),
    };
  };
}

Deno.test("a slice of a linear field has its value at each pixel, in each type of cell", async () => {
  const types = [
    "tetra4",
    "pyramid5",
    "wedge6",
    "hexa8",
    "polyhedron",
    "tetra10",
    "pyramid13",
    "wedge18",
    "hexa27",
  ] as const;
  for (const type of types) {
    const mesh = new MeshBuilder().cube(type, [0, 0, 0]).cube(type, [1, 0, 0]).build();
    // Through the cells, along their faces, and on either end of the mesh.
    for (const [axis, at] of [[0, 0.3], [0, 1], [1, 0], [1, 0.5], [1, 1], [2, 0.85]]) {
      const probe = await slice(mesh, `${"xyz"[axis]}=${at}`);
      for (let i = 0; i < 40; i++) {
        const point = [2 * 0.618 * i % 1.9, 0.414 * i % 0.9, 0.732 * i % 0.9].map((v) => v + 0.05)
          .with(axis, at);
        const { value, miss } = probe(point);
        assert.ok(
          Math.abs(value - linear(point)) < 1e-4 && miss < 6,
          `${type} at ${point}: ${value}, ${miss}`,
        );
      }
    }
  }
});

Deno.test("a slice of a concave polyhedron leaves its notch empty", async () => {
  const outline = [[0, 0], [3, 0], [3, 2], [1.5, 0.5], [0, 2]];
  const [low, high] = [0, 1].map((z) => outline.map(([x, y]) => [x, y, z]));
  const walls = low.map((point, k) => [point, low[(k + 1) % 5], high[(k + 1) % 5], high[k]]);
  const mesh = new MeshBuilder().polyhedron([low.toReversed(), high, ...walls]).build();
  for (const plane of ["y=1.2", "z=0.4"]) {
    const probe = await slice(mesh, plane);
    const filled = [0.3, 1.5, 2.7].map((x) =>
      Math.abs(probe([x, 1.2, 0.4]).value - linear([x, 1.2, 0.4])) < 1e-4
    );
    assert.deepEqual(filled, [true, false, true]);
  }
});

Deno.test("a slice of faces is lines, and one of a moving mesh stays in its plane", async () => {
  const sheet = new MeshBuilder().cell("quad4", [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    .build();
  const { scenes: [{ slices: [{ start, end }], faceStarts }] } = await staged(sheet, {
    slice: "x",
  });
  assert.deepEqual([end - start, faceStarts[end] - faceStarts[start]], [1, 2]);
  const motion = {
    times: [0, 1],
    load: (step: number) => Promise.resolve(box.nodes.xyz.map((v) => v + 0.7 * step)),
  };
  const { scenes } = await staged({ ...box, motion }, { slice: "z=1.5" }, "a.html");
  assert.deepEqual(scenes.map(({ positions }) => positions[0].at(-1)), [0.5, 0.5]);
});

Deno.test("a diverging bar is centred on zero, and palest there in any range", async () => {
  const { scenes, look } = await staged(withLinear(box), { field: "f", colors: "diverging" });
  assert.deepEqual(valueRange(scenes[0], look), [-15, 15]);
  assert.deepEqual(barColour(0.25, [-1, 3], true), barColour(0.5, [-2, 2], true));
});

Deno.test("a volume that smaller ones cover can be seen alone", async () => {
  const two = new MeshBuilder().cube("hexa8", [0, 0, 0], "a").cube("hexa8", [1, 0, 0], "b").build();
  const all = { ...two.groups[0], name: "all", tag: 9, members: { start: 0, end: 2 } };
  const { scenes, look } = await staged({ ...two, groups: [...two.groups, all] }, { only: "all" });
  assert.equal(shownFaces(scenes[0], look).faces.length, 10);
});

Deno.test("a chosen step keeps its number", async () => {
  const { scenes } = await staged(withSeries(box), { time: 1 });
  assert.equal(timeLabel(scenes[0], 0), "step 2, time 1");
});

Deno.test("wrong slices, scales and series are refused in words", async () => {
  const refusals: [ViewOptions, RegExp][] = [
    [{ slice: "y<1" }, /a slice is like/],
    [{ slice: "y=9" }, /the slice at y = 9 cuts no cell/],
    [{ focus: "xmiin" }, /did you mean "xmin"/],
    [{ colors: "divergent" as "diverging" }, /no colour scale/],
    [{ eachStep: true }, /needs the name of a PNG/],
  ];
  for (const [options, message] of refusals) {
    await assert.rejects(view(box, new WritableStream(), { to: "png", ...options }), message);
  }
});

folderTest("the view step writes a PNG for each step, on one colour range", async (folder) => {
  const load = (step: number) => Promise.resolve({ data: new Float64Array(27).fill(step) });
  await write({ ...box, fields: [{ ...withSeries(box).fields[0], load }] }, folder.path("a.msh"));
  const common = { field: "heat", slice: "y=0.5", size: [450, 300], edges: false, title: "a" };
  const views = [{ path: "out/a.png", eachStep: true }, {
    path: "b.png",
    time: 0.5,
    range: [0, 2],
  }];
  const steps = [{ read: "a.msh" }, ...views.map((own) => ({ view: { ...common, ...own } }))];
  folder.put("p.json", JSON.stringify({ steps }));
  assert.equal((await folder.cli(["run", "p.json"])).code, 0);
  assert.deepEqual(folder.list("out"), ["a_0000.png", "a_0001.png", "a_0002.png"]);
  for (const step of [0, 1, 2]) {
    const colour = colourAt(decodePng(folder.bytes(`out/a_000${step}.png`)), 160, 150);
    assert.ok(colour.every((value, i) => Math.abs(value - rampColour(step / 2)[i]) < 3));
  }
  const line = "view a.msh c.png --field heat --slice y=0.5 --size 450x300 --no-edges --title a";
  await folder.cli(`${line} --step 1 --range 0,2`.split(" "));
  for (const name of ["b.png", "c.png"]) {
    assert.deepEqual(folder.bytes(name), folder.bytes("out/a_0001.png"));
  }
});
