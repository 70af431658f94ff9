/** Inflates a zlib stream of known size. */

/** No zlib stream grows by more. */
export const GREATEST_DEFLATION = 1032;

/** Inflated at a time, so that a stream is stopped soon after it grows too long. */
const SLICE_BYTES = 1 << 15;

/** Undefined unless the stream is sound and has exactly `size` bytes. */
export async function inflate(stream: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  const out = new Uint8Array(size);
  return await inflateInto(out, stream) ? out : undefined;
}

/** Says whether the stream is sound and has exactly as many bytes as `out`. */
export async function inflateInto(out: Uint8Array, stream: Uint8Array): Promise<boolean> {
  const { readable, writable } = new DecompressionStream("deflate");
  const reader = readable.getReader(), writer = writable.getWriter();
  const feed = async (): Promise<void> => {
    for (let at = 0; at < stream.length; at += SLICE_BYTES) {
      await writer.write(stream.subarray(at, at + SLICE_BYTES) as Uint8Array<ArrayBuffer>);
    }
    await writer.close();
  };
  // A fault reaches the reader too.
  feed().catch(() => {});
  let filled = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (next.value.length > out.length - filled) {
        await reader.cancel();
        return false;
      }
      out.set(next.value, filled);
      filled += next.value.length;
    }
  } catch {
    return false;
  }
  return filled === out.length;
}
