/** The files beside an output: those that it needs, makes stale, shares or must not replace. */

import { partRules } from "../codec/fit/groups.ts";
import { NAME_TABLE, nameTableName, nameTableText, tableEntry } from "../codec/name_table.ts";
import type { Report } from "../codec/report.ts";
import { MeshpipeError } from "../io/errors.ts";
import type { Files, StagedFile, Staging } from "../io/files.ts";
import { type Sink, writeText } from "../io/sink.ts";
import { readBytes, type Source } from "../io/source.ts";
import { listed } from "../io/wording.ts";
import type { Mesh } from "../mesh/model.ts";
import { companionsOf, type FoundCompanion } from "./read_mesh.ts";
import type { WritePlan } from "./write_plan.ts";

const CHUNK_BYTES = 1 << 20;

export class SidecarFiles {
  readonly #inputCompanions: FoundCompanion[] = [];

  constructor(
    readonly files: Files,
    readonly staging: Staging,
    readonly warn: (message: string) => void,
  ) {}

  /** No output may replace these companions of an input with something that holds less. */
  protect(companions: readonly FoundCompanion[]): void {
    this.#inputCompanions.push(...companions);
  }

  /** `made` has the output of a write, and then the files that it staged beside it. */
  async settle(plan: WritePlan, made: readonly StagedFile[], report: Report): Promise<void> {
    await this.#clearStaleCompanions(plan, made);
    await this.#removeSuperseded(plan, made, report);
    await this.#warnOfFolder(plan);
    const [output, ...siblings] = made;
    for (const file of siblings) {
      if (await this.#isShared(file, output)) continue;
      await this.#protectInputCompanion(file, output, report);
    }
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
        } else {
          this.warn(
            `${old.name} was not written with ${output}, but will be read with it; ` +
              "move it away if it is stale",
          );
        }
      }
    }
  }

  async #warnOfFolder({ output, format, target }: WritePlan): Promise<void> {
    if (typeof output !== "string" || !format.warnAboutFolder) return;
    const folder = output.slice(0, output.lastIndexOf(target.fileName)) || ".";
    if (!this.files.isFolder(folder)) return;
    const doubt = await format.warnAboutFolder(await this.files.open(folder));
    if (doubt) this.warn(doubt);
  }

  async #removeSuperseded(
    { output, format, target }: WritePlan,
    made: readonly StagedFile[],
    report: Report,
  ): Promise<void> {
    if (typeof output !== "string") return;
    const removed: string[] = [];
    for (const name of format.supersedes?.(target.fileName) ?? []) {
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
        `writing ${output.name} would replace ${file.name}, which belongs to the input ` +
          "and holds what the new one would not; give the output another name or folder",
      );
    }
  }
}

export async function writeNameTable(
  mesh: Mesh,
  { holds, target }: WritePlan,
  sink: Sink,
): Promise<void> {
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
  for (let position = 0; position < a.size; position += CHUNK_BYTES) {
    const first = await readBytes(a, position, CHUNK_BYTES);
    const second = await readBytes(b, position, CHUNK_BYTES);
    if (!first.every((byte, i) => byte === second[i])) return false;
  }
  return true;
}
