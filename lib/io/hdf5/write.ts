/** Writes HDF5 from front to back, which it can because every size is known first. */

import { OutputBuffer } from "../output_buffer.ts";
import type { Sink } from "../sink.ts";
import {
  type Attribute,
  byteLengthOf,
  datasetHeader,
  groupHeader,
  NUMBER_TYPES,
  type NumberType,
  type Structure,
  superblock,
  SUPERBLOCK_BYTES,
  withChecksum,
} from "./write_headers.ts";

export interface DatasetToWrite {
  readonly name: string;
  readonly type: NumberType;
  /** The slowest first. */
  readonly shape: readonly number[];
  /** Little-endian. Functions are called one after another. */
  readonly data: Uint8Array | ((out: OutputBuffer) => Promise<void>);
  /** Data is written in ascending order of this, and otherwise in that of the tree. */
  readonly turn?: number;
}

export interface GroupToWrite {
  readonly name: string;
  readonly attributes: Readonly<Record<string, Attribute>>;
  readonly members: readonly (GroupToWrite | DatasetToWrite)[];
}

type Member = GroupToWrite | DatasetToWrite;

/** Up to this size, bytes that are at hand go into their dataset's header. */
const COMPACT_BYTES = 256;
const ALIGNMENT = 8;

/** All headers come first, so that a reader finds them in one place. It closes the sink. */
export async function writeHdf5(root: GroupToWrite, sink: Sink): Promise<void> {
  const members = [...inOrder(root)];
  const [headerAt, dataAt] = [new Map<Member, number>(), new Map<DatasetToWrite, number>()];
  const headerOf = (member: Member): Structure => {
    if ("members" in member) {
      const links = member.members.map((one) => ({
        name: one.name,
        address: headerAt.get(one) ?? 0,
      }));
      return groupHeader(member.attributes, links);
    }
    const place = { address: dataAt.get(member) ?? 0, length: byteCount(member) };
    return datasetHeader(member.type, member.shape, compactData(member) ?? place);
  };

  // A header's length does not depend on the addresses in it.
  let end = SUPERBLOCK_BYTES;
  for (const member of members) {
    headerAt.set(member, end);
    end += byteLengthOf(headerOf(member));
  }
  const large = members.flatMap((member) =>
    "members" in member || compactData(member) ? [] : member
  );
  for (const member of large.sort((a, b) => (a.turn ?? 0) - (b.turn ?? 0))) {
    end = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    dataAt.set(member, end);
    end += byteCount(member);
  }

  const out = new OutputBuffer(sink);
  await out.write(superblock(SUPERBLOCK_BYTES, end));
  for (const member of members) await out.write(withChecksum(headerOf(member)));
  for (const [dataset, address] of dataAt) {
    await out.write(new Uint8Array(address - out.offset));
    await (dataset.data instanceof Uint8Array ? out.write(dataset.data) : dataset.data(out));
    if (out.offset !== address + byteCount(dataset)) {
      throw new Error("An HDF5 dataset is not as long as declared");
    }
  }
  await out.close();
}

function* inOrder(member: Member): Generator<Member> {
  yield member;
  for (const one of "members" in member ? member.members : []) yield* inOrder(one);
}

function byteCount({ type, shape }: DatasetToWrite): number {
  return shape.reduce((total, size) => total * size, NUMBER_TYPES[type].bytes);
}

function compactData({ data }: DatasetToWrite): Uint8Array | undefined {
  return data instanceof Uint8Array && data.length <= COMPACT_BYTES ? data : undefined;
}
