// Damages a file in the ways that files get damaged: cut, flipped, spliced, and with wild counts.
import { joinBytes } from "../../lib/io/source.ts";
import type { Dice } from "../support/arbitrary.ts";

const WILD = [0, 1, 2, -1, 7, 255, 65_536, 1e6, 2 ** 31 - 1, -(2 ** 31), 2 ** 32, 1e15];
const WILD_WORDS = [...WILD.map(String), "", "0.5", "nan", "1e300", "x"];
const encoder = new TextEncoder();

/** Headers are where the counts are, so the start of a file is hit more often. */
function place(bytes: Uint8Array, dice: Dice) {
  return dice.below(dice.chance(0.25) ? Math.min(bytes.length, 400) : bytes.length);
}

function replaced(bytes: Uint8Array, start: number, end: number, middle: Uint8Array) {
  return joinBytes([bytes.subarray(0, start), middle, bytes.subarray(end)]);
}

/** The run of bytes around a place that all pass a test. */
function runAt(bytes: Uint8Array, at: number, test: (byte: number) => boolean) {
  while (at < bytes.length && !test(bytes[at])) at++;
  let [start, end] = [at, at];
  while (start > 0 && test(bytes[start - 1])) start--;
  while (end < bytes.length && test(bytes[end])) end++;
  return [start, end];
}

const MUTATIONS: ((bytes: Uint8Array, at: number, dice: Dice) => Uint8Array)[] = [
  (bytes, at) => bytes.subarray(0, at),
  (bytes, at, dice) => bytes.with(at, bytes[at] ^ 1 << dice.below(8)),
  (bytes, at, dice) => {
    const from = dice.below(bytes.length);
    return replaced(bytes, at, at + dice.below(24), bytes.subarray(from, from + dice.below(64)));
  },
  (bytes, at, dice) => {
    const [start, end] = runAt(bytes, at, (byte) => byte !== 10);
    const line = bytes.subarray(start, end + 1);
    return replaced(bytes, start, end + 1, joinBytes(dice.pick([[], [line, line]])));
  },
  (bytes, at, dice) => {
    const [start, end] = runAt(bytes, at, (byte) => byte >= 48 && byte <= 57);
    return replaced(bytes, start, end, encoder.encode(dice.pick(WILD_WORDS)));
  },
  (bytes, at, dice) => {
    const word = new Uint8Array(4);
    new DataView(word.buffer).setInt32(0, dice.pick(WILD), dice.chance(0.8));
    const start = dice.chance(0.7) ? at - at % 4 : at;
    return replaced(bytes, start, start + 4, word);
  },
];

export function mutate(bytes: Uint8Array, dice: Dice) {
  for (let count = dice.pick([1, 1, 1, 2, 3]); count > 0 && bytes.length > 0; count--) {
    bytes = dice.pick(MUTATIONS)(bytes, place(bytes, dice), dice);
  }
  return bytes;
}
