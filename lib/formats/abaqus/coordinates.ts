/** CalculiX reads 20 characters of a number, and silently drops the rest. */

import { type Rounding, significantDigits } from "../../codec/rounding.ts";
import { printReal, WIDEST_REAL } from "../../io/text/print_numbers.ts";

const MOST_CHARACTERS = 20;
const PLUS = 43, MINUS = 45, ZERO = 48;

/** Prints every digit, and leaves out an idle zero where that would take too much room. */
export function printCoordinate(view: DataView, at: number, value: number): number {
  const end = printReal(view, at, value);
  if (end - at <= MOST_CHARACTERS) return end;
  const first = at + +(value < 0);
  const sign = view.getUint8(end - 3);
  const idle = view.getUint8(first) === ZERO
    ? first
    : sign === PLUS || sign === MINUS
    ? end - 2
    : -1;
  if (idle < 0 || view.getUint8(idle) !== ZERO) return end;
  for (let i = idle + 1; i < end; i++) view.setUint8(i - 1, view.getUint8(i));
  return end - 1;
}

const trial = new DataView(new ArrayBuffer(2 * WIDEST_REAL));
const COARSER = [15, 14, 13, 12].map((digits) => significantDigits(digits));

export const TO_FIELD_WIDTH: Rounding = {
  title: `the ${MOST_CHARACTERS} characters that solvers read, which hold 13 digits or more`,
  error: 5e-13,
  round(value) {
    const size = Math.abs(value);
    if (size >= 0.01 && size < 1e16) return value;
    let rounded = value;
    for (let i = 0; i < COARSER.length && printCoordinate(trial, 0, rounded) > MOST_CHARACTERS;) {
      rounded = COARSER[i++].round(value);
    }
    return rounded;
  },
};
