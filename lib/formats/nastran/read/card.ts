/** The fields of one card, as its lines add them. */

import { parseNumber } from "../../../io/text/number_words.ts";
import { type Cursor, parseReals } from "../../../io/text/parse_numbers.ts";
import { decodeText } from "../../../io/source.ts";
import { quoted } from "../../../io/wording.ts";

export const BLANK = 0, INTEGER = 1, REAL = 2, WORD = 3;

/** No card of a mesh has more. */
export const MOST_FIELDS = 40;

const SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48, LETTER_E = 101;
const LONGEST_NUMBER = 200;

/** What is wrong with the card that is being read. */
export class CardFault extends Error {}

const scratch = new Uint8Array(2 * LONGEST_NUMBER + 16);
const cursor: Cursor = { bytes: scratch, view: new DataView(scratch.buffer), at: 0 };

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
  add(bytes: Uint8Array, start: number, end: number): void {
    while (start < end && bytes[start] <= SPACE) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    const field = this.length++;
    let value = 0, at = start;
    for (; at < end && (bytes[at] - ZERO) >>> 0 < 10; at++) value = value * 10 + bytes[at] - ZERO;
    this.values[field] = value;
    this.kinds[field] = start === end ? BLANK : at === end ? INTEGER : REAL;
    if (at < end && !this.#takeReal(field, bytes, start, end)) {
      this.kinds[field] = WORD;
      this.values[field] = NaN;
      this.#words[field] = decodeText(bytes.subarray(start, end));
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

  /** Gives the exponent the letter that it may lack, as in `1.5-3`, for the usual parser. */
  #takeReal(field: number, bytes: Uint8Array, start: number, end: number): boolean {
    if (end - start > LONGEST_NUMBER) return false;
    let length = 0, isWhole = true;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if ((byte - ZERO) >>> 0 >= 10 && at > start) {
        if (byte <= SPACE) return false;
        if ((byte === PLUS || byte === MINUS) && bytes[at - 1] < ZERO + 10) {
          scratch[length++] = LETTER_E;
        }
        isWhole = false;
      }
      scratch[length++] = byte;
    }
    scratch[length] = SPACE;
    cursor.at = 0;
    if (parseReals(cursor, length, this.values, field, field + 1) === field || cursor.at < length) {
      const value = parseNumber(decodeText(scratch.subarray(0, length)));
      if (value === undefined) return false;
      this.values[field] = value;
    }
    if (isWhole && bytes[start] !== POINT) this.kinds[field] = INTEGER;
    return true;
  }
}

export const LAYOUT_HINT = "fields stand in columns of 8 or 16, or have commas between them";

/** Old decks may put a continuation anywhere, to be found by its label. */
export function strayContinuation({ name }: Card): string {
  return `continuations that do not follow their ${name}`;
}
