import { BLOCK_SIDES, checkConditions } from "../../ops/tag/conditions.ts";
import { tag, type TagOptions } from "../../ops/tag/mod.ts";
import { declareStep, type Step } from "../step.ts";
import {
  arrayOf,
  BOOLEAN,
  functionType,
  numberFrom,
  TEXT,
  wholeFrom,
  wordOf,
} from "../value_types.ts";
import { DIRECTION, PLANE, VECTOR } from "./common_types.ts";

export const tagStep: Step = declareStep<TagOptions>({
  name: "tag",
  help: "Make a named boundary of outer faces",
  details: [
    "A face must meet every condition that is given; with none, all outer faces are taken. Those " +
    "that the mesh did not list are added, and the others leave their former parts. In 2D the faces " +
    "are edges, and of a surface in space they are its own cells. It is an error if no face fits, " +
    "unless `untagged` is the only condition.",
    "`side` needs structured blocks, so tag before `filter`, `merge`, `weld` or `renumber`, which " +
    "join them. Where blocks meet, their sides are not outer faces.",
  ],
  examples: [
    { name: "symmetry", plane: { y: 0 } },
    { name: "wing", side: "jmin", block: 2 },
    { name: "farfield", untagged: true },
  ],
  options: {
    name: { type: TEXT, required: true, help: "The boundary, which may be one that exists" },
    number: { type: wholeFrom(0), help: "Its number, by default the next free one" },
    box: {
      type: arrayOf(VECTOR, "two corners, [[x, y, z], [x, y, z]]", 2, 2),
      help: "Faces wholly in this box",
    },
    plane: { type: PLANE, help: "Faces that lie in this plane" },
    normal: { type: DIRECTION, help: "Faces whose outward normal points this way" },
    angle: { type: numberFrom(0, 180), help: "How many degrees the normal may be off: 10" },
    side: { type: wordOf("side", BLOCK_SIDES), help: "Faces on this side of structured blocks" },
    block: { type: wholeFrom(1), help: "With `side`, only of this block" },
    untagged: { type: BOOLEAN, help: "Faces that are in no part yet" },
    where: { type: functionType(), help: "Faces for which `({centre, normal}) => …` is true" },
    tolerance: {
      type: numberFrom(0, 1),
      help: "How far a corner may be off the plane or the box, as a fraction of an edge: 0.001",
    },
    overlap: { type: BOOLEAN, help: "Leave the faces in their former parts too" },
  },
  check: checkConditions,
  run: ({ mesh, report }, options) => tag(mesh, options, report),
});
