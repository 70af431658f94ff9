/** The one writer of numbers as text. */

import { BATCH_VALUES, type RowLayout } from "../number_reader.ts";
import { type BatchFiller, NumberWriter } from "../number_writer.ts";
import {
  asWords,
  printCellRows,
  printIntoColumns,
  printIntRows,
  printRealRows,
  WIDEST_INT,
  WIDEST_REAL,
} from "./print_numbers.ts";

const LINE_FEED = 10;

/** Short calls are compiled sooner than one long loop is. */
const CELLS_A_CALL = 256;

/** Prints items `from` up to `to` at a position, and returns the position after them. */
export type ItemPrinter = (view: DataView, at: number, from: number, to: number) => number;

export class TextWriter extends NumberWriter {
  /**
   * Prints `count` items of at most `mostBytes` each, as many at a time as the buffer holds. This
   * is the way to a layout of a format's own, such as fixed columns.
   */
  async print(count: number, mostBytes: number, printer: ItemPrinter): Promise<void> {
    const { buffer } = this;
    for (let from = 0; from < count;) {
      await buffer.reserve(mostBytes * Math.min(count - from, Math.ceil(2 ** 16 / mostBytes)));
      const to = Math.min(count, from + Math.floor(buffer.room / mostBytes));
      buffer.at = printer(buffer.view, buffer.at, from, to);
      from = to;
    }
  }

  /**
   * Writes rows in fixed columns. In `template`, the text of a row, each column is at least seven
   * blanks and then a `#`; `fill` gives an integer for each.
   */
  async columns(count: number, template: string, fill: BatchFiller<Int32Array>): Promise<void> {
    const ends = Int32Array.from(template.matchAll(/#/g), ({ index = 0 }) => index + 1);
    const most = Math.min(count, Math.ceil(BATCH_VALUES / ends.length));
    const blank = new TextEncoder().encode(template.repeat(most));
    const scratch = new Int32Array(most * ends.length);
    const { buffer } = this;
    for (let first = 0; first < count; first += most) {
      const rows = Math.min(most, count - first);
      const batch = scratch.subarray(0, rows * ends.length);
      fill(batch, rows, first);
      await buffer.reserve(blank.length);
      buffer.bytes.set(blank, buffer.at);
      printIntoColumns(buffer.view, buffer.at, batch, ends, template.length);
      buffer.at += rows * template.length;
    }
  }

  override cells(
    nodes: Int32Array,
    width: number,
    common: readonly number[],
    firstId = 0,
  ): Promise<void> {
    const text = asWords(`${common.join(" ")} `);
    const mostBytes = (width + 1) * (WIDEST_INT + 1) + text.length;
    return this.print(nodes.length / width, mostBytes, (view, at, from, to) => {
      for (; from < to; from += CELLS_A_CALL) {
        const some = nodes.subarray(width * from, width * Math.min(to, from + CELLS_A_CALL));
        at = printCellRows(view, at, some, width, text, firstId && firstId + from);
      }
      return at;
    });
  }

  override ints(values: Int32Array, width: number, add = 0): Promise<void> {
    return this.#lines(
      values.length,
      width,
      WIDEST_INT,
      (view, at, from, to) => printIntRows(view, at, values.subarray(from, to), width, add),
    );
  }

  override values(values: Float64Array, { length: width }: RowLayout): Promise<void> {
    return this.#lines(
      values.length,
      width,
      WIDEST_REAL,
      (view, at, from, to) => printRealRows(view, at, values, width, from, to),
    );
  }

  #lines(count: number, width: number, widest: number, printer: ItemPrinter): Promise<void> {
    return this.print(Math.ceil(count / width), width * (widest + 1), (view, at, from, to) => {
      at = printer(view, at, from * width, Math.min(count, to * width));
      view.setUint8(at - 1, LINE_FEED);
      return at;
    });
  }
}
