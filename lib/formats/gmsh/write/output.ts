/** An MSH file as it is written: sections with text delimiters, whose data may be binary. */

import { setInt64 } from "../../../io/binary/layout.ts";
import { BinaryWriter } from "../../../io/binary/writer.ts";
import type { BatchFiller, NumberWriter } from "../../../io/number_writer.ts";
import type { Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import type { Ids } from "../../../mesh/model.ts";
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

  /** One line of numbers, whose layout has `i` for an `int`, `s` for a `size_t`, `r` for a real. */
  async row(layout: string, values: readonly number[]): Promise<void> {
    if (!this.isBinary) return this.text.values(Float64Array.from(values), layout);
    const { buffer } = this.text;
    await buffer.reserve(8 * values.length);
    values.forEach((value, i) => {
      if (layout[i] === "i") buffer.view.setInt32(buffer.at, value, true);
      else if (layout[i] === "s") setInt64(buffer.view, buffer.at, value, true);
      else buffer.view.setFloat64(buffer.at, value, true);
      buffer.at += layout[i] === "i" ? 4 : 8;
    });
  }

  /** Rows of tags as `size_t`, made as 32-bit integers unless one of these lists needs more. */
  tagRows(
    count: number,
    width: number,
    lists: readonly (Ids | undefined)[],
    fill: BatchFiller<Ids>,
  ): Promise<void> {
    return lists.some((ids) => ids instanceof Float64Array)
      ? this.sizes.rows(count, "i".repeat(width), fill)
      : this.sizes.intRows(count, width, fill);
  }

  /** Binary data is followed by a newline of its own. */
  async section(
    name: string,
    writeData: () => Promise<void>,
    isText: boolean = !this.isBinary,
  ): Promise<void> {
    await this.lines([`$${name}`]);
    await writeData();
    await this.lines([...isText ? [] : [""], this.#closing(name)]);
  }

  /** A section that is text in every file, and is left out if it has no lines. */
  async textSection(name: string, lines: readonly (string | number)[]): Promise<void> {
    if (lines.length > 0) await this.lines([`$${name}`, ...lines, this.#closing(name)]);
  }

  #closing(name: string): string {
    return name === name.toUpperCase() && this.version === 1 ? `$END${name}` : `$End${name}`;
  }
}
