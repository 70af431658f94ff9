/** The clip plane's controls. The page gets a copy of this file's exports. */

import { cameraAxes } from "../draw/camera.ts";
import { numberLabel } from "../draw/colours.ts";
import type { Clip } from "../scene.ts";
import type { PageElement } from "./dom.ts";
import { element, typedNumber } from "./elements.ts";
import type { Viewer } from "./viewer.ts";

/** Takes away the side that the camera is on, so that the cut faces it. */
export function turnClipToCamera(viewer: Viewer): void {
  const { clip, camera } = viewer.look;
  const toward = clip ? cameraAxes(camera)[2][clip.axis] : 0;
  if (clip && Math.abs(toward) > 1e-9) element(viewer, "flip").checked = clip.flipped = toward < 0;
  viewer.chooseFaces();
}

export function connectClip(viewer: Viewer): void {
  const { scene: { positions: [positions], centre, radius }, look } = viewer;
  const [choice, slider, flip, box] = ["clip", "cut", "flip", "cut-at"].map((id) =>
    element(viewer, id)
  );
  // The scene is centred, so along each axis it reaches as far one way as the other.
  const reach = [0, 0, 0];
  positions.forEach((value, i) => {
    if (Number.isFinite(value)) reach[i % 3] = Math.max(reach[i % 3], Math.abs(value));
  });
  const show = (): void => {
    const { clip } = look;
    slider.disabled = flip.disabled = box.disabled = !clip;
    choice.value = String(clip?.axis ?? -1);
    flip.checked = clip?.flipped ?? false;
    if (clip) slider.value = String(clip.at / (reach[clip.axis] || 1));
    box.value = clip ? numberLabel(centre[clip.axis] + radius * clip.at, 6) : "";
    viewer.chooseFaces();
  };
  choice.addEventListener("input", () => {
    const axis = Number(choice.value);
    look.clip = axis < 0 ? null : { axis, at: Number(slider.value) * reach[axis], flipped: false };
    turnClipToCamera(viewer);
    show();
  });
  const edit = (input: PageElement, type: string, change: (clip: Clip) => void): void =>
    input.addEventListener(type, () => {
      if (look.clip) change(look.clip);
      show();
    });
  edit(slider, "input", (clip) => clip.at = Number(slider.value) * reach[clip.axis]);
  edit(flip, "input", (clip) => clip.flipped = flip.checked);
  edit(box, "change", (clip) => {
    if (!Number.isNaN(typedNumber(box))) clip.at = (typedNumber(box) - centre[clip.axis]) / radius;
  });
  show();
}
