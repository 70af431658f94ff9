/** The shortest pipeline: read, write, and between them the commonest edits. */

import { Report } from "../codec/report.ts";
import type { Input, Output } from "../io/files.ts";
import type { FilterOptions } from "../ops/filter/mod.ts";
import type { RenumberOptions } from "../ops/renumber/mod.ts";
import type { TransformOptions } from "../ops/transform/mod.ts";
import type { Job, Written } from "./job.ts";
import type { Reading, ReadOptions } from "./read_mesh.ts";
import { planWrite, type WriteOptions } from "./write_plan.ts";

/** As the steps `filter`, `transform` and `renumber`, in that order. */
export interface Edits
  extends Pick<FilterOptions, "keep" | "drop">, Pick<TransformOptions, "scale"> {
  readonly renumber?: RenumberOptions["order"];
}

/** The options of `convert`. */
export interface ConvertOptions extends Omit<ReadOptions, "set">, Edits, WriteOptions {
  /** The reader's own options; `set` has the writer's. */
  readonly readSet?: ReadOptions["set"];
}

export async function convertMesh(
  job: Job,
  input: Input,
  output: Output,
  options: ConvertOptions,
): Promise<{ reading: Reading; written: Written }> {
  const plan = await planWrite(job.files, output, options);
  const { keep, drop, scale, renumber } = options;
  // The verbs are loaded only when they are wanted, which keeps a plain conversion quick to start.
  const edit = (keep ?? drop ?? scale ?? renumber) === undefined
    ? undefined
    : (await import("./edits.ts")).planEdits(options);
  const reading = await job.read(input, { ...options, set: options.readSet });
  const report = new Report();
  const mesh = edit?.(reading.mesh, report) ?? reading.mesh;
  const mayOverwrite = reading.format.cellsAreReusable && !edit && !mesh.frames;
  const written = await job.write(mesh, { ...plan, mayOverwrite }, [reading.report, report]);
  return { reading, written };
}
