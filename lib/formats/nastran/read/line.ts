/** One line of bulk data, in small, large or free fields. */

import { decodeText } from "../../../io/source.ts";
import { lowZeroBytes } from "../../../io/text/digit_words.ts";
import type { Cursor } from "../../../io/text/parse_numbers.ts";
import { parseNumber } from "../../../io/text/number_words.ts";
import { quoted } from "../../../io/wording.ts";
import { BLANK, type Card, CardFault, INTEGER, LAYOUT_HINT, MOST_FIELDS, WORD } from "./card.ts";

const TAB = 9, LINE_FEED = 10, RETURN = 13, SPACE = 32;
const DOLLAR = 36, STAR = 42, PLUS = 43, COMMA = 44, LETTER_A = 65;

const NAME_WIDTH = 8;
/** Where the label of a continuation starts. */
const DATA_END = 72;
const LINE_WIDTH = 80;

export class Line {
  readonly #expanded = cursorOf(new Uint8Array(LINE_WIDTH + 16));
  /** The bytes of the file, or a copy of the line with blanks for its tabs. */
  text: Cursor = this.#expanded;
  start = 0;
  /** Before any comment, and any blanks at the right. */
  end = 0;
  /** Of the first field, which has the card's name or marks a continuation. */
  nameStart = 0;
  nameEnd = 0;
  isLarge = false;
  #isFree = false;
  #tooLong: string | undefined;

  /** Takes the line that starts here, and returns where it ends, with its comment. */
  take(text: Cursor, start: number, limit: number): number {
    const { bytes, view } = text;
    let at = start, comma = -1, comment = -1, hasTab = false;
    for (; at < limit; at++) {
      at = nextSpecial(view, at);
      if (at >= limit) break;
      const byte = bytes[at];
      if (byte === LINE_FEED || byte === RETURN) break;
      if (comment >= 0) continue;
      if (byte === DOLLAR) comment = at;
      else if (byte === TAB) hasTab = true;
      else if (byte === COMMA && comma < 0) comma = at;
    }
    at = Math.min(at, limit);
    let end = comment < 0 ? at : comment;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    this.text = text;
    this.start = start;
    this.end = end;
    this.#isFree = comma >= 0 && comma - start < DATA_END;
    this.#tooLong = undefined;
    if (hasTab && !this.#isFree && end > start) this.#expandTabs();
    this.#findName(this.#isFree ? comma : Math.min(this.end, this.start + NAME_WIDTH));
    if (bytes[start] <= SPACE && isIndentedStatement(bytes, start, end)) {
      this.text = text;
      this.start = start;
      this.#findName(this.end = end);
    }
    return at;
  }

  get isContinuation(): boolean {
    const first = this.text.bytes[this.nameStart];
    return this.nameStart === this.nameEnd || first === PLUS || first === STAR;
  }

  /** Adds its fields to the card, unless that has more than any card of a mesh. */
  addTo(card: Card): void {
    if (this.#tooLong) {
      const value = quoted(this.#tooLong);
      throw new CardFault(
        `${value} is too long for its field in this ${card.name}; ${LAYOUT_HINT}`,
      );
    }
    const count = this.isLarge ? 4 : 8;
    if (this.#isFree) return this.#addFree(card, count);
    const { text, start, end } = this;
    const width = (DATA_END - NAME_WIDTH) / count;
    const last = card.length + count;
    for (let at = start + NAME_WIDTH; at < end && card.length < last; at += width) {
      card.add(text, at, Math.min(end, at + width));
    }
    card.padTo(last);
    card.hasLabel = this.#isLabel(start + DATA_END) && end > start + DATA_END + 1;
  }

  /** A line may run past its fields with no label, and so hold the whole card. */
  #addFree(card: Card, count: number): void {
    const { text, text: { bytes }, end } = this;
    const first = card.length;
    card.hasLabel = false;
    for (let at = bytes.indexOf(COMMA, this.nameEnd) + 1; at < end && card.length <= MOST_FIELDS;) {
      while (at < end && bytes[at] <= SPACE) at++;
      let stop = at;
      while (stop < end && bytes[stop] !== COMMA) stop++;
      const isInLabelField = card.length > first && (card.length - first) % count === 0;
      card.add(text, at, stop);
      if (stop + 1 >= end && this.#endsInLabel(card, at, stop, isInLabelField)) {
        card.length--;
        card.hasLabel = this.#isLabel(at) && stop > at + 1;
      }
      at = stop + 1;
    }
    card.padTo(first + count * Math.max(1, Math.ceil((card.length - first) / count)));
  }

  /** Whether the last free field, which the card has just taken, is no value. */
  #endsInLabel(card: Card, start: number, end: number, isInLabelField: boolean): boolean {
    const hasPlus = this.text.bytes[start] === PLUS;
    if (!isInLabelField) return hasPlus && end === start + 1;
    const kind = card.kindOf(card.length - 1);
    if (kind === WORD) return !this.isLarge || this.#isLabel(start);
    // A coordinate may have a plus sign, but a node has none.
    return kind === BLANK || (hasPlus && kind === INTEGER);
  }

  #isLabel(at: number): boolean {
    const { bytes } = this.text;
    return at < this.end && (bytes[at] === PLUS || bytes[at] === STAR);
  }

