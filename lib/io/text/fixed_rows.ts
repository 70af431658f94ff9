/**
 * Parses rows of integers in columns of eight. Where each column is known, no number has to wait
 * for the length of the one before.
 */

import * as digitWords from "./digit_words.ts";
import type { Cursor } from "./parse_numbers.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { asDigits, joinDigits, notDigits } = digitWords;

const WIDTH = 8;

/** With "0000" taken away, a blank is 0x10. */
const BLANKS = 0x10101010;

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
  // Using the arrays here takes the checks of their types out of the loop.
  at = Math.min(at, view.byteLength) | 0;
  rows = Math.min(rows, out.length) | 0;
  for (let to = 0; row < rows; row = (row + 1) | 0, at = (at + stride) | 0, to = (to + step) | 0) {
    let leading = asDigits(view.getInt32(at, true));
    const last = asDigits(view.getInt32((at + WIDTH / 2) | 0, true));
    let scale = 10_000, value = joinDigits(last);
    if (notDigits(last) !== 0) {
      if (leading !== BLANKS || last === BLANKS) break;
      leading = last;
      scale = 1;
      value = 0;
    }
    const blanks = leading & BLANKS;
    const notBlank = leading & (blanks - (blanks >> 4));
    const afterDigit = blanks >> 8 & ~blanks;
    if ((notDigits(leading ^ blanks) | notBlank | afterDigit) !== 0) break;
    out[to] = (Math.imul(joinDigits(leading ^ blanks), scale) + value) | 0;
  }
  return row;
}
