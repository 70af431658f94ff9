// The steps of inspect_page_test.ts on results, aim and slices.
import type { Page } from "playwright-core";
import { type Mesh, nodeCount, steadyField } from "../../mod.ts";
import { rampColour } from "../../lib/inspect/view/draw/colours.ts";
import { legendOf } from "../../lib/inspect/view/legend.ts";
import type { ViewOptions } from "../../lib/inspect/view/options.ts";
import { structuredBlock } from "../../lib/mesh/structured.ts";
import { withSeries } from "../inspect/edits.ts";
import { colourAt, isShadeOf, type Picture, shareOf } from "../inspect/pictures.ts";
import { assert } from "../support/assert.ts";
import { boxMesh, MeshBuilder, withBoundary } from "../support/builder.ts";

type Step = (
  name: string,
  shown: [Mesh, ViewOptions],
  body: (page: Page) => Promise<void>,
) => Promise<unknown>;

const colourOf = (mesh: Mesh, name: string) =>
  legendOf(mesh).entries.find(({ label }) => label === name)!.colour;
const middleOf = (picture: Picture) =>
  colourAt(picture, 0.52 * picture.width, 0.53 * picture.height);
const rangeOf = (page: Page) => Promise.all(["#low", "#high"].map((id) => page.inputValue(id)));

/** The left, top, right and bottom of what has a colour, as fractions of the picture. */
function extentOf(picture: Picture, colour: readonly number[]) {
  const { width, height } = picture;
  let [left, top, right, bottom] = [1, 1, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!isShadeOf(colourAt(picture, x, y), colour)) continue;
      [left, right] = [Math.min(left, x / width), Math.max(right, x / width)];
      [top, bottom] = [Math.min(top, y / height), Math.max(bottom, y / height)];
    }
  }
  return [left, top, right, bottom];
}

async function drag(page: Page, right: number) {
  await page.mouse.move(400, 300);
  await page.mouse.down();
  await page.mouse.move(400 + right, 300, { steps: 2 });
  await page.mouse.up();
}

async function type(page: Page, id: string, text: string) {
  await page.fill(id, text);
  await page.press(id, "Enter");
}

/** A hollow of size 1 in a far field of 100, well off its middle along x. */
function bodyInFarField(): Mesh {
  const builder = new MeshBuilder();
  for (let i = 0; i < 27; i++) {
    if (i !== 13) builder.cube("hexa8", [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)], "air");
  }
  const mesh = withBoundary(
    builder.build(),
    (centre) =>
      centre.every((v) => v > 0.5 && v < 2.5) ? "body" : centre[0] > 2.9 ? "front" : "far",
  );
  const xyz = mesh.nodes.xyz.map((v, i) => (i % 3 ? [-50, -0.5, 0.5, 50] : [-50, 30, 31, 50])[v]);
  return { ...mesh, nodes: { xyz } };
}

