import { check, type CheckOptions, planForecast } from "../../convert/check.ts";
import type { QualityLimits } from "../../inspect/check/limits.ts";
import { checkLines, checkVerdict } from "../../inspect/check/text.ts";
import { MeshpipeError } from "../../io/errors.ts";
import { writeText } from "../../io/sink.ts";
import { listed } from "../../io/wording.ts";
import { declareStep, type Step } from "../step.ts";
import { BOOLEAN, NUMBER, objectOf, OUTPUT_PATH, TEXT } from "../value_types.ts";
import { SETTINGS } from "./common_types.ts";

/** The options of the `check` step. */
export interface CheckStepOptions extends CheckOptions {
  readonly fail?: boolean;
  readonly mark?: boolean;
  readonly report?: string;
}

const BOUND = { type: NUMBER };

export const checkStep: Step = declareStep<CheckStepOptions>({
  name: "check",
  help: "Stop the run if a solver would refuse the mesh",
  details: [
    "It finds what `meshpipe check` finds. A run that fails writes no file, so `report` and " +
    "`mark` show faults only with `fail` set to false.",
  ],
  examples: [{ for: "ugrid" }, { fail: false, mark: true, report: "out/check.json" }],
  options: {
    for: {
      type: TEXT,
      help: "A format's name or a suffix: add its solver's tests, and say what it would lose",
    },
    set: { type: SETTINGS, help: "The options of that format's writer" },
    limit: {
      type: objectOf<QualityLimits>({
        scaledJacobian: BOUND,
        aspectRatio: BOUND,
        nonOrthogonality: BOUND,
        skewness: BOUND,
      }),
      help: "Bounds on quality, past which a cell or a face is a fault",
    },
    fail: { type: BOOLEAN, help: "Whether a fault fails the run, with exit code 1 (default true)" },
    mark: { type: BOOLEAN, help: "Hand on the mesh with the faulty cells in groups `bad_*`" },
    report: { type: OUTPUT_PATH, help: "A file for the outcome, as JSON" },
  },
  async checkFormat(options) {
    if (options.for === undefined) return;
    planForecast((await import("../../formats/all.ts")).FORMATS, options);
  },
  async run(context, { fail = true, mark, report, ...options }) {
    const result = await check(context.mesh, options);
    const { marked, ...told } = result;
    const losses = result.for?.losses.map(({ message, code }) =>
      `would lose: ${message} [${code}]`
    );
    for (const line of [checkVerdict(result), ...checkLines(result), ...losses ?? []]) {
      context.say(line);
    }
    if (fail && !result.ok) {
      throw new MeshpipeError(
        `the mesh has ${listed(result.faults.map(({ message }) => message))}`,
      );
    }
    if (report) {
      await writeText(context.job.staging.create(report), `${JSON.stringify(told, null, 2)}\n`);
    }
    return mark ? marked : context.mesh;
  },
});
