/** The program of a worker, which runs one case of a batch after another. */

import { MeshpipeError } from "../io/errors.ts";
import { type BatchOptions, failedCase, type Outcome, runCase } from "../pipeline/batch.ts";
import type { Document } from "../pipeline/plan.ts";
import { hostFiles } from "./files.ts";
import { loadPipeline, type PipelineSource } from "./load_pipeline.ts";
import { observeTemporaries, removeTemporaries } from "./temporaries.ts";

/** Workers get paths, never meshes. */
export interface Order {
  readonly source: PipelineSource;
  readonly options: BatchOptions;
  readonly file: string;
}

export type Reply =
  | { readonly outcome: Outcome }
  | { readonly path: string; readonly isTemporary: boolean };

const port = globalThis as unknown as {
  postMessage(reply: Reply): void;
  onmessage: (event: MessageEvent<Order>) => void;
};

let document: Document | undefined;

observeTemporaries((path, isTemporary) => port.postMessage({ path, isTemporary }));

// A stray error ends the worker before its last messages are heard, so it clears up itself.
for (const event of ["error", "unhandledrejection"]) addEventListener(event, removeTemporaries);

port.onmessage = async ({ data: { source, options, file } }) => {
  let outcome: Outcome;
  try {
    outcome = await runCase(document ??= await loadPipeline(source), options, file, hostFiles());
  } catch (error) {
    if (!(error instanceof MeshpipeError)) throw error;
    outcome = failedCase(file, error.message);
  }
  removeTemporaries();
  port.postMessage({ outcome });
};
