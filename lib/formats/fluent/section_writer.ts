/** Writes sections, as text with hexadecimal integers or in binary. */

import { BinaryWriter } from "../../io/binary/writer.ts";
import type { NumberWriter } from "../../io/number_writer.ts";
import type { Sink } from "../../io/sink.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { END_OF_BINARY } from "./layout.ts";

const LINE_FEED = 10, SPACE = 32;
const DIGITS = new TextEncoder().encode("0123456789abcdef");

/** What Fluent states of a little-endian machine with 8-byte reals. */
const MACHINE = "(4 (60 0 0 1 2 4 4 4 8 8 8 4))\n";

export class SectionWriter {
  readonly out: NumberWriter;

  constructor(sink: Sink, private readonly isBinary: boolean) {
    this.out = isBinary
      ? new BinaryWriter(sink, { littleEndian: true, intBytes: 4, realBytes: 8 })
      : new TextWriter(sink);
  }

  async machine(): Promise<void> {
    if (this.isBinary) await this.out.text(MACHINE);
  }

  async section(index: number, header: number[], body?: () => Promise<void>): Promise<void> {
    const { out, isBinary } = this;
    const numbers = `(${header.map((number) => number.toString(16)).join(" ")})`;
    if (!body) return out.text(`(${index} ${numbers})\n`);
    await out.text(isBinary ? `(${3000 + index} ${numbers}\n(` : `(${index} ${numbers}(\n`);
    await body();
    await out.text(isBinary ? `)\n${END_OF_BINARY}   ${3000 + index})\n` : "))\n");
  }

  /** Writes whole rows of `width`. With a width of 0, each is a face that starts with its size. */
  async rows(values: Int32Array, width: number): Promise<void> {
    const { buffer } = this.out;
    if (this.isBinary) return this.out.ints(values, 1);
    await buffer.reserve(9 * values.length);
    buffer.at = printRows(buffer.bytes, buffer.at, values, width);
  }
}

function printRows(bytes: Uint8Array, at: number, values: Int32Array, width: number): number {
  at |= 0;
  for (let i = 0; i < values.length;) {
    for (const end = i + (width || values[i] + 3); i < end; i++) {
      const value = values[i];
      for (let shift = (31 - Math.clz32(value | 1)) & ~3; shift >= 0; shift -= 4) {
        bytes[at++] = DIGITS[value >> shift & 15];
      }
      bytes[at++] = SPACE;
    }
    bytes[at - 1] = LINE_FEED;
  }
  return at;
}
