/** A run replaces the outputs that it was given, with their own files, and nothing else. */

import type { Companion, Format } from "../codec/format.ts";
import type { Report } from "../codec/report.ts";
import { allCodecs, loadFormat } from "../formats/mod.ts";
import { MeshpipeError } from "../io/errors.ts";
import { baseName, stemOf } from "../io/file_names.ts";
import type { ExistingFile, StagedFile, Staging } from "../io/files.ts";
import { haveSameBytes } from "../io/source.ts";
import { type InputFiles, inventoryOf, type MeshInventory } from "./input_files.ts";
import { companionsOf, type FoundCompanion, type Reading } from "./read_mesh.ts";
import type { OutputPlan } from "./write_plan.ts";

/** A file that names others, such as a case or a results file, is no larger. */
const INDEX_BYTES = 1 << 22;

interface ProtectedInput {
  readonly files: InputFiles;
  readonly format: Format;
  readonly companions: readonly FoundCompanion[];
  inventory?: Promise<MeshInventory>;
}

interface Write {
  readonly plan: OutputPlan;
  readonly output: StagedFile;
  readonly siblings: readonly StagedFile[];
}

export class OverwriteGuard {
  readonly #inputs: ProtectedInput[] = [];
  readonly #writes: Write[] = [];
  /** Those that may replace a file of an input. */
  readonly #allowed = new Set<StagedFile>();

  constructor(readonly staging: Staging, readonly warn: (message: string) => void) {}

  protect(files: InputFiles, { format, companions }: Reading): void {
    this.#inputs.push({ files, format, companions });
  }

  /** `made` has the output of a write, and then the files that it staged beside it. */
  async afterWrite(plan: OutputPlan, made: readonly StagedFile[], report: Report): Promise<void> {
    const [output, ...others] = made;
    if (!output) return;
    const staged = new Set(this.staging.files);
    const siblings = others.filter((file) => staged.has(file));
    const write = { plan, output, siblings };
    this.#writes.push(write);
    for (const input of this.#inputs) {
      const companions = new Map(input.companions.map((one) => [one.source.identity, one]));
      for (const file of siblings) {
        const found = companions.get(file.identity);
        if (!found) continue;
        await this.#settleCompanion(found, file, output, report);
        if (this.#allowed.has(file) && !isInPlace(write, input)) {
          const message =
            `replaced ${file.name}, which the input ${input.files.main.name} reads too`;
          report.note("format.replaced", 1, message);
        }
      }
    }
  }

  /** Only now is it known which files the lazy fields opened, and which meshes are replaced. */
  async beforeCommit(): Promise<void> {
    for (const write of this.#writes) await this.#protectFolder(write);
    const replacing = this.staging.files.filter(({ replaces }) => replaces);
    const writeOf = new Map(
      this.#writes.flatMap((write) => [write.output, ...write.siblings].map((one) => [one, write])),
    );
    for (const input of this.#inputs) {
      for (const file of replacing) {
        const write = writeOf.get(file);
        if (this.#allowed.has(file) || (write && isInPlace(write, input))) continue;
        if (await belongsTo(input, file) && await changes(file)) {
          throw refusal(write?.output ?? file, file, `the input ${input.files.main.name}`);
        }
      }
    }
    for (const write of this.#writes) await this.#protectOtherMeshes(write);
  }

  /** A gzipped copy counts too, since the new file would be read in its place. */
  async #protectFolder({ plan: { format, target }, output, siblings }: Write): Promise<void> {
    for (const file of siblings) {
      const owner = format.protects?.(file.asked ?? "", target);
      if (!owner) continue;
      const [old] = this.#beside(file.name, baseName(file.name));
      if (old && await changes(file, old)) {
        throw new MeshpipeError(
          `writing ${output.name} would replace ${old.name}, which belongs to ${owner}`,
        );
      }
    }
  }

  async #settleCompanion(
    { companion, source, applied }: FoundCompanion,
    file: StagedFile,
    output: StagedFile,
    report: Report,
  ): Promise<void> {
    const next = await file.contents();
    if (await haveSameBytes(source, next)) return;
    const verdict = applied ? await companion.supersede?.(source, next) : "refuse";
    if (verdict === "replace") this.#allowed.add(file);
    else if (verdict === "keep") {
      file.withdraw();
      report.note("format.kept", 1, `left the input's ${file.name} as it is, since it serves both`);
    } else throw refusal(output, file, "the input and holds what the new one would not");
  }

  /** A file that has only the output's stem in its name may be that of another mesh. */
  async #protectOtherMeshes({ plan: { format, target }, output, siblings }: Write): Promise<void> {
    if (format.fileInFolder) return;
    const staged = new Set(this.staging.files);
    const files = siblings.filter((file) =>
      staged.has(file) && !this.#allowed.has(file) &&
      !baseName(file.name).startsWith(`${target.fileName}.`)
    );
    if (files.length === 0) return;
    const changed = new Set<StagedFile>();
    for (const file of files) if (file.replaces && await changes(file)) changed.add(file);

    const stem = stemOf(target.fileName, format.extensions);
    for (const other of await this.#meshesBeside(output, stem)) {
      const { names, mayNameFiles } = await this.#companionsBeside(other);
      const companionOf = (file: StagedFile) => names.get(baseName(file.name));
      const isInput = this.#inputs.some(({ files }) => files.main.identity === other.identity);
      for (const file of files.filter((one) => !one.replaces && companionOf(one))) {
        // The names of its own groups change nothing in an input, but its fields would double.
        if (isInput && companionOf(file)?.holds === "groups") continue;
        this.warn(
          `${file.name} is written for ${output.name}, but will be read with ${other.name} too`,
        );
      }
      if (changed.size === 0 || !(mayNameFiles || [...changed].some(companionOf))) continue;
      const { identities, companions } = await inventoryOf(other.open);
      for (const file of [...changed].filter(({ identity }) => identities.has(identity))) {
        const found = companions.find(({ source }) => source.identity === file.identity);
        const verdict = await found?.companion.supersede?.(found.source, await file.contents());
        if (verdict !== "keep") throw refusal(output, file, other.name);
        file.withdraw();
        changed.delete(file);
      }
    }
    // A file beside the output may be the user's own, unless an earlier write has left a trace.
    const own = companionsOf(format).flatMap((companion) => companion.names(target.fileName));
    const isOwn = ({ name }: StagedFile): boolean => own.includes(baseName(name));
    const hasTrace = output.replaces || siblings.some((file) => file.replaces && isOwn(file));
    const unknown = [...changed].find(({ name }) =>
      this.staging.existingBeside(output.name, baseName(name))?.name === name
    );
    if (unknown && !hasTrace) {
      const owner = `no earlier ${output.name}`;
      throw refusal(output, unknown, owner, "remove it, or give");
    }
  }

