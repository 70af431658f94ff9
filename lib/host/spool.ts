/** Keeps the bytes of a stream: in memory while they are few, and else in a temporary file. */

import { chunksSource, type Source, type SourceLabels } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { failure } from "./failures.ts";
import { fileSource, writeAll } from "./file_source.ts";
import { removeAtExit, removeNow } from "./temporaries.ts";

const MEMORY_BYTES = 1 << 24;

export class Spool {
  size = 0;
  #chunks: Uint8Array[] = [];
  #spill: { readonly path: string; file?: Deno.FsFile } | undefined;
  #maySpill: boolean | undefined;

  /** The caller may reuse the bytes. */
  add(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (!this.#spill && this.size > MEMORY_BYTES && (this.#maySpill ??= mayUseTemporaryFiles())) {
      const path = Deno.makeTempFileSync({ prefix: "meshpipe-" });
      removeAtExit(path);
      const file = Deno.openSync(path, { write: true });
      this.#spill = { path, file };
      for (const chunk of this.#chunks.splice(0)) writeAll(file, chunk);
    }
    if (this.#spill?.file) writeAll(this.#spill.file, bytes);
    else this.#chunks.push(new Uint8Array(bytes));
  }

  finish(labels: SourceLabels, listener?: ActivityListener): Source {
    this.#close();
    return this.#spill
      ? fileSource(this.#spill.path, labels, listener)
      : chunksSource(this.#chunks, labels);
  }

  discard(): void {
    this.#close();
    this.#chunks = [];
    if (this.#spill) removeNow(this.#spill.path);
  }

  #close(): void {
    this.#spill?.file?.close();
    if (this.#spill) this.#spill.file = undefined;
  }
}

/** Asking, unlike trying, never prompts the user. */
function mayUseTemporaryFiles(): boolean {
  return (["read", "write"] as const).every((name) =>
    Deno.permissions.querySync({ name }).state === "granted"
  );
}

export async function spool(
  chunks: AsyncIterable<Uint8Array>,
  labels: SourceLabels,
  listener?: ActivityListener,
): Promise<Source> {
  const kept = new Spool();
  try {
    for await (const chunk of chunks) {
      kept.add(chunk);
      await noteActivity(listener, { verb: "reading", name: labels.name, bytes: kept.size });
    }
  } catch (error) {
    kept.discard();
    throw failure(`read ${labels.name}${kept.size > 0 ? ` past byte ${kept.size}` : ""}`, error);
  }
  return kept.finish(labels, listener);
}
