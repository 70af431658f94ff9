import { average, type AverageOptions } from "../../ops/results/average.ts";
import { declareStep, type Step } from "../step.ts";
import { wordOf } from "../value_types.ts";
import { SAMPLING_OPTIONS } from "./interpolate.ts";

export const averageStep: Step = declareStep<AverageOptions>({
  name: "average",
  help: "Move fields to the nodes or to the cells",
  details: [
    "A cell gets the field's mean over it, and a node the mean of its cells. Each field keeps its " +
    "name. See [Numbers from results](results.md#average).",
  ],
  examples: ["node", { to: "cell", fields: ["p", "U*"] }],
  shorthand: "to",
  options: {
    to: { type: wordOf("place", ["node", "cell"]), required: true, help: "Where the values go" },
    fields: SAMPLING_OPTIONS.fields,
    gradient: SAMPLING_OPTIONS.gradient,
  },
  run: ({ mesh, report }, options) => average(mesh, options, report),
});
