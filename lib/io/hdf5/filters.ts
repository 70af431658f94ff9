/** Undoes the filters that a chunk went through: deflate, shuffle and Fletcher's checksum. */

import { viewOf } from "../binary/layout.ts";
import { GREATEST_DEFLATION, inflate } from "../inflate.ts";
import type { Chunk } from "./chunk_index.ts";
import type { Cursor, Hdf5File } from "./file.ts";

const [DEFLATE, SHUFFLE, FLETCHER32] = [1, 2, 3];

const OTHER_FILTERS: Readonly<Record<number, string>> = {
  4: "szip",
  5: "n-bit",
  6: "scale-offset",
  307: "bzip2",
  32000: "LZF",
  32001: "Blosc",
  32004: "LZ4",
  32013: "ZFP",
  32015: "Zstandard",
};

/** The filters' numbers, in the order in which they were applied. */
export function parseFilters(body: Cursor | undefined): number[] {
  if (!body) return [];
  const isOld = body.version(1, 2) === 1;
  const count = body.int(1);
  body.skip(isOld ? 6 : 0);
  const filters: number[] = [];
  while (filters.length < count) {
    const id = body.int(2);
    if (id < DEFLATE || id > FLETCHER32 || filters.includes(id)) {
      const name = OTHER_FILTERS[id] ?? `number ${id}`;
      throw body.file.refusal(`filter ${name}`, body.start, "h5repack -f GZIP=1 in out");
    }
    const nameBytes = isOld ? body.int(2) : 0;
    const values = body.skip(2).int(2);
    body.skip(nameBytes + 4 * (isOld ? values + values % 2 : values));
    filters.push(id);
  }
  return filters;
}

/** A chunk's `length` bytes, which are values of `valueBytes` each. */
export async function unfiltered(
  file: Hdf5File,
  chunk: Chunk,
  filters: readonly number[],
  length: number,
  valueBytes: number,
): Promise<Uint8Array> {
  const damaged = (cause: string) => file.error(`a chunk is damaged: ${cause}`, chunk.address);
  let { bytes } = await file.cursor(chunk.address, chunk.size, "a chunk");
  const applied = filters.filter((_, i) => !(chunk.skipped >> i & 1));
  while (applied.length > 0) {
    const filter = applied.pop();
    if (filter === SHUFFLE) bytes = unshuffled(bytes, valueBytes);
    else if (filter === FLETCHER32) {
      if (!hasRightChecksum(bytes)) throw damaged("its checksum is wrong");
      bytes = bytes.subarray(0, -4);
    } else {
      const size = length + (applied.includes(FLETCHER32) ? 4 : 0);
      const plain = size <= GREATEST_DEFLATION * bytes.length && await inflate(bytes, size);
      if (!plain) throw damaged(`it is no zlib stream of ${size} bytes`);
      bytes = plain;
    }
  }
  if (bytes.length !== length) throw damaged(`expected ${length} bytes, found ${bytes.length}`);
  return bytes;
}

/** Shuffling puts the first bytes of all values first, then the second bytes, and so on. */
function unshuffled(bytes: Uint8Array, width: number): Uint8Array {
  const count = Math.floor(bytes.length / width);
  const plain = new Uint8Array(bytes.length);
  for (let byte = 0; byte < width && count > 0; byte++) {
    spread(bytes.subarray(byte * count, (byte + 1) * count), plain, byte, width);
  }
  plain.set(bytes.subarray(count * width), count * width);
  return plain;
}

function spread(bytes: Uint8Array, out: Uint8Array, at: number, stride: number): void {
  for (let i = 0; i < bytes.length; i++, at += stride) out[at] = bytes[i];
}

/** The last four bytes are two sums, modulo 65535, of the 16-bit words before them. */
function hasRightChecksum(bytes: Uint8Array): boolean {
  const end = bytes.length - 4;
  if (end < 0) return false;
  let [low, high] = [0, 0];
  for (let i = 0; i < end; i += 2) {
    low = (low + (bytes[i] << 8 | (i + 1 < end ? bytes[i + 1] : 0))) % 65535;
    high = (high + low) % 65535;
  }
  const view = viewOf(bytes);
  return view.getUint16(end, true) % 65535 === low &&
    view.getUint16(end + 2, true) % 65535 === high;
}
