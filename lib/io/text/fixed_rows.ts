/**
 * Parses rows of integers in columns of eight. Where each column is known, no number has to wait
 * for the length of the one before.
 */

import * as digitWords from "./digit_words.ts";
import type { Cursor } from "./parse_numbers.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { asDigits, joinDigits, notDigits } = digitWords;

const WIDTH = 8;

export class FixedRows {
  readonly #stride: number;
  readonly #starts: Int32Array;
  /** The text between the columns, as triples of a word's offset, its mask and its value. */
  readonly #between: Int32Array;

  /** In `template`, the text of a row, each column is `########`. */
  constructor(template: string) {
    this.#stride = template.length;
    this.#starts = Int32Array.from(template.matchAll(/#{8}/g), ({ index = 0 }) => index);
    const between: number[] = [];
    for (let at = template.search(/[^#]/); at < template.length; at += 4) {
      let [mask, word] = [0, 0];
      for (const [k, letter] of [...template.slice(at, at + 4)].entries()) {
        if (letter === "#") continue;
        mask |= 0xff << 8 * k;
        word |= letter.charCodeAt(0) << 8 * k;
      }
      if (mask !== 0) between.push(at, mask, word);
    }
    this.#between = Int32Array.from(between);
  }

  /** Takes and counts up to `most` rows, while they fit the template and end by `end`. */
  parse(cursor: Cursor, end: number, out: Int32Array, most: number): number {
    const stride = this.#stride;
    const starts = this.#starts;
    const between = this.#between;
    let rows = Math.min(most, Math.floor((end - cursor.at) / stride));
    for (let k = 0; k < between.length; k += 3) {
      rows = countMatching(
        cursor.view,
        cursor.at + between[k],
        stride,
        rows,
        between[k + 1],
        between[k + 2],
      );
    }
    for (let column = 0; column < starts.length; column++) {
      rows = parseColumn(
        cursor.view,
        cursor.at + starts[column],
        stride,
        rows,
        out.subarray(column),
        starts.length,
      );
    }
    cursor.at += rows * stride;
    return rows;
  }
}

function countMatching(
  view: DataView,
  at: number,
  stride: number,
  rows: number,
  mask: number,
  word: number,
): number {
  let row = 0;
  while (row < rows && (view.getInt32((at + Math.imul(row, stride)) | 0, true) & mask) === word) {
    row++;
  }
  return row;
}

/** Stops at the first field that is not blanks and then digits, and returns its row. */
function parseColumn(
  view: DataView,
  at: number,
  stride: number,
  rows: number,
  out: Int32Array,
  step: number,
): number {
  let row = 0;
  for (; row < rows; row++, at = (at + stride) | 0) {
    // With "0000" taken away, a blank is 0x10.
    const high = asDigits(view.getInt32(at, true));
    const low = asDigits(view.getInt32((at + WIDTH / 2) | 0, true));
    const highBlanks = high & 0x10101010;
    const lowBlanks = low & 0x10101010;
    const notBlank = (high & (highBlanks - (highBlanks >> 4))) |
      (low & (lowBlanks - (lowBlanks >> 4)));
    const afterDigit = ((highBlanks >> 8 | lowBlanks << 24) & ~highBlanks) |
      (lowBlanks >> 8 & ~lowBlanks);
    if (
      (notDigits(high ^ highBlanks) | notDigits(low ^ lowBlanks) | notBlank | afterDigit |
        lowBlanks >> 24) !== 0
    ) break;
    out[Math.imul(row, step)] =
      (Math.imul(joinDigits(high ^ highBlanks), 10_000) + joinDigits(low ^ lowBlanks)) | 0;
  }
  return row;
}