  #findName(end: number): void {
    const { bytes } = this.text;
    let { start } = this;
    while (start < end && bytes[start] <= SPACE) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    this.nameStart = start;
    this.nameEnd = end;
    this.isLarge = start < end &&
      (bytes[start] === STAR || (bytes[start] !== PLUS && bytes[end - 1] === STAR));
  }

  /** A tab goes to the next multiple of 8. */
  #expandTabs(): void {
    const { text: { bytes }, start, end } = this;
    const expanded = this.#expanded.bytes.fill(SPACE);
    let column = 0, widest = 0;
    for (let at = start, run = 0; at < end && column < LINE_WIDTH; at++) {
      run = bytes[at] > SPACE ? run + 1 : 0;
      widest = Math.max(widest, run);
      if (bytes[at] === TAB) column = (column | 7) + 1;
      else expanded[column++] = bytes[at];
    }
    // A spreadsheet parts numbers of any length by tabs, and columns would cut those in two.
    const width = expanded.subarray(0, NAME_WIDTH).includes(STAR) ? 16 : 8;
    if (widest > width) {
      this.#tooLong = decodeText(bytes.subarray(start, end)).split("\t").slice(1)
        .find((word) => word.trim().length > width && /\./.test(word) && isNumber(word));
    }
    this.text = this.#expanded;
    this.start = 0;
    this.end = column;
  }
}

function cursorOf(bytes: Uint8Array): Cursor {
  return { bytes, view: new DataView(bytes.buffer), at: 0 };
}

/** The next control character, dollar sign or comma. The two signs differ in one bit. */
export function nextSpecial(view: DataView, at: number): number {
  for (at |= 0;; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const signs = (word | 0x08080808) ^ 0x2c2c2c2c;
    const found = (((word - 0x20202020) | 0) & ~word | ((signs - 0x01010101) | 0) & ~signs) &
      0x80808080;
    if (found !== 0) return (at + lowZeroBytes(found)) | 0;
  }
}

/** Unlike a card's name, these may stand anywhere in their line. */
function isIndentedStatement(bytes: Uint8Array, start: number, end: number): boolean {
  while (start < end && bytes[start] <= SPACE) start++;
  return start < end && bytes[start] >= LETTER_A &&
    /^(?:INCLUDE\s*['"]|BEGIN\s+(?:BULK|SUPER)|CEND$|ENDDATA\b)/i
      .test(decodeText(bytes.subarray(start, end)));
}

function isNumber(word: string): boolean {
  return parseNumber(word) !== undefined;
}
