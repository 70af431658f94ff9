/** The shortest pipeline: read, write, and between them the commonest edits. */

import { Report } from "../codec/report.ts";
import { loadFormat } from "../formats/mod.ts";
import { UsageError } from "../io/errors.ts";
import type { Input, Output } from "../io/files.ts";
import type { FilterOptions } from "../ops/filter/mod.ts";
import type { RenumberOptions } from "../ops/renumber/mod.ts";
import type { TransformOptions } from "../ops/transform/mod.ts";
import type { DataReading } from "./data_files.ts";
import type { InputFiles } from "./input_files.ts";
import type { Job, Written } from "./job.ts";
import type { Reading, ReadOptions } from "./read_mesh.ts";
import type { WriteResult } from "./write_mesh.ts";
import { planWrite, type WriteOptions } from "./write_plan.ts";

/** As the steps `filter`, `transform`, `flatten`, `orient` and `renumber`, in that order. */
export interface Edits
  extends Pick<FilterOptions, "keep" | "drop">, Pick<TransformOptions, "scale"> {
  readonly renumber?: RenumberOptions["order"];
  readonly flatten?: boolean;
  readonly orient?: boolean;
}

const EDITS = [
  "keep",
  "drop",
  "scale",
  "flatten",
  "orient",
  "renumber",
] as const satisfies (keyof Edits)[];

/** The options of `convert`. */
export interface ConvertOptions extends Omit<ReadOptions, "set">, Edits, WriteOptions {
  /** The reader's own options; `set` has the writer's. */
  readonly readSet?: ReadOptions["set"];
}

/** What a conversion did. A file that holds no mesh has no reading, and loses nothing. */
export type Conversion =
  | { readonly reading: Reading; readonly written: Written }
  | { readonly data: DataReading; readonly written: WriteResult };

/** The output decides whether it is a mesh that is converted, and for CSV the input does. */
export async function convertFile(
  job: Job,
  input: Input,
  output: Output,
  options: ConvertOptions,
): Promise<Conversion> {
  const name = typeof output === "string" ? output : "stream";
  if (!await loadFormat(options.to, name)) {
    const { convertData, dataTargets, isMeshForTable } = await import("./data_files.ts");
    if (dataTargets(output, options.to).length > 0) {
      const files = await job.open(input);
      if (await isMeshForTable(files.main, output, options)) {
        return convertMesh(job, files, output, options);
      }
      const edit = EDITS.find((key) => options[key] !== undefined);
      if (edit) throw new UsageError(`--${edit} edits a mesh, and ${name} would hold none`);
      const data = await convertData(job, files.main, output, options);
      return { data, written: { losses: [], notes: [], files: [name] } };
    }
  }
  return convertMesh(job, input, output, options);
}

async function convertMesh(
  job: Job,
  input: Input | InputFiles,
  output: Output,
  options: ConvertOptions,
): Promise<Conversion> {
  const plan = await planWrite(job.files, output, options);
  // The verbs are loaded only when they are wanted, which keeps a plain conversion quick to start.
  const edit = EDITS.every((key) => options[key] === undefined)
    ? undefined
    : await (await import("./edits.ts")).planEdits(options);
  const reading = await job.read(input, { ...options, set: options.readSet }, edit);
  const report = new Report();
  const mesh = await edit?.apply(reading.mesh, report) ?? reading.mesh;
  const mayOverwrite = reading.format.cellsAreReusable && !edit && !mesh.frames;
  const written = await job.write(mesh, { ...plan, mayOverwrite }, [reading.report, report]);
  return { reading, written };
}
