import {
  movementOf,
  type Rotation,
  transform,
  type TransformOptions,
  type Unit,
  UNITS,
} from "../../ops/transform/mod.ts";
import { declareStep, type Step } from "../step.ts";
import { either, NUMBER, objectOf, wordOf } from "../value_types.ts";
import { DIRECTION, PLANE, VECTOR } from "./common_types.ts";

const UNIT = wordOf("unit", Object.keys(UNITS) as Unit[]);

export const transformStep: Step = declareStep<TransformOptions>({
  name: "transform",
  help: "Scale, mirror, rotate and translate",
  details: [
    "The options apply in the order of the table. Vectors and tensors rotate with the mesh, at all " +
    "times, and so do moving coordinates, particles and the transforms of periodic links. Mirrored " +
    "cells stay positive, and faces keep their side.",
    "SU2's FFD boxes and the axes and offsets of OpenFOAM's patches move too. Data of one format " +
    "that cannot follow, such as an unknown section, is the loss `extras.stale`.",
    "An even scale applies to the spacing and thickness of a UGRID surface. Any other field, such " +
    "as a displacement or a metric, keeps its old unit, with the note `fields.unscaled`. A vector " +
    "is mirrored as a velocity is, so an axial one, such as vorticity, comes out with the opposite " +
    "sign.",
  ],
  examples: [{ units: "mm" }, {
    mirror: "y",
    rotate: { axis: "z", angle: 90 },
    translate: [0, 0, 1],
  }],
  options: {
    units: {
      type: either(
        UNIT,
        objectOf<{ from: Unit; to?: Unit }>({
          from: { type: UNIT, required: true },
          to: { type: UNIT },
        }),
      ),
      help: "The unit that the mesh is in, to have it in metres; or both units",
    },
    scale: { type: either(NUMBER, VECTOR), help: "One factor, or one for each axis" },
    mirror: { type: PLANE, help: 'Reflect in a plane; `"y"` is the plane y = 0' },
    rotate: {
      type: objectOf<Rotation>({
        axis: { type: DIRECTION },
        angle: { type: NUMBER, required: true },
        origin: { type: VECTOR },
      }),
      help: "Degrees by the right-hand rule, by default about z through the origin",
    },
    translate: { type: VECTOR, help: "Add this to every point" },
  },
  check: (options) => void movementOf(options),
  run: ({ mesh, report }, options) => transform(mesh, options, report),
});
