import { diff, type DiffOptions } from "../../inspect/diff/mod.ts";
import { diffLines, diffVerdict } from "../../inspect/diff/text.ts";
import { MeshpipeError, UsageError } from "../../io/errors.ts";
import { writeText } from "../../io/sink.ts";
import { declareStep, type Step } from "../step.ts";
import {
  BOOLEAN,
  either,
  INPUT_PATH,
  listOf,
  MESH_NAME,
  numberFrom,
  OUTPUT_PATH,
  tableOf,
  TEXT,
} from "../value_types.ts";

/** The options of the `diff` step. */
export interface DiffStepOptions extends Omit<DiffOptions, "ignore" | "labels"> {
  readonly path?: string;
  readonly mesh?: string;
  readonly ignore?: string | readonly string[];
  readonly fail?: boolean;
  readonly report?: string;
}

export const diffStep: Step = declareStep<DiffStepOptions>({
  name: "diff",
  help: "Stop the run if the mesh differs from another",
  details: [
    "It compares as `meshpipe diff` does, with a file or with the mesh of an earlier step. A file " +
    "is read as it was before the run, since outputs appear only at its end.",
  ],
  examples: ["reference/wing.meshb", {
    path: "old/flow.case",
    fieldTolerance: 1e-4,
    ignore: "groups.",
  }],
  shorthand: "path",
  options: {
    path: { type: INPUT_PATH, help: "The file to compare with" },
    mesh: { type: MESH_NAME, help: "The mesh to compare with, in place of a file" },
    tolerance: { type: numberFrom(0, 1e30), help: "How far apart two nodes may be" },
    fieldTolerance: {
      type: either(numberFrom(0, 2), tableOf(numberFrom(0, 2), "{field: fraction}")),
      help: "How far apart two values may be, as a fraction of the field's largest",
    },
    ignore: { type: listOf(TEXT), help: "The starts of the codes of differences that may pass" },
    fail: {
      type: BOOLEAN,
      help: "Whether a difference fails the run, with exit code 1 (default true)",
    },
    report: { type: OUTPUT_PATH, help: "A file for the outcome, as JSON" },
  },
  check({ path, mesh }) {
    if ((path === undefined) === (mesh === undefined)) {
      throw new UsageError("diff takes either a path or a mesh to compare with");
    }
  },
  async run(context, { path, mesh = "", ignore = [], fail = true, report, ...tolerances }) {
    const wantsResults = context.mesh.fields.length > 0;
    const other = path === undefined
      ? context.named(mesh)
      : await context.read(path, { wantsResults });
    const labels = ["the mesh", path ?? mesh] as const;
    const result = await diff(context.mesh, other, {
      ...tolerances,
      ignore: [ignore].flat(),
      labels,
    });
    for (const line of [diffVerdict(result), ...diffLines(result)]) context.say(line);
    if (fail && !result.equal) {
      throw new MeshpipeError(
        `the mesh differs from ${labels[1]}: ${result.differences[0].message}` +
          (result.wouldPass ? `; ${JSON.stringify(result.wouldPass)} would pass` : ""),
      );
    }
    if (report) {
      await writeText(context.job.staging.create(report), `${JSON.stringify(result, null, 2)}\n`);
    }
    return context.mesh;
  },
});
