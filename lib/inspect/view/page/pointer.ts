/** The mouse on the canvas. The page gets a copy of this file's exports. */

import { cameraAxes } from "../draw/camera.ts";
import type { Viewer } from "./viewer.ts";

export function connectPointer(viewer: Viewer): void {
  const { canvas, browser, look } = viewer;
  const tip = browser.document.getElementById("tip");
  const beside = (at: number, size: number, room: number): string =>
    `${at + 16 + size > room ? Math.max(0, at - 14 - size) : at + 14}px`;
  let drag: { x: number; y: number; pans: boolean } | undefined;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    const isFlat = Math.abs(cameraAxes(look.camera)[2][look.flatAxis]) > 1 - 1e-9;
    drag = {
      x: event.offsetX,
      y: event.offsetY,
      pans: event.button !== 0 || event.shiftKey || isFlat,
    };
  });
  canvas.addEventListener("pointermove", (event) => {
    const { offsetX: x, offsetY: y } = event;
    tip.textContent = drag ? "" : viewer.readAt(event).join("\n");
    tip.style.translate = [
      beside(x, tip.clientWidth, canvas.clientWidth),
      beside(y, tip.clientHeight, canvas.clientHeight),
    ].join(" ");
    if (!drag) return;
    viewer[drag.pans ? "pan" : "orbit"](x - drag.x, y - drag.y);
    drag = { ...drag, x, y };
  });
  canvas.addEventListener("lostpointercapture", () => drag = undefined);
  canvas.addEventListener("pointerleave", () => tip.textContent = "");
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", () => {
    look.focus = look.focus.map(() => false);
    viewer.chooseFaces();
    viewer.fit(1);
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    viewer.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.0015 : 0.05)), event);
  }, { passive: false });
  browser.addEventListener("resize", () => viewer.resize());
}
