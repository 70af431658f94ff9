/** What the camera is fitted to, and turns around. A page gets a copy of this file's exports. */

import type { Camera, Look, Scene } from "../scene.ts";
import { cameraAxes } from "./camera.ts";
import { type Shown, shownFaces, shownParticles } from "./faces.ts";
import type { Raster } from "./raster.ts";

/** The points of the groups in focus, or else of all that shows, with the particles of all times. */
export function aimedPoints(scene: Scene, look: Look, shown: Shown): Float32Array[] {
  const { faceStarts, corners } = scene;
  const isFocused = look.focus.includes(true);
  const aimed = isFocused ? { ...look, hidden: look.focus.map((is) => !is), isAlone: true } : look;
  const { faces } = isFocused ? shownFaces(scene, aimed) : shown;
  const positions = scene.positions[look.step];
  const points = new Float32Array(positions.length).fill(NaN);
  for (let i = 0; i < faces.length; i++) {
    for (let k = faceStarts[faces[i]]; k < faceStarts[faces[i] + 1]; k++) {
      for (let at = 3 * corners[k], end = at + 3; at < end; at++) points[at] = positions[at];
    }
  }
  const steps = scene.particles.map((_, step) => step).filter((step) =>
    !isFocused || step === look.step
  );
  return [points, ...steps.map((step) => shownParticles(scene, { ...aimed, step }))];
}

/** The camera's target, moved along the line of sight to the nearest thing that it has drawn. */
export function nearestTarget(camera: Camera, { depths, height }: Raster): number[] {
  let nearest = -Infinity;
  for (let at = 0; at < depths.length; at++) if (depths[at] > nearest) nearest = depths[at];
  if (nearest === -Infinity) return camera.target;
  let sum = 0, count = 0;
  for (let at = 0; at < depths.length; at++) {
    if (depths[at] < nearest - height) continue;
    sum += depths[at];
    count++;
  }
  const [, , toward] = cameraAxes(camera);
  return camera.target.map((at, axis) => at + toward[axis] * sum / count * camera.span / height);
}
