import type { WriteContext } from "../../codec/format.ts";
import { columnsOf, printRows } from "../../codec/kit/columns.ts";
import type { Sink } from "../../io/sink.ts";
import { textRow } from "../../io/text/csv.ts";
import { TextWriter } from "../../io/text/writer.ts";
import { centroids } from "../../mesh/geometry/centroids.ts";
import type { Mesh } from "../../mesh/model.ts";

export async function writeTable(
  mesh: Mesh,
  sink: Sink,
  { settings }: WriteContext,
): Promise<void> {
  const xyz = settings.on === "cell" ? centroids(mesh) : mesh.nodes.xyz;
  const columns = await columnsOf(xyz, 3, mesh.fields);
  const out = new TextWriter(sink);
  await out.text(textRow(columns.map(({ name }) => name)));
  await printRows(out, columns, xyz.length / 3);
  await out.close();
}
