import { type ChartOptions, pointLabel } from "../../inspect/chart/mod.ts";
import { UsageError } from "../../io/errors.ts";
import { withThousands } from "../../io/wording.ts";
import { type Line, probe, type ProbeOptions } from "../../ops/results/probe.ts";
import { pourTable } from "../../ops/results/table.ts";
import { declareStep, type Step } from "../step.ts";
import { checkTableFiles, TABLE_FILES, type TableFiles, writeTable } from "../table_files.ts";
import { arrayOf, objectOf, wholeFrom } from "../value_types.ts";
import { VECTOR } from "./common_types.ts";
import { SAMPLING_OPTIONS } from "./interpolate.ts";

const MOST_LINE_POINTS = 10_000_000;

/** The options of the `probe` step. */
export interface ProbeStepOptions extends ProbeOptions, TableFiles {}

export function probeChart({ line }: ProbeOptions): ChartOptions {
  if (!line) return { title: "Probes" };
  return { title: `From ${pointLabel(line.from)} to ${pointLabel(line.to)}`, isLine: true };
}

export function checkPlaces({ points, line }: ProbeOptions): void {
  if ((points === undefined) === (line === undefined)) {
    throw new UsageError('probe takes either "points" or a "line"');
  }
  if (!line || line.count <= MOST_LINE_POINTS) return;
  throw new UsageError(`a line has at most ${withThousands(MOST_LINE_POINTS)} points`);
}

export const probeStep: Step = declareStep<ProbeStepOptions>({
  name: "probe",
  help: "Write the fields' values at points or along a line, at each time",
  details: [
    "The columns are `time`, `x`, `y` and `z`, and then one for each component, as in `p` and " +
    "`U_x`. They are empty outside the mesh. Rows go by time, and then by point. See " +
    "[Numbers from results](results.md#values-at-points).",
  ],
  examples: [
    { points: [[0.5, 0.5, 0.5], [2, 0.5, 0.5]], fields: "p", path: "out/probes.csv" },
    { line: { from: [0, 0, 0], to: [0, 1, 0], count: 101 }, path: "out/profile.svg" },
  ],
  options: {
    points: { type: arrayOf(VECTOR, "a list of points [x, y, z]", 1), help: "The points" },
    line: {
      type: objectOf<Line>({
        from: { type: VECTOR, required: true },
        to: { type: VECTOR, required: true },
        count: { type: wholeFrom(2), required: true },
      }),
      help: "Evenly spaced points, with one at each end",
    },
    ...SAMPLING_OPTIONS,
    ...TABLE_FILES,
  },
  check(options) {
    checkPlaces(options);
    checkTableFiles(options, true);
  },
  async run(context, options) {
    const table = probe(context.mesh, options, context.report);
    await writeTable(context, table, { ...options, ...probeChart(options) }, pourTable);
    return context.mesh;
  },
});
