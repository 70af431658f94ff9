/** The fields of one card, as its lines add them. */

import { parseNumber } from "../../../io/text/number_words.ts";
import { type Cursor, parseReals } from "../../../io/text/parse_numbers.ts";
import { decodeText } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";

export const BLANK = 0, INTEGER = 1, REAL = 2, WORD = 3;

/** No card of a mesh has more. */
export const MOST_FIELDS = 40;

const SPACE = 32, PLUS = 43, MINUS = 45, ZERO = 48, LETTER_E = 101;
const FOUR_SPACES = 0x20202020;
const LONGEST_NUMBER = 40;
const BARE_EXPONENT = /(?<=[\d.])[-+]\d+$/;

/** What is wrong with the card that is being read. */
export class CardFault extends Error {}

const scratch = new Uint8Array(LONGEST_NUMBER + 16);
const copy: Cursor = { bytes: scratch, view: new DataView(scratch.buffer), at: 0 };

export class Card {
  name = "";
  /** The fields so far. Field 0 is the first after the name. */
  length = 0;
  readonly kinds: Uint8Array = new Uint8Array(MOST_FIELDS + 8);
  /** 0 for a blank field. */
  readonly values: Float64Array = new Float64Array(MOST_FIELDS + 8);
  /** Its last line ends in the label of a continuation. */
  hasLabel = false;
  readonly #words: string[] = [];

  /** Adds the field that has these bytes. */
  add(text: Cursor, start: number, end: number): void {
    const { bytes, view } = text;
    while (start + 4 <= end && view.getInt32(start) === FOUR_SPACES) start += 4;
    while (start < end && bytes[start] <= SPACE) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    const field = this.length++;
    const isNegative = bytes[start] === MINUS;
    const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
    let value = 0, at = first;
    for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) value = value * 10 + bytes[at] - ZERO;
    if (start >= end || (at === end && at > first)) {
      this.values[field] = isNegative && start < end ? -value : value;
      this.kinds[field] = start < end ? INTEGER : BLANK;
    } else if (takeReal(text, start, end, this.values, field)) this.kinds[field] = REAL;
    else {
      const word = this.#words[field] = decodeText(bytes.subarray(start, end));
      const number = parseNumber(word.replace(BARE_EXPONENT, "e$&"));
      this.values[field] = number ?? NaN;
      this.kinds[field] = number === undefined ? WORD : REAL;
    }
  }

  /** A short line still counts as all its fields. */
  padTo(length: number): void {
    for (; this.length < length; this.length++) {
      this.kinds[this.length] = BLANK;
      this.values[this.length] = 0;
    }
  }

  kindOf(field: number): number {
    return field < this.length ? this.kinds[field] : BLANK;
  }

  /** `what` is for the error, as in "a node". Without `blank`, the field must have a value. */
  integer(field: number, what: string, blank?: number): number {
    const kind = this.kindOf(field);
    if (kind === BLANK && blank !== undefined) return blank;
    if (kind === INTEGER && Math.abs(this.values[field]) <= 0x7fffffff) return this.values[field];
    throw this.#unexpected(field, `an integer${kind === INTEGER ? " of 32 bits" : ""} (${what})`);
  }

  real(field: number, what: string): number {
    const kind = this.kindOf(field);
    if (kind === WORD) throw this.#unexpected(field, `a number (${what})`);
    return kind === BLANK ? 0 : this.values[field];
  }

  /** The field in upper case, if it is no number. */
  word(field: number): string | undefined {
    return this.kindOf(field) === WORD ? this.#words[field].toUpperCase() : undefined;
  }

  /** Whether all from this field on are blank or 0. */
  isEmptyFrom(field: number): boolean {
    while (field < this.length && this.values[field] === 0) field++;
    return field >= this.length;
  }

  #unexpected(field: number, expected: string): CardFault {
    const kind = this.kindOf(field);
    const value = this.values[field];
    const text = kind === WORD
      ? this.#words[field]
      : `${value}${kind === REAL && Number.isSafeInteger(value) ? "." : ""}`;
    const hint = kind === WORD && /\s|\..*\./.test(text) ? `; ${LAYOUT_HINT}` : "";
    const found = kind === BLANK ? "a blank" : quoted(text);
    return new CardFault(`expected ${expected} in this ${this.name}, found ${found}${hint}`);
  }
}

/** Parses just these bytes, which may touch the next field. */
export function takeReal(
  text: Cursor,
  start: number,
  end: number,
  out: Float64Array,
  to: number,
): boolean {
  const sign = bareExponentAt(text.bytes, start, end);
  if (sign >= 0) {
    if (end - start > LONGEST_NUMBER) return false;
    for (let at = start; at < end; at++) scratch[at - start + +(at >= sign)] = text.bytes[at];
    scratch[sign - start] = LETTER_E;
    text = copy;
    end += 1 - start;
    start = 0;
  }
  const { bytes, at } = text;
  const after = bytes[end];
  bytes[end] = SPACE;
  text.at = start;
  const isNumber = parseReals(text, end, out, to, to + 1) > to && text.at === end;
  bytes[end] = after;
  text.at = at;
  return isNumber;
}

/** The sign of an exponent that has no letter, as in `1.5-3`, or -1. */
function bareExponentAt(bytes: Uint8Array, start: number, end: number): number {
  let at = end - 1;
  while (at > start && at > end - 4 && bytes[at] >= ZERO) at--;
  const isSign = at > start && (bytes[at] === PLUS || bytes[at] === MINUS);
  return isSign && bytes[at - 1] < ZERO + 10 ? at : -1;
}

export const LAYOUT_HINT = "fields stand in columns of 8 or 16, or have commas between them";
