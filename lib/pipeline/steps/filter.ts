import { chooseByStepOrTime } from "../../ops/choose_steps.ts";
import { filter, type FilterOptions } from "../../ops/filter/mod.ts";
import type { StepRange, TimeStep } from "../../ops/time_choice.ts";
import { declareStep, type Step } from "../step.ts";
import { either, listOf, oneOf, TEXT } from "../value_types.ts";
import { checkTimeChoice, FIELD_CHOICE, GROUP, TIME, TIME_STEP } from "./common_types.ts";

/** The options of the `filter` step. */
export interface FilterStepOptions extends FilterOptions {
  readonly step?: TimeStep | StepRange;
  readonly steps?: TimeStep | StepRange | readonly (TimeStep | StepRange)[];
  readonly time?: number | "last" | readonly (number | "last")[];
}

export const filterStep: Step = declareStep<FilterStepOptions>({
  name: "filter",
  help: "Keep or drop parts, fields and time steps",
  details: [
    'A group is chosen by name, `*` pattern, number or `"dimension:number"`; a string is tried as ' +
    "a name first. One that matches nothing is an error that lists the names there are.",
    "In a dimension where `keep` chooses groups, only their cells stay. Higher dimensions go, and " +
    'lower ones where it chooses none keep what lies on a kept cell. So `["fluid"]` keeps the ' +
    'fluid with its patches, and `["wall"]` a surface. `drop` removes every cell of its groups, and ' +
    "what lay on those alone. Unused nodes go, unless only fields or steps are chosen.",
    "A choice is no loss.",
  ],
  examples: [{ keep: ["fluid*"], exposed: "interface" }, {
    drop: "2:7",
    fields: "p",
    step: "last",
  }],
  shorthand: "keep",
  options: {
    keep: { type: listOf(GROUP, 1), help: "The groups to keep" },
    drop: { type: listOf(GROUP), help: "The groups to remove" },
    dimension: {
      type: listOf(oneOf(0, 1, 2, 3), 1),
      help: "Of what is left, keep only cells of these dimensions",
    },
    exposed: {
      type: either(TEXT, oneOf(false)),
      help:
        "The group for the faces that become outer ones, by default `exposed`; `false` adds none",
    },
    fields: FIELD_CHOICE,
    step: { type: TIME_STEP, help: "Keep only this time step, or this range of them" },
    steps: { type: listOf(TIME_STEP, 1), help: "Keep only these time steps" },
    time: { type: listOf(TIME, 1), help: "Keep only these times" },
  },
  check: checkTimeChoice,
  async run({ mesh, report }, { step, steps = step, time, ...options }) {
    if ((steps ?? time) === undefined) return filter(mesh, options, report);
    const chosen = await chooseByStepOrTime(mesh, { step: steps, time });
    return Object.keys(options).length > 0 ? filter(chosen, options, report) : chosen;
  },
});
