/** Values that vertices and cells point to in a table: normals, tangents, indirect solutions. */

import type { ReadContext } from "../../codec/format.ts";
import { counted } from "../../io/wording.ts";
import { typeOfOrder } from "../../mesh/cell_types.ts";
import type { Mesh, Shape } from "../../mesh/model.ts";
import { Entities } from "./entities.ts";
import type { Rows } from "./field_rows.ts";
import { type IndexColumn, readIndices } from "./records.ts";
import type { Section } from "./section.ts";

/** A row of the table, or -1, for each vertex or for each corner of each cell. */
export interface Pointers {
  readonly entities: Entities;
  readonly rows: Int32Array;
}

/** The vertices, or the linear cells of a shape. */
export function pointingEntities(mesh: Mesh, subject: "vertex" | Shape): Entities {
  return new Entities(mesh, subject === "vertex" ? subject : typeOfOrder(subject, 1));
}

function rowsOfTable({ keyword, count }: Section): IndexColumn {
  return { noun: `record of ${keyword.name}`, count, optional: true };
}

/** Reads a record for each entity, in order. Undefined if their counts differ. */
export async function readImplicitPointers(
  section: Section,
  entities: Entities,
  table: Section,
): Promise<Pointers | undefined> {
  if (section.count !== entities.count) return undefined;
  const columns = Array.from(section.layout, () => rowsOfTable(table));
  return { entities, rows: await readIndices(section, columns) };
}

/**
 * Reads records that start with their entity. Undefined if two of them disagree on one. With
 * `sequential`, each record points to the next row, whatever it says.
 */
export async function readExplicitPointers(
  section: Section,
  entities: Entities,
  table: Section,
  sequential: boolean,
): Promise<Pointers | undefined> {
  const width = section.layout.length - 1;
  const noun = entities.subject === "vertex" ? "vertex number" : "cell number";
  const records = await readIndices(section, [
    { noun, count: entities.count },
    ...new Array<IndexColumn>(sequential ? 0 : width).fill(rowsOfTable(table)),
  ]);
  const rows = new Int32Array(entities.count * width).fill(-1);
  for (let at = 0; at < records.length; at += width + 1) {
    for (let k = 0; k < width; k++) {
      const [to, row] = [
        records[at] * width + k,
        sequential ? at / (width + 1) : records[at + 1 + k],
      ];
      if (rows[to] >= 0 && rows[to] !== row) return undefined;
      rows[to] = row;
    }
  }
  return { entities, rows };
}

export function follow({ entities, rows }: Pointers, table: Float64Array, width: number): Rows {
  const data = new Float64Array(rows.length * width).fill(NaN);
  rows.forEach((row, i) => {
    for (let c = 0; row >= 0 && c < width; c++) data[i * width + c] = table[row * width + c];
  });
  return { entities, data };
}

/** A row that nothing points to says nothing about the mesh. */
export function noteUnusedRows(
  table: Section,
  all: readonly Pointers[],
  { report }: ReadContext,
): void {
  const used = new Uint8Array(table.count);
  for (const { rows } of all) for (const row of rows) if (row >= 0) used[row] = 1;
  const count = used.reduce((unused, isUsed) => unused - isUsed, table.count);
  if (count === 0) return;
  const message = `passed over ${counted(count, "record")} of ${table.keyword.name} ` +
    "that no vertex or cell points to";
  report.note("fields.unused", count, message);
}
