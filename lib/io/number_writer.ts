/** What text and binary output have in common, so that one codec can write both. */

import { BATCH_VALUES, type RowLayout } from "./number_reader.ts";
import { OutputBuffer } from "./output_buffer.ts";
import type { Sink } from "./sink.ts";

/** Puts `rows` rows into the batch, starting with row `first`. */
export type BatchFiller<T> = (batch: T, rows: number, first: number) => void;

/** In text a row is a line, and a last row may be short. In binary, rows leave no trace. */
export abstract class NumberWriter {
  readonly buffer: OutputBuffer;

  /** Give another writer's buffer to go on from where that one is. */
  constructor(to: Sink | OutputBuffer) {
    this.buffer = to instanceof OutputBuffer ? to : new OutputBuffer(to);
  }

  /** Writes integers in rows of `width`, each with `add` added: 1 makes indices into numbers. */
  abstract ints(values: Int32Array, width: number, add?: number): Promise<void>;

  /** Writes rows of integers and reals. */
  abstract values(values: Float64Array, layout: RowLayout): Promise<void>;

  /** Writes reals in rows of `width`. */
  reals(values: Float64Array, width: number): Promise<void> {
    return this.values(values, "r".repeat(width));
  }

  /** Writes one row of integers, such as a header's counts. */
  intRow(...values: number[]): Promise<void> {
    return this.values(Float64Array.from(values), "i".repeat(values.length));
  }

  /** Writes rows of `width` integers, which `fill` makes a batch at a time. */
  intRows(count: number, width: number, fill: BatchFiller<Int32Array>): Promise<void> {
    return inBatches(count, width, Int32Array, fill, (batch) => this.ints(batch, width));
  }

  /** Writes rows of integers and reals, which `fill` makes a batch at a time. */
  rows(count: number, layout: RowLayout, fill: BatchFiller<Float64Array>): Promise<void> {
    return inBatches(
      count,
      layout.length,
      Float64Array,
      fill,
      (batch) => this.values(batch, layout),
    );
  }

  /**
   * In text: writes cells that differ only in their nodes, sooner than `intRows` would. The `common`
   * columns follow the nodes; or with `firstId`, they stand between each cell's id and its nodes.
   */
  cells?(
    nodes: Int32Array,
    width: number,
    common: readonly number[],
    firstId?: number,
  ): Promise<void>;

  /** Runs `body`, which writes `bytes` bytes. In a Fortran binary file they become one record. */
  record(_bytes: number, body: () => Promise<void>): Promise<void> {
    return body();
  }

  /** Writes text as it is, in UTF-8. */
  text(text: string): Promise<void> {
    return this.buffer.text(text);
  }

  close(): Promise<void> {
    return this.buffer.close();
  }
}

async function inBatches<T extends Int32Array | Float64Array>(
  count: number,
  width: number,
  Batch: new (length: number) => T,
  fill: BatchFiller<T>,
  write: (batch: T) => Promise<void>,
): Promise<void> {
  const most = Math.min(count, Math.ceil(BATCH_VALUES / width));
  const scratch = new Batch(most * width);
  for (let first = 0; first < count; first += most) {
    const rows = Math.min(most, count - first);
    const batch = scratch.subarray(0, rows * width) as T;
    fill(batch, rows, first);
    await write(batch);
  }
}
