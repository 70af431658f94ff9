/** Inflates a zlib stream of known size. */

import { nodeZlib, type Zlib } from "./node_zlib.ts";

/** No zlib stream grows by more. */
export const GREATEST_DEFLATION = 1032;

/** Inflated at a time, so that a stream is stopped soon after it grows too long. */
const SLICE_BYTES = 1 << 15;

/** The platform's streams take long to set up, so for this many `node:zlib` pays. */
const MANY_STREAMS = 100;

/** Undefined unless the stream is sound and has exactly `size` bytes. */
export async function inflate(stream: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  const out = new Uint8Array(size);
  return await inflateByPlatform(out, stream) ? out : undefined;
}

/** Says whether the stream, which is one of `count`, is sound and fills `out` exactly. */
export async function inflateInto(
  out: Uint8Array,
  stream: Uint8Array,
  count: number,
): Promise<boolean> {
  const zlib = await nodeZlib(count >= MANY_STREAMS);
  return zlib ? inflateByNode(zlib, out, stream) : await inflateByPlatform(out, stream);
}

function inflateByNode(zlib: Zlib, out: Uint8Array, stream: Uint8Array): boolean {
  try {
    // With room to spare in its chunk, it needs no second one.
    const size = out.length + 64;
    const { buffer, engine } = zlib.inflateSync(stream, {
      chunkSize: size,
      maxOutputLength: size,
      info: true,
    });
    if (buffer.length !== out.length || engine.bytesWritten !== stream.length) return false;
    out.set(buffer);
    return true;
  } catch {
    return false;
  }
}

async function inflateByPlatform(out: Uint8Array, stream: Uint8Array): Promise<boolean> {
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
