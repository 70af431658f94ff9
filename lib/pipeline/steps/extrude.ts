import { extrude } from "../../ops/extrude/mod.ts";
import { type ExtrudeOptions, sweepOf } from "../../ops/extrude/sweep.ts";
import { declareStep, type Step } from "../step.ts";
import { BOOLEAN, NUMBER, objectOf, wholeFrom } from "../value_types.ts";
import { DIRECTION, VECTOR } from "./common_types.ts";

export const extrudeStep: Step = declareStep<ExtrudeOptions>({
  name: "extrude",
  help: "Sweep a surface into solids, along a vector or about an axis",
  details: [
    "Triangles become wedges, quads hexahedra and polygons polyhedra, all positive. Groups of edges " +
    "become sides of the same name, number and type. The ends are `back`, where the path starts, " +
    "and `front`; a full turn closes on itself and has neither. A mesh of lines becomes a surface " +
    "in the same way. The cells get new ids, and structured blocks become unstructured.",
    "Every layer has the values of its source at all times. About an axis, vectors and tensors " +
    "turn with the layers. A periodic link follows if it stays one translation or rotation, and " +
    "is otherwise the loss `links.dropped`.",
    "Nodes on the axis are not copied, so the cells there are wedges, pyramids, tetrahedra or " +
    "polyhedra, and edges on it go. A mesh that crosses the axis is refused, and so is a cell " +
    "that would move within itself. A surface that hides part of itself from the path makes " +
    "cells that overlap, which is not tested.",
    "Curved cells keep their order, with their mid nodes on the arc. Cells of several orders are " +
    "made straight, which is the loss `cells.order`.",
    "One layer of up to 30 degrees is a `wedge`: half of the angle lies to each side of the mesh, " +
    "and the ends have that type in OpenFOAM, which needs the mesh in a coordinate plane. For a " +
    "plane case, write one layer `along` an axis with the type `empty` for both ends.",
  ],
  examples: [
    { along: [0, 0, 0.1], layers: 10, growth: 1.2 },
    { about: { axis: "x", angle: 5 } },
    { about: { axis: "y", angle: 360, origin: [-1, 0, 0] }, layers: 72 },
  ],
  options: {
    along: { type: VECTOR, help: "From the start to the end, through all layers" },
    about: {
      type: objectOf<NonNullable<ExtrudeOptions["about"]>>({
        axis: { type: DIRECTION, required: true },
        angle: { type: NUMBER, required: true },
        origin: { type: VECTOR },
      }),
      help: "Up to 360 degrees by the right-hand rule, and less than 180 in a layer",
    },
    layers: { type: wholeFrom(1), help: "How many cells along the path: 1" },
    growth: { type: NUMBER, help: "Each layer's thickness over that of the one before: 1" },
    wedge: { type: BOOLEAN, help: "Whether one layer `about` an axis is OpenFOAM's wedge" },
  },
  check: (options) => void sweepOf(options),
  run: ({ mesh, report }, options) => extrude(mesh, options, report),
});
