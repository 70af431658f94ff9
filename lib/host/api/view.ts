import type { WarningOptions } from "../../convert/write_mesh.ts";
import { drawMesh } from "../../inspect/view/mod.ts";
import { planView, type ViewOptions } from "../../inspect/view/options.ts";
import type { Output } from "../../io/files.ts";
import type { Mesh } from "../../mesh/model.ts";
import { runJob } from "./meshes.ts";

/**
 * Draws a mesh: as one HTML file that works offline, or as a PNG with a legend. What a page has no
 * room for is told as a warning.
 *
 * @example
 * ```ts
 * import { createMesh, view } from "../../../mod.ts";
 *
 * const triangle = createMesh({
 *   nodes: { xyz: new Float64Array([0, 0, 0, 1, 0, 0, 0, 1, 0]) },
 *   blocks: [{ type: "triangle3", count: 1, nodes: new Int32Array([0, 1, 2]) }],
 * });
 * const folder = await Deno.makeTempDir();
 * await view(triangle, `${folder}/triangle.png`, { title: "One triangle", size: [600, 400] });
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export function view(
  mesh: Mesh,
  output: Output,
  options: ViewOptions & WarningOptions = {},
): Promise<void> {
  return runJob(options, async (job) => {
    const plan = planView(output, options);
    const { remarks } = await drawMesh(mesh, output, job.staging, plan);
    for (const remark of remarks) job.warn(remark);
  });
}
