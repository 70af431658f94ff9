/** Writes each kind of VTK file. */

import type { WriteContext } from "../../../codec/format.ts";
import { siblingOf, type Sink, writeText } from "../../../io/sink.ts";
import { allTimes, meshAtTime } from "../../../mesh/fields.ts";
import type { Field, Mesh } from "../../../mesh/model.ts";
import { type Style, styleOf } from "../settings.ts";
import { ContentBuilder, Shared } from "./content.ts";
import { partFileName } from "./part_files.ts";
import { vtuWriter } from "./vtu.ts";
import { emptyTag, endTag, opening } from "./xml_text.ts";

export async function writeVtk(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const style = styleOf(context);
  const { fileName } = context;
  if (style.layout === "pvd") return writeSeries(mesh, sink, style, fileName);
  const builder = await ContentBuilder.of(mesh, allTimes(mesh)[0], style);
  if (style.layout === "vtm") {
    return (await import("./multiblock.ts")).writeMultiBlock(mesh, builder, sink, style, context);
  }
  if (style.layout === "vtu") return vtuWriter(style)(builder.finish(), sink);
  return (await import("./legacy.ts")).writeLegacy(builder.finish(), sink, style, context.report);
}

/**
 * Each step is a whole .vtu file, in which every field has the values in force at its time. Copying
 * to the disk takes most of the time, so a step writes its cells while the one before it ends.
 */
async function writeSeries(mesh: Mesh, sink: Sink, style: Style, fileName: string): Promise<void> {
  const times = allTimes(mesh);
  const writers = [vtuWriter(style), vtuWriter(style)];
  const overlaps = sink.isOnDisk && !mesh.motion && !mesh.frames;
  const shared = new Shared();
  let text = opening("Collection", { version: "0.1" });
  let writing: Promise<void> = Promise.resolve();
  for (const [step, time] of (times.length > 0 ? times : [undefined]).entries()) {
    const file = partFileName(fileName, "step", step);
    const before = writing;
    const writeStep = async (): Promise<void> => {
      const frame = time === undefined ? mesh : await meshAtTime(mesh, time);
      // Steps are still loaded one at a time, and in order.
      const fields = frame.fields.map((field): Field => ({
        ...field,
        load: (...given) => before.then(() => field.load(...given)),
      }));
      const builder = await ContentBuilder.of({ ...frame, fields }, time, style, shared);
      await writers[overlaps ? step % 2 : 0](builder.finish(), siblingOf(sink, file));
    };
    writing = writeStep();
    const settled = writing.catch(() => {});
    await (overlaps ? before : writing).catch((error) => settled.then(() => Promise.reject(error)));
    text += emptyTag(2, "DataSet", { timestep: time, part: 0, file });
  }
  await writing;
  await writeText(sink, text + endTag(1, "Collection") + endTag(0, "VTKFile"));
}
