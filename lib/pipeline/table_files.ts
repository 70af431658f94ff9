/** Writes the table of a step as CSV, and as a chart. */

import { type ChartOptions, TableChart } from "../inspect/chart/mod.ts";
import { UsageError } from "../io/errors.ts";
import { writeText } from "../io/sink.ts";
import { printNumberCells, textCell, textRow, WIDEST_CELL } from "../io/text/csv.ts";
import { printAscii, realText } from "../io/text/print_numbers.ts";
import { TextWriter } from "../io/text/writer.ts";
import { quoted } from "../io/wording.ts";
import { columnsOf, type LazyTable, type RowTaker } from "../ops/results/table.ts";
import type { StepContext } from "./step.ts";
import { type MembersOf, OUTPUT_PATH } from "./value_types.ts";

/** Where a table goes. */
export interface TableFiles {
  readonly path?: string;
  readonly chart?: string;
}

export const TABLE_FILES: MembersOf<TableFiles> = {
  path: {
    type: OUTPUT_PATH,
    help: "The table as CSV, or its chart if it ends in `.svg`; `-` is standard output",
  },
  chart: { type: OUTPUT_PATH, help: "A chart of the table too, ending in `.svg`" },
};

const isSvg = (path: string): boolean => /\.svg(?:\.gz)?$/i.test(path);

export function checkTableFiles({ path, chart }: TableFiles, isRequired: boolean): void {
  if (isRequired && path === undefined && chart === undefined) {
    throw new UsageError('the option "path" is missing: a path');
  }
  if (chart === undefined) return;
  if (!isSvg(chart)) throw new UsageError(`a chart's name ends in .svg, unlike ${quoted(chart)}`);
  if (chart === path) throw new UsageError(`"path" and "chart" are both ${quoted(chart)}`);
}

/** `pour` sends the table's rows to the files, and its result is returned. */
export async function writeTable<T>(
  { job: { staging }, say }: Pick<StepContext, "job" | "say">,
  table: LazyTable,
  files: TableFiles & ChartOptions,
  pour: (table: LazyTable, takers: RowTaker[]) => Promise<T>,
): Promise<T> {
  const paths = [files.path ?? [], files.chart ?? []].flat();
  const [csv] = paths.filter((path) => !isSvg(path));
  const writer = csv === undefined ? undefined : new TextWriter(staging.create(csv));
  const chart = paths.some(isSvg) ? new TableChart(table, files) : undefined;
  await writer?.text(textRow(columnsOf(table)));
  const result = await pour(table, [
    (step, numbers) => writer && writeRows(writer, table, step, numbers),
    (step, numbers) => chart?.add(step, numbers),
  ]);
  await writer?.close();
  for (const path of paths) {
    if (chart && isSvg(path)) await writeText(staging.create(path), chart.svg());
    if (path !== "-") say(`wrote ${path}`);
  }
  return result;
}

async function writeRows(
  writer: TextWriter,
  { times, groups, numberColumns: { length: width } }: LazyTable,
  step: number,
  numbers: Float64Array,
): Promise<void> {
  const time = `${realText(times[step])},`;
  const print = (first: number, count: number, start: string): Promise<void> =>
    writer.print(count, (width + 1) * WIDEST_CELL, (view, at, from, to) => {
      for (let row = first + from; row < first + to; row++) {
        const own = numbers.subarray(row * width, (row + 1) * width);
        at = printNumberCells(view, printAscii(view, at, start), own, width);
      }
      return at;
    });
  if (!groups) return await print(0, numbers.length / width, time);
  for (const [row, group] of groups.entries()) {
    await writer.text(`${time}${textCell(group)},`);
    await print(row, 1, "");
  }
}
