import { orient, type OrientOptions } from "../../ops/orient/mod.ts";
import { declareStep, type Step } from "../step.ts";
import { wordOf } from "../value_types.ts";

export const orientStep: Step = declareStep<OrientOptions>({
  name: "orient",
  help: "Make every cell positive, and point the outer faces one way",
  details: [
    "Solids of negative volume, and clockwise cells in the plane z = 0, are flipped. This repairs " +
    "a node order, and not a tangled mesh. Faces between two cells keep their side.",
    "The faces of a surface in space are made to agree with their neighbours. A closed surface then " +
    "points as `faces` says, and an open one as most of it did.",
  ],
  examples: [true, { faces: "inward" }],
  shorthand: "faces",
  options: {
    faces: {
      type: wordOf("way", ["outward", "inward", "keep"]),
      help: "Which way the outer faces are to point: `outward`",
    },
  },
  run: ({ mesh, report }, options) => orient(mesh, options, report),
});