  /** Those of one stem that this run does not replace. */
  async #meshesBeside(output: StagedFile, stem: string): Promise<ExistingFile[]> {
    const suffixes = new Set(allCodecs().flatMap(({ extensions }) => extensions));
    const staged = new Set(this.staging.files.map(({ identity }) => identity));
    // Looking for a file that is absent is slow, so a short listing rules out most suffixes.
    const names = await this.staging.namesBeside(output.name, 2 * suffixes.size);
    const listing = names?.join("/").toLowerCase();
    return [...suffixes].filter((suffix) => listing?.includes(suffix) ?? true)
      .flatMap((suffix) => this.#beside(output.name, stem + suffix))
      .filter(({ identity }) => !staged.has(identity));
  }

  /** The names under which a mesh would take up a companion, as things stand. */
  async #companionsBeside(
    mesh: ExistingFile,
  ): Promise<{ names: Map<string, Companion>; mayNameFiles: boolean }> {
    const fileName = baseName(mesh.name);
    const names = new Map<string, Companion>();
    const files = [mesh];
    for (const companion of (await loadFormat(undefined, fileName))?.companions ?? []) {
      for (const name of companion.names(fileName)) {
        names.set(name, companion);
        const found = this.#beside(mesh.name, name);
        files.push(...found);
        if (found.length > 0) break;
      }
    }
    return { names, mayNameFiles: files.some(({ size }) => size <= INDEX_BYTES) };
  }

  #beside(path: string, name: string): ExistingFile[] {
    return [name, `${name}.gz`].flatMap((one) => this.staging.existingBeside(path, one) ?? []);
  }
}

/** A link that leads from another format's name to the input asks for no such thing. */
function isInPlace({ plan, output }: Write, { files: { main }, format }: ProtectedInput): boolean {
  if (plan.format === format && format.fileInFolder) {
    // A case is named by its folder, or by any file or folder on the way to its mesh.
    const folder = output.identity.slice(0, -baseName(output.identity).length);
    const input = `${main.identity}${folder.at(-1)}`;
    if (input.startsWith(folder) || folder.startsWith(input)) return true;
  }
  return output.identity === main.identity &&
    (plan.format === format || plan.target.fileName === main.fileName);
}

async function belongsTo(input: ProtectedInput, { identity }: StagedFile): Promise<boolean> {
  const { main, unwatched, opened } = input.files;
  if (identity === main.identity || opened.has(identity)) return true;
  // The steps that were not loaded are named like those that were.
  const pattern = (path: string) => path.replace(/\d+/g, "0");
  const wanted = pattern(identity);
  for (const other of opened.keys()) {
    if (pattern(other) !== wanted) continue;
    input.inventory ??= inventoryOf(() => Promise.resolve(unwatched), input.format);
    return (await input.inventory).identities.has(identity);
  }
  return false;
}

async function changes(file: StagedFile, existing = file.replaces): Promise<boolean> {
  const old = await existing?.open().catch((error) => {
    if (!(error instanceof MeshpipeError)) throw error;
  });
  return !old || !await haveSameBytes(old, await file.contents());
}

function refusal(
  output: StagedFile,
  file: StagedFile,
  owner: string,
  advice = "give",
): MeshpipeError {
  const action = file === output
    ? `cannot write ${file.name}, since it`
    : `writing ${output.name} would replace ${file.name}, which`;
  return new MeshpipeError(
    `${action} belongs to ${owner}; ${advice} the output another name or folder`,
  );
}
