/** The files that make up a mesh, known by watching which ones its reader opens. */

import type { Format } from "../codec/format.ts";
import { MeshpipeError } from "../io/errors.ts";
import { type Source, withSiblings } from "../io/source.ts";
import { formatOf } from "./detect.ts";
import { loadAll } from "./load_all.ts";
import { type FoundCompanion, readMesh } from "./read_mesh.ts";

export class InputFiles {
  readonly main: Source;
  /**
   * By identity, each file but the main one that was opened so far, with the companion through
   * which it was reached, or else itself.
   */
  readonly opened: Map<string, string> = new Map();

  constructor(readonly unwatched: Source) {
    this.main = withSiblings(unwatched, (file) => this.watch(file));
  }

  /** Adds a file, and those that will be opened through it. */
  watch(source: Source, through = source.identity): Source {
    const { identity } = source;
    if (identity === undefined || through === undefined) return source;
    if (identity !== this.main.identity && !this.opened.has(identity)) {
      this.opened.set(identity, through);
    }
    return withSiblings(source, (file) => this.watch(file, through));
  }
}

export interface MeshInventory {
  readonly identities: ReadonlySet<string>;
  readonly companions: readonly FoundCompanion[];
}

/** Reads a mesh to its last step to learn all its files. Of a faulty one, those up to the fault. */
export async function inventoryOf(
  open: () => Promise<Source>,
  known?: Format,
): Promise<MeshInventory> {
  let files: InputFiles | undefined;
  let companions: readonly FoundCompanion[] = [];
  try {
    files = new InputFiles(await open());
    const format = known ?? await formatOf(files.unwatched);
    const reading = await readMesh({ format, source: files.main, named: [] }, {}, () => {});
    companions = reading.companions;
    await loadAll(reading.mesh);
  } catch (error) {
    if (!(error instanceof MeshpipeError)) throw error;
  }
  const foreign = companions.filter(({ applied }) => !applied).map((one) => one.source.identity);
  const own = [...files?.opened ?? []].filter(([, through]) => !foreign.includes(through));
  return { identities: new Set(own.map(([identity]) => identity)), companions };
}
