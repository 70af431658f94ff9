/** Unpacks gzip with `node:zlib`, since the platform's stream stops after one member. */

import { isRawFile } from "../codec/format.ts";
import { loadAllFormats } from "../formats/mod.ts";
import { gunzipped } from "../io/gzip.ts";
import { offerZlib, type Zlib } from "../io/node_zlib.ts";
import { readBytes, type Source } from "../io/source.ts";
import type { ActivityListener } from "./activity.ts";
import { spool } from "./spool.ts";

const CHUNK_BYTES = 1 << 18;

const loadZlib = () => import("node:zlib");

// Its types leave out what `info` makes it return.
offerZlib(async () => await loadZlib() as unknown as Zlib);

export function unpacked(source: Source, listener?: ActivityListener): Promise<Source> {
  return gunzipped(source, {
    unpack,
    keep: (chunks, labels) => spool(chunks, labels, listener),
    isRaw: async (fileName) => isRawFile(await loadAllFormats(), fileName),
  });
}

async function* chunksFrom(source: Source, start: number): AsyncGenerator<Uint8Array> {
  for (let position = start; position < source.size; position += CHUNK_BYTES) {
    yield await readBytes(source, position, CHUNK_BYTES);
  }
}

async function* unpack(packed: Source): AsyncGenerator<Uint8Array> {
  const gunzip = (await loadZlib()).createGunzip({ chunkSize: CHUNK_BYTES });
  const feed = async (): Promise<void> => {
    for await (const chunk of chunksFrom(packed, 0)) {
      if (gunzip.destroyed) return;
      await new Promise((resolve) => gunzip.write(chunk, resolve));
    }
    gunzip.end();
  };
  feed().catch((error) => gunzip.destroy(error));
  yield* gunzip;
  // zlib takes a zero after a member for a tape's padding, and looks no further.
  for await (const rest of chunksFrom(packed, gunzip.bytesWritten)) {
    if (rest.some((byte) => byte !== 0)) throw new Error("Data follows the padding");
  }
}
