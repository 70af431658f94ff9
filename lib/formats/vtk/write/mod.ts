/** Writes each kind of VTK file. */

import type { WriteContext } from "../../../codec/format.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { allTimes, meshAtTime } from "../../../mesh/fields.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { type Style, styleOf } from "../settings.ts";
import { ContentBuilder, Shared } from "./content.ts";
import { writeLegacy } from "./legacy.ts";
import { writeMultiBlock } from "./multiblock.ts";
import { partFileName } from "./part_files.ts";
import { vtuWriter } from "./vtu.ts";
import { emptyTag, endTag, opening } from "./xml_text.ts";

export async function writeVtk(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const style = styleOf(context);
  const { fileName } = context;
  if (style.layout === "pvd") return writeSeries(mesh, sink, style, fileName);
  const builder = await ContentBuilder.of(mesh, allTimes(mesh)[0], style);
  if (style.layout === "vtm") return writeMultiBlock(mesh, builder, sink, style, context);
  if (style.layout === "vtu") return vtuWriter(style)(builder.finish(), sink);
  return writeLegacy(builder.finish(), sink, style, context.report);
}

/** Each step is a whole .vtu file, in which every field has the values in force at its time. */
async function writeSeries(mesh: Mesh, sink: Sink, style: Style, fileName: string): Promise<void> {
  const times = allTimes(mesh);
  const writeVtu = vtuWriter(style);
  const shared = new Shared();
  let text = opening("Collection", { version: "0.1" });
  for (const [step, time] of (times.length > 0 ? times : [undefined]).entries()) {
    const file = partFileName(fileName, "step", step);
    const frame = time === undefined ? mesh : await meshAtTime(mesh, time);
    const builder = await ContentBuilder.of(frame, time, style, shared);
    await writeVtu(builder.finish(), siblingOf(sink, file));
    text += emptyTag(2, "DataSet", { timestep: time, part: 0, file });
  }
  await writeText(sink, text + endTag(1, "Collection") + endTag(0, "VTKFile"));
}
