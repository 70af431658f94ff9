/** The two kinds of B-tree, each read whole. */

import { bytesFor, type Cursor, type Hdf5File, UNDEFINED } from "./file.ts";

const TREE = "a B-tree";

/** Each entry of the leaves of a version 1 tree: a key, and then an address. */
export async function oldTreeEntries(
  file: Hdf5File,
  root: number,
  keyBytes: number,
): Promise<Cursor[]> {
  const { addressBytes } = file.superblock;
  const [headBytes, entryBytes] = [8 + 2 * addressBytes, keyBytes + addressBytes];
  const visit = file.walk(TREE);
  const entries: Cursor[] = [];
  const nodes = root === UNDEFINED ? [] : [root];
  for (const address of nodes) {
    const head = (await file.cursor(address, headBytes, TREE, "TREE")).skip(1);
    const [level, count] = [head.int(1), head.int(2)];
    visit(address, headBytes + count * entryBytes);
    const node = await file.cursor(address + headBytes, count * entryBytes, TREE);
    for (let i = 0; i < count; i++) {
      if (level === 0) entries.push(node.part(entryBytes));
      else nodes.push(node.skip(keyBytes).address());
    }
  }
  return entries;
}

/** A node's signature, version, type and checksum. */
const NODE_OVERHEAD = 10;

/** The records of a version 2 tree, in no order. */
export async function treeRecords(file: Hdf5File, address: number): Promise<Cursor[]> {
  const head = await file.head(address, 34, TREE, "BTHD");
  head.version(0);
  const [nodeBytes, recordBytes, depth] = [head.skip(1).int(4), head.int(2), head.int(2)];
  const root = { address: head.skip(2).address(), count: head.int(2), level: depth };
  if (recordBytes === 0 || depth > 32) throw head.damaged("its sizes are impossible");

  // A pointer to a child has its count of records, and that of all below it, in as few bytes as
  // the fullest such child would need.
  let most = Math.floor((nodeBytes - NODE_OVERHEAD) / recordBytes);
  const countBytes = bytesFor(most);
  const pointerBytes = [0, file.superblock.addressBytes + countBytes];
  for (let level = 1; level < depth; level++) {
    const pointer = pointerBytes[level];
    const records = Math.floor((nodeBytes - NODE_OVERHEAD - pointer) / (recordBytes + pointer));
    most = (records + 1) * most + records;
    pointerBytes.push(pointerBytes[1] + bytesFor(most));
  }

  const visit = file.walk(TREE);
  const records: Cursor[] = [];
  const nodes = root.address === UNDEFINED ? [] : [root];
  for (const { address, count, level } of nodes) {
    const length = 6 + count * recordBytes + (count + 1) * pointerBytes[level];
    visit(address, length);
    const node = (await file.cursor(address, length, TREE, level ? "BTIN" : "BTLF")).skip(2);
    for (let i = 0; i < count; i++) records.push(node.part(recordBytes));
    while (node.left > 0) {
      const pointer = node.part(pointerBytes[level]);
      nodes.push({ address: pointer.address(), count: pointer.int(countBytes), level: level - 1 });
    }
  }
  return records;
}
