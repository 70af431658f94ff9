/** Makes zlib streams. */

import { nodeZlib } from "./node_zlib.ts";

/** Less is not worth loading `node:zlib` for. */
const FEWEST_BYTES = 1 << 20;

/** How many words of four bytes deflate can look back. */
const REACH = 1 << 13;

const HASH_BITS = 16;

/**
 * Where numbers seldom repeat, the search for matches takes half the time and gains next to
 * nothing, so Huffman's codes alone will do.
 */
export async function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  const zlib = bytes.length >= FEWEST_BYTES && !hasRepeats(bytes)
    ? await nodeZlib(true)
    : undefined;
  if (zlib) return zlib.deflateSync(bytes, { strategy: zlib.constants.Z_HUFFMAN_ONLY });
  const stream = new Blob([bytes as BlobPart]).stream()
    .pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Whether matches may save more than one byte in 25. */
function hasRepeats(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length >> 2;
  const lastSeen = new Int32Array(1 << HASH_BITS).fill(-REACH);
  for (let i = 0, saved = 0; i < count; i++) {
    const word = view.getInt32(4 * i, true);
    const slot = Math.imul(word, 0x7feb352d) >>> (32 - HASH_BITS);
    const other = lastSeen[slot];
    lastSeen[slot] = i;
    if (i - other >= REACH || view.getInt32(4 * other, true) !== word) continue;
    // A match costs about three bytes, however long it is.
    const goesOn = other > 0 &&
      view.getInt32(4 * other - 4, true) === view.getInt32(4 * i - 4, true);
    saved += goesOn ? 4 : 1;
    if (25 * saved > bytes.length) return true;
  }
  return false;
}
