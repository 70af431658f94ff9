/** The files beside an output: those that it makes stale, or shares with another output. */

import { NAME_TABLE, nameTableName } from "../codec/name_table.ts";
import type { Report } from "../codec/report.ts";
import { MeshpipeError } from "../io/errors.ts";
import type { Files, StagedFile, Staging } from "../io/files.ts";
import { haveSameBytes, type Source } from "../io/source.ts";
import { listed } from "../io/wording.ts";
import { companionsOf } from "./read_mesh.ts";
import type { OutputPlan } from "./write_plan.ts";

export class SidecarFiles {
  constructor(
    readonly files: Files,
    readonly staging: Staging,
    readonly warn: (message: string) => void,
  ) {}

  /** `made` has the output of a write, and then the files that it staged beside it. */
  async settle(plan: OutputPlan, made: readonly StagedFile[], report: Report): Promise<void> {
    if (!plan.holds.keepsMesh) {
      this.#clearStaleCompanions(plan, made);
      this.#removeSuperseded(plan, made, report);
      await this.#warnOfFolder(plan);
    }
    const [output, ...siblings] = made;
    const earlier = new Map(this.staging.files.toReversed().map((file) => [file.identity, file]));
    for (const file of siblings) await this.#share(file, earlier.get(file.identity), output);
  }

  /** The folder that the output is in, if it exists. */
  async folderOf({ output, target }: OutputPlan): Promise<Source | undefined> {
    if (typeof output !== "string") return undefined;
    const folder = output.slice(0, output.lastIndexOf(target.fileName)) || ".";
    return this.files.isFolder(folder) ? await this.files.open(folder) : undefined;
  }

  #clearStaleCompanions(
    { output, format, target }: OutputPlan,
    made: readonly StagedFile[],
  ): void {
    if (typeof output !== "string" || !target.companions) return;
    for (const companion of companionsOf(format)) {
      for (const name of companion.names(target.fileName)) {
        const old = this.staging.existingBeside(output, name);
        if (!old || made.some(({ identity }) => identity === old.identity)) continue;
        if (companion === NAME_TABLE && name === nameTableName(target.fileName)) {
          this.staging.remove(old);
        } else {
          this.warn(
            `${old.name} was not written with ${output}, but will be read with it; ` +
              "move it away if it is stale",
          );
        }
      }
    }
  }

  async #warnOfFolder(plan: OutputPlan): Promise<void> {
    const { format: { warnAboutFolder }, target } = plan;
    const folder = warnAboutFolder && await this.folderOf(plan);
    const warning = folder && await warnAboutFolder(folder, target);
    if (warning) this.warn(warning);
  }

  #removeSuperseded(
    { output, format, target }: OutputPlan,
    made: readonly StagedFile[],
    report: Report,
  ): void {
    if (typeof output !== "string") return;
    const removed: string[] = [];
    const written = made.map(({ name }) => name);
    for (const name of format.supersedes?.(target.fileName, written) ?? []) {
      const old = this.staging.existingBeside(output, name);
      if (!old || made.some(({ identity }) => identity === old.identity)) continue;
      this.staging.remove(old);
      removed.push(name);
    }
    if (removed.length === 0) return;
    const message = `removed what was left of the mesh that this one replaces: ${listed(removed)}`;
    report.note("format.superseded", removed.length, message);
  }

  /** `a.ugrid` and `a.lb8.ugrid` have one `a.mapbc`, which must serve both. */
  async #share(file: StagedFile, first: StagedFile | undefined, output: StagedFile): Promise<void> {
    if (!first || first === file) return;
    if (await haveSameBytes(await first.contents(), await file.contents())) return file.withdraw();
    throw new MeshpipeError(
      `${output.name} needs another ${file.name} than an earlier output does; give it another name or folder`,
    );
  }
}
