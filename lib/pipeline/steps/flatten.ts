import { AXES } from "../../ops/core/geometry_options.ts";
import { flatten, type FlattenOptions } from "../../ops/flatten/mod.ts";
import { declareStep, type Step } from "../step.ts";
import { wordOf } from "../value_types.ts";

export const flattenStep: Step = declareStep<FlattenOptions>({
  name: "flatten",
  help: "Make a 2D mesh of a plane surface, or of solids one cell thick",
  details: [
    "The two other axes become x and y, in their order, and the cells run counter-clockwise. Of a " +
    "layer of solids, as OpenFOAM holds a 2D case, each cell becomes its lower face and each patch " +
    "its edges; the front, the back and the nodes of the upper plane go.",
    "Vectors and tensors keep the components in the plane; any other that is not 0 is the loss " +
    "`fields.flattened`, or a note where it is only round-off. A surface that is not flat is refused, unless `axis` asks for its " +
    "projection, which is the loss `nodes.flattened`.",
  ],
  examples: [true, { axis: "y" }],
  shorthand: "axis",
  options: {
    axis: {
      type: wordOf("axis", AXES),
      help: "The axis to remove, by default the one along which the mesh is flat",
    },
  },
  run: ({ mesh, report }, options) => flatten(mesh, options, report),
});
