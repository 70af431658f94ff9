/** Says what lies under a pixel. A page gets a copy of this file's exports. */

import type { Look, Scene } from "../scene.ts";
import { project } from "./camera.ts";
import { cellValue, chosenValues, numberLabel } from "./colours.ts";
import type { Shown } from "./faces.ts";
import { fieldTitle } from "./labels.ts";
import type { Raster } from "./raster.ts";

/** The value at a point of a face, line or dot, with three numbers in `seen` for each corner. */
export function valueBetween(seen: Float64Array, values: number[], x: number, y: number): number {
  const [px, py] = [x - seen[0], y - seen[1]];
  const from = (k: number): number[] => [seen[3 * k] - seen[0], seen[3 * k + 1] - seen[1]];
  if (values.length < 3) {
    const [dx, dy] = from(values.length - 1);
    const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    return values[0] + t * (values[values.length - 1] - values[0]);
  }
  let [value, deepest] = [NaN, -Infinity];
  for (let k = 2; k < values.length; k++) {
    const [[bx, by], [cx, cy]] = [from(k - 1), from(k)];
    const area = bx * cy - cx * by;
    const [u, v] = [(px * cy - cx * py) / area, (bx * py - px * by) / area];
    const inside = Math.min(u, v, 1 - u - v);
    if (!(inside > deepest)) continue;
    [value, deepest] = [(1 - u - v) * values[0] + u * values[k - 1] + v * values[k], inside];
  }
  return value;
}

/** A line each for the group, the cell and the value, where there is one. */
export function readout(
  { ids, width, height }: Raster,
  scene: Scene,
  look: Look,
  shown: Shown,
  [x, y]: readonly number[],
): string[] {
  const at = ids[Math.floor(y) * width + Math.floor(x)] - 1;
  if (!(at >= 0)) return [];
  const on = scene.fields[look.field]?.on;
  const values = on ? chosenValues(scene, look) : new Float32Array(0);
  const valueLine = (value = NaN): string =>
    `${fieldTitle(scene, look.field, look.component)}: ${
      Number.isNaN(value) ? "undefined" : numberLabel(value, 6)
    }`;
  if (at >= shown.faces.length) {
    const { label } = scene.groups[scene.particleGroup];
    return on === "particle" ? [label, valueLine(values[at - shown.faces.length])] : [label];
  }
  const face = shown.faces[at], own = scene.faceCells[3 * face], solid = shown.solids[at];
  const cells = [[solid < 0 ? "cell" : "face", scene.cellIds[own]], ["cell", scene.cellIds[solid]]]
    .filter(([, id]) => id !== undefined).map((words) => words.join(" "));
  const lines = [scene.groups[shown.groups[at]].label, cells.join(" of ")];
  if (on === "cell") lines.push(valueLine(cellValue(values, own, solid)));
  if (on === "node") {
    const nodes = [...scene.corners.subarray(scene.faceStarts[face], scene.faceStarts[face + 1])];
    const points = nodes.flatMap((
      node,
    ) => [...scene.positions[look.step].subarray(3 * node, 3 * node + 3)]);
    const seen = project(Float32Array.from(points), look.camera, width, height);
    lines.push(valueLine(valueBetween(seen, nodes.map((node) => values[node]), x, y)));
  }
  return lines.filter(Boolean);
}
