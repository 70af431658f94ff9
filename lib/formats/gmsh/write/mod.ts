/** Writes the sections of a file in the order that Gmsh has them. */

import type { WriteContext } from "../../../codec/format.ts";
import type { Sink } from "../../../io/sink.ts";
import { counted, listed, quoted } from "../../../io/wording.ts";
import { nodeCount, topDimension } from "../../../mesh/blocks.ts";
import { stepCount } from "../../../mesh/fields.ts";
import { partsOf } from "../../../mesh/groups.ts";
import { sizeOf } from "../../../mesh/members.ts";
import type { Mesh } from "../../../mesh/model.ts";
import { dialectOf } from "../dialect.ts";
import { keptSections, keptTopology, type Topology, wordsAfterName } from "../extras.ts";
import { storedOrder } from "../field_forms.ts";
import { Hints, HINTS_SECTION, keyOf } from "../hints.ts";
import { writeElementBlocks, writeGhosts, writeNodeBlocks } from "./blocks.ts";
import { fieldHints, writeField } from "./data.ts";
import { EntityWriter } from "./entities.ts";
import { EntityPlan } from "./entity_plan.ts";
import { writeElementList, writeNodeList } from "./lists.ts";
import { MshOutput } from "./output.ts";
import { planPartitions } from "./partition_plan.ts";
import { linkedEntities, placeLinks, writePeriodic } from "./periodic.ts";

export async function writeGmsh(mesh: Mesh, sink: Sink, context: WriteContext): Promise<void> {
  const out = new MshOutput(sink, dialectOf(context.settings));
  const topology = out.version === 4.1 ? keptTopology(mesh) : undefined;
  const named = [
    ...linkedEntities(mesh),
    ...topology?.entities ?? [],
    ...topology?.nodeBlocks ?? [],
  ];
  const plan = new EntityPlan(mesh, named);
  const links = placeLinks(mesh, plan);

  if (out.version > 1) await writeHeader(out, mesh);
  if (out.version === 4.1) {
    await writeBlocks(out, mesh, plan, topology ?? plainTopology(mesh, plan));
  } else {
    await writeNodeList(out, mesh);
    await writeElementList(out, mesh, plan);
  }
  await writePeriodic(out, links, mesh.nodes.ids);
  if (out.version === 4.1) await writeGhosts(out, mesh, plan);
  const hints = hintsOf(mesh, plan, out.version);
  await out.textSection(HINTS_SECTION, hints.lines());
  await writeSectionsAndData(out, mesh);
  await out.text.close();
  noteSplitEntities(hints, context);
  noteOddWidths(mesh, context);
}

async function writeHeader(out: MshOutput, mesh: Mesh): Promise<void> {
  await out.section("MeshFormat", async () => {
    await out.lines([`${out.version} ${+out.isBinary} 8`]);
    if (out.isBinary) await out.row("i", [1]);
  });
  const names = partsOf(mesh).filter(({ name }) => name !== undefined)
    .sort((a, b) => keyOf({ tag: 0, ...a }) - keyOf({ tag: 0, ...b }))
    .map((part) => `${part.dimension} ${part.tag} "${part.name}"${wordsAfterName(part)}`);
  if (names.length > 0) await out.textSection("PhysicalNames", [names.length, ...names]);
}

/** All the nodes in one block, which keeps their order, on an entity of the highest dimension. */
function plainTopology(mesh: Mesh, plan: EntityPlan): Topology {
  const count = nodeCount(mesh);
  if (count === 0) return { entities: [], nodeBlocks: [] };
  const top = topDimension(mesh);
  const host = top === 0 ? undefined : plan.entityOf.find(({ dimension }) => dimension === top);
  return { entities: [], nodeBlocks: [{ ...host ?? plan.addEmpty(3), count }] };
}

async function writeBlocks(
  out: MshOutput,
  mesh: Mesh,
  plan: EntityPlan,
  topology: Topology,
): Promise<void> {
  const partitions = planPartitions(plan);
  await new EntityWriter(out, mesh, plan, partitions, topology).write();
  await writeNodeBlocks(out, mesh, topology);
  await writeElementBlocks(out, mesh, plan, partitions.carrierOf);
}

/** An interpolation scheme has to come before the data that names it. */
async function writeSectionsAndData(out: MshOutput, mesh: Mesh): Promise<void> {
  const schemes = new Map<string, string>();
  for (const { section, bytes, scheme } of keptSections(mesh)) {
    await out.section(section, () => out.text.buffer.write(bytes), true);
    scheme?.fields.forEach((field) => schemes.set(field, scheme.name));
  }
  for (const field of mesh.fields) await writeField(out, mesh, field, schemes.get(field.name));
}

/** In version 1 the name table has the empty parts. */
function hintsOf(mesh: Mesh, plan: EntityPlan, version: number): Hints {
  const emptyParts = partsOf(mesh)
    .filter(({ name, members }) => version > 1 && name === undefined && sizeOf(members) === 0)
    .map(({ dimension, tag = 0 }) => ({ dimension, tag }));
  const sections = mesh.fields.reduce(
    (total, field) => total + stepCount(field),
    keptSections(mesh).length,
  );
  const fields = fieldHints(mesh.fields);
  return new Hints(mesh.dimension === 2, plan.changedRuns(), emptyParts, fields, sections);
}

function noteOddWidths({ fields }: Mesh, { report }: WriteContext): void {
  const odd = fields.filter((field) =>
    !storedOrder(field) && ![1, 3, 9].includes(field.components)
  );
  if (odd.length === 0) return;
  const message = "the manual of MSH allows 1, 3 or 9 components, so other programs than Gmsh " +
    `may refuse ${listed(odd.map(({ name }) => quoted(name)))}`;
  report.note("format.components", odd.length, message);
}

function noteSplitEntities({ entities }: Hints, { report }: WriteContext): void {
  const pieces = entities.filter(({ origin }) => origin !== 0);
  const split = [...new Set(pieces.map(({ dimension, origin }) => `${dimension}:${origin}`))];
  if (split.length === 0) return;
  const message =
    `Gmsh gives all the cells of an entity the same groups, and each point an entity, ` +
    `so other programs will see ${counted(split.length, "entity", "entities")} in pieces: ` +
    listed(split);
  report.note("groups.split", split.length, message);
}
