import { createMesh, type Mesh, steadyField } from "../../mod.ts";
import { view } from "../../lib/host/api/view.ts";
import { rampColour, rangeTicks } from "../../lib/inspect/view/draw/colours.ts";
import { shownFaces } from "../../lib/inspect/view/draw/faces.ts";
import { paint } from "../../lib/inspect/view/draw/paint.ts";
import { Raster } from "../../lib/inspect/view/draw/raster.ts";
import { legendOf } from "../../lib/inspect/view/legend.ts";
import { stage } from "../../lib/inspect/view/stage.ts";
import { planView, type ViewOptions } from "../../lib/inspect/view/options.ts";
import { pageScript } from "../../lib/inspect/view/page/script.ts";
import { drawable, layOut } from "../../lib/inspect/view/png/font.ts";
import { drawableFields, withinLimit } from "../../lib/inspect/view/scene_fields.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, mixedDuct } from "../support/builder.ts";
import { moveNode, withSeries } from "./edits.ts";
import { colourAt, decodePng, isShadeOf, shareOf } from "./pictures.ts";

const box = boxMesh("hexa8", [3, 3, 3]);
const colourOf = (mesh: Mesh, name: string) =>
  legendOf(mesh).entries.find(({ label }) => label === name)!.colour;

async function bytesOf(mesh: Mesh, options: ViewOptions) {
  const { readable, writable } = new TransformStream<Uint8Array>();
  const bytes = new Response(readable).bytes();
  await view(mesh, writable, options);
  return bytes;
}

async function png(mesh: Mesh, options: ViewOptions = {}) {
  return decodePng(await bytesOf(mesh, { to: "png", size: [450, 300], ...options }));
}

Deno.test("from each side, the group on that side is the one in sight", async () => {
  for (const camera of ["x", "-x", "y", "-y", "z", "-z"]) {
    const picture = await png(box, { camera });
    const names = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
    const large = names.filter((name) => shareOf(picture, colourOf(box, name)) > 0.05);
    assert.deepEqual(large, [`${camera.at(-1)}${camera.length > 1 ? "min" : "max"}`]);
    // The others are still in the legend.
    for (const name of names) assert.ok(shareOf(picture, colourOf(box, name)) > 0, name);
  }
});

Deno.test("from above, x runs to the right and y up", async () => {
  const square = (
    x: number,
    y: number,
  ) => [[x, y, 0], [x + 1, y, 0], [x + 1, y + 1, 0], [x, y + 1, 0]];
  const mesh = new MeshBuilder().cell("quad4", square(0, 0), "origin").cell(
    "quad4",
    square(1, 0),
    "east",
  )
    .cell("quad4", square(0, 1), "north").build();
  const picture = await png(mesh);
  for (
    const [name, x, y] of [["origin", 110, 220], ["east", 200, 220], ["north", 110, 120]] as const
  ) {
    assert.ok(isShadeOf(colourAt(picture, x, y), colourOf(mesh, name)), name);
  }
  assert.deepEqual(colourAt(picture, 200, 120), [255, 255, 255]);
  assert.deepEqual(colourAt(await png(mesh, { theme: "dark" }), 200, 120), [24, 27, 33]);
});

Deno.test("hiding a side opens the mesh, and a cut shows the cells inside", async () => {
  const middle = async (options: ViewOptions) =>
    colourAt(await png(box, { camera: "z", ...options }), 155, 170);
  assert.ok(isShadeOf(await middle({ hide: "zmax" }), colourOf(box, "zmin")));
  assert.ok(isShadeOf(await middle({ only: ["zmin"] }), colourOf(box, "zmin")));
  assert.ok(isShadeOf(await middle({ clip: "z=1" }), colourOf(box, "fluid")));
  assert.ok(isShadeOf(await middle({ clip: "z>1" }), colourOf(box, "zmax")));
});

Deno.test("a surface has no cracks, and smooth edges", async () => {
  const mesh = { ...boxMesh("tetra4", [7, 7, 1]), groups: [] };
  const picture = await png(mesh, { camera: "17,90", edges: false });
  const colours = new Set<string>();
  for (let y = 120; y < 220; y++) {
    for (let x = 110; x < 200; x++) colours.add(`${colourAt(picture, x, y)}`);
  }
  assert.equal(colours.size, 1);
  for (let y = 60; y < 280; y++) {
    for (let x = 20; x < 290; x++) colours.add(`${colourAt(picture, x, y)}`);
  }
  assert.ok(colours.size >= 5);
});

Deno.test("a field's lowest and highest values get the ends of the ramp", async () => {
  const mesh = new MeshBuilder().cube("hexa8", [0, 0, 0]).cube("hexa8", [1, 0, 0]).build();
  const onCells = steadyField({ name: "p", on: "cell" }, { data: Float64Array.of(3, 8) });
  const data = mesh.nodes.xyz.map((value, i) => i % 3 === 0 ? -value : 0);
  const onNodes = steadyField({ name: "u", on: "node", kind: "vector", components: 3 }, { data });
  const ends = async (field: string, range?: number[]) => {
    const picture = await png({ ...mesh, fields: [onCells, onNodes] }, {
      camera: "z",
      field,
      range,
      edges: false,
    });
    const nearest = (x: number) =>
      Array.from({ length: 256 }, (_, i) => i / 255).find((fraction) =>
        rampColour(fraction).every((value, c) => Math.abs(value - colourAt(picture, x, 170)[c]) < 4)
      )!;
    return [nearest(40), nearest(280)].map((fraction) => Math.round(4 * fraction) / 4);
  };
  assert.deepEqual(await ends("p"), [0, 1]);
  assert.deepEqual(await ends("p", [3, 13]), [0, 0.5]);
  assert.deepEqual(await ends("u"), [0, 1]);
  assert.deepEqual(await ends("u:x"), [1, 0]);
});

