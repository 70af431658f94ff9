/** Makes a stream into a Source: in memory while it is small, and else in a temporary file. */

import { InputError } from "../io/errors.ts";
import { LIMITS } from "../io/limits.ts";
import { bytesSource, joinBytes, readBytes, type Source, streamOf } from "../io/source.ts";
import { type ActivityListener, noteActivity } from "./activity.ts";
import { failure } from "./failures.ts";
import { fileSource, writeAll } from "./file_source.ts";
import { removeAtExit } from "./temporaries.ts";

const MEMORY_BYTES = 1 << 24;

type Labels = Pick<Source, "name" | "fileName" | "identity" | "sibling">;

export async function spool(
  stream: ReadableStream<Uint8Array>,
  labels: Labels,
  listener?: ActivityListener,
  mostBytes = Infinity,
): Promise<Source> {
  const chunks: Uint8Array[] = [];
  let spill: { path: string; file: Deno.FsFile } | undefined;
  let bytes = 0;
  try {
    for await (const chunk of stream) {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes > mostBytes) {
        throw new InputError(
          labels.name,
          undefined,
          `it unpacks past the limit of ${LIMITS.expansion} times its size`,
        );
      }
      if (bytes > MEMORY_BYTES) spill ??= openSpill();
      if (spill) {
        for (const waiting of chunks) writeAll(spill.file, waiting);
        chunks.length = 0;
      }
      await noteActivity(listener, { verb: "reading", name: labels.name, bytes });
    }
  } catch (error) {
    throw failure(`read ${labels.name}${bytes > 0 ? ` past byte ${bytes}` : ""}`, error);
  } finally {
    spill?.file.close();
  }
  return spill
    ? fileSource(spill.path, labels, listener)
    : { ...bytesSource(joinBytes(chunks), labels.name), ...labels };
}

function openSpill(): { path: string; file: Deno.FsFile } {
  const path = Deno.makeTempFileSync({ prefix: "meshpipe-" });
  removeAtExit(path);
  return { path, file: Deno.openSync(path, { write: true }) };
}

/** The Source unpacked if its content is gzip, whatever its name. */
export async function gunzipped(source: Source, listener?: ActivityListener): Promise<Source> {
  const [first, second, method, flags] = await readBytes(source, 0, 4);
  // A raw binary grid may start with any bytes, so without the suffix a failure is not final.
  if (first !== 0x1f || second !== 0x8b || method !== 8 || flags > 0x1f) return source;
  const { name, fileName, identity, sibling } = source;
  const unpacked = streamOf(source).pipeThrough(
    new DecompressionStream("gzip") as ReadableWritablePair<Uint8Array, Uint8Array>,
  );
  const mostBytes = Math.max(LIMITS.smallFileBytes, source.size * LIMITS.expansion);
  try {
    return await spool(unpacked, { name, fileName, identity, sibling }, listener, mostBytes);
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    if (/\.(?:ugrid|xyz|x|p3d|q)$/i.test(fileName)) return source;
    if (/failed to write whole buffer/.test(error.message)) {
      const reason = "more follows the end of its gzip data, as from bgzip; unpack it with gunzip";
      throw new InputError(name, undefined, reason);
    }
    if (!/corrupt|gzip|deflate|unexpected|invalid/i.test(error.message.slice(name.length))) {
      throw error;
    }
    throw new InputError(name, { byte: source.size }, "the gzip data is cut short or damaged");
  }
}
