// The page of `view`, in Chromium. Set MESHPIPE_SCREENSHOTS to a folder to look at it.
import type { Browser, Page } from "playwright-core";
import type { Mesh } from "../../mod.ts";
import { view } from "../../lib/host/api/view.ts";
import { legendOf } from "../../lib/inspect/view/legend.ts";
import type { ViewOptions } from "../../lib/inspect/view/options.ts";
import { withSeries } from "../inspect/edits.ts";
import { colourAt, isShadeOf, type Picture, shareOf } from "../inspect/pictures.ts";
import { assert } from "../support/assert.ts";
import { boxMesh } from "../support/builder.ts";
import { inFolder } from "../support/run.ts";
import { launch } from "./browser.ts";
import { resultSteps } from "./view_page_results.ts";

const box = withSeries(boxMesh("hexa8", [6, 4, 4]));
const colourOf = (name: string) =>
  legendOf(box).entries.find(({ label }) => label === name)!.colour;
const middleOf = (picture: Picture) =>
  colourAt(picture, 0.52 * picture.width, 0.53 * picture.height);

/** The canvas, once the page has drawn it smoothly. */
async function pictureOf(page: Page): Promise<Picture> {
  await page.waitForSelector("#picture[aria-busy=false]");
  const { width, height, text } = await page.evaluate<Picture & { text: string }>(`(() => {
    const { width, height } = document.getElementById("picture");
    const copy = new OffscreenCanvas(width / 4, height / 4).getContext("2d");
    copy.imageSmoothingEnabled = false;
    copy.drawImage(document.getElementById("picture"), 0, 0, width / 4, height / 4);
    const image = copy.getImageData(0, 0, width / 4, height / 4);
    return { width: image.width, height: image.height, text: image.data.join() };
  })()`);
  return { width, height, bytes: text.split(",").map(Number) };
}

/** Opens the page of a mesh from a file, and asserts that it logs nothing and loads nothing else. */
function onPage(
  browser: Browser,
  name: string,
  [mesh, options]: [Mesh, ViewOptions],
  body: (page: Page) => Promise<void>,
) {
  return inFolder(async (folder) => {
    await view(mesh, folder.path("mesh.html"), { title: "box", ...options });
    const page = await browser.newPage({ viewport: { width: 1140, height: 720 }, offline: true });
    const events: string[] = [];
    page.on("console", (message) => events.push(message.text()));
    page.on("pageerror", (error) => events.push(String(error)));
    page.on("dialog", (dialog) => events.push(dialog.message()));
    page.on("request", (request) => events.push(request.url()));
    const url = `file://${folder.path("mesh.html")}`;
    await page.goto(url);
    await body(page);
    const shots = Deno.env.get("MESHPIPE_SCREENSHOTS");
    if (shots) await page.screenshot({ path: `${shots}/${name.replace(/\W+/g, "_")}.png` });
    await page.close();
    assert.deepEqual([...new Set(events)], [url]);
  });
}

Deno.test(
  { name: "the page in Chromium", sanitizeOps: false, sanitizeResources: false },
  async (t) => {
    const browser = await launch();
    const step = (name: string, shown: [Mesh, ViewOptions], body: (page: Page) => Promise<void>) =>
      t.step(name, () => onPage(browser, name, shown, body));

    await step("it draws, and a click hides and shows a group", [box, {}], async (page) => {
      const first = await pictureOf(page);
      for (const name of ["xmin", "ymin", "zmax"]) {
        assert.ok(shareOf(first, colourOf(name)) > 0.04, name);
      }
      assert.equal(shareOf(first, colourOf("ymax")), 0);
      await page.getByRole("button", { name: "zmax" }).click();
      const opened = await pictureOf(page);
      assert.equal(shareOf(opened, colourOf("zmax")), 0);
      assert.ok(shareOf(opened, colourOf("ymax")) > 0.02);
      await page.getByRole("button", { name: "zmax" }).click();
      assert.deepEqual(await pictureOf(page), first);
    });

    await step("the slider changes the colours of a field", [box, {}], async (page) => {
      await page.selectOption("#field", { label: "heat" });
      const first = middleOf(await pictureOf(page));
      const ticks = await page.locator("#ramp span").allTextContents();
      assert.ok(ticks.length >= 3 && await page.isVisible("#bar"));
      await page.fill("#step", "2");
      assert.ok(!isShadeOf(middleOf(await pictureOf(page)), first));
      assert.equal(await page.textContent("#time"), "step 2, time 1");
      assert.deepEqual(await page.locator("#ramp span").allTextContents(), ticks);
    });

    await step("the clip plane shows the cells inside", [box, { camera: "z" }], async (page) => {
      assert.equal(shareOf(await pictureOf(page), colourOf("fluid")), 0);
      await page.selectOption("#clip", { label: "z" });
      await page.fill("#cut", "0.5");
      assert.ok(shareOf(await pictureOf(page), colourOf("fluid")) > 0.3);
      assert.equal(await page.inputValue("#cut-at"), "3");
      await page.check("#flip");
      assert.equal(shareOf(await pictureOf(page), colourOf("fluid")), 0);
    });

    await step(
      "the mouse orbits, zooms and names a group",
      [box, { camera: "x" }],
      async (page) => {
        await pictureOf(page);
        await page.mouse.move(420, 360);
        assert.match(await page.textContent("#tip") ?? "", /^xmax\nface \d+ of cell \d+$/);
        await page.mouse.down();
        await page.mouse.move(870, 360, { steps: 3 });
        await page.mouse.up();
        const share = shareOf(await pictureOf(page), colourOf("xmin"));
        assert.ok(share > 0.5);
        await page.mouse.wheel(0, 500);
        await page.waitForFunction("document.getElementById('picture').ariaBusy === 'true'");
        assert.ok(shareOf(await pictureOf(page), colourOf("xmin")) < share / 2);
      },
    );

    await step("edges and the dark theme can be switched", [box, { clip: "y" }], async (page) => {
      const shades = ({ bytes }: Picture) => new Set(bytes as number[]).size;
      const lined = await pictureOf(page);
      await page.uncheck("#edges");
      assert.ok(shades(await pictureOf(page)) < shades(lined));
      await page.check("#edges");
      await page.check("#dark");
      assert.deepEqual([colourAt(lined, 1, 1), colourAt(await pictureOf(page), 1, 1)], [[
        255,
        255,
        255,
      ], [24, 27, 33]]);
    });

    const name = '</script><img src=x onerror=alert(1)> & "é" <b>';
    const marked = withSeries(
      { ...box, groups: box.groups.map((group) => ({ ...group, name })) },
      name,
    );
    await step("names stay text", [marked, { title: name, field: name }], async (page) => {
      await pictureOf(page);
      for (const selector of ["#title", ".group span", "#bar-title"]) {
        assert.equal(await page.textContent(selector), name);
      }
      assert.equal(await page.locator("img, b").count(), 0);
    });
    await resultSteps(step, pictureOf);
    await browser.close();
  },
);
