/** A field data array of several rows. It is no field, so it travels as an extra of this format. */

import type { Extra } from "../../mesh/model.ts";

export interface Table {
  readonly name: string;
  readonly components: number;
  readonly integer: boolean;
  readonly data: Float64Array;
}

export function tableAsExtra(table: Table, label: string): Extra {
  return { format: "vtk", name: label, value: table };
}

export function tablesOf(extras: readonly Extra[]): Table[] {
  return extras.flatMap(({ format, value }) => format === "vtk" && value ? [value as Table] : []);
}
