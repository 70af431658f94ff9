import { merge, type MergeOptions, weldingOf } from "../../ops/merge/mod.ts";
import { declareStep, type Step } from "../step.ts";
import { arrayOf, BOOLEAN, either, MESH_NAME, objectOf } from "../value_types.ts";
import { WELD_OPTIONS } from "./weld.ts";

/** The options of the `merge` step. */
export interface MergeStepOptions extends MergeOptions {
  readonly inputs: readonly string[];
}

export const mergeStep: Step = declareStep<MergeStepOptions>({
  name: "merge",
  help: "Put named meshes together",
  details: [
    "Groups join by name, never by a number that happens to be equal: a later group whose number " +
    "is taken gets a new one. Ids that would collide are raised past the others. Notes list both.",
    "Fields of one name, place and kind become one, with no values where an input lacks it. Where " +
    "the inputs' times differ, each holds its latest step at the times of the others.",
    "`weld` joins only nodes of different inputs, so a baffle within one stays two-sided. " +
    "Only where it ends on an input that has none do its sides come to share an edge.",
  ],
  examples: [{ inputs: ["fluid", "solid"], weld: true }],
  standsAlone: true,
  shorthand: "inputs",
  options: {
    inputs: {
      type: arrayOf(MESH_NAME, "a list of two or more meshes' names", 2),
      required: true,
      help: "The meshes, by the names that `as` gave them",
    },
    weld: {
      type: either(BOOLEAN, objectOf(WELD_OPTIONS)),
      help: "Join the nodes where the inputs meet",
    },
    ...WELD_OPTIONS,
  },
  check: (options) => void weldingOf(options),
  run: (context, { inputs, ...options }) =>
    merge(inputs.map((name) => context.named(name)), options, context.report),
});
