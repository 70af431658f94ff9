import { MeshpipeError } from "../../io/errors.ts";
import {
  ORDERS,
  renumber,
  type RenumberOptions,
  reorder,
  withoutIds,
} from "../../ops/renumber/mod.ts";
import { withEveryId, writeIdMap } from "../id_map.ts";
import { declareStep, type Step } from "../step.ts";
import { OUTPUT_PATH, wordOf } from "../value_types.ts";

/** The options of the `renumber` step. */
export interface RenumberStepOptions extends RenumberOptions {
  readonly map?: string;
}

export const renumberStep: Step = declareStep<RenumberStepOptions>({
  name: "renumber",
  help: "Order the nodes and cells, and number them from 1",
  details: [
    "`compact` keeps the order, and only replaces the file's ids. `rcm` (reverse Cuthill-McKee) " +
    "narrows the bandwidth, which a note gives before and after; where it finds no narrower order, " +
    "the nodes keep theirs. `hilbert` follows a space-filling curve. With both, the cells of each " +
    "block go in the order of their lowest nodes.",
    "The map is CSV with the columns `kind` (`node` or `cell`), `old` and `new`. An old number is the " +
    "id, or else the position from 1, in the mesh that reaches the step. Cells are counted through " +
    "all types, boundary faces included, as formats with cell ids number them.",
  ],
  examples: ["hilbert", { order: "rcm", map: "out/ids.csv" }],
  shorthand: "order",
  options: {
    order: { type: wordOf("order", ORDERS), help: "The default is `compact`" },
    map: { type: OUTPUT_PATH, help: "Write the old and new numbers to this file" },
  },
  async run({ mesh, report, job }, { order = "compact", map }) {
    if (map === undefined) return renumber(mesh, { order }, report);
    if (mesh.frames) {
      throw new MeshpipeError("the cells change with time, so one map cannot serve; choose a step");
    }
    const ordered = reorder(withEveryId(mesh), order, report);
    await writeIdMap(ordered, job.staging.create(map));
    return withoutIds(ordered);
  },
});
