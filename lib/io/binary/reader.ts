/** The one reader of binary numbers, in either byte order and width. */

import { ByteWindow } from "../byte_window.ts";
import { InputError } from "../errors.ts";
import { BATCH_VALUES, NumberReader, type RowLayout } from "../number_reader.ts";
import { type Source, textIn } from "../source.ts";
import { type BinaryLayout, bytesOf, getInt64, HOST_IS_LITTLE_ENDIAN, rowBytes } from "./layout.ts";

export class BinaryReader extends NumberReader {
  /** Give another reader's window to go on from where that one is. */
  constructor(from: Source | ByteWindow, readonly layout: BinaryLayout) {
    super(from instanceof ByteWindow ? from : new ByteWindow(from));
  }

  /** A reader at the same place, and moving with this one, for numbers of other widths. */
  with(layout: Partial<BinaryLayout>): BinaryReader {
    return new BinaryReader(this.window, { ...this.layout, ...layout });
  }

  override error(reason: string, offset: number = this.offset): Promise<InputError> {
    const { source } = this.window;
    const byte = source.fileOffset?.(offset) ?? offset;
    return Promise.resolve(new InputError(source.name, { byte }, reason));
  }

  override errorAtValue(
    reason: string,
    offset: number,
    index: number,
    row: RowLayout,
  ): Promise<InputError> {
    const rows = Math.floor(index / row.length) * rowBytes(this.layout, row);
    return this.error(reason, offset + rows + rowBytes(this.layout, row, index % row.length));
  }

  override atEnd(): Promise<boolean> {
    return Promise.resolve(this.window.remaining <= 0);
  }

  async bytes(length: number, what: string): Promise<Uint8Array> {
    if (!(length >= 0 && length <= this.window.remaining)) throw await this.#ended(what);
    const bytes = new Uint8Array(length);
    if (!await this.window.readInto(bytes)) throw await this.#ended(what);
    return bytes;
  }

  /** Text in a field of fixed length, up to its first zero byte and trimmed. */
  async text(length: number, what: string): Promise<string> {
    return textIn(await this.bytes(length, what)).trim();
  }

  /** Passes over rows that must be there. */
  async skipRows(count: number, row: RowLayout, what: string): Promise<void> {
    await this.checkCount(count, row, what);
    this.seek(this.offset + count * rowBytes(this.layout, row));
  }

  override async fillInts(out: Int32Array, what: string): Promise<void> {
    if (this.layout.intBytes === 4 && this.layout.littleEndian === HOST_IS_LITTLE_ENDIAN) {
      if (!await this.window.readInto(bytesOf(out))) throw await this.#ended(what);
      return;
    }
    const { window, layout: { intBytes, littleEndian } } = this;
    for (let next = 0; next < out.length;) {
      const end = Math.min(out.length, next + BATCH_VALUES);
      if (!await window.ensure((end - next) * intBytes)) throw await this.#ended(what);
      const stopped = decodeInts(window.view, window.at, out, next, end, this.layout);
      window.at += (stopped - next) * intBytes;
      if (stopped < end) {
        const found = getInt64(window.view, window.at, littleEndian);
        throw await this.error(
          `expected an integer that fits in 32 bits (${what}), found ${found}`,
        );
      }
      next = end;
    }
  }

  override async fillRows(out: Float64Array, row: RowLayout, what: string): Promise<void> {
    const { window, layout } = this;
    if (
      !row.includes("i") && layout.realBytes === 8 && layout.littleEndian === HOST_IS_LITTLE_ENDIAN
    ) {
      if (!await window.readInto(bytesOf(out))) throw await this.#ended(what);
      return;
    }
    if (!row.includes("i")) return this.fillColumn(out, 1, what);
    const stride = rowBytes(layout, row);
    const batchSize = Math.ceil(BATCH_VALUES / row.length) * row.length;
    for (let next = 0; next < out.length; next += batchSize) {
      const batch = out.subarray(next, next + batchSize);
      const length = batch.length / row.length * stride;
      if (!await window.ensure(length)) throw await this.#ended(what);
      decodeRows(window.view, window.at, batch, row, layout);
      window.at += length;
    }
  }

  /** Reads reals into every `width`th place of `out`, from its first. */
  async fillColumn(out: Float64Array, width: number, what: string): Promise<void> {
    const { window, layout } = this;
    const areOwnFloats = layout.realBytes === 4 && layout.littleEndian === HOST_IS_LITTLE_ENDIAN;
    for (let next = 0; next < out.length; next += BATCH_VALUES * width) {
      const batch = out.subarray(next, next + BATCH_VALUES * width);
      const count = Math.ceil(batch.length / width), length = count * layout.realBytes;
      if (!await window.ensure(length)) throw await this.#ended(what);
      if (areOwnFloats && window.at % 4 === 0) {
        const floats = new Float32Array(window.bytes.buffer, window.at, count);
        if (width === 1) batch.set(floats);
        else spreadFloats(floats, batch, width);
      } else decodeRealColumn(window.view, window.at, layout.realBytes, batch, width, layout);
      window.at += length;
    }
  }

  protected override roomFor(row: RowLayout): number {
    return this.window.remaining / rowBytes(this.layout, row);
  }

  #ended(what: string): Promise<InputError> {
    return this.error(`expected ${what}, found the end of the file`, this.window.source.size);
  }
}

/** Stops at an integer that does not fit, and returns how far it got. */
function decodeInts(
  view: DataView,
  at: number,
  out: Int32Array,
  from: number,
  to: number,
  { intBytes, littleEndian }: BinaryLayout,
): number {
  const [low, high] = littleEndian || intBytes === 4 ? [0, 4] : [4, 0];
  for (; from < to; from++, at += intBytes) {
    const value = view.getInt32(at + low, littleEndian);
    // A wide integer fits if its high word only repeats the sign.
    if (intBytes === 8 && view.getInt32(at + high, littleEndian) !== value >> 31) break;
    out[from] = value;
  }
  return from;
}

function spreadFloats(floats: Float32Array, out: Float64Array, width: number): void {
  for (let i = 0, at = 0; i < floats.length; i++, at = (at + width) | 0) out[at] = floats[i];
}

function decodeRows(
  view: DataView,
  at: number,
  out: Float64Array,
  row: RowLayout,
  layout: BinaryLayout,
): void {
  const stride = rowBytes(layout, row);
  for (let column = 0; column < row.length; column++) {
    const decode = row[column] === "i" ? decodeIntColumn : decodeRealColumn;
    decode(view, at, stride, out.subarray(column), row.length, layout);
    at += rowBytes(layout, row[column]);
  }
}

function decodeIntColumn(
  view: DataView,
  at: number,
  stride: number,
  out: Float64Array,
  width: number,
  { intBytes, littleEndian }: BinaryLayout,
): void {
  for (let i = 0; i < out.length; i += width, at += stride) {
    out[i] = intBytes === 4 ? view.getInt32(at, littleEndian) : getInt64(view, at, littleEndian);
  }
}

function decodeRealColumn(
  view: DataView,
  at: number,
  stride: number,
  out: Float64Array,
  width: number,
  { realBytes, littleEndian }: BinaryLayout,
): void {
  for (let i = 0; i < out.length; i += width, at += stride) {
    out[i] = realBytes === 4
      ? view.getFloat32(at, littleEndian)
      : view.getFloat64(at, littleEndian);
  }
}
