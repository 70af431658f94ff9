/** The words of a picture. A page gets a copy of this file's exports. */

import type { Scene } from "../scene.ts";
import { numberLabel } from "./colours.ts";

/** "velocity, magnitude", or "p on cells" where the name alone would not tell. */
export function fieldTitle({ fields }: Scene, field: number, component: number): string {
  const { name, on, components, isAmbiguous } = fields[field];
  const title = isAmbiguous ? `${name} on ${on}s` : name;
  return components.length > 1 ? `${title}, ${components[component] ?? "magnitude"}` : title;
}

/** "step 2, time 0.5", or nothing for a mesh that has no time. */
export function timeLabel({ times, stepNumbers }: Scene, step: number): string {
  if (times.length === 0) return "";
  const time = `time ${numberLabel(times[step], 6)}`;
  return stepNumbers[step] < 0 ? time : `step ${stepNumbers[step]}, ${time}`;
}

export function planeLabel({ axis, at }: { axis: number; at: number }): string {
  return `${"xyz"[axis]} = ${numberLabel(at, 5)}`;
}
