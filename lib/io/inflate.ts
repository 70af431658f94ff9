/** Inflates a zlib stream of known size. */

/** No zlib stream grows by more. */
export const GREATEST_DEFLATION = 1032;

/** Inflated at a time, so that a stream is stopped soon after it grows too long. */
const SLICE_BYTES = 1 << 14;

/** Undefined unless the stream is sound and has exactly `size` bytes. */
export async function inflate(stream: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  const out = new Uint8Array(size);
  const { readable, writable } = new DecompressionStream("deflate");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async (): Promise<void> => {
    for (let at = 0; at < stream.length; at += SLICE_BYTES) {
      await writer.write(stream.slice(at, at + SLICE_BYTES));
    }
    await writer.close();
  };
  // A fault reaches the reader too.
  feed().catch(() => {});
  let filled = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (next.value.length > size - filled) return void await reader.cancel();
      out.set(next.value, filled);
      filled += next.value.length;
    }
  } catch {
    return undefined;
  }
  return filled === size ? out : undefined;
}
