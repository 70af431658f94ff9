/** One run: its reads, and its writes, which all appear together when it succeeds. */

import { partRules } from "../codec/fit/groups.ts";
import type { Format } from "../codec/format.ts";
import { NAME_TABLE, nameTableName, nameTableText, tableEntry } from "../codec/name_table.ts";
import { byGravity, type Finding, Report } from "../codec/report.ts";
import { MeshpipeError } from "../io/errors.ts";
import type { Files, Input, StagedFile, Staging } from "../io/files.ts";
import { type Sink, writeText } from "../io/sink.ts";
import { readBytes, type Source } from "../io/source.ts";
import { counted, listed } from "../io/wording.ts";
import type { Mesh } from "../mesh/model.ts";
import {
  companionsOf,
  type FoundCompanion,
  type Reading,
  readMesh,
  type ReadOptions,
} from "./read_mesh.ts";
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
  readonly #inputCompanions: FoundCompanion[] = [];

  constructor(readonly files: Files, onWarning: (message: string) => void) {
    this.staging = files.stage();
    this.#onWarning = onWarning;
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
      return result;
    } finally {
      job.staging.discard();
    }
  }

  async read(input: Input, options: ReadOptions = {}): Promise<Reading> {
    const reading = await readMesh(this.files, input, options, this.warn);
    this.#inputCompanions.push(...reading.companions);
    return reading;
  }

  /** `earlier` has the reports of the steps that made the mesh; their losses count as its own. */
  async write(mesh: Mesh, plan: WritePlan, earlier: readonly Report[] = []): Promise<Written> {
    const { format, name } = plan;
    const report = new Report();
    const fitted = namingOutput(name, () => fitToPlan(mesh, plan, report));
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

    const made = this.staging.files.filter((file) => !before.has(file));
    await this.#clearStaleCompanions(plan, made);
    await this.#removeSuperseded(plan, made, report);
    await this.#warnOfFolder(plan);
    for (const file of made.slice(1)) {
      if (await this.#isShared(file, made[0])) continue;
      await this.#protectInputCompanion(file, made[0], report);
    }
    return {
      ...findings(),
      format,
      mesh: fitted,
      files: made.length > 0 ? made.map((file) => file.name) : [name],
    };
  }

  async #clearStaleCompanions(
    { output, format, target }: WritePlan,
    made: readonly StagedFile[],
  ): Promise<void> {
    if (typeof output !== "string" || !target.companions) return;
    for (const companion of companionsOf(format)) {
      for (const name of companion.names(target.fileName)) {
        const old = await this.staging.existingBeside(output, name);
        if (!old || made.some(({ identity }) => identity === old.identity)) continue;
        if (companion === NAME_TABLE && name === nameTableName(target.fileName)) {
          this.staging.remove(old);
        } else {this.warn(
            `${old.name} was not written with ${output}, but will be read with it; move it away if it is stale`,
          );}
      }
    }
  }

  async #warnOfFolder({ output, format, target }: WritePlan): Promise<void> {
    if (typeof output !== "string" || !format.doubtsAbout) return;
    const folder = output.slice(0, output.lastIndexOf(target.fileName)) || ".";
    if (!this.files.isFolder(folder)) return;
    const doubt = await format.doubtsAbout(await this.files.open(folder));
    if (doubt) this.warn(doubt);
  }

  async #removeSuperseded(
    { output, format }: WritePlan,
    made: readonly StagedFile[],
    report: Report,
  ): Promise<void> {
    if (typeof output !== "string") return;
    const removed: string[] = [];
    for (const name of format.supersedes ?? []) {
      const old = await this.staging.existingBeside(output, name);
      if (!old || made.some(({ identity }) => identity === old.identity)) continue;
      this.staging.remove(old);
      removed.push(name);
    }
    if (removed.length === 0) return;
    const message = `removed what was left of the mesh that this one replaces: ${listed(removed)}`;
    report.note("format.superseded", removed.length, message);
  }

  /** `a.ugrid` and `a.lb8.ugrid` have one `a.mapbc`, which must serve both. */
  async #isShared(file: StagedFile, output: StagedFile): Promise<boolean> {
    const first = this.staging.files.find(({ identity }) => identity === file.identity);
    if (!first || first === file) return false;
    if (await haveSameBytes(await first.contents(), await file.contents())) {
      file.withdraw();
      return true;
    }
    throw new MeshpipeError(
      `${output.name} needs another ${file.name} than an earlier output does; give it another name or folder`,
    );
  }

  async #protectInputCompanion(
    file: StagedFile,
    output: StagedFile,
    report: Report,
  ): Promise<void> {
    const input = this.#inputCompanions.find(({ source }) => source.identity === file.identity);
    if (!input) return;
    const next = await file.contents();
    if (await haveSameBytes(input.source, next)) return;
    const verdict = input.applied
      ? await input.companion.supersede?.(input.source, next)
      : "refuse";
    if (verdict === "keep") {
      file.withdraw();
      report.note("format.kept", 1, `left the input's ${file.name} as it is, since it serves both`);
    } else if (verdict !== "replace") {
      throw new MeshpipeError(
        `writing ${output.name} would replace ${file.name}, which belongs to the input and holds what the new one would not; ` +
          "give the output another name or folder",
      );
    }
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
  const message = `nothing was written: ${name} would have ${
    counted(refused.length, "loss", "losses")
  } (${codes}); --allow CODE accepts one`;
  throw new LossError(message, losses, notes);
}

async function writeNameTable(mesh: Mesh, { holds, target }: WritePlan, sink: Sink): Promise<void> {
  const rulesOf = partRules(mesh, holds);
  const entries = mesh.groups.flatMap((group) => {
    const rules = rulesOf(group);
    return (rules && tableEntry(group, rules)) ?? [];
  });
  if (entries.length > 0 && sink.sibling) {
    await writeText(sink.sibling(nameTableName(target.fileName)), nameTableText(entries));
  }
}

async function haveSameBytes(a: Source, b: Source): Promise<boolean> {
  if (a.size !== b.size) return false;
  for (let position = 0; position < a.size; position += 1 << 20) {
    const [first, second] = [
      await readBytes(a, position, 1 << 20),
      await readBytes(b, position, 1 << 20),
    ];
    if (!first.every((byte, i) => byte === second[i])) return false;
  }
  return true;
}