export async function resultSteps(step: Step, pictureOf: (page: Page) => Promise<Picture>) {
  const box = boxMesh("hexa8", [3, 3, 3]);
  const fluid = colourOf(box, "fluid");
  const share = async (page: Page, colour: readonly number[]) =>
    shareOf(await pictureOf(page), colour);

  const times = [0, 2];
  const dusty: Mesh = {
    ...box,
    particles: {
      times,
      load: (at) =>
        Promise.resolve({ xyz: Float64Array.from(at ? [2.5, 1, 1, 2.5, 2, 1] : [0.5, 1, 1]) }),
    },
    fields: [{
      ...steadyField({ name: "size", on: "particle", times }, { data: new Float64Array(0) }),
      load: (at) => Promise.resolve({ data: Float64Array.from(at ? [7, 7] : [3]) }),
    }],
  };
  await step(
    "particles move, in their field's colours",
    [dusty, { camera: "z", field: "size" }],
    async (page) => {
      const [left, , right] = extentOf(await pictureOf(page), rampColour(0));
      assert.ok(left <= right && right < 0.3);
      await page.fill("#step", "1");
      const [later, top, , bottom] = extentOf(await pictureOf(page), rampColour(1));
      assert.ok(later > 0.7 && bottom - top > 0.2);
    },
  );

  await step(
    "a volume alone, a clip that faces the camera, and Back",
    [withSeries(box), {}],
    async (page) => {
      const first = await pictureOf(page);
      await page.getByRole("button", { name: "fluid" }).click({ modifiers: ["Shift"] });
      assert.ok(await share(page, fluid) > 0.3);
      await page.click("#show-all");
      for (const label of ["x", "y", "z"]) {
        await page.selectOption("#clip", { label });
        assert.ok(await share(page, fluid) > 0.1, label);
      }
      await type(page, "#cut-at", "9");
      assert.deepEqual(await pictureOf(page), first);

      await page.selectOption("#field", { label: "heat" });
      await page.fill("#step", "2");
      await page.uncheck("#edges");
      await page.check("#flip");
      await page.check("#dark");
      await page.goto("about:blank");
      await page.goBack();
      assert.deepEqual(await pictureOf(page), first);
      const values = ["#field", "#step", "#clip", "#cut-at"].map((id) => page.inputValue(id));
      const checks = ["#edges", "#flip", "#dark"].map((id) => page.isChecked(id));
      assert.deepEqual(await Promise.all([...values, ...checks]), [
        "-1 -1",
        "0",
        "-1",
        "",
        true,
        false,
        false,
      ]);
    },
  );

  await step("the camera faces the cut of a given side", [box, { clip: "y<1" }], async (page) => {
    assert.ok(await share(page, fluid) > 0.1);
  });

  const n = 48;
  const xyz = new Float64Array(3 * n ** 3).map((_, i) => Math.floor(i / 3 / n ** (i % 3)) % n);
  const depth = new Float64Array(n ** 3).map((_, node) =>
    Math.min(...[0, 1, 2].map((a) => Math.min(xyz[3 * node + a], n - 1 - xyz[3 * node + a])))
  );
  const large: Mesh = {
    ...box,
    nodes: { xyz },
    blocks: [structuredBlock({ size: [n, n, n], firstNode: 0 })],
    groups: [],
    fields: [steadyField({ name: "depth", on: "node" }, { data: depth })],
  };
  await step("a large mesh has its field's whole range", [large, {
    field: "depth",
    camera: "z",
    edges: false,
  }], async (page) => {
    assert.ok(isShadeOf(middleOf(await pictureOf(page)), rampColour(0)));
    assert.deepEqual(await rangeOf(page), ["0", "23"]);
  });

  const frames = {
    times,
    load: (at: number) => Promise.resolve(boxMesh("hexa8", [3 - 2 * at, 3, 3])),
  };
  await step(
    "cells that change have a slider",
    [{ ...box, frames }, { camera: "z" }],
    async (page) => {
      const before = await share(page, colourOf(box, "zmax"));
      await page.fill("#step", "1");
      assert.ok(Math.abs(await share(page, colourOf(box, "zmax")) / before - 1 / 3) < 0.07);
      assert.equal(await page.textContent("#time"), "step 1, time 2");
    },
  );

  const flight = bodyInFarField();
  const body = colourOf(flight, "body");
  await step("an orbit keeps what was zoomed to", [flight, {
    camera: "x",
    hide: "front",
    zoom: 30,
  }], async (page) => {
    assert.ok(await share(page, body) > 0.05);
    await drag(page, 100);
    assert.ok(await share(page, body) > 0.05);
  });
  await step("focus reaches through the far field", [flight, { focus: "body" }], async (page) => {
    assert.ok(await share(page, body) > 0.3);
    await drag(page, 200);
    assert.ok(await share(page, body) > 0.3);
    await page.mouse.dblclick(600, 300);
    assert.equal(await share(page, body), 0);
    await page.getByRole("button", { name: "body" }).dblclick();
    assert.ok(await share(page, body) > 0.3);
  });

  const sheet = new MeshBuilder().cell(
    "quad4",
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]],
    "sheet",
  ).build();
  await step("a plane mesh pans, and is refitted", [sheet, {}], async (page) => {
    const extent = async () => extentOf(await pictureOf(page), colourOf(sheet, "sheet"));
    const before = await extent();
    await drag(page, 85);
    (await extent()).forEach((at, i) =>
      assert.ok(Math.abs(at - before[i] - (i % 2 ? 0 : 0.1)) < 0.01)
    );
    await drag(page, -85);
    await page.setViewportSize({ width: 690, height: 720 });
    await page.waitForSelector("#picture[width='800']");
    const [left, , right] = await extent();
    assert.ok(left > 0.02 && left < 0.07 && right > 0.93 && right < 0.98);
  });

  const data = new Float64Array(nodeCount(box)).map((_, node) => box.nodes.xyz[3 * node + 1]);
  const twins = [
    steadyField({ name: "p", on: "node" }, { data }),
    steadyField({ name: "p", on: "cell" }, { data: new Float64Array(81).fill(-2) }),
  ];
  const sliced = { slice: "y=0.75", field: "p@cell", range: [-2, 0], edges: false };
  await step("values are read off a slice, for two fields of one name", [
    { ...box, fields: twins },
    sliced,
  ], async (page) => {
    const read = async (fraction: number) => {
      const colour = middleOf(await pictureOf(page));
      assert.ok(colour.every((value, i) => Math.abs(value - rampColour(fraction)[i]) < 3));
      await page.mouse.move(640, 350, { steps: 2 });
      return page.textContent("#tip");
    };
    assert.equal(await read(0), "fluid\ncell 11\np on cells: -2");
    await page.selectOption("#field", { label: "p on nodes" });
    assert.equal(await read(0.25), "fluid\ncell 11\np on nodes: 0.75");
    await type(page, "#high", "1");
    await read(0.75);
    await type(page, "#high", "");
    await page.check("#diverging");
    const [red, , blue] = middleOf(await pictureOf(page));
    assert.deepEqual([await rangeOf(page), red > blue + 30], [["-3", "3"], true]);
  });
}
