/** Writes the time folders of a case: fields, moved points, and meshes that change. */

import type { WriteContext } from "../../codec/format.ts";
import { siblingOf, type Sink } from "../../io/sink.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { allTimes, frameAt, stepAt } from "../../mesh/fields.ts";
import type { Mesh, ScratchBuffer } from "../../mesh/model.ts";
import { fieldOrigin } from "./field_origin.ts";
import { ListWriter } from "./list_writer.ts";
import { type OrderedPatch, writeField } from "./write_field.ts";

/** As C's `%g` with all the digits that the time needs: OpenFOAM finds a time by this name. */
export function timeName(time: number): string {
  const [digits, power] = time.toExponential().split("e");
  const exponent = Number(power);
  if (exponent >= -4 && exponent < Math.max(6, digits.replace(/\D/g, "").length)) return `${time}`;
  return `${digits}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** `patches` are those of `mesh` itself, which is in `constant`. */
export async function writeTimes(
  mesh: Mesh,
  patches: readonly OrderedPatch[],
  writeMesh: (frame: Mesh, folder: string) => Promise<readonly OrderedPatch[]>,
  sink: Sink,
  context: WriteContext,
): Promise<void> {
  const times = allTimes(mesh);
  const [origin] = mesh.fields.flatMap((field) => fieldOrigin(field) ?? []);
  const scratch: ScratchBuffer = {};
  for (const [step, time] of (times.length > 0 ? times : [0]).entries()) {
    const folder = origin?.folderAt(time) ?? timeName(time);
    let frame = step > 0 ? await frameAt(mesh, time) : mesh;
    if (frame !== mesh) patches = await writeMesh(frame, `${folder}/polyMesh`);
    else if (mesh.motion && step > 0) {
      const xyz = await mesh.motion.load(stepAt(mesh.motion, time));
      frame = { ...mesh, nodes: { xyz } };
      const file = new ListWriter(
        siblingOf(sink, `${folder}/polyMesh/points`),
        context.settings.encoding === "binary",
      );
      await file.header("vectorField");
      await file.list(nodeCount(mesh), () => file.tuples(xyz, 3));
      await file.close();
    }
    for (const field of frame.fields) {
      const { data } = await field.load(stepAt(field, time), scratch);
      if (data.length === 0) continue;
      const file = siblingOf(sink, `${folder}/${field.name}`);
      await writeField(field, data, { mesh: frame, patches, time }, file, context);
    }
  }
}
