/** Draws a mesh as a page or as a PNG. */

import { MeshpipeError } from "../../io/errors.ts";
import type { Sink } from "../../io/sink.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import type { Mesh } from "../../mesh/model.ts";
import { chooseStep } from "../../ops/choose_data.ts";
import { connect } from "../../ops/connect/mod.ts";
import { SILENT } from "../../ops/core/reporter.ts";
import { buildScene, frameOf } from "./build_scene.ts";
import { legendOf } from "./legend.ts";
import { chooseField, firstLook } from "./look.ts";
import type { ViewPlan } from "./options.ts";
import { drawPage } from "./page/html.ts";
import { drawPicture } from "./png/picture.ts";
import type { Look, Scene } from "./scene.ts";
import { drawableFields } from "./scene_fields.ts";

export async function stage(given: Mesh, plan: ViewPlan): Promise<{ scene: Scene; look: Look }> {
  if (nodeCount(given) === 0) throw new MeshpipeError("cannot draw a mesh that has no nodes");
  const mesh = connect(given.frames ? await chooseStep(given, 0) : given, SILENT);
  const interactive = plan.to === "html";
  const [frame, legend, all] = [frameOf(mesh), legendOf(mesh), drawableFields(mesh)];
  const [field, component] = plan.field === undefined ? [] : chooseField(all, plan.field);
  const fields = [
    ...field ? [field] : [],
    ...all.filter((other) => interactive && other !== field),
  ];
  const look = firstLook(mesh, plan, frame, legend, component ?? -1);
  const title = plan.title ?? "Mesh";
  const scene = await buildScene(mesh, {
    title,
    frame,
    legend,
    fields,
    clip: look.clip,
    interactive,
  });
  if (!interactive || (given.frames?.times.length ?? 0) < 2) return { scene, look };
  const remark = "the cells change with time, and the first step is shown; --step chooses another";
  return { scene: { ...scene, remarks: [...scene.remarks, remark] }, look };
}

/** Writes the picture and closes the sink. Returns remarks on what had to be left out. */
export async function drawMesh(mesh: Mesh, sink: Sink, plan: ViewPlan): Promise<readonly string[]> {
  const { scene, look } = await stage(mesh, plan);
  const { zoom, size: [width, height], theme } = plan;
  const parts = plan.to === "html"
    ? drawPage({ scene, look, zoom, followsSystem: theme === undefined })
    : await drawPicture(scene, look, { width, height, zoom });
  for (const part of parts) await sink.write(part);
  await sink.close();
  return scene.remarks;
}
