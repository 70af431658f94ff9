/** The quick way through the facets of an ASCII STL, for as long as they have the same words. */

import type { ByteWindow } from "../../io/byte_window.ts";
import * as digitWords from "../../io/text/digit_words.ts";
import { parseReals } from "../../io/text/parse_numbers.ts";

const { blanksAt, lowZeroBytes } = digitWords;

const SPACE = 32, NINE = 57, LOWER_CASE = 0x20202020;

/** The normal is skipped unparsed, since real files have `-1.#IND` and the like there. */
export const ANY_WORD = "*", POINT = "xyz", NUMBERS = "#";

const ANY_WORD_STEP = -1, POINT_STEP = -2, NUMBERS_STEP = -3;

/** A keyword becomes its length, and then its letters four at a time. */
export function stepsOf(pattern: readonly string[]): Int32Array {
  const steps: number[] = [];
  for (const word of pattern) {
    if (word === ANY_WORD) steps.push(ANY_WORD_STEP);
    else if (word === POINT) steps.push(POINT_STEP);
    else if (word === NUMBERS) steps.push(NUMBERS_STEP);
    else {
      steps.push(word.length);
      for (let k = 0; k < word.length; k++) {
        if (k % 4 === 0) steps.push(0);
        steps[steps.length - 1] |= word.charCodeAt(k) << 8 * (k % 4);
      }
    }
  }
  return new Int32Array(steps);
}

/** Takes facets while they fit the steps, the window and `corners`, and returns how many. */
export function parseFacets(window: ByteWindow, steps: Int32Array, corners: Float64Array): number {
  let count = 0;
  for (; 9 * count < corners.length; count++) {
    const start = window.at;
    if (parseFacet(window, steps, corners, 9 * count)) continue;
    window.at = start;
    break;
  }
  return count;
}

function parseFacet(
  window: ByteWindow,
  steps: Int32Array,
  corners: Float64Array,
  to: number,
): boolean {
  const { view, filled } = window;
  let at = window.at | 0;
  for (let i = 0; i < steps.length;) {
    const step = steps[i++];
    if (step === POINT_STEP) {
      window.at = at;
      if (parseReals(window, filled, corners, to, to += 3) !== to) return false;
      at = window.at | 0;
    } else if (step === NUMBERS_STEP) at = afterNumbers(window.bytes, at, filled) | 0;
    else {
      let word = view.getInt32(at, true);
      while ((word & 0xff) <= SPACE) {
        if ((at = (at + blanksAt(word)) | 0) >= filled) return false;
        word = view.getInt32(at, true);
      }
      if (step === ANY_WORD_STEP) at = afterWord(view, at);
      else {
        for (let left = step; left > 0; left = (left - 4) | 0) {
          const letters = view.getInt32((at + step - left) | 0, true) | LOWER_CASE;
          if ((letters ^ steps[i++]) << Math.max(0, 32 - (left << 3)) !== 0) return false;
        }
        if (view.getUint8(at = (at + step) | 0) > SPACE) return false;
      }
    }
    if (at >= filled) return false;
  }
  window.at = at;
  return true;
}

function afterWord(view: DataView, at: number): number {
  for (;; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    // The lowest bit that is set is the high bit of the first blank.
    const blanks = (word - 0x21212121) & ~word & (0x80808080 | 0);
    if (blanks !== 0) return (at + lowZeroBytes(blanks)) | 0;
  }
}

/** Where the next word starts with a letter. */
function afterNumbers(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && (bytes[at] <= NINE || bytes[at - 1] > SPACE)) at++;
  return at;
}
