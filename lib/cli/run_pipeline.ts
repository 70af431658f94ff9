/** The work of the `run` command. */

import { LossError } from "../convert/write_mesh.ts";
import { hostFiles } from "../host/files.ts";
import { expandGlobs } from "../host/glob.ts";
import { findPipeline, loadPipeline } from "../host/load_pipeline.ts";
import { runBatch } from "../host/workers.ts";
import { MeshpipeError, UsageError } from "../io/errors.ts";
import { counted, quoted } from "../io/wording.ts";
import { type BatchOptions, checkCases, parseShard, planCase, shareOf } from "../pipeline/batch.ts";
import { planPipeline } from "../pipeline/plan.ts";
import { Run } from "../pipeline/runner.ts";
import type { ParsedArgs } from "./command.ts";
import { writeReport } from "./report_file.ts";
import { planLines, showOutcome, showSteps, showTotals } from "./run_output.ts";
import type { Terminal } from "./terminal.ts";

export function runPipeline(parsed: ParsedArgs, terminal: Terminal): Promise<number> {
  const options: BatchOptions = {
    vars: Object.fromEntries(parsed.pairs("var")),
    strict: parsed.has("strict"),
    allow: parsed.list("allow"),
  };
  return (parsed.has("each") ? runEach : runOnce)(parsed, options, terminal);
}

async function runOnce(
  parsed: ParsedArgs,
  options: BatchOptions,
  terminal: Terminal,
): Promise<number> {
  if (parsed.has("shard")) throw new UsageError("--shard needs --each");
  jobsOf(parsed);
  const source = await findPipeline(parsed.operands[0]);
  const plan = await planPipeline(await loadPipeline(source), options.vars, hostFiles());
  if (parsed.has("dry-run")) {
    terminal.lines(planLines(plan));
    return 0;
  }
  const run = new Run(plan, options);
  let used = [source.identity];
  try {
    await terminal.job(async (job) => {
      await run.perform(job).finally(() => used = used.concat(job.usedFiles()));
      await writeReport(job, parsed, run.result, used);
    });
  } catch (error) {
    if (error instanceof MeshpipeError) showSteps(terminal, run.result, "failed");
    if (error instanceof LossError) {
      await terminal.job((job) => writeReport(job, parsed, run.result, used));
    }
    throw error;
  }
  showSteps(terminal, run.result, "done");
  return 0;
}

async function runEach(
  parsed: ParsedArgs,
  options: BatchOptions,
  terminal: Terminal,
): Promise<number> {
  const [jobs, shard] = [jobsOf(parsed), parseShard(parsed.one("shard") ?? "1/1")];
  const own = ["file", "stem"].find((name) => name in options.vars);
  if (own) throw new UsageError(`--each sets the variable ${quoted(own)}, so --var cannot`);
  const source = await findPipeline(parsed.operands[0]);
  const document = await loadPipeline(source);
  const matches = expandGlobs(parsed.all("each"));
  await checkCases(document, options.vars, matches, hostFiles());
  const files = shareOf(matches, shard);
  if (parsed.has("dry-run")) {
    for (const file of files) {
      terminal.lines([
        `${file}:`,
        ...planLines(await planCase(document, options.vars, file, hostFiles())),
      ]);
    }
    terminal.summary(`${counted(files.length, "case")} would run`);
    return 0;
  }

  const start = performance.now();
  const outcomes = await runBatch({
    ...{ source, document, options, files, jobs },
    onOutcome: (outcome) => showOutcome(terminal, outcome),
    onActivity: (activity) => terminal.progress(activity),
  });
  showTotals(terminal, outcomes, (performance.now() - start) / 1000);
  await terminal.job((job) =>
    writeReport(job, parsed, {
      losses: outcomes.flatMap(({ losses }) => losses),
      notes: outcomes.flatMap(({ notes }) => notes),
      cases: outcomes.map(({ file, error, files, steps }) => ({ file, error, files, steps })),
    }, [source.identity, ...outcomes.flatMap(({ used }) => used)])
  );
  const failed = outcomes.filter(({ error }) => error !== undefined);
  return failed.length === 0 ? 0 : failed.every(({ refused }) => refused) ? 3 : 1;
}

function jobsOf(parsed: ParsedArgs): number {
  const text = parsed.one("jobs") ?? "1";
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new UsageError(`--jobs takes a whole number from 1 to 9999, not ${quoted(text)}`);
}
