/** The one writer of binary numbers, in either byte order and width. */

import { BATCH_VALUES, type RowLayout } from "../number_reader.ts";
import { NumberWriter } from "../number_writer.ts";
import type { OutputBuffer } from "../output_buffer.ts";
import type { Sink } from "../sink.ts";
import { LONGEST_PIECE, recordSink } from "./fortran_records.ts";
import { type BinaryLayout, bytesOf, HOST_IS_LITTLE_ENDIAN, rowBytes, setInt64 } from "./layout.ts";

export interface BinaryOutputLayout extends BinaryLayout {
  /** `record` adds Fortran's length markers. */
  readonly fortran?: boolean;
}

export class BinaryWriter extends NumberWriter {
  constructor(to: Sink | OutputBuffer, readonly layout: BinaryOutputLayout) {
    super(to);
  }

  /** A writer at the same place, and moving with this one, for numbers of other widths. */
  with(layout: Partial<BinaryLayout>): BinaryWriter {
    return new BinaryWriter(this.buffer, { ...this.layout, ...layout });
  }

  override async ints(values: Int32Array, _width?: number, add = 0): Promise<void> {
    const { buffer, layout } = this;
    if (add === 0 && layout.intBytes === 4 && layout.littleEndian === HOST_IS_LITTLE_ENDIAN) {
      return buffer.write(bytesOf(values));
    }
    for (let next = 0; next < values.length; next += BATCH_VALUES) {
      const batch = values.subarray(next, next + BATCH_VALUES);
      await buffer.reserve(batch.length * layout.intBytes);
      buffer.at = encodeInts(buffer.view, buffer.at, batch, add, layout);
    }
  }

  override async values(values: Float64Array, row: RowLayout): Promise<void> {
    const { buffer, layout } = this;
    if (!row.includes("i")) {
      if (layout.realBytes === 8 && layout.littleEndian === HOST_IS_LITTLE_ENDIAN) {
        return buffer.write(bytesOf(values));
      }
      row = "r";
    }
    const batchSize = Math.ceil(BATCH_VALUES / row.length) * row.length;
    for (let next = 0; next < values.length; next += batchSize) {
      const batch = values.subarray(next, next + batchSize);
      const length = batch.length / row.length * rowBytes(layout, row);
      await buffer.reserve(length);
      if (row === "r" && layout.realBytes === 8) encodeDoubles(buffer.view, buffer.at, batch);
      else encodeRows(buffer.view, buffer.at, batch, row, layout);
      buffer.at += length;
    }
  }

  /** Writes text in a field of fixed length, which it must fit, filled up with `padding` bytes. */
  paddedText(text: string, length: number, padding = 0): Promise<void> {
    const field = new Uint8Array(length).fill(padding);
    field.set(new TextEncoder().encode(text));
    return this.buffer.write(field);
  }

  override async record(bytes: number, body: () => Promise<void>): Promise<void> {
    const { buffer, layout } = this;
    if (!layout.fortran) return body();
    if (bytes > LONGEST_PIECE) return this.#recordInPieces(bytes, body);
    const marker = this.with({ intBytes: 4 });
    await marker.intRow(bytes);
    const start = buffer.offset;
    await body();
    if (buffer.offset - start !== bytes) {
      throw new Error("A Fortran record is not as long as declared");
    }
    await marker.intRow(bytes);
  }

  async #recordInPieces(bytes: number, body: () => Promise<void>): Promise<void> {
    const { buffer } = this;
    const { sink } = buffer;
    await buffer.flush();
    buffer.sink = recordSink(sink, bytes, this.layout.littleEndian);
    await body();
    await buffer.flush();
    buffer.sink = sink;
  }
}

function addInto(out: Int32Array, values: Int32Array, add: number): void {
  for (let i = 0; i < values.length; i++) out[i] = (values[i] + add) | 0;
}

function encodeInts(
  view: DataView,
  at: number,
  values: Int32Array,
  add: number,
  { intBytes, littleEndian }: BinaryLayout,
): number {
  if (intBytes === 4 && littleEndian === HOST_IS_LITTLE_ENDIAN && at % 4 === 0) {
    addInto(new Int32Array(view.buffer, at, values.length), values, add);
    return at + 4 * values.length;
  }
  const [low, high] = littleEndian || intBytes === 4 ? [0, 4] : [4, 0];
  for (let i = 0; i < values.length; i++, at += intBytes) {
    const value = values[i] + add;
    view.setInt32(at + low, value, littleEndian);
    if (intBytes === 8) view.setInt32(at + high, value < 0 ? -1 : 0, littleEndian);
  }
  return at;
}

/** In the order that the host does not have. */
function encodeDoubles(view: DataView, at: number, values: Float64Array): void {
  const little = !HOST_IS_LITTLE_ENDIAN;
  for (let i = 0; i < values.length; i++) view.setFloat64(at + 8 * i, values[i], little);
}

function encodeRows(
  view: DataView,
  start: number,
  values: Float64Array,
  row: RowLayout,
  layout: BinaryLayout,
): void {
  const { littleEndian: little } = layout;
  const stride = rowBytes(layout, row);
  const width = row.length;
  for (let column = 0; column < width; column++) {
    const isInt = row[column] === "i";
    const size = isInt ? layout.intBytes : layout.realBytes;
    for (let i = column, at = start; i < values.length; i += width, at += stride) {
      if (isInt && size === 4) view.setInt32(at, values[i], little);
      else if (isInt) setInt64(view, at, values[i], little);
      else if (size === 4) view.setFloat32(at, values[i], little);
      else view.setFloat64(at, values[i], little);
    }
    start += size;
  }
}
