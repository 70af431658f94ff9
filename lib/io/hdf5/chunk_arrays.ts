/** The fixed and the extensible array, which index chunks since HDF5 1.10. */

import { type Cursor, type Hdf5File, UNDEFINED } from "./file.ts";

/** An entry by its number, or undefined if its block or page was never written. */
type EntryAt = (number: number) => Promise<Cursor | undefined>;

const ARRAY = "an array of chunks";
const CHECKSUM_BYTES = 4;

/** The blocks of one array, each of which starts with four letters, two bytes and an address. */
class Blocks {
  constructor(readonly file: Hdf5File, readonly entryBytes: number, readonly perPage: number) {}

  /** The address after a block's common start. */
  async body(address: number, signature: string): Promise<number> {
    await this.file.cursor(address, 4, ARRAY, signature);
    return address + 6 + this.file.superblock.addressBytes;
  }

  async pointer(start: number, number: number): Promise<number> {
    const { addressBytes } = this.file.superblock;
    return (await this.file.cursor(start + number * addressBytes, addressBytes, ARRAY)).address();
  }

  entry(start: number, number: number): Promise<Cursor> {
    return this.file.cursor(start + number * this.entryBytes, this.entryBytes, ARRAY);
  }

  /** Pages follow their block's checksum, and each has its own. A bit says if it was written. */
  async pagedEntry(
    end: number,
    number: number,
    bitmap: number,
    firstBit = 0,
  ): Promise<Cursor | undefined> {
    const page = Math.floor(number / this.perPage);
    const bit = firstBit + page;
    const byte = (await this.file.cursor(bitmap + Math.floor(bit / 8), 1, ARRAY)).int(1);
    return byte & 128 >> bit % 8
      ? this.entry(end + (1 + page) * CHECKSUM_BYTES, number)
      : undefined;
  }
}

export async function openFixedArray(file: Hdf5File, address: number): Promise<EntryAt> {
  const head = await file.head(address, 24, ARRAY, "FAHD");
  head.version(0);
  const blocks = new Blocks(file, head.skip(1).int(1), 2 ** head.int(1));
  const [count, block] = [head.length(), head.address()];
  if (block === UNDEFINED) return () => Promise.resolve(undefined);
  const body = await blocks.body(block, "FADB");
  return (number) => {
    if (!(number < count)) throw head.damaged("it has too few entries");
    if (count <= blocks.perPage) return blocks.entry(body, number);
    return blocks.pagedEntry(body + Math.ceil(count / blocks.perPage / 8), number, body);
  };
}

/**
 * The first entries are in the index block, and the others in data blocks. Those come in tiers,
 * each with twice the entries of the last, by having longer blocks or more of them in turn. The
 * index block points to the data blocks of the first tiers, and to a secondary block for each other.
 */
export async function openExtensibleArray(file: Hdf5File, address: number): Promise<EntryAt> {
  const head = await file.head(address, 68, ARRAY, "EAHD");
  head.version(0);
  const [entryBytes, countBits, inIndex, leastEntries, leastPointers, pageBits] = head.skip(1)
    .take(6);
  const { lengthBytes } = file.superblock;
  const count = head.skip(4 * lengthBytes).length();
  const indexBlock = head.skip(lengthBytes).address();
  if (![leastEntries, leastPointers].every((size) => Number.isInteger(Math.log2(size)))) {
    throw head.damaged("its sizes are not powers of 2");
  }
  if (indexBlock === UNDEFINED) return () => Promise.resolve(undefined);
  const blocks = new Blocks(file, entryBytes, 2 ** pageBits);
  const index = await blocks.body(indexBlock, "EAIB");
  const pointers = index + inIndex * entryBytes;
  const offsetBytes = Math.ceil(countBits / 8);
  const directTiers = 2 * Math.log2(leastPointers);

  return async (number) => {
    if (!(number < count)) return undefined;
    if (number < inIndex) return blocks.entry(index, number);
    let [rest, tier, blocksBefore] = [number - inIndex, 0, 0];
    for (; rest >= leastEntries * 2 ** tier; tier++) {
      rest -= leastEntries * 2 ** tier;
      blocksBefore += 2 ** (tier >> 1);
    }
    const perBlock = leastEntries * 2 ** (tier + 1 >> 1);
    const [which, within] = [Math.floor(rest / perBlock), rest % perBlock];
    const pages = perBlock > blocks.perPage ? perBlock / blocks.perPage : 0;
    let [block, bitmap] = [UNDEFINED, UNDEFINED];
    if (tier < directTiers) block = await blocks.pointer(pointers, blocksBefore + which);
    else {
      const secondary = await blocks.pointer(pointers, 2 * leastPointers - 2 + tier - directTiers);
      if (secondary === UNDEFINED) return undefined;
      bitmap = await blocks.body(secondary, "EASB") + offsetBytes;
      block = await blocks.pointer(bitmap + 2 ** (tier >> 1) * Math.ceil(pages / 8), which);
    }
    if (block === UNDEFINED) return undefined;
    const entries = await blocks.body(block, "EADB") + offsetBytes;
    if (pages === 0) return blocks.entry(entries, within);
    return blocks.pagedEntry(entries, within, bitmap, which * pages);
  };
}