Deno.test("the faces that a still picture gathers are those that a page would show", async () => {
  const blanked = {
    name: "blanked",
    role: "mark",
    on: "cell",
    dimension: 3,
    members: Int32Array.of(0, 13),
  } as const;
  const open = new MeshBuilder().cube("tetra4", [0, 0, 0], "a").cube("tetra4", [1, 0, 0], "b")
    .build();
  const cases: [Mesh, ViewOptions, number][] = [
    [box, {}, 54],
    [box, { clip: "x<1" }, 9 + 12 + 9],
    [{ ...box, groups: [blanked], blocks: box.blocks.slice(0, 1) }, {}, 54 + 6],
    [open, { hide: ["a"] }, 12],
    [mixedDuct(), { hide: ["layer", "wall"] }, 3 + 1],
  ];
  for (const [mesh, options, expected] of cases) {
    for (const name of ["a.png", "a.html"]) {
      const { scenes: [scene], look } = await stage(mesh, planView(name, options));
      assert.equal(shownFaces(scene, look).faces.length, expected);
    }
  }
});

Deno.test("lines, lone nodes and a node that is nowhere are drawn", async () => {
  const beam = new MeshBuilder().cell("line2", [[0, 0, 0], [3, 1, 2]], "beam").build();
  assert.ok(shareOf(await png(beam), colourOf(beam, "beam")) > 0.004);
  const cloud = createMesh({ nodes: box.nodes });
  assert.ok(shareOf(await png(cloud), colourOf(cloud, "no group")) > 0.008);
  for (const value of [NaN, Infinity]) {
    assert.ok(shareOf(await png(moveNode(box, 0, [value, 0, 0])), colourOf(box, "zmax")) > 0.02);
  }
});

Deno.test("the page's own script, on its own data, paints what the library does", async () => {
  const name = "</script><img src=x onerror=alert(1)><!--";
  const mesh = withSeries(
    { ...box, groups: box.groups.map((group) => ({ ...group, name })) },
    name,
  );
  const options = { to: "html", title: name, field: name } as const;
  const html = new TextDecoder().decode(await bytesOf(mesh, options));
  assert.equal(html.match(/<\/script|<img|<!--/g)!.join(), "</script,</script");
  assert.doesNotMatch(html, /https?:|\bimport\b/);
  assert.ok(html.includes(pageScript()));

  const page = new Function(
    `${pageScript()}; return { parsePageData, shownFaces, paint, Raster };`,
  )();
  const theirs = page.parsePageData(/application\/json">(.*?)<\/script>/.exec(html)![1]);
  const ours = await stage(mesh, planView("a.html", options));
  assert.deepEqual(theirs.scenes, ours.scenes);
  const [painted, expected] = [new page.Raster(80, 60, 1), new Raster(80, 60, 1)];
  page.paint(
    painted,
    theirs.scenes[0],
    theirs.look,
    page.shownFaces(theirs.scenes[0], theirs.look),
    [
      0,
      3,
    ],
  );
  paint(expected, ours.scenes[0], ours.look, shownFaces(ours.scenes[0], ours.look), [0, 3]);
  assert.ok(new Set(expected.pixels).size > 50);
  assert.deepEqual(painted.pixels, expected.pixels);
});

Deno.test("a page that would be too large gets fewer steps, and says so", () => {
  const times = Array.from({ length: 101 }, (_, i) => i);
  const fields = drawableFields(withSeries(box)).map((field) => ({ ...field, times }));
  const within = withinLimit(box, fields, times, {
    node: new Int32Array(4e6),
    cell: new Int32Array(0),
  });
  assert.deepEqual(within.times, [0, 25, 50, 75, 100]);
  assert.match(within.remarks[0], /5 of 101 steps/);
});

Deno.test("the font draws all of ASCII and accents, and spells what it lacks", () => {
  const shapes = Array.from(
    { length: 94 },
    (_, i) => JSON.stringify(layOut(String.fromCharCode(33 + i)).strokes),
  );
  assert.equal(new Set(shapes).size, 94);
  assert.doesNotMatch(shapes.join(), /null/);
  assert.equal(layOut("é").width, layOut("e").width);
  assert.equal(drawable("a中\x1b"), "a<4E2D><1B>");
});

Deno.test("a colour bar has its ends, and round numbers between", () => {
  const labels = (...range: number[]) => rangeTicks(range).map(({ label }) => label).join(" ");
  assert.equal(labels(-0.37, 1.21), "-0.37 0 0.5 1 1.21");
  assert.equal(labels(101325, 101331), "101325 101326 101327 101328 101329 101330 101331");
  assert.equal(labels(4, 4), "4");
});

Deno.test("wrong options are refused in words", async () => {
  const refusals: [ViewOptions, RegExp][] = [
    [{ field: "heta" }, /did you mean "heat"/],
    [{ field: "heat:x" }, /no component "x"/],
    [{ hide: ["xmiin"] }, /did you mean "xmin"/],
    [{ clip: "w=1" }, /a clip plane is like/],
    [{ camera: "10,200" }, /a camera is/],
    [{ size: [10, 1e6] }, /300 to 4096 pixels/],
    [{ field: "heat", range: [2, 1] }, /a lower and a higher/],
    [{ zoom: 0 }, /above 0/],
  ];
  for (const [options, message] of refusals) {
    await assert.rejects(
      view(withSeries(box), new WritableStream(), { to: "png", ...options }),
      message,
    );
  }
});
