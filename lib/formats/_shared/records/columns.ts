/** Tables that a file stores one column after another, as Gold stores coordinates and vectors. */

import { BinaryReader } from "../../../io/binary/reader.ts";
import type { NumberReader } from "../../../io/number_reader.ts";
import type { NumberWriter } from "../../../io/number_writer.ts";
import { isRange, memberAt, sizeOf } from "../../../mesh/members.ts";
import type { Members, Range } from "../../../mesh/model.ts";

/** Some neighbouring columns of a table whose rows have `width` values. */
export interface Columns {
  readonly data: Float64Array;
  readonly width: number;
  readonly first: number;
  readonly count: number;
}

export function allColumns(data: Float64Array, width: number): Columns {
  return { data, width, first: 0, count: width };
}

/** Fills the given rows. An array of rows may be in any order. */
export async function readByColumn(
  numbers: NumberReader,
  { data, width, first, count }: Columns,
  rows: Members,
  what: string,
): Promise<void> {
  await numbers.checkCount(sizeOf(rows) * count, "r", what);
  const binary = numbers instanceof BinaryReader ? numbers : undefined;
  binary?.window.expect(sizeOf(rows) * count * binary.layout.realBytes);
  for (let column = first; column < first + count; column++) {
    if (binary && isRange(rows)) {
      const out = data.subarray(rows.start * width + column, rows.end * width);
      await binary.fillColumn(out, width, what);
      continue;
    }
    await numbers.rows(sizeOf(rows), "r", what, (batch, size, done) => {
      if (isRange(rows)) {
        const start = (rows.start + done) * width + column;
        for (let i = 0; i < size; i++) data[start + i * width] = batch[i];
      } else for (let i = 0; i < size; i++) data[rows[done + i] * width + column] = batch[i];
    });
  }
}

/** Fills the given rows from a file that keeps each row's values together. */
export function readByRow(
  numbers: NumberReader,
  { data, width, first, count }: Columns,
  { start, end }: Range,
  what: string,
): Promise<void> {
  return numbers.rows(end - start, "r".repeat(count), what, (batch, size, done) => {
    for (let i = 0; i < size; i++) {
      const at = (start + done + i) * width + first;
      for (let c = 0; c < count; c++) data[at + c] = batch[i * count + c];
    }
  });
}

/** Writes one column of the given rows, `perLine` values to a line, with `blank` for NaN. */
export async function writeColumn(
  numbers: NumberWriter,
  column: Columns,
  rows: Members,
  { perLine = 1, blank = NaN }: { perLine?: number; blank?: number } = {},
): Promise<void> {
  const total = sizeOf(rows);
  const scratch = new Float64Array(Math.min(total, 4096 * perLine));
  for (let done = 0; done < total; done += scratch.length) {
    const batch = scratch.subarray(0, total - done);
    gatherColumn(batch, column, rows, done);
    replaceUndefined(batch, blank);
    await numbers.reals(batch, perLine);
  }
}

/** Fills `out` from the row at position `done` among `rows`. */
function gatherColumn(
  out: Float64Array,
  { data, width, first }: Columns,
  rows: Members,
  done: number,
): void {
  if (isRange(rows)) {
    let at = (rows.start + done) * width + first;
    for (let i = 0; i < out.length; i++, at += width) out[i] = data[at];
  } else for (let i = 0; i < out.length; i++) out[i] = data[rows[done + i] * width + first];
}

function replaceUndefined(values: Float64Array, blank: number): void {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = blank;
}

/** Writes the given rows with each one's values together, `perLine` values to a line. */
export async function writeByRow(
  numbers: NumberWriter,
  { data, width, first, count }: Columns,
  rows: Members,
  perLine: number,
): Promise<void> {
  const total = sizeOf(rows);
  const most = Math.min(total, 512 * perLine);
  const scratch = new Float64Array(most * count);
  for (let done = 0; done < total; done += most) {
    const size = Math.min(most, total - done);
    for (let i = 0; i < size; i++) {
      const at = memberAt(rows, done + i) * width + first;
      for (let c = 0; c < count; c++) scratch[i * count + c] = data[at + c];
    }
    await numbers.reals(scratch.subarray(0, size * count), perLine);
  }
}

/** Each of the columns, alone. */
export function eachColumn(columns: Columns): Columns[] {
  return Array.from(
    { length: columns.count },
    (_, c) => ({ ...columns, first: columns.first + c, count: 1 }),
  );
}

/** How many of the rows are undefined in all their columns, and how many in only some. */
export function undefinedRows(
  { data, width, first, count }: Columns,
  rows: Members,
): { whole: number; partly: number } {
  let [whole, partly] = [0, 0];
  for (let i = 0, size = sizeOf(rows); i < size; i++) {
    const at = memberAt(rows, i) * width + first;
    let missing = 0;
    for (let c = 0; c < count; c++) if (Number.isNaN(data[at + c])) missing++;
    if (missing === count) whole++;
    else if (missing > 0) partly++;
  }
  return { whole, partly };
}

/** Reads every x, then every y and every z. */
export async function readCoordinateColumns(
  numbers: NumberReader,
  count: number,
): Promise<Float64Array> {
  await numbers.checkCount(count, "rrr", "nodes");
  const xyz = new Float64Array(3 * count);
  await readByColumn(numbers, allColumns(xyz, 3), { start: 0, end: count }, "node coordinates");
  return xyz;
}
