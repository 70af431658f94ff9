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

/** The same memory, as two 32-bit words for each double. */
export function halvesOf(values: Float64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
}

/** Short calls are compiled sooner than one long loop is. */
const POINTS_A_CALL = 1024;

/** For each point, the first point with exactly the same coordinates, which may be itself. */
export function firstCoincident(xyz: Float64Array): Int32Array {
  const first = new Int32Array(xyz.length / 3);
  const words = halvesOf(xyz);
  // Few points have the hash of another. A table of bits, small enough for the cache, tells which.
  const bits = new Int32Array(2 ** Math.max(0, Math.ceil(Math.log2(first.length / 4))));
  let repeats = 0;
  for (let start = 0; start < first.length; start += POINTS_A_CALL) {
    const hashes = first.subarray(start, start + POINTS_A_CALL);
    hashPoints(words, start, hashes);
    repeats += markHashes(hashes, bits);
  }
  // Up to three quarters full: a probe is cheap here, and fresh memory is not.
  const slots = emptySlots(Math.ceil(Math.min(first.length, 2 * repeats) / 1.5));
  // A slot's unused high bits hold some of its hash, so that most probes touch no coordinates.
  const nodeMask = 2 ** Math.ceil(Math.log2(first.length + 1)) - 1 | 0;
  const [nodes, hashes] = [new Int32Array(POINTS_A_CALL), new Int32Array(POINTS_A_CALL)];
  for (let start = 0; start < first.length; start += POINTS_A_CALL) {
    const end = Math.min(first.length, start + POINTS_A_CALL);
    const count = takeRepeated(first, start, end, bits, nodes, hashes);
    findPoints(xyz, nodes, hashes, count, slots, nodeMask, first);
  }
  return first;
}

/** A hash has a bit in the low half of a word for once, and in the high half for again. */
function markHashes(hashes: Int32Array, bits: Int32Array): number {
  const mask = bits.length - 1;
  let repeats = 0;
  for (let i = 0; i < hashes.length; i++) {
    const word = hashes[i] & mask, bit = hashes[i] >>> 28, isRepeat = bits[word] >>> bit & 1;
    bits[word] |= (1 | isRepeat << 16) << bit;
    repeats += isRepeat;
  }
  return repeats;
}

/** Lists the points whose hash came again, and puts each point itself in place of its hash. */
function takeRepeated(
  first: Int32Array,
  start: number,
  end: number,
  bits: Int32Array,
  nodes: Int32Array,
  hashes: Int32Array,
): number {
  const mask = bits.length - 1;
  // In a loop of their own, the look-ups do not wait for one another.
  for (let node = start | 0; node < end; node++) {
    nodes[node - start] = bits[first[node] & mask] >>> (16 + (first[node] >>> 28)) & 1;
  }
  let count = 0;
  for (let node = start | 0; node < end; node++) {
    const isRepeated = nodes[node - start];
    hashes[count] = first[node];
    nodes[count] = first[node] = node;
    count = count + isRepeated | 0;
  }
  return count;
}

/** Hashes the points from `start`, given as the 32-bit words of their coordinates. */
export function hashPoints(words: Int32Array, start: number, hashes: Int32Array): void {
  for (let i = 0, at = 6 * start; i < hashes.length; i++, at += 6) {
    const x = hashReal(words, at, 0), y = hashReal(words, at + 2, x);
    hashes[i] = mix(hashReal(words, at + 4, y));
  }
}

function hashReal(words: Int32Array, at: number, hash: number): number {
  const a = words[at], b = words[at + 1];
  // -0 and 0 must hash alike, whichever word has the sign.
  if ((a | b) << 1 !== 0) hash ^= b ^ Math.imul(a, 0x2545f491);
  return Math.imul(hash ^ (hash >>> 15), 0x7feb352d);
}

function findPoints(
  xyz: Float64Array,
  nodes: Int32Array,
  hashes: Int32Array,
  count: number,
  slots: Int32Array,
  nodeMask: number,
  first: Int32Array,
): void {
  const mask = slots.length - 1;
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    const x = xyz[3 * node], y = xyz[3 * node + 1], z = xyz[3 * node + 2];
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
