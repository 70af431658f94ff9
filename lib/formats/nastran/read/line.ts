/** One line of bulk data, in small, large or free fields. */

import { decodeText } from "../../../io/source.ts";
import { parseNumber } from "../../../io/text/number_words.ts";
import { quoted } from "../../../io/wording.ts";
import { type Card, CardFault, LAYOUT_HINT, MOST_FIELDS } from "./card.ts";

const TAB = 9, LINE_FEED = 10, RETURN = 13, SPACE = 32;
const DOLLAR = 36, STAR = 42, PLUS = 43, COMMA = 44, POINT = 46, LETTER_A = 65;

const NAME_WIDTH = 8;
/** Where the label of a continuation starts. */
const DATA_END = 72;
const LINE_WIDTH = 80;

export class Line {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  /** Before any comment, and any blanks at the right. */
  end = 0;
  /** Of the first field, which has the card's name or marks a continuation. */
  nameStart = 0;
  nameEnd = 0;
  isLarge = false;
  #isFree = false;
  #tooLong: string | undefined;
  readonly #expanded = new Uint8Array(LINE_WIDTH + NAME_WIDTH);

  /** Takes the line that starts here, and returns where it ends, with its comment. */
  take(bytes: Uint8Array, start: number, limit: number): number {
    let at = start, comma = -1, comment = -1, hasTab = false;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (byte > COMMA || byte === SPACE) continue;
      if (byte === LINE_FEED || byte === RETURN) break;
      if (comment >= 0) continue;
      if (byte === DOLLAR) comment = at;
      else if (byte === TAB) hasTab = true;
      else if (byte === COMMA && comma < 0) comma = at;
    }
    let end = comment < 0 ? at : comment;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.#isFree = comma >= 0 && comma - start < DATA_END;
    this.#tooLong = undefined;
    if (hasTab && !this.#isFree && end > start) this.#expandTabs();
    this.#findName(this.#isFree ? comma : Math.min(this.end, this.start + NAME_WIDTH));
    if (bytes[start] <= SPACE && isIndentedStatement(bytes, start, end)) {
      this.bytes = bytes;
      this.start = start;
      this.#findName(this.end = end);
    }
    return at;
  }

  get isContinuation(): boolean {
    const first = this.bytes[this.nameStart];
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
    const { bytes, start, end } = this;
    const width = (DATA_END - NAME_WIDTH) / count;
    const last = card.length + count;
    for (let at = start + NAME_WIDTH; at < end && card.length < last; at += width) {
      card.add(bytes, at, Math.min(end, at + width));
    }
    card.padTo(last);
    card.hasLabel = this.#isLabel(start + DATA_END) && end > start + DATA_END + 1;
  }

  /** A line may run past its fields with no label, and so hold the whole card. */
  #addFree(card: Card, count: number): void {
    const { bytes, end } = this;
    const first = card.length;
    card.hasLabel = false;
    for (let at = bytes.indexOf(COMMA, this.nameEnd) + 1; at < end && card.length <= MOST_FIELDS;) {
      while (at < end && bytes[at] <= SPACE) at++;
      let stop = at;
      while (stop < end && bytes[stop] !== COMMA) stop++;
      const isLast = stop + 1 >= end && card.length > first && (card.length - first) % count === 0;
      card.add(bytes, at, stop);
      const field = card.length - 1;
      // A number with a plus sign is a label only if it is whole, as no node has one.
      const isLabel = isLast && (stop === at || card.word(field) !== undefined ||
        (bytes[at] === PLUS && !bytes.subarray(at, stop).includes(POINT)));
      if (isLabel && (stop === at || this.#isLabel(at) || count === 8)) {
        card.length--;
        card.hasLabel = this.#isLabel(at) && stop > at + 1;
      }
      at = stop + 1;
    }
    card.padTo(first + count * Math.max(1, Math.ceil((card.length - first) / count)));
  }

  #isLabel(at: number): boolean {
    return at < this.end && (this.bytes[at] === PLUS || this.bytes[at] === STAR);
  }

  #findName(end: number): void {
    const { bytes } = this;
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
    const { bytes, start, end } = this;
    const expanded = this.#expanded.fill(SPACE);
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
    this.bytes = expanded;
    this.start = 0;
    this.end = column;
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
