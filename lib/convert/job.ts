/** One run: its reads, and its writes, which all appear together when it succeeds. */

import type { Format } from "../codec/format.ts";
import type { Finding, Report } from "../codec/report.ts";
import { formatNamed } from "../codec/sniff.ts";
import { loadAllFormats, loadFormat } from "../formats/mod.ts";
import type { Files, Input, Staging } from "../io/files.ts";
import type { Source } from "../io/source.ts";
import type { Mesh } from "../mesh/model.ts";
import { formatOf } from "./detect.ts";
import { InputFiles } from "./input_files.ts";
import { OverwriteGuard } from "./overwrite_guard.ts";
import { type ReadHints, type Reading, readMesh, type ReadOptions } from "./read_mesh.ts";
import { SidecarFiles } from "./sidecar_files.ts";
import { unreadIn } from "./unread.ts";
import { LossError, writeMesh, type WriteResult } from "./write_mesh.ts";
import type { OutputPlan } from "./write_plan.ts";

/** Its `files` are the output, and then those made beside it. */
export interface Written extends WriteResult {
  readonly format: Format;
  /** The mesh as it was fitted and written. */
  readonly mesh: Mesh;
}

export class Job {
  /** For outputs that are not meshes, such as a report or a map of ids. */
  readonly staging: Staging;
  readonly warnings: string[] = [];
  readonly #onWarning: (message: string) => void;
  readonly #sidecars: SidecarFiles;
  readonly #guard: OverwriteGuard;
  /** What the readers passed over, until a write reports it as a loss. */
  readonly #unread = new Set<string>();
  readonly #inputs: InputFiles[] = [];

  constructor(readonly files: Files, onWarning: (message: string) => void) {
    this.staging = files.stage();
    this.#onWarning = onWarning;
    this.#sidecars = new SidecarFiles(files, this.staging, this.warn);
    this.#guard = new OverwriteGuard(this.staging, this.warn);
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
      await job.#guard.beforeCommit();
      await job.staging.commit();
      return result;
    } catch (error) {
      if (error instanceof LossError) job.markReported(error.losses);
      throw error;
    } finally {
      job.staging.discard();
      // On a failure too, since a cut may be its cause.
      job.#unread.forEach(job.warn);
    }
  }

  /** The identities of the files that have been opened or staged so far. */
  usedFiles(): string[] {
    const opened = this.#inputs.flatMap((
      { main, opened },
    ) => [main.identity ?? [], [...opened.keys()]]);
    return [...opened.flat(), ...this.staging.files.map(({ identity }) => identity)];
  }

  /** Takes losses out of the unread input that is left to warn of, and returns those that were in it. */
  markReported<T extends Finding>(losses: readonly T[]): T[] {
    return losses.filter(({ message }) => this.#unread.delete(message));
  }

  async open(input: Input): Promise<InputFiles> {
    const files = new InputFiles(await this.files.open(input));
    this.#inputs.push(files);
    return files;
  }

  async read(
    input: Input | InputFiles,
    options: ReadOptions = {},
    hints?: ReadHints,
  ): Promise<Reading> {
    const { from } = options;
    const given = from === undefined
      ? undefined
      : await loadFormat(from, "") ?? formatNamed(await loadAllFormats(), from);
    const files = input instanceof InputFiles ? input : await this.open(input);
    const named: Source[] = [];
    for (const file of options.with ?? []) named.push(files.watch(await this.files.open(file)));
    const source = files.main;
    const format = given ?? await formatOf(source);
    const meshFiles = { format, source, named, otherFormats: loadAllFormats };
    const reading = await readMesh(meshFiles, options, this.warn, hints);
    this.#guard.protect(files, reading);
    for (const { message } of unreadIn(reading.mesh)) this.#unread.add(message);
    return reading;
  }

  /** `earlier` has the reports of the steps that made the mesh; their losses count as its own. */
  async write(mesh: Mesh, plan: OutputPlan, earlier: readonly Report[] = []): Promise<Written> {
    if (plan.holds.keepsMesh) {
      plan = { ...plan, target: { ...plan.target, folder: await this.#sidecars.folderOf(plan) } };
    }
    const before = new Set(this.staging.files);
    const open = () => this.staging.create(plan.output);
    const { fitted, report, findings } = await writeMesh(mesh, plan, open, earlier, this.warn);
    this.markReported(report.losses);

    const made = this.staging.files.filter((file) => !before.has(file));
    await this.#sidecars.settle(plan, made, report);
    await this.#guard.afterWrite(plan, made, report);
    const files = made.length > 0 ? made.map((file) => file.name) : [plan.name];
    return { ...findings(), format: plan.format, mesh: fitted, files };
  }
}
