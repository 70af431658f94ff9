/** Tables of results, which are worked out one time at a time. */

/** The numbers that `integrate` or `probe` gives. An undefined one is NaN. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (number | string)[])[];
}

/** The columns are `time`, then `group` if there are groups, and then those of the numbers. */
export interface LazyTable {
  readonly numberColumns: readonly string[];
  /** Each time has a row for each group, or else for each point. */
  readonly groups?: readonly string[];
  readonly times: readonly number[];
  /** The rows of one time, good until the next is loaded. */
  load(step: number): Promise<Float64Array>;
}

export function columnsOf({ groups, numberColumns }: LazyTable): string[] {
  return ["time", ...groups ? ["group"] : [], ...numberColumns];
}

/** Takes the rows of each time in turn. */
export type RowTaker = (step: number, numbers: Float64Array) => void | Promise<void>;

export async function pourTable(table: LazyTable, takers: readonly RowTaker[]): Promise<void> {
  for (let step = 0; step < table.times.length; step++) {
    const numbers = await table.load(step);
    for (const take of takers) await take(step, numbers);
  }
}

/** `takers` see the rows too, so that they are worked out only once. */
export async function wholeTable(
  table: LazyTable,
  takers: readonly RowTaker[] = [],
): Promise<Table> {
  const { groups, times, numberColumns: { length: width } } = table;
  const rows: (number | string)[][] = [];
  const keep: RowTaker = (step, numbers) => {
    for (let row = 0; row * width < numbers.length; row++) {
      const own = numbers.subarray(row * width, (row + 1) * width);
      rows.push([times[step], ...groups ? [groups[row]] : [], ...own]);
    }
  };
  await pourTable(table, [keep, ...takers]);
  return { columns: columnsOf(table), rows };
}
