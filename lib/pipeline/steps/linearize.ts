import { linearize } from "../../ops/linearize.ts";
import { declareStep, type Step } from "../step.ts";

export const linearizeStep: Step = declareStep<Record<never, never>>({
  name: "linearize",
  help: "Keep only the corner nodes of curved cells",
  details: ["The other nodes go, with their values. Being asked for, this is a note and no loss."],
  examples: [true],
  options: {},
  run: ({ mesh, report }) => linearize(mesh, report),
});
