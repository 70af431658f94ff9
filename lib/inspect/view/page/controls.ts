/** Starts the page, and connects its panel. The page gets a copy of this file's exports. */

import { themeOf } from "../draw/colours.ts";
import { timeLabel } from "../draw/labels.ts";
import type { Scene } from "../scene.ts";
import { connectClip, turnClipToCamera } from "./clip_controls.ts";
import { connectFields } from "./colour_controls.ts";
import { parsePageData } from "./data.ts";
import type { Browser } from "./dom.ts";
import { element, follow, newElement } from "./elements.ts";
import { connectLegend } from "./group_controls.ts";
import { connectPointer } from "./pointer.ts";
import { cssColour, Viewer } from "./viewer.ts";

export function connectTime(viewer: Viewer, scenes: readonly Scene[]): void {
  const steps = scenes.flatMap((scene) => scene.positions.map((_, step) => ({ scene, step })));
  const slider = element(viewer, "step");
  slider.max = String(steps.length - 1);
  slider.hidden = steps.length < 2;
  element(viewer, "timing").hidden = scenes[0].times.length === 0;
  follow([slider], () => {
    const { scene, step } = steps[Number(slider.value)];
    element(viewer, "time").textContent = timeLabel(scene, step);
    element(viewer, "summary").textContent = scene.summary;
    viewer.chooseStep(scene, step);
  });
}

export function connectStyle(viewer: Viewer): void {
  const { look, browser } = viewer;
  const [edges, dark] = [element(viewer, "edges"), element(viewer, "dark")];
  [edges.checked, dark.checked] = [look.edges, look.dark];
  follow([edges, dark], () => {
    [look.edges, look.dark] = [edges.checked, dark.checked];
    const colours = Object.entries(themeOf(look.dark)).map(([name, c]) =>
      `--${name}: ${cssColour(c)}`
    );
    const scheme = `color-scheme: ${look.dark ? "dark" : "light"}`;
    browser.document.documentElement.setAttribute("style", [scheme, ...colours].join("; "));
    viewer.redraw();
  });
  const { azimuth, elevation } = look.camera;
  const { focus } = look;
  const angles = { home: [azimuth, elevation], x: [0, 0], y: [90, 0], z: [-90, 90] };
  for (const [name, [azimuth, elevation]] of Object.entries(angles)) {
    element(viewer, `from-${name}`).addEventListener("click", () => {
      look.camera = { ...look.camera, azimuth, elevation };
      if (name === "home") look.focus = focus;
      turnClipToCamera(viewer);
      viewer.fit(1);
    });
  }
}

export function startPage(browser: Browser): void {
  const { document } = browser;
  const { scenes, look, zoom, followsSystem } = parsePageData(
    document.getElementById("data").textContent,
  );
  const [scene] = scenes;
  if (followsSystem) look.dark = browser.matchMedia("(prefers-color-scheme: dark)").matches;
  const viewer = new Viewer(browser, scene, look);
  document.title = element(viewer, "title").textContent = scene.title;
  element(viewer, "remarks").append(
    ...scene.remarks.map((text) => newElement(viewer, "p", "", `Note: ${text}.`)),
  );
  for (const connect of [connectStyle, connectLegend, connectFields, connectClip]) {
    connect(viewer);
  }
  connectTime(viewer, scenes);
  connectPointer(viewer);
  viewer.fit(zoom);
}
