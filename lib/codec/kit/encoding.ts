/** The ways in which PLOT3D and FAST files store numbers, and the options that name them. */

import { BinaryWriter } from "../../io/binary/writer.ts";
import type { NumberWriter } from "../../io/number_writer.ts";
import type { Sink } from "../../io/sink.ts";
import { TextWriter } from "../../io/text/writer.ts";
import type { OptionTable, Settings } from "../options.ts";
import { FLOAT32, type Rounding } from "../rounding.ts";

/** As the options have it. Text has no byte order and no precision. */
export interface Encoding {
  readonly encoding: string;
  readonly endian?: string;
  readonly precision?: string;
}

export const ENCODING_OPTIONS: OptionTable = {
  encoding: {
    help: "Text, C binary, or Fortran binary with record markers",
    values: ["ascii", "binary", "fortran"],
  },
  endian: { help: "The byte order of a binary file", values: ["little", "big"] },
  precision: { help: "Whether binary reals have 32 or 64 bits", values: ["single", "double"] },
};

export function withDefaults(options: OptionTable, defaults: Settings): OptionTable {
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, { ...option, default: defaults[key] }]),
  );
}

/** Whether a layout has each property that the user has set. */
export function agreesWith(layout: object, settings: Settings): boolean {
  return Object.entries(layout).every(([key, value]) =>
    value === undefined || [undefined, String(value)].includes(settings[key])
  );
}

/** A layout in the words of `--read-set` and `--set`. */
export function asOptions(layout: object): string {
  return Object.entries(layout).filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${value}`).join(" ");
}

export function roundingOf({ encoding, precision }: Settings): Rounding | undefined {
  return encoding !== "ascii" && precision === "single"
    ? { ...FLOAT32, advice: "--set precision=double keeps them" }
    : undefined;
}

/** Writes records of integers and reals, in the encoding that the writer's options name. */
export class RecordWriter {
  readonly out: NumberWriter;
  readonly #realBytes: 4 | 8;

  constructor(sink: Sink, { encoding, endian, precision }: Settings) {
    const realBytes = this.#realBytes = precision === "single" ? 4 : 8;
    const [littleEndian, fortran] = [endian !== "big", encoding === "fortran"];
    this.out = encoding === "ascii"
      ? new TextWriter(sink)
      : new BinaryWriter(sink, { littleEndian, intBytes: 4, realBytes, fortran });
  }

  record(ints: number, reals: number, body: () => Promise<void>): Promise<void> {
    return this.out.record(4 * ints + this.#realBytes * reals, body);
  }

  /** One record of integers, with `width` on each line of text. */
  intRecord(values: readonly number[], width: number = values.length): Promise<void> {
    return this.record(values.length, 0, () => this.out.ints(Int32Array.from(values), width));
  }

  /** `count` reals of a table, from index `first` and `stride` apart. */
  column(table: Float64Array, first: number, stride: number, count: number): Promise<void> {
    return this.out.rows(count, "r", (batch, rows, done) => {
      for (let i = 0, at = first + done * stride; i < rows; i++, at += stride) batch[i] = table[at];
    });
  }
}
