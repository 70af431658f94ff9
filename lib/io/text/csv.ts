/** The cells of a CSV file, as a spreadsheet will take them. */

import { printReal, WIDEST_REAL } from "./print_numbers.ts";

const COMMA = 44;
const LINE_FEED = 10;

/** The most bytes that `printNumberCells` takes for one number. */
export const WIDEST_CELL = WIDEST_REAL + 1;

/** An apostrophe keeps a spreadsheet from taking a name for a formula, a number or a date. */
export function textCell(name: string): string {
  const isSafe = name === "" || (/^\p{L}/u.test(name) && !/^(?:true|false)$/i.test(name));
  const text = isSafe ? name : `'${name}`;
  return /[",;\t|\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A line of names, with its line feed. */
export function textRow(names: readonly string[]): string {
  return `${names.map(textCell).join()}\n`;
}

/** Prints rows of `width` numbers, each ending in a line feed. NaN is an empty cell. */
export function printNumberCells(
  view: DataView,
  at: number,
  values: Float64Array,
  width: number,
): number {
  for (let i = 0, column = 1; i < values.length; i++, column++) {
    if (!Number.isNaN(values[i])) at = printReal(view, at, values[i]);
    if (column === width) column = 0;
    view.setUint8(at++, column === 0 ? LINE_FEED : COMMA);
  }
  return at;
}
