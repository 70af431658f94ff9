/** The shortest pipeline: read, write. */

import type { Input, Output } from "../io/files.ts";
import type { Job, Written } from "./job.ts";
import type { Reading, ReadOptions } from "./read_mesh.ts";
import { planWrite, type WriteOptions } from "./write_plan.ts";

export interface ConvertOptions extends Omit<ReadOptions, "set">, WriteOptions {
  /** The reader's own options; `set` has the writer's. */
  readonly readSet?: ReadOptions["set"];
}

export async function convertMesh(
  job: Job,
  input: Input,
  output: Output,
  options: ConvertOptions,
): Promise<{ reading: Reading; written: Written }> {
  const plan = planWrite(job.files, output, options);
  const reading = await job.read(input, { ...options, set: options.readSet });
  return { reading, written: await job.write(reading.mesh, plan, [reading.report]) };
}
