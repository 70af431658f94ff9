/** The lines that open a part, in each kind of Gold file. */

import type { RecordReader } from "../../_shared/records/reader.ts";
import type { RecordWriter } from "../../_shared/records/writer.ts";

/** The columns of an integer in ASCII. */
export const WIDE_INT = 10;

/** Readers take a greater number as a sign of the other byte order. */
export const GREATEST_PART_NUMBER = 65_535;

export function isPartLine(keyword: string): boolean {
  return /^part\b/.test(keyword);
}

/** Reads the number that follows the keyword `part`, or takes it from that line. */
export async function readPartNumber(records: RecordReader, keyword: string): Promise<number> {
  const inLine = records.scanner && /^part (\d+)$/.exec(keyword);
  if (inLine) return Number(inLine[1]);
  const number = await records.numbers.int("a part number");
  await records.scanner?.line();
  return number;
}

export async function writePartNumber(out: RecordWriter, number: number): Promise<void> {
  await out.line("part");
  await out.intRow(number);
}

/** Skips the description of a variable file, which the specification's examples may lack. */
export async function skipDescription(records: RecordReader): Promise<void> {
  if (!records.scanner) return void await records.description();
  const first = await records.keyword();
  if (records.source.size === 0) throw await records.unexpected("a description");
  if (first === undefined) return;
  const isMissing = isPartLine(first) && await records.numberFollows();
  records.unread();
  if (!isMissing) await records.description();
}
