/** Collects the dimensions and variables of an Exodus file, in the forms that its parts share. */

import { byteLength, withinBytes } from "../../codec/names.ts";
import type { BinaryWriter } from "../../io/binary/writer.ts";
import type { NewAttributes, NewVariable } from "../../io/netcdf/write.ts";
import { KINDS, type SetKind } from "./extras.ts";

export type Body = NewVariable["write"];

const encoder = new TextEncoder();

export class Schema {
  readonly dimensions: Map<string, number> = new Map([
    ["len_string", 33],
    ["len_line", 81],
    ["four", 4],
    ["len_name", 33],
    ["time_step", 0],
  ]);
  readonly variables: NewVariable[] = [];

  /** A dimension of size 0 is left out, and so is each variable on it. */
  dimension(name: string, size: number): string {
    if (size > 0) this.dimensions.set(name, size);
    return name;
  }

  add(
    name: string,
    type: NewVariable["type"],
    dimensions: readonly string[],
    write: Body,
    attributes?: NewAttributes,
  ): void {
    if (!dimensions.every((dimension) => this.dimensions.has(dimension))) return;
    this.variables.push({ name, type, dimensions, write, attributes });
  }

  ints(name: string, dimensions: string[], values: ArrayLike<number>, more?: NewAttributes): void {
    this.add(name, "int", dimensions, (out) => out.ints(new Int32Array(values), 1), more);
  }

  /** The last dimension is the width of a row. That of names grows to fit the longest. */
  texts(name: string, dimensions: string[], rows: readonly string[], more?: NewAttributes): void {
    const width = dimensions[dimensions.length - 1];
    if (width === "len_name") {
      const longest = rows.reduce((most, row) => Math.max(most, byteLength(row)), 0);
      this.dimension(width, Math.max(this.dimensions.get(width)!, longest + 1));
    }
    const write = (out: BinaryWriter): Promise<void> => {
      const bytes = this.dimensions.get(width)!;
      const table = new Uint8Array(rows.length * bytes);
      rows.forEach((row, i) => table.set(encoder.encode(withinBytes(row, bytes - 1)), i * bytes));
      return out.buffer.write(table);
    };
    this.add(name, "char", dimensions, write, more);
  }

  /** The ids, the names and the status of the blocks, or of the sets of one kind. */
  entries(kind: SetKind, all: readonly { id: number; name?: string; size: number }[]): void {
    const { prefix, count } = KINDS[kind];
    this.dimension(count, all.length);
    this.ints(`${prefix}_status`, [count], all.map(({ size }) => +(size > 0)));
    this.ints(`${prefix}_prop1`, [count], all.map(({ id }) => id), { name: "ID" });
    this.texts(`${prefix}_names`, [count, "len_name"], all.map(({ name }) => name ?? ""));
  }
}
