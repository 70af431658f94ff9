/** The columns of a table that has a row for each node or cell. */

import { printNumberCells, WIDEST_CELL } from "../../io/text/csv.ts";
import type { TextWriter } from "../../io/text/writer.ts";
import { denseValues } from "../../mesh/fields.ts";
import type { Field } from "../../mesh/model.ts";
import { componentNames } from "../../ops/core/field_forms.ts";

export interface Column {
  readonly name: string;
  /** Row `i` has the value at `i * stride + offset`. */
  readonly data: Float64Array;
  readonly stride: number;
  readonly offset: number;
}

/** The first `axes` coordinates of some points, and then each component of the fields' first step. */
export async function columnsOf(
  xyz: Float64Array,
  axes: number,
  fields: readonly Field[],
): Promise<Column[]> {
  const columns = ["x", "y", "z"].slice(0, axes)
    .map((name, offset): Column => ({ name, data: xyz, stride: 3, offset }));
  for (const field of fields) {
    const stride = field.components;
    const data = denseValues(await field.load(0), stride, xyz.length / 3);
    columns.push(...componentNames(field).map((name, offset) => ({ name, data, stride, offset })));
  }
  return columns;
}

/** Fills whole rows, from row `first` on. */
export function fillRows(columns: readonly Column[], rows: Float64Array, first: number): void {
  const width = columns.length;
  columns.forEach(({ data, stride, offset }, column) => {
    for (let at = column, from = first * stride + offset; at < rows.length; at += width) {
      rows[at] = data[from];
      from += stride;
    }
  });
}

export function printRows(
  out: TextWriter,
  columns: readonly Column[],
  count: number,
): Promise<void> {
  let scratch = new Float64Array(0);
  return out.print(count, columns.length * WIDEST_CELL, (view, at, from, to) => {
    const length = (to - from) * columns.length;
    if (scratch.length < length) scratch = new Float64Array(length);
    const rows = scratch.subarray(0, length);
    fillRows(columns, rows, from);
    return printNumberCells(view, at, rows, columns.length);
  });
}
