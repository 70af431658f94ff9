import { simplexify } from "../../ops/simplexify/mod.ts";
import { declareStep, type Step } from "../step.ts";

export const simplexifyStep: Step = declareStep<Record<never, never>>({
  name: "simplexify",
  help: "Split every cell into tetrahedra or triangles that meet face to face",
  details: [
    "A hexahedron becomes 6 tetrahedra, a wedge 3 and a pyramid 2, on the nodes that they have. " +
    "Polygons, polyhedra and cells that are too concave or warped for that get a new node inside. " +
    "Boundary faces are split to match, and periodic ones alike on both sides. Structured blocks " +
    "are joined first, and inverted cells flipped. A warped quad that bounds the mesh or a part " +
    "is cut about its centre, which keeps the volume within.",
    "Each piece has the groups and the cell values of its cell, so a total for a cell, such as a " +
    "face's flux, is repeated and not shared out. A new node has the mean of the values and the " +
    "motion of the nodes around it, and is in each group that has them all. The pieces get new ids.",
    "Curved simplices stay as they are. Any other curved cell makes the whole mesh straight, which " +
    "is the loss `cells.linearized` unless `linearize` comes first. A cell with no volume, or in " +
    "which no point sees every side, leaves pieces that are not positive: the loss `cells.inverted`.",
  ],
  examples: [true],
  options: {},
  run: ({ mesh, report }) => simplexify(mesh, report),
});
