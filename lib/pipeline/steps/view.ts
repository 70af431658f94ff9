import { drawMesh } from "../../inspect/view/mod.ts";
import { COLORS, KINDS, planView, THEMES, type ViewOptions } from "../../inspect/view/options.ts";
import { baseName, stemOf } from "../../io/file_names.ts";
import type { StepRange, TimeStep } from "../../ops/time_choice.ts";
import { declareStep, type Step } from "../step.ts";
import {
  arrayOf,
  BOOLEAN,
  listOf,
  NUMBER,
  OUTPUT_PATH,
  TEXT,
  wholeFrom,
  wordOf,
} from "../value_types.ts";
import { checkTimeChoice, TEXT_OR_NUMBER, TIME, TIME_STEP } from "./common_types.ts";

type Choices = string | number | readonly (string | number)[];

/** The options of the `view` step. */
export interface ViewStepOptions
  extends Omit<ViewOptions, "hide" | "only" | "focus" | "slice" | "step" | "time"> {
  readonly path: string;
  readonly hide?: Choices;
  readonly only?: Choices;
  readonly focus?: Choices;
  readonly slice?: string | readonly string[];
  readonly step?: TimeStep | StepRange;
  readonly time?: number | "last";
}

function viewOptionsOf({ path, hide = [], only, ...options }: ViewStepOptions): ViewOptions {
  const title = options.title ?? stemOf(baseName(path));
  return {
    ...options,
    title,
    hide: [hide].flat(),
    only: only === undefined ? only : [only].flat(),
  };
}

export const viewStep: Step = declareStep<ViewStepOptions>({
  name: "view",
  help: "Draw the mesh, as an HTML page or a PNG",
  examples: ["out/wing.html", { path: "out/wing.png", hide: "far*", clip: "y=0", field: "p" }, {
    path: "out/p.png",
    slice: "y=0.5",
    field: "p",
    colors: "diverging",
    eachStep: true,
  }],
  shorthand: "path",
  options: {
    path: { type: OUTPUT_PATH, required: true, help: "The picture, ending in `.html` or `.png`" },
    to: { type: wordOf("kind of picture", KINDS), help: "The kind, in place of the suffix's" },
    title: { type: TEXT, help: "The heading, in place of the picture's own name" },
    field: { type: TEXT, help: "The field to colour by, or a component as in `velocity:x`" },
    range: { type: arrayOf(NUMBER, "[low, high]", 2, 2), help: "The ends of the colour bar" },
    colors: { type: wordOf("colour scale", COLORS), help: "`diverging` centres on zero" },
    step: { type: TIME_STEP, help: "Draw only this time step, or this range of them" },
    time: { type: TIME, help: "Draw only this time" },
    eachStep: { type: BOOLEAN, help: "Write a numbered PNG for each step, on one colour range" },
    hide: { type: listOf(TEXT_OR_NUMBER), help: "Groups to hide" },
    only: { type: listOf(TEXT_OR_NUMBER), help: "The only groups to show" },
    focus: { type: listOf(TEXT_OR_NUMBER), help: "Groups to aim the camera at" },
    slice: { type: listOf(TEXT), help: "Planes to draw the section in: `y` or `y=0.5`" },
    clip: { type: TEXT, help: "A plane to cut at: `y`, `y=0.5`, `y<0.5` or `y>0.5`" },
    camera: { type: TEXT, help: "Where to look from: `x`, `-x` and so on, or `AZIMUTH,ELEVATION`" },
    zoom: { type: NUMBER, help: "How much to magnify the middle of the picture" },
    edges: { type: BOOLEAN, help: "Whether to draw the edges of cells (default true)" },
    theme: { type: wordOf("theme", THEMES), help: "A PNG is light, and a page follows its reader" },
    size: { type: arrayOf(wholeFrom(1), "[width, height]", 2, 2), help: "A PNG's size in pixels" },
  },
  check(options) {
    checkTimeChoice(options);
    planView(options.path, viewOptionsOf(options));
  },
  async run(context, options) {
    const plan = planView(options.path, viewOptionsOf(options));
    const { names, remarks } = await drawMesh(
      context.mesh,
      options.path,
      context.job.staging,
      plan,
    );
    for (const line of [`wrote ${names}`, ...remarks]) context.say(line);
    return context.mesh;
  },
});
