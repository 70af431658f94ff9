import { GREATEST_TOLERANCE } from "../../ops/connect/nearest_gap.ts";
import { weld, type WeldOptions } from "../../ops/weld.ts";
import { declareStep, type Step } from "../step.ts";
import { BOOLEAN, type MembersOf, numberFrom, wordOf } from "../value_types.ts";

export const WELD_OPTIONS: MembersOf<WeldOptions> = {
  tolerance: {
    type: numberFrom(0, GREATEST_TOLERANCE),
    help: "How far apart nodes may be, as a fraction of the shortest edge around either: 0.001",
  },
  seam: {
    type: wordOf("choice of seam", ["drop", "keep"]),
    help: "What becomes of the faces that end up between two cells: `drop`",
  },
  require: {
    type: BOOLEAN,
    help: "Fail if nothing is joined, or if a seam is joined only in part",
  },
};

export const weldStep: Step = declareStep<WeldOptions>({
  name: "weld",
  help: "Join the boundary nodes that lie together",
  details: [
    "The tolerance follows the local edge length, so a thin wall layer cannot collapse. A note says " +
    "how many nodes were joined, or else how wide the nearest gap is. A joined node has the id and the values of the first; values " +
    "that differ there are the loss `fields.joined`. Welding closes a baffle too.",
    "Unless `tolerance` is given, nodes that differ only by the file's rounding join as well. A " +
    "seam that joins only in part is the loss `nodes.unjoined`.",
    "Faces that `seam` keeps are still boundaries, so those of both sides make a baffle in " +
    "OpenFOAM unless their code is `faceZone`.",
    "Where periodic boundaries are welded together, their links become one from end to end, and " +
    "those of a closed ring go. A link that ends on the seam is the loss `links.dropped`.",
  ],
  examples: [true, { tolerance: 0.01, seam: "keep" }],
  shorthand: "tolerance",
  options: WELD_OPTIONS,
  run: ({ mesh, report }, options) => weld(mesh, options, report),
});
