/** The fast way through nodes: `GRID` cards in fixed fields, with nothing after their z. */

import type { Cursor } from "../../../io/text/parse_numbers.ts";
import { takeReal } from "./card.ts";
import { DEFAULT_SYSTEM, type Grids } from "./grids.ts";
import { nextSpecial } from "./line.ts";

const LINE_FEED = 10, RETURN = 13, SPACE = 32, STAR = 42, ZERO = 48, LETTER_G = 71;
/** As little-endian words. */
const GRID = 0x44495247, FOUR_SPACES = 0x20202020, STAR_AND_SPACES = 0x2020202a;

const BLANK = -1, NO_INTEGER = -2;

const xyz = new Float64Array(3);

/** Takes cards from `at` for as long as it can, and returns where it stopped. */
export function takePlainGrids(text: Cursor, at: number, limit: number, grids: Grids): number {
  const { bytes, view } = text;
  while (view.getInt32(at, true) === GRID) {
    const tail = view.getInt32(at + 4, true);
    const isLarge = tail === STAR_AND_SPACES, width = isLarge ? 16 : 8;
    if (!isLarge && tail !== FOUR_SPACES) break;
    const end = nextSpecial(view, at), x = at + 8 + 2 * width;
    let next = nextLine(bytes, end), z = x + 2 * width, last = end;
    if (isLarge) {
      if (next >= limit || bytes[next] !== STAR) break;
      z = next + 8;
      last = nextSpecial(view, next);
      next = nextLine(bytes, last);
    }
    // Only the start of another node proves that the card is whole.
    if (next >= limit || bytes[next] !== LETTER_G || end <= x) break;
    const id = integerIn(text, at + 8, at + 8 + width), system = integerIn(text, x - width, x);
    const rest = integerIn(text, z + width, last);
    const isPlain = id >= 0 && system !== NO_INTEGER && (rest === BLANK || rest === 0) &&
      realIn(text, x, Math.min(end, x + width), 0) &&
      realIn(text, x + width, Math.min(end, x + 2 * width), 1) &&
      realIn(text, z, Math.min(last, z + width), 2);
    if (!isPlain) break;
    grids.add(id, system === BLANK ? DEFAULT_SYSTEM : system, xyz[0], xyz[1], xyz[2]);
    at = next;
  }
  return at;
}

/** Past every limit if the line does not end here. */
function nextLine(bytes: Uint8Array, at: number): number {
  if (bytes[at] === LINE_FEED) return at + 1;
  return bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? at + 2 : bytes.length;
}

function integerIn({ bytes, view }: Cursor, at: number, end: number): number {
  while (at + 4 <= end && view.getInt32(at) === FOUR_SPACES) at += 4;
  while (at < end && bytes[at] === SPACE) at++;
  if (at >= end) return BLANK;
  let value = 0;
  for (const stop = Math.min(end, at + 9); at < stop && (bytes[at] - ZERO) >>> 0 < 10; at++) {
    value = (Math.imul(value, 10) + bytes[at] - ZERO) | 0;
  }
  while (at < end && bytes[at] === SPACE) at++;
  return at < end ? NO_INTEGER : value;
}

function realIn(text: Cursor, at: number, end: number, axis: number): boolean {
  const { bytes } = text;
  while (at < end && bytes[at] === SPACE) at++;
  while (at < end && bytes[end - 1] === SPACE) end--;
  return at < end && takeReal(text, at, end, xyz, axis);
}
