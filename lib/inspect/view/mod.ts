/** Draws a mesh as a page, as a PNG, or as a PNG for each step. */

import type { Output } from "../../io/files.ts";
import type { Sink } from "../../io/sink.ts";
import type { Mesh } from "../../mesh/model.ts";
import type { ViewPlan } from "./options.ts";
import { drawPage } from "./page/html.ts";
import { drawPictures } from "./png/picture.ts";
import { stage } from "./stage.ts";

export interface Drawn {
  /** The name of the picture, or of the first and the last. */
  readonly names: string;
  /** What had to be left out. */
  readonly remarks: readonly string[];
}

export async function drawMesh(
  mesh: Mesh,
  output: Output,
  staging: { create(output: Output): Sink },
  plan: ViewPlan,
): Promise<Drawn> {
  const { scenes, look } = await stage(mesh, plan);
  const { zoom, size: [width, height], theme } = plan;
  const files = plan.to === "html"
    ? [drawPage({ scenes, look, zoom, followsSystem: theme === undefined })]
    : drawPictures(scenes, look, { width, height, zoom });
  const outputs: Output[] = [];
  for await (const parts of files) {
    outputs.push(plan.eachStep ? numbered(String(output), outputs.length) : output);
    const sink = staging.create(outputs[outputs.length - 1]);
    for (const part of parts) await sink.write(part);
    await sink.close();
  }
  const names = outputs.length > 1 ? `${outputs[0]} to ${outputs.at(-1)}` : `${outputs[0]}`;
  return { names, remarks: scenes[0].remarks };
}

/** `flow.png` gives `flow_0000.png`. The numbers have no gaps, as video encoders want them. */
function numbered(path: string, number: number): string {
  return path.replace(/(\.[^./\\]*)?$/, (suffix) => `_${String(number).padStart(4, "0")}${suffix}`);
}
