/**
 * Between two shuffled meshes nearly all the time goes in waiting for memory. A loop that only
 * reads overlaps its waits, and leaves what it read in the cache for the loop that does the work.
 */

/** How many rows to read ahead: few enough to stay in the cache. */
export const AHEAD = 256;

/** Takes what was read, so that the compiler cannot leave the reading out. */
const sink = new Int32Array(1);

/** Reads the first word of these rows of a table, whose own rows count from `first`. */
export function prefetchRows(
  table: Int32Array,
  width: number,
  first: number,
  rows: Int32Array,
): void {
  let sum = 0;
  for (let i = 0; i < rows.length; i++) {
    const at = width * (rows[i] - first);
    if (at >= 0 && at < table.length) sum ^= table[at];
  }
  sink[0] = sum;
}

/** Reads the slots of a hash table at which these hashes start. */
export function prefetchSlots(slots: Int32Array, mask: number, hashes: Int32Array): void {
  let sum = 0;
  for (let i = 0; i < hashes.length; i++) sum ^= slots[hashes[i] & mask];
  sink[0] = sum;
}
