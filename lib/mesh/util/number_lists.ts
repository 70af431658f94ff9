/** Scans of long lists of numbers. Each stands once, so that a run compiles it once. */

/** Short calls are compiled sooner than one long loop is. */
const VALUES_A_CALL = 2048;

/** NaN equals NaN here, and 0 equals -0. */
export function sameNumbers(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

/** The values from `least` up to, and not including, `limit`. */
export interface Bounds {
  readonly least: number;
  readonly limit: number;
}

/** The first position from `from` whose value is out of bounds, or else `to`. */
export function firstOutside(
  values: Int32Array,
  from: number,
  to: number,
  { least, limit }: Bounds,
): number {
  const low = least | 0, high = Math.min(limit - 1, 2 ** 31 - 1) | 0;
  // Four at a time, since a value outside is rare.
  for (from = skipFours(values, from, to, low, high); from < to; from++) {
    const value = values[from];
    if (value < least || value >= limit) break;
  }
  return from;
}

/** Leaves at least one value, so that the compiler has seen the caller's own loop run. */
function skipFours(
  values: Int32Array,
  from: number,
  to: number,
  low: number,
  high: number,
): number {
  from |= 0, low |= 0, high |= 0;
  for (const last = (to - 4) | 0; from < last; from = (from + 4) | 0) {
    const a = values[from], b = values[(from + 1) | 0];
    const c = values[(from + 2) | 0], d = values[(from + 3) | 0];
    const below = (a - low) | (b - low) | (c - low) | (d - low);
    if ((below | (high - a) | (high - b) | (high - c) | (high - d)) < 0) break;
  }
  return from;
}

/**
 * Makes the numbers of `count` things, counted from `base`, into indices from `start`, in place.
 * It stops at a number that is out of range, and gives its position; or else -1.
 */
export function rebase(numbers: Int32Array, count: number, base = 1, start = 0): number {
  for (let from = 0; from < numbers.length; from += VALUES_A_CALL) {
    const to = Math.min(numbers.length, from + VALUES_A_CALL);
    const bad = rebaseRun(numbers, from, to, Math.min(count, 2 ** 31 - 1) | 0, base | 0, start | 0);
    if (bad >= 0) return bad;
  }
  return -1;
}

function rebaseRun(
  numbers: Int32Array,
  from: number,
  to: number,
  count: number,
  base: number,
  start: number,
): number {
  for (let i = from | 0; i < to; i++) {
    const index = (numbers[i] - base) | 0;
    if (index >>> 0 >= count >>> 0) return i;
    numbers[i] = (index + start) | 0;
  }
  return -1;
}
