import type { WarningOptions } from "../../convert/write_mesh.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import { planPipeline } from "../../pipeline/plan.ts";
import { Run, type RunResult, type Strictness } from "../../pipeline/runner.ts";
import { findPipeline, loadPipeline } from "../load_pipeline.ts";
import { runJob } from "./meshes.ts";

/** The options of `run`. `strict` and `allow` apply to every write. */
export interface RunOptions extends Strictness, WarningOptions {
  /** In place of the pipeline's own. */
  readonly vars?: Readonly<Record<string, unknown>>;
}

/**
 * Validates a pipeline, or the file of one, and runs it. On any failure, nothing is written.
 *
 * @example
 * ```ts
 * import { run } from "../../../mod.ts";
 *
 * const out = await Deno.makeTempDir();
 * const { files } = await run({
 *   steps: [
 *     { read: "docs/examples/duct.neu" },
 *     { filter: "core" },
 *     { write: "${out}/core.ugrid" },
 *   ],
 * }, { vars: { out } });
 * console.log(files);
 * await Deno.remove(out, { recursive: true });
 * ```
 */
export async function run(
  pipeline: Pipeline | string | URL,
  options: RunOptions = {},
): Promise<RunResult> {
  const document = typeof pipeline === "string" || pipeline instanceof URL
    ? await loadPipeline(await findPipeline(pipeline))
    : { name: "the pipeline", value: pipeline };
  return runJob(options, async (job) => {
    const started = new Run(await planPipeline(document, options.vars ?? {}, job.files), options);
    await started.perform(job);
    return started.result;
  });
}
