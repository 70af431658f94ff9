/** Writes the time folders of a case: fields, moved points, and meshes that change. */

import type { WriteContext } from "../../codec/format.ts";
import { siblingOf, type Sink } from "../../io/sink.ts";
import { nodeCount } from "../../mesh/blocks.ts";
import { allTimes, frameAt, stepAt } from "../../mesh/fields.ts";
import { sameMembers } from "../../mesh/members.ts";
import type { Mesh, ScratchBuffer } from "../../mesh/model.ts";
import { sameNumbers } from "../../mesh/util/number_lists.ts";
import { fieldOrigin } from "./field_origin.ts";
import { ListWriter } from "./list_writer.ts";
import { type OrderedPatch, type Snapshot, writeField } from "./write_field.ts";

/** As C's `%g` with all the digits that the time needs: OpenFOAM finds a time by this name. */
export function timeName(time: number): string {
  const [digits, power] = time.toExponential().split("e");
  const exponent = Number(power);
  if (exponent >= -4 && exponent < Math.max(6, digits.replace(/\D/g, "").length)) return `${time}`;
  return `${digits}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** A time that came from OpenFOAM keeps the name of its folder. */
export function timeFoldersOf(mesh: Mesh): { time: number; name: string }[] {
  const times = allTimes(mesh);
  const [origin] = mesh.fields.flatMap((field) => fieldOrigin(field) ?? []);
  return (times.length > 0 ? times : [0])
    .map((time) => ({ time, name: origin?.folderAt(time) ?? timeName(time) }));
}

/** `patches` are those of `mesh` itself, which is in `constant`. */
export async function writeTimes(
  mesh: Mesh,
  patches: readonly OrderedPatch[],
  writeMesh: (frame: Mesh, folder: string) => Promise<readonly OrderedPatch[]>,
  sink: Sink,
  context: WriteContext,
  region: string,
): Promise<void> {
  const scratch: ScratchBuffer = {};
  let before = mesh;
  for (const [step, { time, name }] of timeFoldersOf(mesh).entries()) {
    const folder = `${name}/${region}`;
    const { motion } = mesh;
    const frame = motion
      ? { ...mesh, nodes: { xyz: await motion.load(stepAt(motion, time)) } }
      : step > 0
      ? await frameAt(mesh, time)
      : mesh;
    const { xyz } = frame.nodes;
    if (!haveSameCells(frame, before)) patches = await writeMesh(frame, `${folder}polyMesh`);
    else if (!sameNumbers(xyz, before.nodes.xyz)) {
      const file = new ListWriter(
        siblingOf(sink, `${folder}polyMesh/points`),
        context.settings.encoding === "binary",
      );
      await file.header("vectorField");
      await file.list(nodeCount(frame), () => file.tuples(xyz, 3));
      await file.close();
    }
    before = frame;
    await writeFields({ mesh: frame, patches, time }, folder, sink, context, scratch);
  }
}

/** `folder` ends in a slash. */
export async function writeFields(
  snapshot: Snapshot,
  folder: string,
  sink: Sink,
  context: WriteContext,
  scratch: ScratchBuffer,
): Promise<void> {
  for (const field of snapshot.mesh.fields) {
    const { data } = await field.load(stepAt(field, snapshot.time), scratch);
    if (data.length === 0) continue;
    await writeField(field, data, snapshot, siblingOf(sink, `${folder}${field.name}`), context);
  }
}

/** Then a time folder needs no mesh of its own. */
function haveSameCells(a: Mesh, b: Mesh): boolean {
  return nodeCount(a) === nodeCount(b) && a.blocks.length === b.blocks.length &&
    a.groups.length === b.groups.length &&
    a.blocks.every(({ type, nodes }, i) =>
      type === b.blocks[i].type && sameNumbers(nodes, b.blocks[i].nodes)
    ) &&
    a.groups.every(({ name, members }, i) =>
      name === b.groups[i].name && sameMembers(members, b.groups[i].members)
    );
}
