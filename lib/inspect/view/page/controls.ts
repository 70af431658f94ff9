/**
 * The panel of the page. The page gets a copy of this file's exports. Names reach the document
 * only through `textContent` and `title`, so they stay text.
 */

import { fieldTitle, numberLabel, rampColour, rangeTicks, themeOf } from "../draw/colours.ts";
import type { Look, Scene } from "../scene.ts";
import type { Browser, PageElement } from "./dom.ts";
import { connectPointer, cssColour, Viewer } from "./viewer.ts";

/** What the page starts from. */
export interface PageData {
  readonly scene: Scene;
  readonly look: Look;
  readonly zoom: number;
  /** No theme was chosen, so the reader's own applies. */
  readonly followsSystem: boolean;
}

/** Typed arrays come as `{"Int32Array": base64}`, or as `{"again": n}` for one that came before. */
export function parsePageData(text: string): PageData {
  const arrays: (Int32Array | Float32Array)[] = [];
  return JSON.parse(text, (_, value) => {
    if (value?.again !== undefined) return arrays[value.again];
    const base64 = value?.Int32Array ?? value?.Float32Array;
    if (base64 === undefined) return value;
    const characters = atob(base64);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    arrays.push(new ("Int32Array" in value ? Int32Array : Float32Array)(bytes.buffer));
    return arrays[arrays.length - 1];
  });
}

export function element({ browser }: Viewer, id: string): PageElement {
  return browser.document.getElementById(id);
}

export function newElement(
  { browser }: Viewer,
  tag: string,
  className: string,
  text = "",
): PageElement {
  return Object.assign(browser.document.createElement(tag), { className, textContent: text });
}

/** Calls `apply` now, and whenever one of the inputs changes. */
export function follow(inputs: readonly PageElement[], apply: () => void): void {
  for (const input of inputs) input.addEventListener("input", apply);
  apply();
}

export function connectLegend(viewer: Viewer): void {
  const { scene, look } = viewer;
  const setHidden = (isHidden: (group: number) => boolean): void => {
    look.hidden = scene.groups.map((_, group) => isHidden(group));
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(!look.hidden[i])));
    viewer.chooseFaces();
  };
  const buttons = scene.groups.map(({ label, detail, colour }, group) => {
    const [button, swatch] = [newElement(viewer, "button", "group"), newElement(viewer, "i", "")];
    swatch.style.color = cssColour(colour);
    button.title = label;
    button.append(
      swatch,
      newElement(viewer, "span", "", label),
      newElement(viewer, "small", "", detail),
    );
    button.addEventListener(
      "click",
      ({ shiftKey }) =>
        setHidden((other) => shiftKey ? other !== group : look.hidden[other] !== (other === group)),
    );
    element(viewer, "legend").append(button);
    return button;
  });
  element(viewer, "show-all").addEventListener("click", () => setHidden(() => false));
  setHidden((group) => look.hidden[group]);
}

export function connectFields(viewer: Viewer): void {
  const { scene, look } = viewer;
  const choice = element(viewer, "field");
  scene.fields.forEach(({ components: { length } }, field) => {
    for (let component = -1; component < (length > 1 ? length : 0); component++) {
      const option = newElement(viewer, "option", "", fieldTitle(scene, field, component));
      option.value = `${field} ${component}`;
      choice.append(option);
    }
  });
  const [first, firstRange] = [choice.value = `${look.field} ${look.component}`, look.range];
  const stops = Array.from({ length: 13 }, (_, i) => cssColour(rampColour(i / 12)));
  element(viewer, "ramp").style.background = `linear-gradient(to top, ${stops.join(", ")})`;
  element(viewer, "colouring").hidden = element(viewer, "key").hidden = scene.fields.length === 0;
  follow([choice], () => {
    [look.field, look.component] = choice.value.split(" ").map(Number);
    look.range = choice.value === first ? firstRange : null;
    viewer.chooseRange();
    element(viewer, "bar").hidden = look.field < 0;
    if (look.field >= 0) labelColourBar(viewer);
  });
}

export function labelColourBar(viewer: Viewer): void {
  const { scene, look, range } = viewer;
  element(viewer, "bar-title").textContent = fieldTitle(scene, look.field, look.component);
  element(viewer, "ramp").replaceChildren(
    ...rangeTicks(range).map(({ fraction, label }) => {
      const tick = newElement(viewer, "span", "", label);
      tick.style.bottom = `${100 * fraction}%`;
      return tick;
    }),
  );
}

export function connectTime(viewer: Viewer): void {
  const { scene: { times }, look } = viewer;
  const slider = element(viewer, "step");
  slider.max = String(Math.max(0, times.length - 1));
  element(viewer, "timing").hidden = times.length < 2;
  follow([slider], () => {
    look.step = Number(slider.value);
    element(viewer, "time").textContent = numberLabel(times[look.step] ?? 0, 6);
    viewer.redraw();
  });
}

export function connectClip(viewer: Viewer): void {
  const { scene: { positions: [positions], centre, radius }, look } = viewer;
  const [choice, slider, flip] = ["clip", "cut", "flip"].map((id) => element(viewer, id));
  // The scene is centred, so along each axis it reaches as far one way as the other.
  const reach = [0, 0, 0];
  positions.forEach((value, i) => {
    if (Number.isFinite(value)) reach[i % 3] = Math.max(reach[i % 3], Math.abs(value));
  });
  const show = (): void => {
    const { clip } = look;
    slider.disabled = flip.disabled = !clip;
    element(viewer, "cut-at").textContent = clip
      ? `${"xyz"[clip.axis]} = ${numberLabel(centre[clip.axis] + radius * clip.at, 4)}`
      : "";
    viewer.chooseFaces();
  };
  if (look.clip) {
    choice.value = String(look.clip.axis);
    slider.value = String(look.clip.at / reach[look.clip.axis]);
    flip.checked = look.clip.flipped;
  }
  for (const input of [choice, slider, flip]) {
    input.addEventListener("input", () => {
      const axis = Number(choice.value);
      look.clip = axis < 0
        ? null
        : { axis, at: Number(slider.value) * reach[axis], flipped: flip.checked };
      show();
    });
  }
  show();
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
  const angles = { home: [azimuth, elevation], x: [0, 0], y: [90, 0], z: [-90, 90] };
  for (const [name, [azimuth, elevation]] of Object.entries(angles)) {
    element(viewer, `from-${name}`).addEventListener("click", () => {
      look.camera = { ...look.camera, azimuth, elevation };
      viewer.fit(1);
    });
  }
}

export function startPage(browser: Browser): void {
  const { document } = browser;
  const { scene, look, zoom, followsSystem } = parsePageData(
    document.getElementById("data").textContent,
  );
  if (followsSystem) look.dark = browser.matchMedia("(prefers-color-scheme: dark)").matches;
  const viewer = new Viewer(browser, scene, look);
  document.title = element(viewer, "title").textContent = scene.title;
  element(viewer, "summary").textContent = scene.summary;
  element(viewer, "remarks").append(
    ...scene.remarks.map((text) => newElement(viewer, "p", "", `Note: ${text}.`)),
  );
  for (const connect of [connectStyle, connectLegend, connectFields, connectTime, connectClip]) {
    connect(viewer);
  }
  connectPointer(viewer);
  viewer.fit(zoom);
}
