/** Reading and writing for scripts, on this machine's files. */

import { fitMeshSync } from "../../codec/fit/mod.ts";
import { Report } from "../../codec/report.ts";
import { convertFile, type ConvertOptions } from "../../convert/convert.ts";
import { Job } from "../../convert/job.ts";
import type { ReadOptions } from "../../convert/read_mesh.ts";
import type { WarningOptions, WriteResult } from "../../convert/write_mesh.ts";
import { fitContextOf, planAmong, planWrite, type WriteOptions } from "../../convert/write_plan.ts";
import { FORMATS } from "../../formats/all.ts";
import type { Input, Output } from "../../io/files.ts";
import type { Mesh } from "../../mesh/model.ts";
import { hostFiles } from "../files.ts";

export function runJob<T>(
  { onWarning = console.warn }: WarningOptions,
  body: (job: Job) => Promise<T>,
): Promise<T> {
  return Job.run(hostFiles(), onWarning, body);
}

function resultOf({ losses, notes, files }: WriteResult): WriteResult {
  return { losses, notes, files };
}

/**
 * Reads a mesh, with the companions beside it. Its fields are loaded when they are asked for.
 *
 * @example
 * ```ts
 * import { read } from "../../../mod.ts";
 *
 * const mesh = await read("docs/examples/duct.neu");
 * console.log(mesh.groups.map((group) => group.name));
 * ```
 */
export function read(input: Input, options: ReadOptions & WarningOptions = {}): Promise<Mesh> {
  return runJob(options, async (job) => {
    const { mesh, unread } = await job.read(input, options);
    unread.leaveReport();
    return mesh;
  });
}

/**
 * Fits a mesh to a format and writes it. On any failure, nothing is written.
 *
 * @example
 * ```ts
 * import { read, write } from "../../../mod.ts";
 *
 * const folder = await Deno.makeTempDir();
 * const { losses } = await write(await read("docs/examples/duct.neu"), `${folder}/duct.meshb`);
 * for (const loss of losses) console.warn(loss.message);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export function write(
  mesh: Mesh,
  output: Output,
  options: WriteOptions & WarningOptions = {},
): Promise<WriteResult> {
  return runJob(
    options,
    async (job) => resultOf(await job.write(mesh, await planWrite(job.files, output, options))),
  );
}

/**
 * Reads and writes, as the `convert` command does.
 *
 * @example
 * ```ts
 * import { convert } from "../../../mod.ts";
 *
 * const folder = await Deno.makeTempDir();
 * await convert("docs/examples/duct.neu", `${folder}/duct.lb8.ugrid`, { bc: { wall: 3000 } });
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export function convert(
  input: Input,
  output: Output,
  options: ConvertOptions & WarningOptions = {},
): Promise<WriteResult> {
  return runJob(
    options,
    async (job) => resultOf((await convertFile(job, input, output, options)).written),
  );
}

/**
 * The mesh that a file of this name would hold, without writing it. Losses in the values of fields
 * enter the report as they are loaded.
 *
 * @example
 * ```ts
 * import { fit, read } from "../../../mod.ts";
 *
 * const { report } = fit(await read("docs/examples/duct.neu"), "duct.ugrid");
 * console.log(report.losses);
 * ```
 */
export function fit(
  mesh: Mesh,
  fileName: string,
  options: Pick<WriteOptions, "to" | "set" | "bc"> & WarningOptions = {},
): { mesh: Mesh; report: Report } {
  const report = new Report();
  const plan = planAmong(FORMATS, { isFolder: () => false }, fileName, options);
  const context = fitContextOf(plan, report, options.onWarning ?? console.warn);
  return { mesh: fitMeshSync(mesh, context), report };
}
