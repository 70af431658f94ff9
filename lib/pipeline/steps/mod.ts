/** Every step, in the order of the reference page. Adding one is a file and a line here. */

import type { Step } from "../step.ts";
import { averageStep } from "./average.ts";
import { checkStep } from "./check.ts";
import { diffStep } from "./diff.ts";
import { extrudeStep } from "./extrude.ts";
import { filterStep } from "./filter.ts";
import { flattenStep } from "./flatten.ts";
import { integrateStep } from "./integrate.ts";
import { interpolateStep } from "./interpolate.ts";
import { linearizeStep } from "./linearize.ts";
import { mergeStep } from "./merge.ts";
import { orientStep } from "./orient.ts";
import { periodicStep } from "./periodic.ts";
import { probeStep } from "./probe.ts";
import { readStep } from "./read.ts";
import { renameStep } from "./rename.ts";
import { renumberStep } from "./renumber.ts";
import { simplexifyStep } from "./simplexify.ts";
import { tagStep } from "./tag.ts";
import { transformStep } from "./transform.ts";
import { viewStep } from "./view.ts";
import { weldStep } from "./weld.ts";
import { writeStep } from "./write.ts";

export const STEPS: readonly Step[] = [
  readStep,
  writeStep,
  filterStep,
  mergeStep,
  weldStep,
  renumberStep,
  transformStep,
  renameStep,
  tagStep,
  orientStep,
  linearizeStep,
  simplexifyStep,
  flattenStep,
  extrudeStep,
  periodicStep,
  integrateStep,
  probeStep,
  interpolateStep,
  averageStep,
  checkStep,
  diffStep,
  viewStep,
];
