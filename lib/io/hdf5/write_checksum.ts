/** The checksum of HDF5's newer structures: Bob Jenkins's lookup3, with a seed of 0. */

const MIX_TURNS = [4, 6, 8, 16, 19, 4];
const FINAL_TURNS = [14, 11, 25, 16, 4, 14, 24];

function turned(word: number, bits: number): number {
  return word << bits | word >>> 32 - bits;
}

/** There must be at least one byte. */
export function lookup3(bytes: Uint8Array): number {
  let a = 0xdeadbeef + bytes.length | 0, b = a, c = a;
  const word = (at: number) =>
    bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
  for (let at = 0; at < bytes.length; at += 12) {
    a = a + word(at) | 0;
    b = b + word(at + 4) | 0;
    c = c + word(at + 8) | 0;
    if (at + 12 >= bytes.length) break;
    // Each round hands the three roles on.
    for (let round = 0; round < MIX_TURNS.length; round++) {
      const next = a - c ^ turned(c, MIX_TURNS[round]);
      a = b;
      b = c + b | 0;
      c = next;
    }
  }
  for (let round = 0; round < FINAL_TURNS.length; round++) {
    const next = (c ^ b) - turned(b, FINAL_TURNS[round]) | 0;
    c = a;
    a = b;
    b = next;
  }
  return b >>> 0;
}
