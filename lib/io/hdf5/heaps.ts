/** The fractal heap, which holds dense links and attributes, and the global heap of strings. */

import { treeRecords } from "./btrees.ts";
import { bytesFor, type Cursor, type Hdf5File } from "./file.ts";

const HEAP = "a fractal heap";

/** A function from an id in the heap to its object. */
export async function openFractalHeap(
  file: Hdf5File,
  address: number,
): Promise<(id: Cursor) => Promise<Cursor>> {
  const { addressBytes, lengthBytes } = file.superblock;
  const head = await file.head(address, 146, HEAP, "FRHP");
  head.version(0);
  if (head.skip(2).int(2) > 0) throw file.refusal("compressed groups", address);
  const largestObject = head.skip(1).int(4);
  const hugeTree = head.skip(lengthBytes).address();
  const width = head.skip(9 * lengthBytes + addressBytes).int(2);
  const [firstBlock, largestBlock] = [head.length(), head.length()];
  const offsetBytes = Math.ceil(head.int(2) / 8);
  const [root, rootRows] = [head.skip(2).address(), head.int(2)];
  if (![width, firstBlock, largestBlock].every((size) => Number.isInteger(Math.log2(size)))) {
    throw head.damaged("its sizes are not powers of 2");
  }
  if (offsetBytes > 8) throw head.damaged("its offsets have over 64 bits");
  const sizeBytes = Math.min(Math.ceil(Math.log2(largestBlock) / 8), bytesFor(largestObject));

  // Blocks are in rows of `width`, and double in size with each row after the second. One that is
  // too large to hold objects is a smaller table of the same kind.
  const addressOf = async (offset: number): Promise<number> => {
    let block = root;
    for (let isTable = rootRows > 0, depth = 0; isTable; depth++) {
      if (depth > 64) throw file.error(`${HEAP} leads back into itself`, block);
      let [row, size] = [0, firstBlock];
      for (; offset >= width * size; size = firstBlock * 2 ** row++) offset -= width * size;
      const entry = row * width + Math.floor(offset / size);
      await file.cursor(block, 4, HEAP, "FHIB");
      const at = block + 5 + offsetBytes + (1 + entry) * addressBytes;
      block = (await file.cursor(at, addressBytes, HEAP)).address();
      offset %= size;
      isTable = size > largestBlock;
    }
    await file.cursor(block, 4, HEAP, "FHDB");
    return block + offset;
  };

  let hugeObjects: Map<number, [number, number]> | undefined;
  const findHuge = async (id: Cursor): Promise<[number, number]> => {
    if (id.left >= addressBytes + lengthBytes) return [id.address(), id.length()];
    hugeObjects ??= new Map((await treeRecords(file, hugeTree)).map((record) => {
      const place: [number, number] = [record.address(), record.length()];
      return [record.length(), place];
    }));
    const place = hugeObjects.get(id.int(id.left));
    if (!place) throw id.damaged("it names an object that the heap lacks");
    return place;
  };

  const visit = file.walk(HEAP);
  return async (id) => {
    const first = id.int(1);
    if (first >> 4 === 2) return id.part((first & 15) + 1, HEAP);
    if (first >> 4 > 2) throw id.damaged("it has an unknown kind of heap id");
    const [at, length] = first >> 4 === 1
      ? await findHuge(id)
      : [await addressOf(id.int(offsetBytes)), id.int(sizeBytes)];
    visit(at, length);
    return file.cursor(at, length, HEAP);
  };
}

/** The bytes of a string of varying length, from its length, its collection and its number. */
export async function globalHeapBytes(reference: Cursor): Promise<Uint8Array> {
  const { file } = reference;
  const what = "a global heap";
  const [length, address, wanted] = [reference.int(4), reference.address(), reference.int(4)];
  if (length === 0) return new Uint8Array(0);
  const size = (await file.cursor(address, 16, what, "GCOL")).skip(4).length();
  const objects = (await file.cursor(address, size, what)).skip(16);
  for (;;) {
    const head = objects.part(16);
    const [number, stored] = [head.int(2), head.skip(6).length()];
    if (number === wanted) return objects.part(stored).take(length);
    objects.skip(8 * Math.ceil(stored / 8));
  }
}
