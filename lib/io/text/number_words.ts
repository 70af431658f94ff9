/** The slow path of parsing: words that hold numbers in unusual forms, or several numbers. */

/** A number, and how many times it stands. */
export interface Repeated {
  readonly value: number;
  readonly isInteger: boolean;
  times: number;
}

const MANTISSA = String.raw`([-+]?(?:\d+(?:\.\d*)?|\.\d+))`;
// Where columns touch, a digit before a point belongs to the next number and not to the exponent.
const EXPONENT = String.raw`[edq]([-+]?\d+?)(?=$|[-+]|\d\.)`;
// Fortran leaves the letter out of an exponent of three digits.
const BARE_EXPONENT = String.raw`(?<=\.\d*)([-+]\d{3})(?=$|[-+]|\d\.)`;
const NUMBER = new RegExp(
  `${MANTISSA}(?:${EXPONENT}|${BARE_EXPONENT}|$|(?<=\\.\\d+)(?=-\\d*\\.))`,
  "iy",
);
const NOT_FINITE = /^([-+]?)(?:(inf|infinity)|nan(?:\(\w*\))?)$/i;

/** Longer than any line of touching numbers, and short enough to keep the patterns quick. */
const LONGEST_WORD = 4096;

export function hasDecimalComma(word: string): boolean {
  return word.length <= LONGEST_WORD && /^[-+]?\d+,\d+(?:[ed][-+]?\d+)?$/i.test(word);
}

function touchingNumbers(word: string, times: number): Repeated[] | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const special = NOT_FINITE.exec(word);
  if (special) {
    return [{ value: special[2] ? Number(`${special[1]}Infinity`) : NaN, isInteger: false, times }];
  }
  const numbers: Repeated[] = [];
  for (NUMBER.lastIndex = 0; NUMBER.lastIndex < word.length;) {
    const match = NUMBER.exec(word);
    if (!match) return undefined;
    const value = Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`);
    if (!Number.isFinite(value)) return undefined;
    numbers.push({ value, isInteger: /^[-+]?\d+$/.test(match[0]), times });
  }
  return numbers;
}

/**
 * The numbers in a word, or undefined if it is anything else. A list-directed Fortran file may
 * also part them with commas and repeat them, as in `3*0.0`.
 */
export function numbersInWord(word: string, listDirected = false): Repeated[] | undefined {
  if (!listDirected) return touchingNumbers(word, 1);
  if (word.includes(",,")) return undefined;
  const numbers: Repeated[] = [];
  for (const item of word.split(",")) {
    const [, times, repeated] = /^([1-9]\d{0,9})\*(.+)$/.exec(item) ?? ["", "1", item];
    const found = touchingNumbers(repeated, Number(times));
    if (!found) return undefined;
    numbers.push(...found);
  }
  return numbers;
}

/** The one number that a word is, Fortran's forms included, or undefined. */
export function parseNumber(word: string): number | undefined {
  const numbers = numbersInWord(word.trim());
  return numbers?.length === 1 ? numbers[0].value : undefined;
}
