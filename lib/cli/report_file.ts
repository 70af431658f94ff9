import type { Job } from "../convert/job.ts";
import { MeshpipeError } from "../io/errors.ts";
import { writeText } from "../io/sink.ts";
import type { ParsedArgs } from "./command.ts";
import { jsonText } from "./terminal.ts";

/** Writes the file that `--report` names, if it names one. `used` are the identities that it may not have. */
export async function writeReport(
  job: Job,
  parsed: ParsedArgs,
  report: object,
  used: readonly (string | undefined)[],
): Promise<void> {
  const path = parsed.one("report");
  if (path === undefined) return;
  const sink = job.staging.create(path);
  const file = job.staging.files.findLast(({ name }) => name === path);
  if (file && used.includes(file.identity)) {
    throw new MeshpipeError(`cannot write the report to ${path}, since the run uses that file`);
  }
  await writeText(sink, jsonText(report));
}
