/** Writes the keywords, descriptions and numbers of EnSight files, in any encoding. */

import { BinaryWriter } from "../../../io/binary/writer.ts";
import type { RowLayout } from "../../../io/number_reader.ts";
import type { NumberWriter } from "../../../io/number_writer.ts";
import type { OutputBuffer } from "../../../io/output_buffer.ts";
import {
  printAscii,
  printPaddedInt,
  printReal,
  printScientific,
  realText,
  WIDEST_INT,
  WIDEST_REAL,
} from "../../../io/text/print_numbers.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import {
  ASCII_DIGITS,
  BINARY_HEADERS,
  type EncodingName,
  FILE_INDEX,
  TEXT_BYTES,
} from "./encoding.ts";

const LINE_FEED = 10, SPACE = 32, PLUS = 43;

/** Of the `12.5e` that the specification prescribes. */
const REAL_WIDTH = 12;

export interface RecordStyle {
  readonly encoding: EncodingName;
  /** The columns of an integer in ASCII. */
  readonly intWidth: number;
  /** ASCII reals take the room that they need. Only for lines of one number. */
  readonly freeReals?: boolean;
}

/** `nan` and `inf` keep to the left, so that no minus sign touches them. */
function printInColumn(view: DataView, at: number, value: number): number {
  return Number.isFinite(value)
    ? printScientific(view, at, value, ASCII_DIGITS, REAL_WIDTH)
    : printAscii(view, at, `  ${realText(value)}`.padEnd(REAL_WIDTH));
}

/** Text in fixed columns, with nothing between them. */
class ColumnWriter extends TextWriter {
  #signsNext = false;

  constructor(buffer: OutputBuffer, readonly style: RecordStyle) {
    super(buffer);
  }

  /** Has the next real start with a plus sign in place of its blank. */
  signNextReal(): void {
    this.#signsNext = true;
  }

  override ints(values: Int32Array, width: number, add = 0): Promise<void> {
    const { intWidth } = this.style;
    return this.print(values.length, WIDEST_INT + 1, (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        at = printPaddedInt(view, at, values[i] + add, intWidth);
        if ((i + 1) % width === 0 || i + 1 === values.length) view.setUint8(at++, LINE_FEED);
      }
      return at;
    });
  }

  /** Writes integers in lines of the given lengths, none of which is 0. */
  lines(values: Int32Array, lengths: Int32Array): Promise<void> {
    let [line, column] = [0, 0];
    return this.print(values.length, WIDEST_INT + 1, (view, at, from, to) => {
      for (let i = from; i < to; i++) {
        at = printPaddedInt(view, at, values[i], this.style.intWidth);
        if (++column < lengths[line]) continue;
        view.setUint8(at++, LINE_FEED);
        column = 0;
        line++;
      }
      return at;
    });
  }

  override values(values: Float64Array, layout: RowLayout): Promise<void> {
    const { intWidth, freeReals } = this.style;
    return this.print(values.length, WIDEST_REAL + 1, (view, at, from, to) => {
      const start = at;
      for (let i = from; i < to; i++) {
        if (layout[i % layout.length] === "i") at = printPaddedInt(view, at, values[i], intWidth);
        else if (freeReals && layout.length === 1) at = printReal(view, at, values[i]);
        else at = printInColumn(view, at, values[i]);
        if ((i + 1) % layout.length === 0 || i + 1 === values.length) {
          view.setUint8(at++, LINE_FEED);
        }
      }
      if (this.#signsNext && view.getUint8(start + 1) !== SPACE && view.getUint8(start) === SPACE) {
        view.setUint8(start, PLUS);
      }
      this.#signsNext = false;
      return at;
    });
  }
}

export class RecordWriter {
  readonly numbers: NumberWriter;
  /** The same writer as `numbers`, in an ASCII file. */
  readonly text: ColumnWriter | undefined;

  constructor(buffer: OutputBuffer, readonly style: RecordStyle) {
    const fortran = style.encoding === "fortran";
    this.text = style.encoding === "ascii" ? new ColumnWriter(buffer, style) : undefined;
    this.numbers = this.text ??
      new BinaryWriter(buffer, { littleEndian: true, intBytes: 4, realBytes: 4, fortran });
  }

  /** A writer at the same place, and moving with this one, whose ASCII columns differ. */
  with(style: Partial<RecordStyle>): RecordWriter {
    return new RecordWriter(this.numbers.buffer, { ...this.style, ...style });
  }

  /** The line that starts a binary geometry file. */
  async header(): Promise<void> {
    const { encoding } = this.style;
    if (encoding !== "ascii") await this.line(BINARY_HEADERS[encoding]);
  }

  /** A keyword or a description. */
  line(text: string): Promise<void> {
    const { numbers } = this;
    if (!(numbers instanceof BinaryWriter)) return numbers.text(`${text}\n`);
    const padding = numbers.layout.fortran ? SPACE : 0;
    return numbers.record(TEXT_BYTES, () => numbers.paddedText(text, TEXT_BYTES, padding));
  }

  /** Runs `body`, which writes `count` numbers that Fortran takes in one statement. */
  record(count: number, body: () => Promise<void>): Promise<void> {
    // Readers expect no record at all for an empty list.
    return count > 0 ? this.numbers.record(4 * count, body) : Promise.resolve();
  }

  /** One line of integers. */
  intRow(...values: number[]): Promise<void> {
    return this.record(values.length, () => this.numbers.intRow(...values));
  }

  ints(values: Int32Array, perLine = 1, add = 0): Promise<void> {
    return this.record(values.length, () => this.numbers.ints(values, perLine, add));
  }

  reals(values: Float64Array, perLine = 1): Promise<void> {
    return this.record(values.length, () => this.numbers.reals(values, perLine));
  }

  /** The table of where each step starts, which ends a file set's file at the offset `start`. */
  async index(stepOffsets: readonly number[], start: number): Promise<void> {
    const { numbers } = this;
    const put = (value: number, intBytes: 4 | 8): Promise<void> =>
      numbers instanceof BinaryWriter
        ? numbers.record(intBytes, () => numbers.with({ intBytes }).intRow(value))
        : numbers.text(`${String(value).padStart(20)}\n`);
    await put(stepOffsets.length, 4);
    for (const offset of stepOffsets) await put(offset, 8);
    await put(0, 4);
    await put(start, 8);
    await this.line(FILE_INDEX);
  }
}
