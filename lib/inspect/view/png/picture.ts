/** Lays out a still picture: a heading, the mesh, its key and the axes. */

import { aimedPoints } from "../draw/aim.ts";
import { axisArrows, fitCamera } from "../draw/camera.ts";
import { themeOf, valueRange } from "../draw/colours.ts";
import { type Shown, shownFaces } from "../draw/faces.ts";
import { fieldTitle, planeLabel, timeLabel } from "../draw/labels.ts";
import { paint } from "../draw/paint.ts";
import { Raster } from "../draw/raster.ts";
import type { Camera, Look, Scene } from "../scene.ts";
import { encodePng } from "./encode.ts";
import { colourBarWidth, drawColourBar, drawLegend, legendWidth, type Panel } from "./keys.ts";
import { Sheet, shortened } from "./sheet.ts";

export interface Framing {
  readonly width: number;
  readonly height: number;
  readonly zoom: number;
}

/** What all the pictures of a series share. */
interface Series {
  readonly keyGroups: Scene["groups"];
  cameraFor(aspect: number): Camera;
}

/** Yields a PNG file, in parts, for each step of each scene. */
export async function* drawPictures(
  scenes: readonly Scene[],
  look: Look,
  framing: Framing,
): AsyncGenerator<Uint8Array[]> {
  const shown = scenes.map((scene) => shownFaces(scene, look));
  function* points(): Generator<Float32Array> {
    for (const [i, scene] of scenes.entries()) {
      for (const [step, positions] of scene.positions.entries()) {
        if (positions === scene.positions[step - 1] && !look.focus[scene.particleGroup]) continue;
        yield* aimedPoints(scene, { ...look, step }, shown[i]);
      }
    }
  }
  let camera: Camera | undefined;
  const series: Series = {
    keyGroups: scenes.flatMap((scene, i) => groupsOf(scene, look, shown[i].groups)),
    cameraFor: (aspect) => camera ??= fitCamera(look.camera, points(), aspect),
  };
  for (const [i, scene] of scenes.entries()) {
    for (const step of scene.positions.keys()) {
      yield await drawPicture(scene, { ...look, step }, shown[i], series, framing);
    }
  }
}

function drawPicture(
  scene: Scene,
  look: Look,
  shown: Shown,
  series: Series,
  { width, height, zoom }: Framing,
): Promise<Uint8Array[]> {
  const theme = themeOf(look.dark);
  const sheet = new Sheet(width, height, theme.paper);
  const size = Math.max(11, Math.sqrt(width * height) / 61);
  const [margin, top] = [Math.round(1.5 * size), Math.round(5 * size)];
  const drawn = groupsOf(scene, look, shown.groups);
  const title = look.field < 0
    ? undefined
    : fieldTitle(scene, look.field, look.component) || "value";
  const keyWidth = Math.min(
    0.3 * width,
    title ? colourBarWidth(title, size) : legendWidth(series.keyGroups, size),
  );
  const left = Math.round(width - margin - keyWidth);
  // The axes go under the key.
  const panel: Panel = {
    left,
    top,
    width: keyWidth,
    height: height - top - margin - 6 * size,
    size,
    theme,
  };

  const raster = new Raster(2 * (left - 2 * margin), 2 * (height - top - margin), 2);
  const fitted = series.cameraFor(raster.width / raster.height);
  const camera = { ...fitted, span: fitted.span / zoom };
  const range = title ? valueRange(scene, look) : [];
  paint(raster, scene, { ...look, camera }, shown, range);
  sheet.place(raster, margin, top);

  if (title) drawColourBar(sheet, panel, title, range, look.isDiverging);
  else {
    const inSight = new Set(groupsOf(scene, look, groupsInSight(raster, shown)));
    drawLegend(sheet, panel, [...inSight], drawn.filter((group) => !inSight.has(group)));
  }
  const heading = { size: 1.3 * size, colour: theme.ink, bold: true };
  sheet.text(shortened(scene.title, heading.size, width - 2 * margin), margin, 1.9 * size, heading);
  sheet.text(shortened(caption(scene, look), 0.92 * size, width - 2 * margin), margin, 3.6 * size, {
    size: 0.92 * size,
    colour: theme.faint,
  });
  drawAxes(sheet, camera, width - margin - 3 * size, height - margin - 2.6 * size, size);
  return encodePng(sheet.rgb, width);
}

/** The groups with these numbers, and any particles, once each and in the scene's order. */
function groupsOf(
  { groups, particleGroup }: Scene,
  { hidden }: Look,
  numbers: Int32Array,
): Scene["groups"] {
  const isThere = new Uint8Array(groups.length);
  for (let i = 0; i < numbers.length; i++) isThere[numbers[i]] = 1;
  if (particleGroup >= 0 && !hidden[particleGroup]) isThere[particleGroup] = 1;
  return groups.filter((_, number) => isThere[number]);
}

/** The group of each face that has a pixel. */
function groupsInSight({ ids }: Raster, { groups }: Shown): Int32Array {
  const isSeen = new Uint8Array(groups.length);
  for (let at = 0; at < ids.length; at++) if (ids[at] > 0) isSeen[ids[at] - 1] = 1;
  return groups.filter((_, face) => isSeen[face]);
}

function caption(scene: Scene, { clip, step }: Look): string {
  const { summary, centre, radius, slices, groups } = scene;
  const cut = clip &&
    `cut at ${planeLabel({ axis: clip.axis, at: centre[clip.axis] + radius * clip.at })}`;
  const sliced = slices.map(({ group }) => `slice at ${groups[group].label}`);
  return [summary, cut, ...sliced, timeLabel(scene, step)].filter(Boolean).join(", ");
}

function drawAxes(sheet: Sheet, camera: Camera, x: number, y: number, size: number): void {
  for (const { name, x: dx, y: dy, colour } of axisArrows(camera)) {
    const [arm, label] = [2 * size, 2 * size + 0.7 * size / Math.hypot(dx, dy)];
    sheet.lines([[[x, y], [x + arm * dx, y + arm * dy]]], size / 8, colour);
    sheet.text(name, x + label * dx, y + label * dy - 0.1 * size, { size, colour, anchor: 0.5 });
  }
}
