/** Paints the faces of a scene. A page gets a copy of this file's exports. */

import type { Look, Scene } from "../scene.ts";
import { project } from "./camera.ts";
import { barColour, cellValue, chosenValues, themeOf } from "./colours.ts";
import { type Shown, shownParticles } from "./faces.ts";
import { type Brush, packColour, type Raster } from "./raster.ts";

/** Each value's place between the ends of a range, from 0 to 1. */
export function fractionsOf(values: Float32Array, [low, high]: readonly number[]): Float32Array {
  const fractions = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    fractions[i] = high > low ? (values[i] - low) / (high - low) : 0.5 + (values[i] - low);
  }
  return fractions;
}

/**
 * Sets a brush's light by how a polygon faces a lamp above the eye's left shoulder, and fades its
 * edges where it is so small that they would hide it.
 */
export function lightPolygon(
  seen: Float64Array,
  corners: Int32Array,
  start: number,
  end: number,
  scale: number,
  brush: Brush,
): void {
  let x = 0, y = 0, z = 0;
  const o = 3 * corners[start];
  for (let k = start + 2; k < end; k++) {
    const a = 3 * corners[k - 1], b = 3 * corners[k];
    const ax = seen[a] - seen[o], ay = seen[a + 1] - seen[o + 1], az = seen[a + 2] - seen[o + 2];
    const bx = seen[b] - seen[o], by = seen[b + 1] - seen[o + 1], bz = seen[b + 2] - seen[o + 2];
    x += ay * bz - az * by;
    y += az * bx - ax * bz;
    z += ax * by - ay * bx;
  }
  const size = Math.sqrt(x * x + y * y + z * z);
  const facing = Math.max(0, Math.sign(z) * (0.86 * z - 0.25 * x - 0.44 * y) / size);
  brush.light = Math.min(256, 160 + 112 * facing) | 0;
  brush.edge = Math.min(0.5, 0.05 * Math.sqrt(Math.abs(z)) / scale);
}

/**
 * Under each pixel, the raster's `ids` get the position in `shown` of its face, from 1. Particles
 * are numbered after the faces.
 */
export function paint(
  raster: Raster,
  scene: Scene,
  look: Look,
  shown: Shown,
  range: readonly number[],
): void {
  const { faceStarts, corners, faceCells } = scene;
  const seen = project(scene.positions[look.step], look.camera, raster.width, raster.height);
  const colours = Int32Array.from(scene.groups, ({ colour }) => packColour(colour));
  const on = scene.fields[look.field]?.on;
  const fractions = on ? fractionsOf(chosenValues(scene, look), range) : null;
  const brush: Brush = {
    id: 0,
    colour: 0,
    fractions: on === "node" ? fractions : null,
    light: 0,
    edge: 0,
    near: Infinity,
  };
  for (let i = 0; on && i < 256; i++) {
    raster.ramp[i] = packColour(barColour(i / 255, range, look.isDiverging));
  }
  raster.clear(themeOf(look.dark).paper);
  const paintFace = (i: number): void => {
    const face = shown.faces[i], start = faceStarts[face], end = faceStarts[face + 1];
    brush.id = i + 1;
    brush.colour = on === "particle" ? raster.rampPixel(NaN) : colours[shown.groups[i]];
    if (fractions && on === "cell") {
      brush.colour = raster.rampPixel(cellValue(fractions, faceCells[3 * face], shown.solids[i]));
    }
    if (end - start < 3) {
      const radius = raster.scale * (end - start === 1 ? 3 : 1.75);
      return raster.stroke(seen, corners[start], corners[end - 1], radius, brush);
    }
    lightPolygon(seen, corners, start, end, raster.scale, brush);
    // Deep shadows would pass for other values.
    if (on) brush.light = i >= shown.firstCut ? 256 : 256 - ((256 - brush.light) * 3 >> 2);
    for (let k = start + 2; k < end; k++) {
      const edges = look.edges ? 1 | (k === end - 1 ? 2 : 0) | (k === start + 2 ? 4 : 0) : 0;
      raster.triangle(seen, corners[start], corners[k - 1], corners[k], edges, brush);
    }
  };

  // A far field would cover what is in focus, so all that is well in front of that is left out.
  const isFocused = look.focus.includes(true);
  const inFocus: number[] = [];
  for (let i = 0; i < shown.faces.length; i++) {
    const isCut = i >= shown.firstCut;
    brush.near = isFocused && !isCut ? Math.max(raster.width, raster.height) : Infinity;
    // The cells of a plane mesh would cover their own boundaries if they came last.
    if (!isCut && look.flatAxis < 0 && look.focus[shown.groups[i]]) inFocus.push(i);
    else paintFace(i);
  }
  brush.near = Infinity;
  const { ids, depths } = raster;
  for (let at = 0; inFocus.length > 0 && at < ids.length; at++) {
    if (ids[at] <= shown.firstCut) depths[at] = -Infinity;
  }
  inFocus.forEach(paintFace);
  paintParticles(raster, shownParticles(scene, look), look, {
    ...brush,
    id: shown.faces.length,
    colour: colours[scene.particleGroup],
    fractions: on === "particle" ? fractions : null,
  });
}

/** They lie inside the mesh, so they are painted over it. Their ids follow the brush's. */
export function paintParticles(
  raster: Raster,
  positions: Float32Array,
  look: Look,
  brush: Brush,
): void {
  if (positions.length === 0) return;
  const seen = project(positions, look.camera, raster.width, raster.height);
  const radius = raster.scale * (positions.length > 15_000 ? 1.5 : 3);
  raster.depths.fill(-Infinity);
  for (let particle = 0; 3 * particle < seen.length; particle++) {
    brush.id++;
    raster.stroke(seen, particle, particle, radius, brush);
  }
}
