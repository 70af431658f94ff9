/** Hashing for the open-addressed tables that stand in for `Map`, which stops at 2^24 entries. */

/** Scatters the bits of a 32-bit integer. */
export function mix(value: number): number {
  let h = Math.imul(value ^ (value >>> 16) ^ 0x2545f491, 0x7feb352d);
  h = Math.imul(h ^ (h >>> 15), 0x846ca68b | 0);
  return h ^ (h >>> 16);
}

/** Slots for a table of `entries` that stays at most half full; a power of two, all -1. */
export function emptySlots(entries: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(2 * entries + 2))).fill(-1);
}

/** Short calls are compiled sooner than one long loop is. */
const POINTS_A_CALL = 1024;

/** For each point, the first point with exactly the same coordinates, which may be itself. */
export function firstCoincident(xyz: Float64Array): Int32Array {
  const first = new Int32Array(xyz.length / 3);
  // Up to three quarters full: a probe is cheap here, and fresh memory is not.
  const slots = emptySlots(Math.ceil(first.length / 1.5));
  const words = new Int32Array(xyz.buffer, xyz.byteOffset, 2 * xyz.length);
  const hashes = new Int32Array(POINTS_A_CALL);
  // A slot's unused high bits hold some of its hash, so that most probes touch no coordinates.
  const nodeMask = 2 ** Math.ceil(Math.log2(first.length + 1)) - 1 | 0;
  for (let start = 0; start < first.length; start += POINTS_A_CALL) {
    const some = hashes.subarray(0, Math.min(POINTS_A_CALL, first.length - start));
    hashPoints(words, start, some);
    findPoints(xyz, start, some, slots, nodeMask, first);
  }
  return first;
}

/** Hashes the points from `start`, given as the 32-bit words of their coordinates. */
export function hashPoints(words: Int32Array, start: number, hashes: Int32Array): void {
  for (let i = 0, at = 6 * start; i < hashes.length; i++) {
    let hash = 0;
    for (const end = at + 6; at < end; at += 2) {
      // -0 and 0 must hash alike, whichever word has the sign.
      if ((words[at] | words[at + 1]) << 1 !== 0) {
        hash ^= words[at + 1] ^ Math.imul(words[at], 0x2545f491);
      }
      hash = Math.imul(hash ^ (hash >>> 15), 0x7feb352d);
    }
    hashes[i] = mix(hash);
  }
}

function findPoints(
  xyz: Float64Array,
  start: number,
  hashes: Int32Array,
  slots: Int32Array,
  nodeMask: number,
  first: Int32Array,
): void {
  const mask = slots.length - 1;
  for (let i = 0; i < hashes.length; i++) {
    const node = start + i;
    const x = xyz[3 * node], y = xyz[3 * node + 1], z = xyz[3 * node + 2];
    first[node] = node;
    if (Number.isNaN(x + y + z)) continue;
    const stamp = (hashes[i] >>> 1) & ~nodeMask;
    for (let slot = hashes[i] & mask;; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      const other = entry & nodeMask;
      if (entry < 0) slots[slot] = stamp | node;
      else if ((entry ^ other) !== stamp) continue;
      else if (xyz[3 * other] !== x || xyz[3 * other + 1] !== y || xyz[3 * other + 2] !== z) {
        continue;
      } else first[node] = other;
      break;
    }
  }
}
