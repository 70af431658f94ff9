/**
 * The page's script, made from the text of the very functions that draw a PNG. It needs no file
 * beside the source, so it works from a URL and in a compiled binary. The price is a rule for the
 * modules listed here: they declare nothing but exported functions and classes, and import values
 * only from one another.
 */

import * as aim from "../draw/aim.ts";
import * as camera from "../draw/camera.ts";
import * as colours from "../draw/colours.ts";
import * as faces from "../draw/faces.ts";
import * as labels from "../draw/labels.ts";
import * as paint from "../draw/paint.ts";
import * as raster from "../draw/raster.ts";
import * as readout from "../draw/readout.ts";
import * as clipControls from "./clip_controls.ts";
import * as colourControls from "./colour_controls.ts";
import * as controls from "./controls.ts";
import * as data from "./data.ts";
import * as elements from "./elements.ts";
import * as groupControls from "./group_controls.ts";
import * as pointer from "./pointer.ts";
import * as viewer from "./viewer.ts";

/** The declarations alone; `startPage(window)` runs them. */
export function pageScript(): string {
  const drawing = [aim, camera, colours, faces, labels, raster, paint, readout];
  const panel = [elements, clipControls, colourControls, groupControls, controls];
  return [...drawing, data, viewer, pointer, ...panel].flatMap((exports) =>
    Object.values(exports).map(String)
  ).join("\n\n");
}
