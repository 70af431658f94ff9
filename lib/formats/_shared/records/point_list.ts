/** Points with x, y and z together, as EnSight6 has its nodes and every version its particles. */

import { parseInts, parseReals } from "../../../io/text/parse_numbers.ts";
import type { Scanner } from "../../../io/text/scanner.ts";
import type { Ids, Points } from "../../../mesh/model.ts";
import type { RecordReader } from "./reader.ts";
import type { RecordWriter } from "./writer.ts";

/** The columns of an integer, in all ASCII files but those of Gold's model. */
export const NARROW_INT = 8;

const SPACE = 32;

export function asInt32(ids: Ids): Int32Array {
  return ids instanceof Int32Array ? ids : Int32Array.from(ids);
}

export async function readPointList(
  records: RecordReader,
  count: number,
  hasIds: boolean,
): Promise<Points> {
  const { numbers, scanner } = records;
  await numbers.checkCount(count, hasIds ? "irrr" : "rrr", "points");
  if (scanner && hasIds) return readNumberedLines(scanner, count);
  const ids = hasIds ? await numbers.ints(count, "ids") : undefined;
  return { ids, xyz: await numbers.reals(3 * count, "coordinates") };
}

/** A minus sign may follow the id at once, which only the parser of integers in columns accepts. */
async function readNumberedLines(scanner: Scanner, count: number): Promise<Points> {
  const { window } = scanner;
  const [ids, xyz] = [new Int32Array(count), new Float64Array(3 * count)];
  const columns = scanner.columns = { width: NARROW_INT };
  for (let row = 0; row < count; row++) {
    let end = window.filled;
    while (!window.isLast && end > window.at && window.bytes[end - 1] > SPACE) end--;
    let start = window.at;
    while (
      row < count && parseInts(window, end, ids, row, row + 1, columns) > row &&
      parseReals(window, end, xyz, 3 * row, 3 * row + 3) === 3 * row + 3
    ) [start, row] = [window.at, row + 1];
    window.at = start;
    if (row === count) break;
    await scanner.fillInts(ids.subarray(row, row + 1), "ids");
    await scanner.fillRows(xyz.subarray(3 * row, 3 * row + 3), "r", "coordinates");
  }
  return { ids, xyz };
}

export async function writePointList(out: RecordWriter, { xyz, ids }: Points): Promise<void> {
  if (out.text && ids) {
    return out.text.rows(ids.length, "irrr", (batch, rows, first) => {
      for (let i = 0; i < rows; i++) {
        batch[4 * i] = ids[first + i];
        for (let axis = 0; axis < 3; axis++) batch[4 * i + 1 + axis] = xyz[3 * (first + i) + axis];
      }
    });
  }
  if (ids) await out.ints(asInt32(ids));
  await out.reals(xyz, 3);
}
