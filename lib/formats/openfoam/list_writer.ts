/** One file of a case: its header, and its lists in text or binary. */

import type { FaceList } from "../../codec/kit/face_mesh/face_list.ts";
import { BinaryWriter } from "../../io/binary/writer.ts";
import type { NumberWriter } from "../../io/number_writer.ts";
import type { Sink } from "../../io/sink.ts";
import { printInt, printRealRows, WIDEST_INT, WIDEST_REAL } from "../../io/text/print_numbers.ts";
import { TextWriter } from "../../io/text/writer.ts";

const SPACE = 32, OPEN = 40, ZERO = 48;

/** `)` and a line feed, little-endian. */
const CLOSE_LINE = 0x0a29;

export function header(entries: Readonly<Record<string, string | undefined>>): string {
  const lines = Object.entries({ version: "2.0", format: "ascii", ...entries })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `    ${key.padEnd(11)} ${value};\n`);
  return `FoamFile\n{\n${lines.join("")}}\n\n`;
}

export class ListWriter {
  readonly #text: TextWriter;
  readonly #numbers: NumberWriter;
  #hasBrackets = false;

  constructor(private readonly sink: Sink, readonly isBinary: boolean) {
    this.#text = new TextWriter(sink);
    this.#numbers = isBinary
      ? new BinaryWriter(this.#text.buffer, { littleEndian: true, intBytes: 4, realBytes: 8 })
      : this.#text;
  }

  header(className: string, note?: string): Promise<void> {
    return this.text(header({
      ...this.isBinary && { format: "binary", arch: '"LSB;label=32;scalar=64"' },
      class: className,
      note: note && `"${note}"`,
      object: this.sink.fileName,
    }));
  }

  text(text: string): Promise<void> {
    return this.#text.text(text);
  }

  async list(count: number, writeItems: () => Promise<void>): Promise<void> {
    await this.openList(count);
    await writeItems();
    await this.closeList();
  }

  /** OpenFOAM expects no brackets around a binary list with no items. */
  openList(count: number): Promise<void> {
    this.#hasBrackets = count > 0 || !this.isBinary;
    return this.text(`${count}\n${!this.#hasBrackets ? "" : this.isBinary ? "(" : "(\n"}`);
  }

  closeList(): Promise<void> {
    return this.text(this.#hasBrackets ? ")\n" : "");
  }

  labels(labels: Int32Array, add = 0): Promise<void> {
    return this.#numbers.ints(labels, 1, add);
  }

  flags(flags: Uint8Array): Promise<void> {
    return this.isBinary ? this.#text.buffer.write(flags) : this.labels(Int32Array.from(flags));
  }

  scalars(values: Float64Array): Promise<void> {
    return this.#numbers.reals(values, 1);
  }

  /** Points, vectors or tensors. */
  tuples(values: Float64Array, width: number): Promise<void> {
    if (this.isBinary) return this.#numbers.reals(values, width);
    const widest = width * (WIDEST_REAL + 1) + 2;
    return this.#text.print(values.length / width, widest, (view, at, from, to) => {
      for (let i = width * from; i < width * to; i += width) {
        view.setUint8(at, OPEN);
        at = printRealRows(view, at + 1, values, width, i, i + width);
        view.setUint16(at - 1, CLOSE_LINE, true);
        at++;
      }
      return at;
    });
  }

  /** As `4(a b c d)`, which only text has. */
  async faces({ offsets, nodes }: FaceList): Promise<void> {
    const { buffer } = this.#text;
    await buffer.reserve((nodes.length + offsets.length) * (WIDEST_INT + 2));
    buffer.at = printFaces(buffer.view, buffer.at, offsets, nodes);
  }

  close(): Promise<void> {
    return this.#text.close();
  }
}

function printFaces(view: DataView, at: number, offsets: Int32Array, nodes: Int32Array): number {
  at |= 0;
  for (let face = 0; face + 1 < offsets.length; face++) {
    const start = offsets[face], end = offsets[face + 1];
    if (end - start < 10) view.setUint8(at++, ZERO + end - start);
    else at = printInt(view, at, end - start);
    const open = at;
    for (let k = start; k < end; k++) {
      view.setUint8(at, SPACE);
      at = printInt(view, (at + 1) | 0, nodes[k]) | 0;
    }
    view.setUint8(open, OPEN);
    view.setUint16(at, CLOSE_LINE, true);
    at += 2;
  }
  return at;
}
