/** The first store to each page of a new array waits for the system, which another core can do. */

import type { Source } from "./source.ts";

/** Below this, the wait is no longer than handing it over. */
const LEAST_BYTES = 1 << 21;

/** For a `fill` that is several times slower than reading, and overwrites all that it is given. */
export async function fillPrefaulted(
  { prefault }: Source,
  out: Uint8Array,
  fill: (part: Uint8Array) => Promise<void>,
): Promise<void> {
  if (!prefault || out.length < LEAST_BYTES) return await fill(out);
  const first = out.subarray(0, Math.floor(out.length / 6)), rest = out.subarray(first.length);
  await Promise.all([prefault(rest), fill(first)]);
  await fill(rest);
}
