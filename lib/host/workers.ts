/** Runs the cases of a batch, on this thread or on several workers. */

import { type BatchOptions, failedCase, type Outcome, runCase } from "../pipeline/batch.ts";
import type { Document } from "../pipeline/plan.ts";
import type { ActivityListener } from "./activity.ts";
import { failure } from "./failures.ts";
import { hostFiles } from "./files.ts";
import type { PipelineSource } from "./load_pipeline.ts";
import { keepAtExit, removeAtExit, removeTemporaries } from "./temporaries.ts";
import type { Order, Reply } from "./worker.ts";

export interface Batch {
  readonly source: PipelineSource;
  readonly document: Document;
  readonly options: BatchOptions;
  readonly files: readonly string[];
  readonly jobs: number;
  /** Hears of each case as it ends. */
  readonly onOutcome: (outcome: Outcome) => void;
  readonly onActivity?: ActivityListener;
}

/** The outcomes are in the order of the files. This thread runs cases only for a single job. */
export async function runBatch(batch: Batch): Promise<Outcome[]> {
  const { source, document, options, files, onOutcome, onActivity } = batch;
  const outcomes: Outcome[] = [];
  let next = 0;
  const drain = async (run: (file: string) => Promise<Outcome>): Promise<void> => {
    for (let i = next++; i < files.length; i = next++) onOutcome(outcomes[i] = await run(files[i]));
  };
  const jobs = Math.min(batch.jobs, files.length);
  if (jobs <= 1) {
    // Inputs that were unpacked to disk would otherwise pile up until the end.
    const here = hostFiles(onActivity);
    await drain((file) => runCase(document, options, file, here).finally(removeTemporaries));
    return outcomes;
  }
  await Promise.all(Array.from({ length: jobs }, async () => {
    const worker = new CaseWorker();
    await drain((file) => worker.run({ source, options, file }));
    worker.end();
  }));
  return outcomes;
}

/** A worker that is started again if a case brings it down. */
class CaseWorker {
  #worker: Worker | undefined;

  run(order: Order): Promise<Outcome> {
    return new Promise((resolve) => {
      const worker = this.#worker ??= startWorker();
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("outcome" in data) resolve(data.outcome);
        else (data.isTemporary ? removeAtExit : keepAtExit)(data.path);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        this.end();
        resolve(failedCase(order.file, `its worker stopped: ${event.message}`));
      };
      worker.postMessage(order);
    });
  }

  end(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}

function startWorker(): Worker {
  try {
    return new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  } catch (error) {
    throw failure("start a worker", error);
  }
}
