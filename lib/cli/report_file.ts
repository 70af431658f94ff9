import type { Job } from "../convert/job.ts";
import { writeText } from "../io/sink.ts";
import type { ParsedArgs } from "./command.ts";
import { jsonText } from "./terminal.ts";

/** Writes the file that `--report` names, if it names one. */
export async function writeReport(job: Job, parsed: ParsedArgs, report: object): Promise<void> {
  const path = parsed.one("report");
  if (path !== undefined) await writeText(job.staging.create(path), jsonText(report));
}
