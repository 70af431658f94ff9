/** Between the records of a solution, which have all fields side by side, and an array a field. */

import { BinaryReader } from "../../io/binary/reader.ts";
import { isIdentity } from "../../mesh/cell_types.ts";
import { pickComponents } from "../../mesh/fields.ts";
import type { FieldKind } from "../../mesh/model.ts";
import { type Section, widthOf } from "./section.ts";

/** For each component of a field, its column among the field's own in a record. */
export function componentColumns(kind: FieldKind, dimension: number): number[] {
  // The file has the upper triangle column by column: xx xy yy xz yz zz.
  if (kind === "symmetric" && dimension > 1) {
    return dimension === 2 ? [0, 2, 1] : [0, 2, 5, 1, 3, 4];
  }
  return Array.from({ length: widthOf(kind, dimension) }, (_, column) => column);
}

const loaded = new WeakMap<Section, Promise<Float64Array[]>>();

/** The values of each field. One pass serves them all, and is made when the first is asked for. */
export function columnsOf(section: Section): Promise<Float64Array[]> {
  const columns = loaded.get(section) ?? readColumns(section);
  loaded.set(section, columns);
  return columns;
}

async function readColumns(section: Section): Promise<Float64Array[]> {
  const { keyword, solution, dimension, start } = section;
  // A lazy load may run beside others, so it cannot share their reader.
  const reader = section.reader instanceof BinaryReader
    ? new BinaryReader(section.reader.window.source, section.reader.layout)
    : section.reader;
  const nodes = solution?.highOrder?.nodes ?? 1;
  const [count, width] = [section.count * nodes, section.layout.length / nodes];
  const orders = solution?.kinds.map((kind) => componentColumns(kind, dimension)) ?? [];
  const fields = orders.map((order) => new Float64Array(count * order.length));
  reader.seek(start);
  await reader.rows(count, "r".repeat(width), keyword.name, (batch, rows, first) => {
    let offset = 0;
    orders.forEach((order, field) => {
      const into = fields[field].subarray(first * order.length);
      order.forEach((column, c) =>
        copyColumn(rows, batch.subarray(offset + column), width, into.subarray(c), order.length)
      );
      offset += order.length;
    });
  });
  return fields;
}

/** Copies the first column of one table to that of another. */
export function copyColumn(
  rows: number,
  from: Float64Array,
  fromWidth: number,
  to: Float64Array,
  toWidth: number,
): void {
  for (let row = 0; row < rows; row++) to[row * toWidth] = from[row * fromWidth];
}

/** Within each cell, node `k` gets the values that were at `order[k]`. */
export function reorderNodes(
  data: Float64Array,
  order: readonly number[],
  components: number,
): Float64Array {
  const columns = order.flatMap((from) =>
    Array.from({ length: components }, (_, c) => from * components + c)
  );
  return isIdentity(columns) ? data : pickComponents(data, columns.length, columns);
}
