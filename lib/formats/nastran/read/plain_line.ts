/** The fast way through the commonest line: small fields of unsigned integers. */

import * as digitWords from "../../../io/text/digit_words.ts";
import * as fields from "./card.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { asDigits, joinDigits, lowZeroBytes, notDigits } = digitWords;
const { BLANK, INTEGER } = fields;

const LINE_FEED = 10, RETURN = 13, SPACE = 32, STAR = 42, PLUS = 43;

/** A blank as `asDigits` leaves it, four times. */
const BLANKS = 0x10101010;

/**
 * By the bits of the columns that have digits: what blanks at the right multiply the value by, or 0
 * where there are blanks between digits.
 */
const SCALES = new Int32Array(256).fill(1, 0, 1);
for (let first = 0; first < 8; first++) {
  for (let end = first + 1; end <= 8; end++) SCALES[(1 << end) - (1 << first)] = 10 ** (8 - end);
}

/** The high bit of each byte that is neither a digit nor a blank. */
function others(word: number): number {
  const blanks = word & BLANKS;
  return notDigits(word ^ blanks) | (((word & 0x0f0f0f0f) + 0x0f0f0f0f) & blanks) << 3;
}

/** A bit for each byte that is a digit. */
function digitBits(word: number): number {
  return Math.imul(~word & BLANKS, 0x01020408) >>> 28;
}

/** The word with blanks from its byte `count` on. */
function blankFrom(word: number, count: number): number {
  const kept = (1 << 8 * count) - 1;
  return word & kept | BLANKS & ~kept;
}

/**
 * Adds the fields that start at `at`, and returns where their line ends. For a line with anything
 * else, it adds nothing and returns -1. A line end or a zero must come before the view's last 8 bytes.
 */
export function takePlainLine(view: DataView, at: number, card: fields.Card): number {
  const { values, kinds } = card;
  let field = card.length | 0;
  const last = (field + 8) | 0;
  let end = -1;
  for (at |= 0; end < 0 && field < last; field = (field + 1) | 0, at = (at + 8) | 0) {
    let head = asDigits(view.getInt32(at, true));
    let tail = asDigits(view.getInt32((at + 4) | 0, true));
    const inHead = others(head), inTail = others(tail);
    if ((inHead | inTail) !== 0) {
      const count = inHead !== 0 ? lowZeroBytes(inHead) : 4 + lowZeroBytes(inTail);
      end = (at + count) | 0;
      const byte = view.getUint8(end);
      if (byte !== LINE_FEED && byte !== RETURN) return -1;
      if (count === 0) break;
      if (count < 4) head = blankFrom(head, count);
      tail = count < 4 ? BLANKS : blankFrom(tail, count - 4);
    }
    const bits = digitBits(head) | digitBits(tail) << 4;
    const scale = SCALES[bits];
    if (scale === 0) return -1;
    const value = (Math.imul(joinDigits(head & ~BLANKS), 10_000) + joinDigits(tail & ~BLANKS)) | 0;
    values[field] = scale === 1 ? value : value / scale;
    kinds[field] = bits === 0 ? BLANK : INTEGER;
  }
  let hasLabel = false;
  if (end < 0) {
    const sign = view.getUint8(at);
    hasLabel = (sign === PLUS || sign === STAR) && view.getUint8(at + 1) > SPACE;
    for (end = at; view.getUint8(end) >= SPACE;) end++;
    if (view.getUint8(end) !== LINE_FEED && view.getUint8(end) !== RETURN) return -1;
  }
  card.length = field;
  card.hasLabel = hasLabel;
  return end;
}
