import type { ChartOptions } from "../../inspect/chart/mod.ts";
import { INTEGRAL_KINDS, integrate, type IntegrateOptions } from "../../ops/results/integrate.ts";
import { pourTable } from "../../ops/results/table.ts";
import { declareStep, type Step } from "../step.ts";
import { checkTableFiles, TABLE_FILES, type TableFiles, writeTable } from "../table_files.ts";
import { listOf, TEXT, wordOf } from "../value_types.ts";
import { GROUP } from "./common_types.ts";

/** The options of the `integrate` step. */
export interface IntegrateStepOptions extends IntegrateOptions, TableFiles {}

export function integralChart({ field, kind = "integral" }: IntegrateOptions): ChartOptions {
  const title = `${kind[0].toUpperCase()}${kind.slice(1)} of ${field}`;
  return { title, quantity: kind === "mean" ? field : kind };
}

export const integrateStep: Step = declareStep<IntegrateStepOptions>({
  name: "integrate",
  help: "Write a field's integral, mean, flux or force on groups, at each time",
  details: [
    "The columns are `time`, `group` and `measure`, and then `value`, or for a vector or a force " +
    "`value_x`, `value_y` and `value_z`. A flux and a force use the normal out of the cells, " +
    "whichever way a face is wound. A boundary face with no value takes its cell's. See " +
    "[Numbers from results](results.md#integrate).",
  ],
  examples: [
    { field: "T", kind: "mean", path: "out/mean.csv" },
    { field: "p", on: ["wing*"], kind: "force", path: "out/force.csv", chart: "out/force.svg" },
  ],
  options: {
    field: { type: TEXT, required: true, help: "The field" },
    on: {
      type: listOf(GROUP, 1),
      help: "Groups, a row each. The default is one row, `all`, for the highest cells",
    },
    kind: {
      type: wordOf("kind of integral", INTEGRAL_KINDS),
      help: "The default is `integral`. A flux is of a vector, and a force of a pressure",
    },
    ...TABLE_FILES,
  },
  check: (options) => checkTableFiles(options, true),
  async run(context, options) {
    const table = integrate(context.mesh, options, context.report);
    await writeTable(context, table, { ...options, ...integralChart(options) }, pourTable);
    return context.mesh;
  },
});
