/** One pipeline over many files: which of them are this run's, and what became of each. */

import { Job } from "../convert/job.ts";
import { LossError } from "../convert/write_mesh.ts";
import { MeshpipeError, UsageError } from "../io/errors.ts";
import type { Files } from "../io/files.ts";
import { quoted } from "../io/wording.ts";
import { type Document, type Plan, planPipeline } from "./plan.ts";
import { Run, type RunResult, type Strictness } from "./runner.ts";
import type { GivenVariables } from "./variables.ts";

/** What is the same for every case. */
export interface BatchOptions extends Strictness {
  readonly vars: GivenVariables;
}

/** Plain data, so that a worker can send it. */
export interface Outcome extends RunResult {
  readonly file: string;
  readonly warnings: readonly string[];
  /** As `Job.usedFiles` gives them. */
  readonly used: readonly string[];
  /** Why nothing was written, if nothing was. */
  readonly error?: string;
  /** It was `strict` that stopped it. */
  readonly refused?: boolean;
}

/** The `index`th of `count` shards, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard takes K/N, with K from 1 to N, not ${quoted(text)}`);
}

/** Assigns the sorted matches round-robin, to spread a run of large cases over the shards. */
export function shareOf<T>(sorted: readonly T[], { index, count }: Shard): T[] {
  return sorted.filter((_, i) => i % count === index - 1);
}

export function planCase(
  document: Document,
  vars: GivenVariables,
  file: string,
  files: Pick<Files, "isFolder">,
): Promise<Plan> {
  return planPipeline(document, { ...vars, file }, files);
}

/** Plans every case, of all shards, so that none can replace another's output. */
export async function checkCases(
  document: Document,
  vars: GivenVariables,
  matches: readonly string[],
  files: Pick<Files, "isFolder" | "ignoresCase">,
): Promise<void> {
  const writers = new Map<string, string>();
  for (const file of matches) {
    for (const output of (await planCase(document, vars, file, files)).outputs) {
      const key = files.ignoresCase ? output.toLowerCase() : output;
      const other = writers.get(key);
      if (other !== undefined) {
        throw new UsageError(
          `${document.name}: ${other} and ${file} would both be written to ${output}; ` +
            "each output needs ${stem} in its name, or ${parent} or ${file} where stems repeat",
        );
      }
      writers.set(key, file);
    }
  }
}

export function failedCase(file: string, error: string): Outcome {
  return { file, error, warnings: [], used: [], losses: [], notes: [], steps: [], files: [] };
}

/** Runs one case as a job of its own. Whatever goes wrong is its outcome, and stops no other. */
export async function runCase(
  document: Document,
  { vars, ...strictness }: BatchOptions,
  file: string,
  files: Files,
): Promise<Outcome> {
  const warnings: string[] = [];
  let run: Run | undefined;
  let used: string[] = [];
  try {
    const started = run = new Run(await planCase(document, vars, file, files), strictness);
    const perform = (job: Job) => started.perform(job).finally(() => used = job.usedFiles());
    await Job.run(files, (message) => warnings.push(message), perform);
    return { ...run.result, file, warnings, used };
  } catch (error) {
    const trace = error instanceof Error ? error.stack : error;
    const reason = error instanceof MeshpipeError
      ? error.message
      : `meshpipe itself failed; please report this: ${trace}`;
    const refused = error instanceof LossError;
    return { ...failedCase(file, reason), ...run?.result, files: [], warnings, used, refused };
  }
}
