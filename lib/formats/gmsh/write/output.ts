/** An MSH file as it is written: sections whose frames are text, and whose data may be binary. */

import { BinaryWriter } from "../../../io/binary_writer.ts";
import type { NumberWriter } from "../../../io/number_writer.ts";
import type { Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text_writer.ts";
import type { Dialect } from "../dialect.ts";

export class MshOutput {
  readonly version: Dialect["version"];
  readonly isBinary: boolean;
  readonly text: TextWriter;
  /** Writes what the format calls `int` and `double`. */
  readonly ints: NumberWriter;
  /** Writes what it calls `size_t`, and `double` too. */
  readonly sizes: NumberWriter;

  constructor(sink: Sink, { version, isBinary }: Dialect) {
    this.version = version;
    this.isBinary = isBinary;
    const text = this.text = new TextWriter(sink);
    const writer = (intBytes: 4 | 8): NumberWriter =>
      isBinary
        ? new BinaryWriter(text.buffer, { littleEndian: true, intBytes, realBytes: 8 })
        : text;
    this.ints = writer(4);
    this.sizes = writer(8);
  }

  /** Lines that are text in every file. */
  lines(lines: readonly (string | number)[]): Promise<void> {
    return this.text.text(lines.map((line) => `${line}\n`).join(""));
  }

  /** A section whose data is in the file's encoding. */
  async section(name: string, writeData: () => Promise<void>): Promise<void> {
    await this.lines([`$${name}`]);
    await writeData();
    await this.lines([...this.isBinary ? [""] : [], this.#closing(name)]);
  }

  /** A section that is text in every file, and is left out if it has no lines. */
  async textSection(name: string, lines: readonly (string | number)[]): Promise<void> {
    if (lines.length > 0) await this.lines([`$${name}`, ...lines, this.#closing(name)]);
  }

  #closing(name: string): string {
    return name === name.toUpperCase() && this.version === 1 ? `$END${name}` : `$End${name}`;
  }
}
