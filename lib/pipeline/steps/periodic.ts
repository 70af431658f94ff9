import { checkPair, periodic, type PeriodicOptions } from "../../ops/periodic/mod.ts";
import { declareStep, type Step } from "../step.ts";
import { numberFrom } from "../value_types.ts";
import { GROUP } from "./common_types.ts";

export const periodicStep: Step = declareStep<PeriodicOptions>({
  name: "periodic",
  help: "Pair the nodes of two boundaries",
  details: [
    "It finds the translation or rotation that takes `a` to `b`, node for node and face for face, " +
    "and states it in the note `links.paired`. The boundaries need not be plane, and in 2D they " +
    "are edges. Where several motions fit, it takes the translation, or else the least rotation. " +
    "If none fits, the run fails with the size and the place of the worst miss.",
    "Nodes may also miss by the file's rounding. Where one misses by over 0.00001 of an edge, " +
    "those of `b` are moved to match exactly, with the note `nodes.snapped`; those of a moving " +
    "mesh are not, and it is paired as it is at its first time.",
    "Both boundaries become periodic, whatever their type was: `cyclic` patches in OpenFOAM, a " +
    "periodic zone and its shadow in Fluent, `$Periodic` in Gmsh, and joins in CGNS. UGRID has " +
    "FUN3D's code 6100 in its `.mapbc`, and no place for the pairs, which is the loss " +
    "`links.dropped`. Repeat the step for each direction.",
  ],
  examples: [{ a: "left", b: "right" }, { a: 3, b: 4, tolerance: 0.05 }],
  options: {
    a: { type: GROUP, required: true, help: "The boundary that has the masters" },
    b: { type: GROUP, required: true, help: "The boundary that is its image" },
    tolerance: {
      type: numberFrom(0, 0.25),
      help: "How far a node may miss, as a fraction of the shortest edge around it: 0.001",
    },
  },
  check: checkPair,
  run: ({ mesh, report }, options) => periodic(mesh, options, report),
});
