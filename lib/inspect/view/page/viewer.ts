/** The canvas of the page, and its camera. The page gets a copy of this file's exports. */

import { aimedPoints, nearestTarget } from "../draw/aim.ts";
import { axisArrows, cameraAxes, fitCamera } from "../draw/camera.ts";
import { valueRange } from "../draw/colours.ts";
import { type Shown, shownFaces } from "../draw/faces.ts";
import { paint } from "../draw/paint.ts";
import { Raster } from "../draw/raster.ts";
import { readout } from "../draw/readout.ts";
import type { Camera, Look, Scene } from "../scene.ts";
import type { Browser, PageElement, PageEvent, Pen } from "./dom.ts";

export function cssColour(colour: readonly number[]): string {
  return `rgb(${colour.join(" ")})`;
}

export class Viewer {
  readonly browser: Browser;
  readonly canvas: PageElement;
  readonly look: Look;
  /** What to call after a change of step. */
  readonly onStep: (() => void)[];
  scene: Scene;
  /** The canvas's width over its height, when the camera was last fitted to it. */
  aspect: number;
  /** The camera has been zoomed or panned, so its target may be far behind what is in view. */
  isAdrift: boolean;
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
    this.onStep = [];
    this.aspect = 1;
    this.isAdrift = false;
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

  chooseStep(scene: Scene, step: number): void {
    this.look.step = step;
    if (scene !== this.scene) this.shown = shownFaces(this.scene = scene, this.look);
    for (const listener of this.onStep) listener();
    this.redraw();
  }

  fitted(): Camera {
    return fitCamera(this.look.camera, aimedPoints(this.scene, this.look, this.shown), this.aspect);
  }

  measure(): void {
    this.aspect = Math.max(1, this.canvas.clientWidth) / Math.max(1, this.canvas.clientHeight);
  }

  fit(zoom: number): void {
    this.measure();
    this.look.camera = this.fitted();
    this.look.camera.span /= zoom;
    this.isAdrift = zoom > 1;
    this.redraw();
  }

  /** Keeps the magnification over that of a fit, so a mesh that fitted still does. */
  resize(): void {
    const before = this.fitted().span;
    this.measure();
    this.look.camera.span *= this.fitted().span / before;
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

  readAt({ offsetX, offsetY }: PageEvent): string[] {
    const { raster, scene, look, shown } = this;
    // The pixels are then still those of other faces.
    if (this.isWaiting) return [];
    return readout(raster, scene, look, shown, [offsetX * raster.scale, offsetY * raster.scale]);
  }

  orbit(right: number, down: number): void {
    const { camera, focus } = this.look;
    if (this.isAdrift && !focus.includes(true)) {
      this.draw(1);
      camera.target = nearestTarget(camera, this.raster);
    }
    this.isAdrift = false;
    camera.azimuth -= 0.4 * right;
    camera.elevation = Math.max(-90, Math.min(90, camera.elevation + 0.4 * down));
    this.redraw();
  }

  /** Moves the picture by a number of pixels. */
  pan(right: number, down: number): void {
    const { camera } = this.look;
    this.isAdrift = true;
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
