/** Text whose integers are hexadecimal, and whose last number may touch a parenthesis. */

import type { ByteWindow } from "../../io/byte_window.ts";
import type { InputError } from "../../io/errors.ts";
import { BATCH_VALUES, type RowLayout } from "../../io/number_reader.ts";
import { parseNumber } from "../../io/text/number_words.ts";
import { Scanner } from "../../io/text/scanner.ts";

const SPACE = 32, CLOSE = 41;

/** For each byte its value as a digit, or -1. */
const DIGITS = new Int8Array(256).fill(-1);
for (let digit = 0; digit < 16; digit++) {
  const letter = digit.toString(16);
  DIGITS[letter.charCodeAt(0)] = DIGITS[letter.toUpperCase().charCodeAt(0)] = digit;
}

export class HexScanner extends Scanner {
  override async someInts(out: Int32Array, from = 0): Promise<number> {
    const { window } = this;
    for (;;) {
      // A number that touches the end of the window may go on in the next one.
      let end = window.filled;
      if (!window.isLast) { while (end > window.at && DIGITS[window.bytes[end - 1]] >= 0) end--; }
      from = parseHex(window, end, out, from);
      if (from === out.length || window.at < end || !await window.refill()) return from;
    }
  }

  override async someReals(out: Float64Array, from = 0): Promise<number> {
    const end = await super.someReals(out, from);
    if (end === out.length) return end;
    const [word] = (await this.peekWord() ?? "").split(")");
    const last = parseNumber(word);
    if (last === undefined) return end;
    this.window.at += word.length;
    out[end] = last;
    return end + 1;
  }

  override async errorAtValue(
    reason: string,
    offset: number,
    index: number,
    _layout?: RowLayout,
  ): Promise<InputError> {
    this.seek(offset);
    const batch = new Int32Array(BATCH_VALUES);
    for (; index > 0; index -= BATCH_VALUES) await this.someInts(batch.subarray(0, index));
    await this.atEnd();
    return this.error(reason);
  }
}

/** Stops at the start of a word that is no number of 31 bits. Returns how far `out` is filled. */
function parseHex(window: ByteWindow, end: number, out: Int32Array, next: number): number {
  const { bytes } = window;
  let at = window.at | 0;
  next |= 0;
  while (at < end && next < out.length) {
    let value = DIGITS[bytes[at]];
    if (value < 0) {
      if (bytes[at] > SPACE) break;
      at = (at + 1) | 0;
      continue;
    }
    let stop = (at + 1) | 0, seen = 0;
    for (let digit = 0; (digit = DIGITS[bytes[stop]]) >= 0; stop = (stop + 1) | 0) {
      seen |= value;
      value = value << 4 | digit;
    }
    const after = bytes[stop];
    if (seen >>> 27 !== 0 || (after > SPACE && after !== CLOSE)) break;
    out[next] = value;
    next = (next + 1) | 0;
    at = after === CLOSE || stop === end ? stop : (stop + 1) | 0;
  }
  window.at = at;
  return next;
}
