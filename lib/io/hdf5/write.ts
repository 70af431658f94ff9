/** Writes HDF5 from front to back, which it can because every size is known first. */

import { OutputBuffer } from "../output_buffer.ts";
import type { Sink } from "../sink.ts";
import {
  type Attribute,
  HeaderWriter,
  NUMBER_TYPES,
  type NumberType,
  SUPERBLOCK_BYTES,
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

/** Where the objects are, by their numbers in the order of the tree. */
class Layout {
  readonly headerAt: number[] = [];
  /** The number of the first object after each that is not under it. */
  readonly next: number[] = [];
  readonly large = new Map<number, DatasetToWrite>();
  end = SUPERBLOCK_BYTES;

  constructor(private readonly headers: HeaderWriter) {}

  add(member: Member): void {
    const number = this.headerAt.push(this.end) - 1;
    this.next.push(0);
    const members = membersOf(member);
    // A header's length does not depend on the addresses in it.
    this.end += makeHeader(this.headers, member, members, [], 0).length;
    if (!("members" in member || compactData(member))) this.large.set(number, member);
    for (const one of members) this.add(one);
    this.next[number] = this.headerAt.length;
  }
}

/**
 * All headers come first, so that a reader finds them in one place. It closes the sink. A group's
 * members are asked for twice, and may be made anew.
 */
export async function writeHdf5(root: GroupToWrite, sink: Sink): Promise<void> {
  const headers = new HeaderWriter();
  const layout = new Layout(headers);
  layout.add(root);
  const { headerAt, next } = layout;
  const large = [...layout.large].sort(([, a], [, b]) => (a.turn ?? 0) - (b.turn ?? 0));
  const dataAt = new Map<number, number>();
  let { end } = layout;
  for (const [number, dataset] of large) {
    end = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    dataAt.set(number, end);
    end += byteCount(dataset);
  }

  const out = new OutputBuffer(sink);
  await out.write(headers.superblock(SUPERBLOCK_BYTES, end).withChecksum());
  const toCome: Member[] = [root];
  for (let number = 0, member; (member = toCome.pop()); number++) {
    const members = membersOf(member), addresses: number[] = [];
    for (let one = number + 1; one < next[number]; one = next[one]) addresses.push(headerAt[one]);
    makeHeader(headers, member, members, addresses, dataAt.get(number) ?? 0);
    await out.write(headers.withChecksum());
    for (let i = members.length - 1; i >= 0; i--) toCome.push(members[i]);
  }
  for (const [number, dataset] of large) {
    const address = dataAt.get(number) as number;
    await out.write(new Uint8Array(address - out.offset));
    await (dataset.data instanceof Uint8Array ? out.write(dataset.data) : dataset.data(out));
    if (out.offset !== address + byteCount(dataset)) {
      throw new Error("An HDF5 dataset is not as long as declared");
    }
  }
  await out.close();
}

function membersOf(member: Member): readonly Member[] {
  return "members" in member ? member.members : [];
}

function makeHeader(
  headers: HeaderWriter,
  member: Member,
  members: readonly Member[],
  addresses: readonly number[],
  dataAddress: number,
): HeaderWriter {
  if ("members" in member) return headers.group(member.attributes, members, addresses);
  const place = { address: dataAddress, length: byteCount(member) };
  return headers.dataset(member.type, member.shape, compactData(member) ?? place);
}

function byteCount({ type, shape }: DatasetToWrite): number {
  return shape.reduce((total, size) => total * size, NUMBER_TYPES[type].bytes);
}

function compactData({ data }: DatasetToWrite): Uint8Array | undefined {
  return data instanceof Uint8Array && data.length <= COMPACT_BYTES ? data : undefined;
}
