/** One run: its reads, and its writes, which all appear together when it succeeds. */

import type { Format } from "../codec/format.ts";
import { byGravity, type Finding, Report } from "../codec/report.ts";
import { MeshpipeError } from "../io/errors.ts";
import type { Files, Input, Staging } from "../io/files.ts";
import { counted } from "../io/wording.ts";
import type { Mesh } from "../mesh/model.ts";
import { type Reading, readMesh, type ReadOptions } from "./read_mesh.ts";
import { SidecarFiles, writeNameTable } from "./sidecar_files.ts";
import { fitToPlan, type WritePlan } from "./write_plan.ts";

/** A loss or a note, with the output that it concerns. */
export interface OutputFinding extends Finding {
  readonly output: string;
}

export interface Findings {
  readonly losses: readonly OutputFinding[];
  readonly notes: readonly OutputFinding[];
}

export interface Written extends Findings {
  readonly format: Format;
  /** The mesh as it was fitted and written. */
  readonly mesh: Mesh;
  /** The output, and then the files made beside it. */
  readonly files: readonly string[];
}

/**
 * A write that `strict` refused. Nothing was written.
 *
 * @example
 * ```ts
 * import { LossError } from "../../mod.ts";
 *
 * function explain(error: unknown): string[] {
 *   return error instanceof LossError ? error.losses.map((loss) => loss.message) : [];
 * }
 * ```
 */
export class LossError extends MeshpipeError implements Findings {
  override name = "LossError";

  constructor(
    message: string,
    readonly losses: Findings["losses"],
    readonly notes: Findings["notes"],
  ) {
    super(message);
  }
}

export class Job {
  /** For outputs that are not meshes, such as a report or a map of ids. */
  readonly staging: Staging;
  readonly warnings: string[] = [];
  readonly #onWarning: (message: string) => void;
  readonly #sidecars: SidecarFiles;
  /** What the readers passed over, until a write reports it as a loss. */
  readonly #unread = new Set<string>();

  constructor(readonly files: Files, onWarning: (message: string) => void) {
    this.staging = files.stage();
    this.#onWarning = onWarning;
    this.#sidecars = new SidecarFiles(files, this.staging, this.warn);
  }

  readonly warn = (message: string): void => {
    this.warnings.push(message);
    this.#onWarning(message);
  };

  /** Runs `body`, and then commits its outputs, or on any failure discards them. */
  static async run<T>(
    files: Files,
    warn: (message: string) => void,
    body: (job: Job) => Promise<T>,
  ): Promise<T> {
    const job = new Job(files, warn);
    try {
      const result = await body(job);
      await job.staging.commit();
      job.#unread.forEach(job.warn);
      return result;
    } finally {
      job.staging.discard();
    }
  }

  async read(input: Input, options: ReadOptions = {}): Promise<Reading> {
    const reading = await readMesh(this.files, input, options, this.warn);
    this.#sidecars.protect(reading.companions);
    for (const { name, loss } of reading.mesh.extras) if (loss) this.#unread.add(name);
    return reading;
  }

  /** `earlier` has the reports of the steps that made the mesh; their losses count as its own. */
  async write(mesh: Mesh, plan: WritePlan, earlier: readonly Report[] = []): Promise<Written> {
    const { format, name } = plan;
    const report = new Report();
    const fitted = namingOutput(name, () => fitToPlan(mesh, plan, report, this.warn));
    const findings = (): Findings => {
      const all = (kind: "losses" | "notes") =>
        [...earlier, report].flatMap((one) => one[kind]).map((found) => ({
          output: name,
          ...found,
        }));
      return { losses: byGravity(all("losses")), notes: all("notes") };
    };
    // With nothing lazy, all losses are known before a byte is written.
    if (fitted.fields.length === 0 && !fitted.motion && !fitted.frames) {
      refuseLosses(plan, findings());
    }

    const before = new Set(this.staging.files);
    const sink = this.staging.create(plan.output);
    await format.write(fitted, sink, { ...plan.target, report });
    await writeNameTable(fitted, plan, sink);
    refuseLosses(plan, findings());

    for (const { message } of report.losses) this.#unread.delete(message);

    const made = this.staging.files.filter((file) => !before.has(file));
    await this.#sidecars.settle(plan, made, report);
    return {
      ...findings(),
      format,
      mesh: fitted,
      files: made.length > 0 ? made.map((file) => file.name) : [name],
    };
  }
}

/** `fit` does not know the output, so its refusals get the name here. */
function namingOutput(name: string, fit: () => Mesh): Mesh {
  try {
    return fit();
  } catch (error) {
    if (error instanceof MeshpipeError && error.constructor === MeshpipeError) {
      error.message = `cannot write ${name}: ${error.message}`;
    }
    throw error;
  }
}

export function refuseLosses(
  { name, options }: Pick<WritePlan, "name" | "options">,
  { losses, notes }: Findings,
): void {
  const refused = losses.filter(({ code }) =>
    !options.allow?.some((prefix) => code.startsWith(prefix))
  );
  if (!options.strict || refused.length === 0) return;
  const codes = [...new Set(refused.map(({ code }) => code))].join(", ");
  const lossCount = counted(refused.length, "loss", "losses");
  const message =
    `nothing was written: ${name} would have ${lossCount} (${codes}); --allow CODE accepts one`;
  throw new LossError(message, losses, notes);
}
