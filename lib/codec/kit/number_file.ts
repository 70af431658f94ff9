/**
 * A file as numbers that can be read from any position, which detecting a layout needs. A position
 * counts bytes in a binary file, less any record markers, and numbers in a text file.
 */

import { openFortranRecords } from "../../io/binary/fortran_records.ts";
import { viewOf } from "../../io/binary/layout.ts";
import { BinaryReader } from "../../io/binary/reader.ts";
import { InputError } from "../../io/errors.ts";
import { readBytes, refuseUtf16, type Source } from "../../io/source.ts";
import type { Settings } from "../options.ts";
import { agreesWith, type Encoding } from "./encoding.ts";
import { isText } from "./stray_text.ts";
import { openTextNumbers } from "./text_numbers.ts";

export type NumberType = "i" | "r";

export interface NumberFile {
  readonly encoding: Encoding;
  readonly size: number;
  readonly unit: "byte" | "number";
  readonly widths: Readonly<Record<NumberType, number>>;
  /** Positions at which a record or one of the first lines ends. */
  readonly breaks: ReadonlySet<number>;
  /** The caller has checked that the numbers are there. */
  fill(out: Float64Array, position: number, type: NumberType): Promise<void>;
  error(reason: string, position: number): Promise<InputError>;
}

/** Files were once padded with zeros to whole blocks of this size. */
const DISK_BLOCK = 512;

/**
 * The file in each encoding that it may have. It throws if the file can only be text or only be
 * Fortran binary, and is faulty as that.
 */
export async function openEncodings(source: Source, settings: Settings): Promise<NumberFile[]> {
  const head = await readBytes(source, 0, 256);
  if (settings.encoding ? settings.encoding === "ascii" : isText(head)) {
    return [await openTextNumbers(source)];
  }
  refuseUtf16(source, head);
  const files: NumberFile[] = [];
  for (const endian of ["little", "big"].filter((endian) => agreesWith({ endian }, settings))) {
    const isFortran = settings.encoding
      ? settings.encoding === "fortran"
      : startsWithRecord(head, endian === "little");
    if (isFortran) files.unshift(...await fortranFiles(source, endian, head));
    if (settings.encoding !== "fortran") files.push(...binaryFiles(source, "binary", endian, []));
  }
  return files.filter(({ encoding }) => agreesWith(encoding, settings));
}

/** The first record is a count of blocks, or the two to five integers that describe one. */
export function startsWithRecord(head: Uint8Array, littleEndian: boolean, records = 1): boolean {
  for (let at = 0; records-- > 0;) {
    const length = at + 4 <= head.length ? viewOf(head).getInt32(at, littleEndian) : 0;
    const closing = at + 4 + length;
    if (length < 4 || length % 4 !== 0 || closing + 4 > head.length) return false;
    if (viewOf(head).getInt32(closing, littleEndian) !== length) return false;
    at = closing + 4;
  }
  return true;
}

/** A record of one count, and the length of one with up to four integers for each block. */
function startsWithBlockCount(head: Uint8Array, littleEndian: boolean): boolean {
  if (head.length < 16) return false;
  const [opening, count, closing, next] = [0, 4, 8, 12]
    .map((at) => viewOf(head).getInt32(at, littleEndian));
  return opening === 4 && closing === 4 && next >= 4 * count && next <= 16 * count + 8;
}

async function fortranFiles(
  source: Source,
  endian: string,
  head: Uint8Array,
): Promise<NumberFile[]> {
  try {
    const records = await openFortranRecords(source, endian === "little");
    return binaryFiles(records, "fortran", endian, records.recordLengths);
  } catch (error) {
    // The extents 4 x n x 4 of a C binary file look like one record, but not like two.
    const isSurely = startsWithRecord(head, endian === "little", 2) ||
      startsWithBlockCount(head, endian === "little");
    if (isSurely || !(error instanceof InputError)) throw error;
    return [];
  }
}

function binaryFiles(
  source: Source,
  encoding: string,
  endian: string,
  recordLengths: readonly number[],
): NumberFile[] {
  const layout = { littleEndian: endian === "little", intBytes: 4, realBytes: 8 } as const;
  const double = new BinaryReader(source, layout);
  let end = 0;
  const breaks = new Set(recordLengths.map((length) => end += length));
  // Fields that are loaded at the same time share the reader, so they wait in a queue.
  let queue: Promise<unknown> = Promise.resolve();
  return [double, double.with({ realBytes: 4 })].map((reader) => ({
    encoding: { encoding, endian, precision: reader === double ? "double" : "single" },
    size: source.size,
    unit: "byte",
    widths: { i: 4, r: reader.layout.realBytes },
    breaks,
    fill(out, position, type) {
      const filled = queue.then(() => {
        reader.seek(position);
        return reader.fillRows(out, type, "numbers");
      });
      queue = filled.catch(() => {});
      return filled;
    },
    error: (reason, position) => reader.error(reason, position),
  }));
}

/** Up to `count` numbers from a position. */
export async function numbersAt(
  file: NumberFile,
  position: number,
  count: number,
  type: NumberType,
): Promise<Float64Array> {
  const room = Math.floor((file.size - position) / file.widths[type]);
  const numbers = new Float64Array(Math.max(0, Math.min(count, room)));
  if (numbers.length > 0) await file.fill(numbers, position, type);
  return numbers;
}

/** Those of the readings that end with the file or, failing any, with zeros that pad it. */
export async function thoseThatFit<T extends { file: NumberFile; end: number }>(
  readings: readonly T[],
): Promise<T[]> {
  const fitting = readings.filter(({ file, end }) => end === file.size);
  if (fitting.length > 0) return fitting;
  for (const reading of readings) {
    const { file, end } = reading;
    if (file.encoding.encoding !== "binary" || end > file.size) continue;
    if (file.size - end >= DISK_BLOCK || file.size % file.widths.i !== 0) continue;
    const padding = await numbersAt(file, end, DISK_BLOCK, "i");
    if (padding.every((value) => value === 0)) fitting.push(reading);
  }
  return fitting;
}
