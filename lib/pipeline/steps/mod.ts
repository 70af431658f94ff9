/** Every step, in the order of the reference page. Adding one is a file and a line here. */

import type { Step } from "../step.ts";
import { readStep } from "./read.ts";
import { writeStep } from "./write.ts";

export const STEPS: readonly Step[] = [readStep, writeStep];
