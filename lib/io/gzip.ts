/** Tells gzip by its content, and has it unpacked within the limit on growth. */

import { InputError, MeshpipeError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import { labelsOf, readBytes, type Source, type SourceLabels } from "./source.ts";

export interface Unpacker {
  unpack(packed: Source): AsyncIterable<Uint8Array>;
  /** Keeps what was unpacked, in memory or on disk. */
  keep(chunks: AsyncIterable<Uint8Array>, labels: SourceLabels): Promise<Source>;
  /** Whether a file of this name is raw numbers, which may start like gzip by chance. */
  isRaw(fileName: string): boolean | Promise<boolean>;
}

/** The Source unpacked if its content is gzip, whatever its name. */
export async function gunzipped(source: Source, unpacker: Unpacker): Promise<Source> {
  const [first, second, method, flags] = await readBytes(source, 0, 4);
  if (first !== 0x1f || second !== 0x8b || method !== 8 || flags > 0x1f) return source;
  try {
    return await unpacker.keep(withinLimit(source, unpacker), labelsOf(source));
  } catch (error) {
    const isDamaged = error instanceof InputError && error.place !== undefined;
    if (isDamaged && await unpacker.isRaw(source.fileName)) return source;
    throw error;
  }
}

async function* withinLimit(packed: Source, unpacker: Unpacker): AsyncGenerator<Uint8Array> {
  const { name, size } = packed;
  let room = Math.max(LIMITS.smallFileBytes, size * LIMITS.expansion);
  try {
    for await (const chunk of unpacker.unpack(packed)) {
      room -= chunk.length;
      if (room < 0) break;
      yield chunk;
    }
  } catch (error) {
    if (error instanceof MeshpipeError) throw error;
    const reason = "the gzip data is cut short, damaged, or followed by other data";
    throw new InputError(name, { byte: size }, reason);
  }
  if (room < 0) {
    const reason = `it unpacks past the limit of ${LIMITS.expansion} times its size`;
    throw new InputError(name, undefined, reason);
  }
}
