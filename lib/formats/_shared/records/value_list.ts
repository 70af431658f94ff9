/** The plain list of values that EnSight6 and 5 have for nodes, and every version for particles. */

import { sizeOf } from "../../../mesh/members.ts";
import type { Members } from "../../../mesh/model.ts";
import { type Columns, readByRow, writeByRow } from "./columns.ts";
import { signedDescription } from "./item_count.ts";
import { MISCOUNT_HINT, type RecordReader } from "./reader.ts";
import type { RecordWriter } from "./writer.ts";

/** Values to a line in the ASCII variable files of EnSight6 and of particles. */
export const VALUES_PER_LINE = 6;

/** Reads a whole file: a description, and then every row. */
export async function readValueList(
  records: RecordReader,
  columns: Columns,
  what: string,
): Promise<void> {
  await records.description();
  await readByRow(
    records.numbers,
    columns,
    { start: 0, end: columns.data.length / columns.width },
    what,
  );
  await records.expectEnd(MISCOUNT_HINT);
  await records.finish(1, "fields");
}

export async function writeValueFile(
  out: RecordWriter,
  name: string,
  columns: Columns,
): Promise<void> {
  await out.line(signedDescription(name, 1));
  await writeValueList(out, columns, { start: 0, end: columns.data.length / columns.width });
}

/** Values with each place's components together, as one record. */
export function writeValueList(out: RecordWriter, columns: Columns, rows: Members): Promise<void> {
  return out.record(
    sizeOf(rows) * columns.count,
    () => writeByRow(out.numbers, columns, rows, VALUES_PER_LINE),
  );
}
