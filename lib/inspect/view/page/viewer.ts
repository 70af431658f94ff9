/** The canvas of the page, and the mouse on it. The page gets a copy of this file's exports. */

import { axisArrows, cameraAxes, fitCamera } from "../draw/camera.ts";
import { valueRange } from "../draw/colours.ts";
import { type Shown, shownFaces } from "../draw/faces.ts";
import { paint } from "../draw/paint.ts";
import { Raster } from "../draw/raster.ts";
import type { Look, Scene } from "../scene.ts";
import type { Browser, PageElement, PageEvent, Pen } from "./dom.ts";

export function cssColour(colour: readonly number[]): string {
  return `rgb(${colour.join(" ")})`;
}

export class Viewer {
  readonly browser: Browser;
  readonly canvas: PageElement;
  readonly scene: Scene;
  readonly look: Look;
  shown: Shown;
  range: readonly number[];
  raster: Raster;
  isWaiting: boolean;
  sharpening: ReturnType<typeof setTimeout> | undefined;

  constructor(browser: Browser, scene: Scene, look: Look) {
    this.browser = browser;
    this.canvas = browser.document.getElementById("picture");
    this.scene = scene;
    this.look = look;
    this.shown = shownFaces(scene, look);
    this.range = [];
    this.raster = new Raster(1, 1, 1);
    this.isWaiting = false;
  }

  /** To be called after a change of what is hidden or cut away. */
  chooseFaces(): void {
    this.shown = shownFaces(this.scene, this.look);
    this.redraw();
  }

  /** To be called after a change of field. */
  chooseRange(): void {
    this.range = this.look.field < 0 ? [] : valueRange(this.scene, this.look);
    this.redraw();
  }

  fit(zoom: number): void {
    const { scene, look, canvas } = this;
    const aspect = Math.max(1, canvas.clientWidth) / Math.max(1, canvas.clientHeight);
    look.camera = fitCamera(
      look.camera,
      scene,
      scene.positions[look.step],
      this.shown.faces,
      aspect,
    );
    look.camera.span /= zoom;
    this.redraw();
  }

  /** Draws quickly at once, and smoothly when nothing has changed for a moment. */
  redraw(): void {
    this.canvas.setAttribute("aria-busy", "true");
    clearTimeout(this.sharpening);
    if (this.isWaiting) return;
    this.isWaiting = true;
    this.browser.requestAnimationFrame(() => {
      this.isWaiting = false;
      this.draw(1);
      this.sharpening = setTimeout(() => {
        this.draw(Math.max(2, this.browser.devicePixelRatio));
        this.canvas.setAttribute("aria-busy", "false");
      }, 150);
    });
  }

  draw(scale: number): void {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight]
      .map((length) => Math.max(1, Math.round(scale * length)));
    if (width !== this.raster.width || height !== this.raster.height) {
      this.raster = new Raster(canvas.width = width, canvas.height = height, scale);
    }
    paint(this.raster, this.scene, this.look, this.shown, this.range);
    const pen = canvas.getContext("2d");
    const bytes = new Uint8ClampedArray(this.raster.pixels.buffer as ArrayBuffer);
    pen.putImageData(new ImageData(bytes, width, height), 0, 0);
    pen.setTransform(scale, 0, 0, scale, 55 * scale, height - 55 * scale);
    this.drawAxes(pen);
  }

  drawAxes(pen: Pen): void {
    pen.font = "14px system-ui, sans-serif";
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    pen.lineWidth = 2;
    for (const { name, x, y, colour } of axisArrows(this.look.camera)) {
      const label = 30 + 10 / Math.hypot(x, y);
      pen.strokeStyle = pen.fillStyle = cssColour(colour);
      pen.beginPath();
      pen.moveTo(0, 0);
      pen.lineTo(30 * x, 30 * y);
      pen.stroke();
      pen.fillText(name, label * x, label * y);
    }
  }

  /** The label of the group under the pointer, or nothing. */
  labelAt({ offsetX, offsetY }: PageEvent): string {
    const { ids, width, scale } = this.raster;
    const id = ids[Math.floor(offsetY * scale) * width + Math.floor(offsetX * scale)];
    return this.scene.groups[this.shown.groups[id - 1]]?.label ?? "";
  }

  orbit(right: number, down: number): void {
    const { camera } = this.look;
    camera.azimuth -= 0.4 * right;
    camera.elevation = Math.max(-90, Math.min(90, camera.elevation + 0.4 * down));
    this.redraw();
  }

  /** Moves the picture by a number of pixels. */
  pan(right: number, down: number): void {
    const { camera } = this.look;
    const [across, up] = cameraAxes(camera);
    const unit = camera.span / this.canvas.clientHeight;
    camera.target = camera.target.map((at, axis) =>
      at + unit * (down * up[axis] - right * across[axis])
    );
    this.redraw();
  }

  /** The point under the pointer stays where it is. */
  zoom(factor: number, { offsetX, offsetY }: PageEvent): void {
    const { camera } = this.look;
    const [x, y] = [offsetX - this.canvas.clientWidth / 2, offsetY - this.canvas.clientHeight / 2];
    this.pan(-x, -y);
    camera.span = Math.max(1e-6, Math.min(100, camera.span / factor));
    this.pan(x, y);
  }
}

export function connectPointer(viewer: Viewer): void {
  const { canvas, browser } = viewer;
  const tip = browser.document.getElementById("tip");
  let drag: { x: number; y: number; pans: boolean } | undefined;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    drag = { x: event.offsetX, y: event.offsetY, pans: event.button !== 0 || event.shiftKey };
  });
  canvas.addEventListener("pointermove", (event) => {
    const { offsetX: x, offsetY: y } = event;
    tip.textContent = drag ? "" : viewer.labelAt(event);
    tip.style.translate = `${x + 14}px ${y + 14}px`;
    if (!drag) return;
    viewer[drag.pans ? "pan" : "orbit"](x - drag.x, y - drag.y);
    drag = { ...drag, x, y };
  });
  canvas.addEventListener("lostpointercapture", () => drag = undefined);
  canvas.addEventListener("pointerleave", () => tip.textContent = "");
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", () => viewer.fit(1));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    viewer.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.0015 : 0.05)), event);
  }, { passive: false });
  browser.addEventListener("resize", () => viewer.redraw());
}
