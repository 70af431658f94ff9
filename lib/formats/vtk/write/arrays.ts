/** Arrays on their way into a file. They are made a chunk at a time, so few are ever whole. */

import type { BinaryWriter } from "../../../io/binary/writer.ts";
import { BATCH_VALUES } from "../../../io/number_reader.ts";
import type { OutputBuffer } from "../../../io/output_buffer.ts";
import { returnScratch, takeScratch } from "../../../io/scratch.ts";
import type { TextWriter } from "../../../io/text/writer.ts";

export type Chunk = Int32Array | Float64Array;

export const TYPE_BYTES = { UInt8: 1, Int32: 4, Int64: 8, Float64: 8 } as const;

export type OutType = keyof typeof TYPE_BYTES;

export interface OutArray {
  readonly name: string;
  readonly type: OutType;
  readonly components: number;
  /** The number of values, over all components. */
  readonly length: number;
  /** The attribute that tells VTK what a field is. */
  readonly role?: "Vectors" | "Tensors";
  /** Each chunk has whole rows, and may be overwritten once the next is asked for. */
  chunks(): Iterable<Chunk> | AsyncIterable<Chunk>;
}

export function wholeArray(name: string, type: OutType, values: Chunk, components = 1): OutArray {
  return { name, type, components, length: values.length, chunks: () => [values] };
}

/** Has `fill` put `count` rows of `width` values into one reused chunk, a batch at a time. */
export function* batches<T extends Chunk>(
  Batch: new (buffer: ArrayBuffer, offset: number, length: number) => T,
  count: number,
  width: number,
  fill: (batch: T, first: number) => void,
): Generator<T> {
  const most = Math.min(count, Math.ceil(4 * BATCH_VALUES / width));
  const scratch = takeScratch(most * width * Float64Array.BYTES_PER_ELEMENT);
  for (let first = 0; first < count; first += most) {
    const batch = new Batch(scratch, 0, Math.min(most, count - first) * width);
    fill(batch, first);
    yield batch;
  }
  returnScratch(scratch);
}

export async function allValues({ type, length, chunks }: OutArray): Promise<Chunk> {
  const all = TYPE_BYTES[type] === 8 ? new Float64Array(length) : new Int32Array(length);
  let at = 0;
  for await (const chunk of chunks()) {
    all.set(chunk, at);
    at += chunk.length;
  }
  return all;
}

export async function writeBinary(out: BinaryWriter, { type, chunks }: OutArray): Promise<void> {
  const writer = out.with({ intBytes: type === "Int64" ? 8 : 4 });
  for await (const chunk of chunks()) {
    if (type === "UInt8") await writeAsBytes(out.buffer, chunk);
    else if (chunk instanceof Int32Array) await writer.ints(chunk);
    else if (type === "Int32") {
      for (const batch of narrowed(chunk)) await writer.ints(batch);
    } else await writer.values(chunk, type === "Float64" ? "r" : "i");
  }
}

function narrowed(values: Float64Array): Iterable<Int32Array> {
  return batches(
    Int32Array,
    values.length,
    1,
    (batch, first) => batch.set(values.subarray(first, first + batch.length)),
  );
}

async function writeAsBytes(out: OutputBuffer, values: Chunk): Promise<void> {
  await out.reserve(values.length);
  out.bytes.set(values, out.at);
  out.at += values.length;
}

/** Writes a row a line, or several where a row is one number. */
export async function writeAscii(out: TextWriter, { components, chunks }: OutArray): Promise<void> {
  const width = components === 1 ? 12 : components;
  for await (const chunk of chunks()) {
    await (chunk instanceof Int32Array ? out.ints(chunk, width) : out.reals(chunk, width));
  }
}
