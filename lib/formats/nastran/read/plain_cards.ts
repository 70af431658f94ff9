/** The fast way through the bulk of a deck: elements in small fields, with nothing but their nodes. */

import * as digitWords from "../../../io/text/digit_words.ts";

// The compiler folds a module's own constants into a loop, but looks an import up at each use.
const { asDigits, joinDigits, lowZeroBytes, notDigits } = digitWords;

const LINE_FEED = 10, RETURN = 13, SPACE = 32, PLUS = 43, LETTER_C = 67;
const FOUR_SPACES = 0x20202020;

/** Stands for a blank field. */
const NONE = -1;
const MOST_FIELDS = 24;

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

/** What four columns hold for a number below 10,000 at their right, or blanks for 0. */
const RIGHT_ALIGNED = new Int32Array(1 << 14).fill(BLANKS, 0, 1);
for (let n = 1; n < 10_000; n++) RIGHT_ALIGNED[n] = RIGHT_ALIGNED[n / 10 | 0] >>> 8 | n % 10 << 24;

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

/** Puts the fields of a line into `out`, and returns where the line ends; -1 if one is no integer. */
function takeLine(view: DataView, at: number, out: Int32Array, to: number): number {
  const last = (to + 8) | 0;
  let end = -1;
  for (at |= 0, to |= 0; end < 0 && to < last; to = (to + 1) | 0, at = (at + 8) | 0) {
    let head = asDigits(view.getInt32(at, true));
    let tail = asDigits(view.getInt32((at + 4) | 0, true));
    // Most fields of a large deck have four digits or more, at the right.
    const high = joinDigits(head & 0x0f0f0f0f) & 0x3fff;
    if (notDigits(tail) === 0 && RIGHT_ALIGNED[high] === head) {
      out[to] = (Math.imul(high, 10_000) + joinDigits(tail)) | 0;
      continue;
    }
    const inHead = others(head), inTail = others(tail);
    if ((inHead | inTail) !== 0) {
      const count = inHead !== 0 ? lowZeroBytes(inHead) : 4 + lowZeroBytes(inTail);
      end = (at + count) | 0;
      if (count === 0) break;
      if (count < 4) head = blankFrom(head, count);
      tail = count < 4 ? BLANKS : blankFrom(tail, count - 4);
    }
    const bits = digitBits(head) | digitBits(tail) << 4;
    const scale = SCALES[bits];
    if (scale === 0) return -1;
    const value = (Math.imul(joinDigits(head & ~BLANKS), 10_000) + joinDigits(tail & ~BLANKS)) | 0;
    out[to] = bits === 0 ? NONE : scale === 1 ? value : value / scale | 0;
  }
  for (; to < last; to = (to + 1) | 0) out[to] = NONE;
  if (end < 0) { for (end = at; view.getUint8(end) >= SPACE;) end = (end + 1) | 0; }
  return view.getUint8(end) === LINE_FEED || view.getUint8(end) === RETURN ? end : -1;
}

/** Whether the first field is blank, or a plus sign and a label. */
function continues(view: DataView, at: number): boolean {
  const head = view.getInt32(at, true), tail = view.getInt32(at + 4, true);
  if (tail === FOUR_SPACES && (head === FOUR_SPACES || head === 0x2020202b)) return true;
  for (let i = at + 1; i < at + 8; i++) {
    if (view.getUint8(i) < 48 && view.getUint8(i) !== SPACE) return false;
  }
  return (head & 0xff) === PLUS;
}

/** A run of cards of one name and one number of nodes, as rows: id, property or -1, and nodes. */
export class PlainCards {
  readonly values: Int32Array = new Int32Array(1 << 13);
  rows = 0;
  width = 0;

  /**
   * Takes cards from `at` for as long as it can, and returns where it stopped. `widths` has a bit
   * for each number of fields that will do. The view must go on for 16 bytes past a zero or a line
   * end at `end` or after it.
   */
  take(view: DataView, at: number, end: number, widths: number): number {
    const { values } = this;
    const head = view.getInt32(at, true), tail = view.getInt32(at + 4, true);
    let rows = 0;
    for (let row = 0; row + MOST_FIELDS <= values.length; row = (row + this.width) | 0) {
      if (view.getInt32(at, true) !== head || view.getInt32((at + 4) | 0, true) !== tail) break;
      let next = at | 0, filled = row, line = 0;
      do {
        line = next;
        next = takeLine(view, (line + 8) | 0, values, filled);
        if (next < 0) break;
        next = (next + (view.getUint16(next, true) === (LINE_FEED << 8 | RETURN) ? 2 : 1)) | 0;
        filled = (filled + 8) | 0;
      } while (
        next < end && view.getUint8(next) < LETTER_C && filled < row + MOST_FIELDS &&
        values[filled - 1] > 0 && continues(view, next)
      );
      // Only the start of another element proves that the card is whole.
      if (next < 0 || next >= end || view.getUint8(next) !== LETTER_C) break;
      // A label after the last line needs a look, since its continuation may be elsewhere.
      if (values[filled - 1] > 0 && next - line > 74 && view.getUint8(line + 73) > SPACE) break;
      const width = widthOf(values, row, filled);
      if ((widths >> width & 1) === 0) break;
      widths = 1 << (this.width = width);
      at = next;
      rows++;
    }
    this.rows = rows;
    return at;
  }
}

/** The fields up to the last node, or 0 if the id or a node before that is blank. */
function widthOf(values: Int32Array, start: number, end: number): number {
  while (end > start && values[end - 1] <= 0) end--;
  for (let at = start + 2; at < end; at++) if (values[at] <= 0) return 0;
  return values[start] < 0 ? 0 : end - start;
}
