import type { WriteContext } from "../../../codec/format.ts";
import { type Column, columnsOf, fillRows, printRows } from "../../../codec/kit/columns.ts";
import { BinaryWriter } from "../../../io/binary/writer.ts";
import { stemOf } from "../../../io/file_names.ts";
import { siblingOf, type Sink } from "../../../io/sink.ts";
import { TextWriter } from "../../../io/text/writer.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { zonesOf } from "../zones.ts";
import { MAGIC, NAME_BYTES } from "./layout.ts";

/** Writes a file beside the mesh for each zone, numbered from 0 as SU2 looks for them. */
export async function writeRestarts(
  mesh: Mesh,
  sink: Sink,
  { fileName, settings }: WriteContext,
): Promise<void> {
  const all = await columnsOf(mesh.nodes.xyz, mesh.dimension, mesh.fields);
  const zones = zonesOf(mesh);
  const [suffix, write] = settings.restart === "csv" ? [".csv", writeText] : [".dat", writeBinary];
  for (const [i, zone] of zones.entries()) {
    const name = `${stemOf(fileName, [".su2"])}${zones.length > 1 ? `_${i}` : ""}${suffix}`;
    const columns = all.map((one) => ({ ...one, offset: one.offset + zone.start * one.stride }));
    await write(siblingOf(sink, name), columns, sizeOf(zone));
  }
}

async function writeText(sink: Sink, given: readonly Column[], count: number): Promise<void> {
  const ids = new Float64Array(count).map((_, i) => i);
  const columns = [{ name: "PointID", data: ids, stride: 1, offset: 0 }, ...given];
  const out = new TextWriter(sink);
  await out.text(`${columns.map(({ name }) => `"${name}"`).join()}\n`);
  await printRows(out, columns, count);
  await out.close();
}

async function writeBinary(sink: Sink, columns: readonly Column[], count: number): Promise<void> {
  const out = new BinaryWriter(sink, { littleEndian: true, intBytes: 4, realBytes: 8 });
  await out.intRow(MAGIC, columns.length, count, 0, 0);
  for (const { name } of columns) await out.paddedText(name, NAME_BYTES);
  await out.rows(
    count,
    "r".repeat(columns.length),
    (rows, _, first) => fillRows(columns, rows, first),
  );
  await out.close();
}
