/** Four bytes of text at a time, as one little-endian word. */

/** The number of zero bytes at the low end of a word that is not 0. */
export function lowZeroBytes(word: number): number {
  return (31 - Math.clz32(word & (0 - word | 0))) >> 3;
}

/** The length of the white space that starts a word: its first byte, and any spaces after that. */
export function blanksAt(word: number): number {
  const rest = (word ^ 0x20202020) & ~0xff;
  return rest === 0 ? 4 : lowZeroBytes(rest);
}

/** A word in which each byte that was a digit has that digit's value. */
export function asDigits(word: number): number {
  return word ^ 0x30303030;
}

/** The high bit of each byte that is not a digit. */
export function notDigits(digits: number): number {
  return ((digits + 0x76767676) | digits) & (0x80808080 | 0);
}

/** The value of four digits, with the first in the lowest byte. */
export function joinDigits(digits: number): number {
  return Math.imul((Math.imul(digits, 2561) >>> 8) & 0x00ff00ff, 6553601) >>> 16;
}
