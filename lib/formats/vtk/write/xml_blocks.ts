/** The binary blocks of an XML file: a header and the data, raw or in base64, compressed or not. */

import { Base64Encoder, base64Length } from "../../../io/base64.ts";
import { bytesOf, HOST_IS_LITTLE_ENDIAN, setInt64 } from "../../../io/binary/layout.ts";
import { BinaryWriter } from "../../../io/binary/writer.ts";
import { deflate } from "../../../io/deflate.ts";
import { OutputBuffer } from "../../../io/output_buffer.ts";
import type { Sink } from "../../../io/sink.ts";
import { joinBytes } from "../../../io/source.ts";
import type { Style } from "../settings.ts";
import { type OutArray, TYPE_BYTES, writeBinary } from "./arrays.ts";

/** Large, since each part costs a stream. VTK reads any size. */
const PART_BYTES = 1 << 20;

const LAYOUT = { littleEndian: HOST_IS_LITTLE_ENDIAN, intBytes: 8, realBytes: 8 } as const;

type Take = (bytes: Uint8Array) => Promise<void>;

/** Bytes that base64 encodes in one go, with padding only at their end. */
interface Run {
  readonly length: number;
  copyTo(take: Take): Promise<void>;
}

export interface Block {
  /** In the file. */
  readonly length: number;
  write(): Promise<void>;
}

function header(values: readonly number[]): Uint8Array {
  return bytesOf(BigUint64Array.from(values, BigInt));
}

function heldRun(parts: readonly Uint8Array[]): Run {
  return {
    length: parts.reduce((total, part) => total + part.length, 0),
    async copyTo(take) {
      for (const part of parts) await take(part);
    },
  };
}

export class BlockMaker {
  /** Turns chunks into bytes, for whichever array is being copied. */
  readonly #encoder: BinaryWriter;

  constructor(readonly out: OutputBuffer, readonly style: Style) {
    this.#encoder = new BinaryWriter(new OutputBuffer(out.sink), LAYOUT);
  }

  /** A compressed block is held in memory, since its length must be known before it is written. */
  async block(array: OutArray): Promise<Block> {
    const isRaw = this.style.encoding === "binary";
    if (isRaw && !this.style.compressed) return this.#raw(array);
    const runs = this.style.compressed ? await this.#compressed(array) : [this.#plain(array)];
    const { out } = this;
    return {
      length: runs.reduce((sum, { length }) => sum + (isRaw ? length : base64Length(length)), 0),
      async write() {
        for (const run of runs) {
          const base64 = isRaw ? undefined : new Base64Encoder(out);
          await run.copyTo((bytes) => (base64 ?? out).write(bytes));
          await base64?.finish();
        }
      },
    };
  }

  async #copyTo(array: OutArray, write: Sink["write"]): Promise<void> {
    const { buffer } = this.#encoder;
    buffer.sink = { ...this.out.sink, write };
    await writeBinary(this.#encoder, array);
    await buffer.flush();
  }

  /** Goes straight into the output, with no copy on the way. */
  #raw(array: OutArray): Block {
    const size = array.length * TYPE_BYTES[array.type];
    const { out } = this;
    const write = async (): Promise<void> => {
      await out.reserve(LAYOUT.intBytes);
      setInt64(out.view, out.at, size, LAYOUT.littleEndian);
      out.at += LAYOUT.intBytes;
      await writeBinary(new BinaryWriter(out, LAYOUT), array);
    };
    return { length: LAYOUT.intBytes + size, write };
  }

  #plain(array: OutArray): Run {
    const size = array.length * TYPE_BYTES[array.type];
    const head = header([size]);
    const copyTo = async (take: Take): Promise<void> => {
      await take(head);
      await this.#copyTo(array, take);
    };
    return { length: head.length + size, copyTo };
  }

  async #compressed(array: OutArray): Promise<Run[]> {
    const parts: Uint8Array[] = [];
    let rest: Uint8Array = new Uint8Array(0);
    await this.#copyTo(array, async (bytes) => {
      while (rest.length + bytes.length >= PART_BYTES) {
        const taken = PART_BYTES - rest.length;
        parts.push(await deflate(joinBytes([rest, bytes.subarray(0, taken)])));
        [rest, bytes] = [new Uint8Array(0), bytes.subarray(taken)];
      }
      rest = joinBytes([rest, bytes]);
    });
    if (rest.length > 0) parts.push(await deflate(rest));
    const sizes = parts.map(({ length }) => length);
    return [heldRun([header([parts.length, PART_BYTES, rest.length, ...sizes])]), heldRun(parts)];
  }
}
